//! Draws the frames of a job on QEMU's MPS2 boards, and reports their pixels and cost.

#![no_std]
#![no_main]

mod meter;

use core::panic::PanicInfo;
use core::slice;
use cortex_m_rt::{ExceptionFrame, entry, exception};
use meter::Stopwatch;
use rastrum_core::{ByteOrder, Number, Pack, Renderer};
use rastrum_firmware::job::{FrameCost, Job};
use rastrum_firmware::mps2::{JOB_REGION, RENDERER_REGION, REPORT_FILE};
use semihosting::{fs::File, io::Write, println, process};

#[entry]
fn main() -> ! {
    // SAFETY: both regions are RAM on this board, outside all that the linker places. They do
    // not overlap, and `main` runs once.
    let (job, memory) = unsafe {
        (
            slice::from_raw_parts(JOB_REGION.start as *const u8, JOB_REGION.len()),
            slice::from_raw_parts_mut(RENDERER_REGION.start as *mut u32, RENDERER_REGION.len() / 4),
        )
    };
    let job = Job::read(job).expect("the job is malformed");
    let mut memory_bytes = 0;
    let mut renderer = set_up(&job, memory, &mut memory_bytes);
    // `expect` would link 10 KB of code to format the error.
    let Ok(mut report) = File::create(REPORT_FILE) else {
        panic!("cannot create the report");
    };
    for time in job.times {
        let cost = FrameCost {
            instructions: draw_frame(&mut renderer, time.get(), &mut report),
            memory_bytes,
            stack_bytes: meter::stack_bytes(),
        };
        send(&mut report, bytemuck::bytes_of(&cost));
    }
    process::exit(0)
}

/// Not inlined, so that its temporaries have left the stack before drawing starts. It returns the
/// renderer alone, because taking it out of a tuple would leave a second copy on the stack.
#[inline(never)]
fn set_up<'a>(job: &Job<'a>, memory: &'a mut [u32], taken_bytes: &mut u32) -> Renderer<'a> {
    let pack = Pack::open(job.pack).unwrap_or_else(|error| panic!("{error}"));
    let plan = job.allowance.plan(&pack);
    let plan = plan.unwrap_or_else(|error| panic!("{error}"));
    *taken_bytes = plan.bytes() as u32;
    let renderer = Renderer::with_plan(pack, plan, &mut memory[..plan.words()]);
    let mut renderer = renderer.unwrap_or_else(|error| panic!("{error}"));
    for (index, value) in job.params.iter().enumerate() {
        renderer.set_param(index, value.get());
    }
    renderer
}

/// Sends one frame to `report`, and returns the instructions that it took to draw.
#[inline(never)]
fn draw_frame(renderer: &mut Renderer, time: Number, report: &mut File) -> u64 {
    let mut stopwatch = Stopwatch::start();
    let mut bands = renderer.bands(time);
    while let Some(band) = bands.next_band() {
        let pixels = band.encode(ByteOrder::Little);
        stopwatch.paused(|| send(report, pixels));
    }
    stopwatch.stop()
}

#[inline(never)]
fn send(report: &mut File, bytes: &[u8]) {
    assert!(report.write_all(bytes).is_ok(), "cannot write the report");
}

#[panic_handler]
fn panic(info: &PanicInfo) -> ! {
    println!("{info}");
    process::exit(1)
}

#[exception]
unsafe fn HardFault(frame: &ExceptionFrame) -> ! {
    panic!("hard fault at address {:#x}", frame.pc())
}

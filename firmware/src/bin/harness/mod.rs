//! Draws the frames of a job on an emulated board, and reports their pixels and cost.

mod report;
mod stopwatch;

use core::slice;
use rastrum_core::format::StoredNumber;
use rastrum_core::{ByteOrder, Pack, PackError, Renderer};
use rastrum_firmware::emulated::{Failure, Layout};
use rastrum_firmware::job::Job;
use report::Report;
use stopwatch::Stopwatch;

/// What start-up fills the stack with. On Arm that is cortex-m-rt's work, and this is its value.
pub const STACK_PAINT: u32 = 0xcccc_cccc;

/// Draws the job that QEMU has loaded, and ends the emulation.
///
/// # Safety
///
/// `layout` must be this board's, and nothing else may use its regions.
#[inline(always)]
pub unsafe fn play(layout: Layout) -> ! {
    let Layout { job, renderer } = layout;
    // SAFETY: the regions do not overlap, and lie outside all that the linker places.
    let (job, memory) = unsafe {
        (
            slice::from_raw_parts(job.start as *const u8, job.len()),
            slice::from_raw_parts_mut(renderer.start as *mut u32, renderer.len() / 4),
        )
    };
    let mut playlist = Playlist::default();
    let mut renderer = set_up(job, memory, &mut playlist);
    let mut report = Report::create();
    for time in playlist.times {
        let instructions = draw_frame(&mut renderer, time, &mut report);
        report.send_cost(instructions, playlist.memory_bytes);
    }
    semihosting::process::exit(0)
}

/// All of a job that stays on the stack, beside the renderer.
#[derive(Default)]
struct Playlist<'a> {
    times: &'a [StoredNumber],
    /// What the renderer was handed.
    memory_bytes: u32,
}

/// Not inlined, so that its temporaries have left the stack before drawing starts. It returns the
/// renderer alone, because taking it out of a tuple would leave a second copy on the stack.
#[inline(never)]
fn set_up<'a>(job: &'a [u8], memory: &'a mut [u32], playlist: &mut Playlist<'a>) -> Renderer<'a> {
    let job = Job::read(job).expect("the job is malformed");
    // The host has checked every record.
    let pack = match Pack::open_trusted(job.pack) {
        Ok(pack) => pack,
        Err(PackError::MissingFeature(feature)) => report::fail(Failure::MissingFeature(feature)),
        Err(error) => panic!("{error}"),
    };
    let plan = job.allowance.plan(&pack);
    let plan = plan.unwrap_or_else(|error| panic!("{error}"));
    (playlist.times, playlist.memory_bytes) = (job.times, plan.bytes() as u32);
    let renderer = Renderer::with_plan(pack, plan, &mut memory[..plan.words()]);
    let mut renderer = renderer.unwrap_or_else(|error| panic!("{error}"));
    for (index, value) in job.params.iter().enumerate() {
        renderer.set_param(index, value.get());
    }
    renderer
}

/// Sends one frame to `report`, and returns the instructions that it took to draw.
#[inline(never)]
fn draw_frame(renderer: &mut Renderer, time: &StoredNumber, report: &mut Report) -> u64 {
    let mut stopwatch = Stopwatch::start();
    let mut bands = renderer.bands(time.get());
    while let Some(band) = bands.next_band() {
        let pixels = band.encode(ByteOrder::Little);
        stopwatch.paused(|| report.send(pixels));
    }
    stopwatch.stop()
}

//! What the firmware tells the host: its frames, its stack, or why it failed.

use super::STACK_PAINT;
use core::panic::PanicInfo;
use rastrum_firmware::emulated::{Failure, REPORT_FILE};
use rastrum_firmware::job::FrameCost;
use semihosting::{fs::File, io::Write, println, process};

/// The file that the host reads.
pub struct Report(File);

impl Report {
    #[inline(never)]
    pub fn create() -> Self {
        // `expect` would link 10 KB of code to format the error.
        let Ok(file) = File::create(REPORT_FILE) else {
            panic!("cannot create the report");
        };
        Self(file)
    }

    #[inline(never)]
    pub fn send(&mut self, bytes: &[u8]) {
        assert!(self.0.write_all(bytes).is_ok(), "cannot write the report");
    }

    /// Ends a frame.
    #[inline(never)]
    pub fn send_cost(&mut self, instructions: u64, memory_bytes: u32) {
        self.send(bytemuck::bytes_of(&FrameCost {
            instructions,
            memory_bytes,
            stack_bytes: stack_bytes(),
        }));
    }
}

/// The deepest that the stack has been, by how much of the start-up code's paint is gone.
fn stack_bytes() -> u32 {
    unsafe extern "C" {
        static _stack_end: u32;
        static _stack_start: u32;
    }
    let top = &raw const _stack_start as usize;
    let deepest = (&raw const _stack_end as usize..top)
        .step_by(4)
        // SAFETY: the linker script puts aligned RAM between the two symbols.
        .find(|&address| unsafe { (address as *const u32).read_volatile() } != STACK_PAINT);
    (top - deepest.unwrap_or(top)) as u32
}

/// Ends the emulation.
pub fn fail(failure: Failure) -> ! {
    process::exit(failure.status())
}

#[panic_handler]
fn panic(info: &PanicInfo) -> ! {
    // With `info` unread, the linker drops every message and place, and all of `core::fmt`.
    if !cfg!(feature = "panic-messages") {
        fail(Failure::SilentPanic);
    }
    println!("{info}");
    process::exit(1)
}

#[cfg(target_arch = "arm")]
#[cortex_m_rt::exception]
unsafe fn HardFault(frame: &cortex_m_rt::ExceptionFrame) -> ! {
    panic!("hard fault at address {:#x}", frame.pc())
}

//! Plays a job on QEMU's MPS2 boards.

#![no_std]
#![no_main]

mod clock;
#[path = "../harness/mod.rs"]
mod harness;

#[cortex_m_rt::entry]
fn main() -> ! {
    // SAFETY: it is this board's layout, and `main` runs once.
    unsafe { harness::play(rastrum_firmware::emulated::MPS2) }
}

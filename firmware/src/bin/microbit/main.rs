//! Plays a job on QEMU's micro:bit, a Cortex-M0 with 16 KiB of RAM.

#![no_std]
#![no_main]

mod clock;
#[path = "../harness/mod.rs"]
mod harness;

#[cortex_m_rt::entry]
fn main() -> ! {
    clock::start();
    // SAFETY: it is this board's layout, and `main` runs once.
    unsafe { harness::play(rastrum_firmware::emulated::MICROBIT) }
}

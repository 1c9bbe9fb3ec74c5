//! The nRF51's first timer, counting 32 bits at 16 MHz.

use rastrum_firmware::emulated::instructions_in;

const START: *mut u32 = 0x4000_8000 as _;
const CAPTURE: *mut u32 = 0x4000_8040 as _;
const BIT_MODE: *mut u32 = 0x4000_8508 as _;
const PRESCALER: *mut u32 = 0x4000_8510 as _;
const CAPTURED: *const u32 = 0x4000_8540 as _;
const THIRTY_TWO_BITS: u32 = 3;
const NANOSECONDS_PER_TWO_TICKS: u64 = 125;

#[derive(Clone, Copy)]
pub struct Instant(u32);

pub fn start() {
    // SAFETY: these are registers of a timer that nothing else uses.
    unsafe {
        BIT_MODE.write_volatile(THIRTY_TWO_BITS);
        PRESCALER.write_volatile(0);
        START.write_volatile(1);
    }
}

#[unsafe(no_mangle)]
#[inline(never)]
pub fn read_clock() -> Instant {
    // SAFETY: as in `start`.
    unsafe {
        CAPTURE.write_volatile(1);
        Instant(CAPTURED.read_volatile())
    }
}

pub fn instructions_between(start: Instant, end: Instant) -> u64 {
    instructions_in(u64::from(end.0.wrapping_sub(start.0)) * NANOSECONDS_PER_TWO_TICKS / 2)
}

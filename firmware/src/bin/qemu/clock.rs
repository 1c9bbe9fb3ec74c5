//! The clock of the MPS2 boards.

use rastrum_firmware::emulated::instructions_in;

/// The board's two free-running counters, of 25 MHz and 100 Hz. The slow one tells how often the
/// fast one has wrapped. SysTick would need an interrupt for that, which would itself cost
/// instructions and stack.
const TICK_COUNTER: *const u32 = 0x4002_8018 as _;
const CENTISECOND_COUNTER: *const u32 = 0x4002_8014 as _;
const NANOSECONDS_PER_TICK: u64 = 40;
const TICKS_PER_CENTISECOND: u64 = 250_000;

#[derive(Clone, Copy)]
pub struct Instant {
    ticks: u32,
    centiseconds: u32,
}

/// The profiler finds this by name, so that it counts the same instructions as the stopwatch.
#[unsafe(no_mangle)]
#[inline(never)]
pub fn read_clock() -> Instant {
    // SAFETY: these are registers of the board, and reading them changes nothing.
    unsafe {
        Instant {
            ticks: TICK_COUNTER.read_volatile(),
            centiseconds: CENTISECOND_COUNTER.read_volatile(),
        }
    }
}

#[inline(never)]
pub fn instructions_between(start: Instant, end: Instant) -> u64 {
    let rough =
        u64::from(end.centiseconds.wrapping_sub(start.centiseconds)) * TICKS_PER_CENTISECOND;
    let correction = end
        .ticks
        .wrapping_sub(start.ticks)
        .wrapping_sub(rough as u32) as i32;
    let nanoseconds = rough.wrapping_add_signed(correction.into()) * NANOSECONDS_PER_TICK;
    instructions_in(nanoseconds)
}

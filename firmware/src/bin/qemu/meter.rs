//! Measures instructions and stack.

use cortex_m_rt::STACK_PAINT_VALUE;
use rastrum_firmware::mps2::ICOUNT_SHIFT;

/// The board's two free-running counters, of 25 MHz and 100 Hz. The slow one tells how often the
/// fast one has wrapped. SysTick would need an interrupt for that, which would itself cost
/// instructions and stack.
const TICK_COUNTER: *const u32 = 0x4002_8018 as _;
const CENTISECOND_COUNTER: *const u32 = 0x4002_8014 as _;
const NANOSECONDS_PER_TICK: u64 = 40;
const TICKS_PER_CENTISECOND: u64 = 250_000;

#[derive(Clone, Copy)]
struct Instant {
    ticks: u32,
    centiseconds: u32,
}

/// The profiler finds this by name, so that it counts the same instructions as the stopwatch.
#[unsafe(no_mangle)]
#[inline(never)]
fn read_clock() -> Instant {
    // SAFETY: these are registers of the board, and reading them changes nothing.
    unsafe {
        Instant {
            ticks: TICK_COUNTER.read_volatile(),
            centiseconds: CENTISECOND_COUNTER.read_volatile(),
        }
    }
}

#[inline(never)]
fn instructions_between(start: Instant, end: Instant) -> u64 {
    let rough =
        u64::from(end.centiseconds.wrapping_sub(start.centiseconds)) * TICKS_PER_CENTISECOND;
    let correction = end
        .ticks
        .wrapping_sub(start.ticks)
        .wrapping_sub(rough as u32) as i32;
    let nanoseconds = rough.wrapping_add_signed(correction.into()) * NANOSECONDS_PER_TICK;
    (nanoseconds + (1 << (ICOUNT_SHIFT - 1))) >> ICOUNT_SHIFT
}

/// Counts instructions, exactly.
pub struct Stopwatch {
    started: Instant,
    instructions: u64,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self {
            started: read_clock(),
            instructions: 0,
        }
    }

    /// Does `work` without counting it.
    pub fn paused(&mut self, work: impl FnOnce()) {
        self.instructions = self.stop();
        work();
        self.started = read_clock();
    }

    pub fn stop(&self) -> u64 {
        self.instructions + instructions_between(self.started, read_clock())
    }
}

/// The deepest that the stack has been, by how much of the start-up code's paint is gone.
pub fn stack_bytes() -> u32 {
    unsafe extern "C" {
        static _stack_end: u32;
        static _stack_start: u32;
    }
    let top = &raw const _stack_start as usize;
    let deepest = (&raw const _stack_end as usize..top)
        .step_by(4)
        // SAFETY: the linker script puts aligned RAM between the two symbols.
        .find(|&address| unsafe { (address as *const u32).read_volatile() } != STACK_PAINT_VALUE);
    (top - deepest.unwrap_or(top)) as u32
}

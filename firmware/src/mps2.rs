//! What the firmware and the host must agree on about QEMU's MPS2 boards.

use core::ops::Range;

/// The addresses that hold the [`Job`](crate::job::Job). The firmware only reads them, as it
/// would flash.
pub const JOB_REGION: Range<usize> = 0x2100_0000..0x2200_0000;

/// The addresses that the renderer may use: all the RAM that `memory.x` leaves.
pub const RENDERER_REGION: Range<usize> = 0x2001_0000..0x2040_0000;

/// Each instruction takes two to this power nanoseconds of emulated time. That is over three
/// ticks of the board's clock, so a count of ticks rounds to the exact count of instructions.
pub const ICOUNT_SHIFT: u32 = 7;

/// The file that the firmware writes through semihosting. For each frame it holds the pixels,
/// little-endian, and then a [`FrameCost`](crate::job::FrameCost).
pub const REPORT_FILE: &core::ffi::CStr = c"report.bin";

/// The function that the firmware calls just before, and just after, each stretch of work that
/// it counts.
pub const CLOCK_SYMBOL: &str = "read_clock";

//! What the firmware and the host must agree on about QEMU's boards.

use core::ops::Range;
use rastrum_core::Feature;

/// The addresses that a board's `memory.x` leaves free.
#[derive(Clone, Debug)]
pub struct Layout {
    /// Those that hold the [`Job`](crate::job::Job). The firmware only reads them.
    pub job: Range<usize>,
    /// The RAM that the renderer may use.
    pub renderer: Range<usize>,
}

/// The layout of `mps2-an385` and `mps2-an386`.
pub const MPS2: Layout = Layout {
    job: 0x2100_0000..0x2200_0000,
    renderer: 0x2001_0000..0x2040_0000,
};

/// The layout of `microbit`.
pub const MICROBIT: Layout = Layout {
    job: 0x0003_0000..0x0004_0000,
    renderer: 0x2000_1000..0x2000_4000,
};

/// The layout of RISC-V's `virt`.
pub const RISC_V: Layout = Layout {
    job: 0x8100_0000..0x8200_0000,
    renderer: 0x8041_0000..0x8080_0000,
};

/// Each instruction takes two to this power nanoseconds of emulated time. That is over two
/// ticks of a board's clock, so a count of ticks rounds to the exact count of instructions.
pub const ICOUNT_SHIFT: u32 = 7;

/// The instructions that run in so much emulated time.
pub const fn instructions_in(nanoseconds: u64) -> u64 {
    (nanoseconds + (1 << (ICOUNT_SHIFT - 1))) >> ICOUNT_SHIFT
}

/// The file that the firmware writes through semihosting. For each frame it holds the pixels,
/// little-endian, and then a [`FrameCost`](crate::job::FrameCost).
pub const REPORT_FILE: &core::ffi::CStr = c"report.bin";

/// The function that the firmware calls just before, and just after, each stretch of work that
/// it counts.
pub const CLOCK_SYMBOL: &str = "read_clock";

/// Why the firmware stopped early. It travels as the exit status, which takes no text in flash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// It panicked, and was built without `panic-messages`.
    SilentPanic,
    /// The pack needs a feature that the firmware lacks.
    MissingFeature(Feature),
}

impl Failure {
    /// The exit status that stands for it. QEMU uses none of these for itself.
    pub const fn status(self) -> i32 {
        match self {
            Self::SilentPanic => 63,
            Self::MissingFeature(feature) => 64 + feature as i32,
        }
    }

    /// The failure that `status` stands for, if any.
    pub fn from_status(status: i32) -> Option<Self> {
        let missing = Feature::ALL.iter().copied().map(Self::MissingFeature);
        (missing.chain([Self::SilentPanic])).find(|failure| failure.status() == status)
    }
}

//! Where the data sheets of the colour controllers differ.

use std::time::Duration;

/// The facts about one controller.
#[derive(Clone, Copy, Debug)]
pub struct Sheet {
    /// The columns and rows of its memory.
    pub(super) size: [u32; 2],
    /// The shortest cycle of the serial clock, for a write.
    pub(super) clock_cycle: Duration,
    /// How long it takes no command after SWRESET, SLPIN or SLPOUT.
    pub(super) busy: Duration,
    /// The commands from this one on set voltages, gamma and timing.
    pub(super) first_maker_command: u8,
    /// Whether command B6h has the bits GS and SS, which reverse the rows and the columns.
    pub(super) has_scan_directions: bool,
}

impl Sheet {
    /// Sitronix's ST7789V.
    pub const ST7789: Self = Self {
        size: [240, 320],
        clock_cycle: Duration::from_nanos(16),
        busy: Duration::from_millis(5),
        first_maker_command: 0xB0,
        has_scan_directions: false,
    };

    /// Ilitek's ILI9341.
    pub const ILI9341: Self = Self {
        clock_cycle: Duration::from_nanos(100),
        has_scan_directions: true,
        ..Self::ST7789
    };

    /// GalaxyCore's GC9A01.
    pub const GC9A01: Self = Self {
        size: [240, 240],
        clock_cycle: Duration::from_nanos(10),
        first_maker_command: 0x60,
        ..Self::ILI9341
    };

    /// Sitronix's ST7735, strapped for its whole memory.
    pub const ST7735: Self = Self {
        size: [132, 162],
        clock_cycle: Duration::from_nanos(66),
        busy: Duration::from_millis(120),
        ..Self::ST7789
    };
}

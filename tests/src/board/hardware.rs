//! Boards as they are built. The ready ones follow their vendors' code, and not our board files.

use crate::panel::{Commons, Controller, Dcs, Glass, Sheet, Ssd1306};

/// The GPIOs between a chip and its panel.
#[derive(Clone, Copy, Debug)]
pub struct Wires {
    /// SCK or SCL.
    pub clock: u8,
    /// MOSI or SDA.
    pub data: u8,
    /// The rest of the bus.
    pub bus: Bus,
    /// Low to reset the controller.
    pub reset: Option<u8>,
    /// High to light the glass.
    pub backlight: Option<u8>,
}

/// How a controller knows what is meant for it.
#[derive(Clone, Copy, Debug)]
pub enum Bus {
    /// By two more pins.
    Spi {
        /// CS.
        select: u8,
        /// DC.
        command: u8,
    },
    /// By its address.
    I2c(u8),
}

/// An RP2040 with a panel.
#[derive(Clone, Copy, Debug)]
pub struct Hardware {
    /// Makes the panel's controller.
    pub controller: fn() -> Box<dyn Controller>,
    /// The panel's glass.
    pub glass: Glass,
    /// How far clockwise the picture lies on the glass when the board is upright, in degrees.
    pub upright: u32,
    /// The way to the panel.
    pub wires: Wires,
    /// The name and the GPIO of each button.
    pub buttons: &'static [(&'static str, u8)],
}

/// Pimoroni's Pico Display Pack 2.0, which its vendor drives inverted, with MADCTL 70h.
pub const PICO_DISPLAY_2: Hardware = Hardware {
    controller: || Box::new(Dcs::new(Sheet::ST7789)),
    glass: Glass {
        is_negative: true,
        ..Glass::plain(240, 320)
    },
    upright: 90,
    wires: Wires {
        clock: 18,
        data: 19,
        bus: Bus::Spi {
            select: 17,
            command: 16,
        },
        reset: None,
        backlight: Some(20),
    },
    buttons: &[("a", 12), ("b", 13), ("x", 14), ("y", 15)],
};

/// Waveshare's Pico-LCD-1.3, driven likewise. It shows the first 240 of the memory's 320 rows.
pub const PICO_LCD_1_3: Hardware = Hardware {
    glass: Glass {
        size: [240, 240],
        ..PICO_DISPLAY_2.glass
    },
    wires: Wires {
        clock: 10,
        data: 11,
        bus: Bus::Spi {
            select: 9,
            command: 8,
        },
        reset: Some(12),
        backlight: Some(13),
    },
    buttons: &[
        ("a", 15),
        ("b", 17),
        ("x", 19),
        ("y", 21),
        ("up", 2),
        ("down", 18),
        ("left", 16),
        ("right", 20),
        ("press", 3),
    ],
    ..PICO_DISPLAY_2
};

/// Waveshare's RP2040-LCD-1.28, which its vendor drives inverted, with MADCTL 08h and the columns
/// reversed by command B6h.
pub const RP2040_LCD_1_28: Hardware = Hardware {
    controller: || Box::new(Dcs::new(Sheet::GC9A01)),
    glass: Glass {
        is_reversed: [true, false],
        is_bgr: true,
        is_round: true,
        ..PICO_LCD_1_3.glass
    },
    upright: 0,
    wires: Wires {
        backlight: Some(25),
        ..PICO_LCD_1_3.wires
    },
    buttons: &[],
};

/// The common OLED module of 128×64, on the Pico's default I2C pins. It is upright with both
/// remaps on: commands A1h and C8h.
pub const PICO_SSD1306: Hardware = Hardware {
    controller: || Box::new(Ssd1306::new(Commons::Alternating)),
    glass: Glass {
        is_reversed: [true, true],
        ..Glass::plain(128, 64)
    },
    upright: 0,
    wires: Wires {
        clock: 5,
        data: 4,
        bus: Bus::I2c(0x3C),
        reset: None,
        backlight: None,
    },
    buttons: &[],
};

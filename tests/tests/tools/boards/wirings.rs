//! Boards that a user wires up, and describes in a file.

use super::rig::Rig;
use rastrum_tests::board::hardware::{Bus, Hardware, Wires};
use rastrum_tests::panel::{Commons, Dcs, Glass, Sheet, Ssd1306};

/// Panels on SPI1's highest pins.
const WIRES: Wires = Wires {
    clock: 26,
    data: 27,
    bus: Bus::Spi {
        select: 22,
        command: 0,
    },
    reset: Some(1),
    backlight: None,
};
const SPI: &str = "spi = { sck = 26, mosi = 27, cs = 22, dc = 0, reset = 1 }";

/// `bus` is the table of that name, and `panel` has all of its table's keys but `rotation`.
fn assert_shows_every_rotation(hardware: Hardware, format: &'static str, bus: &str, panel: &str) {
    for rotation in [0, 90, 180, 270] {
        let file = format!("chip = 'rp2040'\n{bus}\npanel = {{ {panel}, rotation = {rotation} }}");
        Rig::own(&file, hardware, format, rotation).show_still_life();
    }
}

/// The common module of 2.4 inches, which its vendors drive with MADCTL 48h.
#[test]
fn an_ili9341_with_mirrored_glass_and_no_reset_pin() {
    let hardware = Hardware {
        controller: || Box::new(Dcs::new(Sheet::ILI9341)),
        glass: Glass {
            is_reversed: [true, false],
            is_bgr: true,
            ..Glass::plain(240, 320)
        },
        upright: 0,
        wires: Wires {
            clock: 2,
            data: 7,
            reset: None,
            backlight: Some(28),
            ..WIRES
        },
        buttons: &[],
    };
    let spi = "spi = { sck = 2, mosi = 7, cs = 22, dc = 0, backlight = 28, speed_hz = 10_000_000 }";
    let panel = "controller = 'ili9341', size = [240, 320], mirrored = true, color_order = 'bgr'";
    assert_shows_every_rotation(hardware, "rgb565", spi, panel);
}

/// The glass is off centre both ways, so that each rotation has another origin.
#[test]
fn an_st7735_with_an_offset() {
    let hardware = Hardware {
        controller: || Box::new(Dcs::new(Sheet::ST7735)),
        glass: Glass {
            offset: [24, 3],
            ..Glass::plain(81, 130)
        },
        upright: 0,
        wires: WIRES,
        buttons: &[],
    };
    let panel = "controller = 'st7735', size = [81, 130], offset = [24, 3]";
    assert_shows_every_rotation(hardware, "rgb565", SPI, panel);
}

#[test]
fn an_ssd1306_of_32_rows_on_spi() {
    let hardware = Hardware {
        controller: || Box::new(Ssd1306::new(Commons::Sequential)),
        glass: Glass {
            is_reversed: [true, true],
            ..Glass::plain(128, 32)
        },
        upright: 0,
        wires: WIRES,
        buttons: &[],
    };
    let panel = "controller = 'ssd1306', size = [128, 32]";
    assert_shows_every_rotation(hardware, "mono", SPI, panel);
}

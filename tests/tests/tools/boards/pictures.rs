//! Each ready board shows what `rastrum render` draws.

use super::rig::{Rig, STILL_LIFE};

/// The board's own file must give its vendor's rotation, and a setting each of the others.
fn assert_shows_every_rotation(board: &'static str) {
    let rig = Rig::ready(board);
    rig.show_still_life();
    for rotation in [90, 180, 270].map(|turn| (rig.hardware.upright + turn) % 360) {
        let setting = format!("[panel]\nrotation = {rotation}");
        rig.with(&setting, rotation).show_still_life();
    }
}

#[test]
fn pico_display_2_shows_the_render_in_every_rotation() {
    assert_shows_every_rotation("pico-display-2");
}

#[test]
fn pico_lcd_1_3_shows_the_render_in_every_rotation() {
    assert_shows_every_rotation("pico-lcd-1.3");
}

#[test]
fn rp2040_lcd_1_28_shows_the_render_in_every_rotation() {
    assert_shows_every_rotation("rp2040-lcd-1.28");
}

#[test]
fn pico_ssd1306_shows_the_render_in_every_rotation() {
    assert_shows_every_rotation("pico-ssd1306");
}

/// The models know their boards, so the tests above would notice each of these in a board's file.
#[test]
fn a_wrong_setting_does_not_give_the_picture() {
    let rig = Rig::ready("pico-lcd-1.3");
    let shown = |setting| rig.with(setting, 90).play(STILL_LIFE).settle();
    let right = shown("").unwrap();
    for setting in [
        "panel.inverted = false",
        "panel.color_order = 'bgr'",
        "panel.mirrored = true",
    ] {
        assert!(shown(setting).unwrap() != right, "{setting}");
    }
    for (setting, phrase) in [
        ("panel.offset = [0, 1]", "has no picture"),
        ("spi.backlight = 0", "backlight is off"),
        ("spi.dc = 0", "DC was not driven"),
        ("spi.sck = 14", "not on GPIO 10"),
    ] {
        let error = format!("{:#}", shown(setting).map(drop).unwrap_err());
        assert!(error.contains(phrase), "{setting}: {error}");
    }
}

use super::*;
use crate::panel::{Glass, assert_refused};

const RED: [u8; 3] = [255, 0, 0];
const GREEN: [u8; 3] = [0, 255, 0];
const BLUE: [u8; 3] = [0, 0, 255];

/// Sends commands, each with its parameters, so many milliseconds after power-on.
fn send(chip: &mut Dcs, millis: u64, commands: &[&[u8]]) -> Result<()> {
    let at = Duration::from_millis(millis);
    for command in commands {
        chip.receive(at, Role::Command, command[0])?;
        for &byte in &command[1..] {
            chip.receive(at, Role::Data, byte)?;
        }
    }
    Ok(())
}

/// A controller that was reset at 0 ms.
fn reset(sheet: Sheet) -> Dcs {
    let mut chip = Dcs::new(sheet);
    send(&mut chip, 0, &[&[0x01]]).unwrap();
    chip
}

/// A controller that was started in RGB565, and then sent `commands`.
fn after(sheet: Sheet, commands: &[&[u8]]) -> Result<Dcs> {
    let mut chip = reset(sheet);
    send(&mut chip, 120, &[&[0x11]])?;
    send(&mut chip, 240, &[&[0x3A, 0x55], &[0x29]])?;
    send(&mut chip, 240, commands)?;
    Ok(chip)
}

fn first_pixel(commands: &[&[u8]]) -> Option<[u8; 3]> {
    after(Sheet::ST7789, commands).unwrap().output(0, 0)
}

#[test]
fn pixels_have_their_high_byte_first() {
    assert_eq!(first_pixel(&[&[0x2C, 0xF8, 0x00]]), Some(RED));
    assert_eq!(first_pixel(&[&[0x2C, 0x07, 0xE0]]), Some(GREEN));
    assert_eq!(first_pixel(&[&[0x2C, 0x84, 0x01]]), Some([132, 130, 8]));
}

#[test]
fn eighteen_bits_take_three_bytes() {
    assert_eq!(first_pixel(&[&[0x3A, 0x66], &[0x2C, 0xF8, 0x00]]), None);
    assert_eq!(
        first_pixel(&[&[0x3A, 0x66], &[0x2C, 0, 0, 0xFC]]),
        Some(BLUE)
    );
}

#[test]
fn inversion_and_color_order_change_the_levels() {
    let red: &[u8] = &[0x2C, 0xF8, 0x00];
    assert_eq!(first_pixel(&[red, &[0x21]]), Some([0, 255, 255]));
    assert_eq!(first_pixel(&[red, &[0x21], &[0x20]]), Some(RED));
    assert_eq!(first_pixel(&[&[0x36, 0x08], red]), Some(BLUE));
}

/// The ST7735's table "Memory Data Write/Read Direction", for columns 1 and 2 of rows 5 and 6.
#[test]
fn madctl_steers_a_window_as_the_data_sheet_says() {
    for (madctl, places) in [
        (0x00, [(1, 5), (2, 5), (1, 6)]),
        (0x80, [(1, 156), (2, 156), (1, 155)]),
        (0x40, [(130, 5), (129, 5), (130, 6)]),
        (0xC0, [(130, 156), (129, 156), (130, 155)]),
        (0x20, [(5, 1), (5, 2), (6, 1)]),
        (0xA0, [(5, 160), (5, 159), (6, 160)]),
        (0x60, [(126, 1), (126, 2), (125, 1)]),
        (0xE0, [(126, 160), (126, 159), (125, 160)]),
    ] {
        let commands: [&[u8]; 4] = [
            &[0x36, madctl],
            &[0x2A, 0, 1, 0, 2],
            &[0x2B, 0, 5, 0, 6],
            &[0x2C, 0xF8, 0x00, 0x07, 0xE0, 0x00, 0x1F],
        ];
        let chip = after(Sheet::ST7735, &commands).unwrap();
        let colors = places.map(|(column, row)| chip.output(column, row));
        assert_eq!(colors, [RED, GREEN, BLUE].map(Some), "{madctl:02X}h");
    }
}

#[test]
fn only_some_controllers_reverse_their_scan() {
    for (sheet, scan, (column, row)) in [
        (Sheet::GC9A01, 0x20, (239, 0)),
        (Sheet::ILI9341, 0x40, (0, 319)),
        (Sheet::ST7735, 0x60, (0, 0)),
    ] {
        let chip = after(sheet, &[&[0xB6, 0x00, scan], &[0x2C, 0xF8, 0x00]]).unwrap();
        assert_eq!(chip.output(column, row), Some(RED));
    }
}

#[test]
fn a_glass_shows_its_part_of_the_memory_in_its_own_way() {
    let pixels: [&[u8]; 2] = [&[0x2B, 0, 80, 0, 80], &[0x2C, 0xF8, 0x00, 0x07, 0xE0]];
    let chip = after(Sheet::ST7789, &pixels).unwrap();
    let glass = Glass {
        offset: [0, 80],
        is_reversed: [true, false],
        is_negative: true,
        is_bgr: true,
        ..Glass::plain(2, 1)
    };
    assert_eq!(*glass.picture(&chip).unwrap(), [255, 0, 255, 255, 255, 0]);
    assert_refused(Glass::plain(2, 1).picture(&chip), "(0, 0) has no picture");
}

#[test]
fn malformed_commands_are_refused() {
    let refused = |commands: &[&[u8]], phrase| {
        assert_refused(after(Sheet::ST7789, commands), phrase);
    };
    refused(&[&[0x2A, 0, 0, 1, 0x3F], &[0x2C]], "0..=319 is not within");
    refused(&[&[0x2B, 0, 9, 0, 8], &[0x2C]], "9..=8");
    refused(&[&[0x36, 0x20], &[0x2C]], "not within 0..240");
    let one_pixel = [&[0x2A, 0, 0, 0, 0][..], &[0x2B, 0, 0, 0, 0]];
    refused(
        &[one_pixel[0], one_pixel[1], &[0x2C, 1, 2, 3, 4]],
        "more pixels",
    );
    refused(&[&[0x2A, 0, 0, 0], &[0x2C]], "2Ah was cut short");
    refused(&[&[0x2C, 0xF8], &[0x00]], "2Ch was cut short");
    refused(&[&[0x36, 0, 0]], "too many parameters");
    refused(&[&[0x3A, 0x53]], "pixel format 53h");
    refused(&[&[0x84]], "84h is not modelled");
}

#[test]
fn a_reset_and_a_change_of_sleep_need_their_waits() {
    assert_refused(
        send(&mut Dcs::new(Sheet::ST7789), 500, &[&[0x11]]),
        "never reset",
    );
    assert_refused(
        send(&mut reset(Sheet::ST7789), 4, &[&[0x13]]),
        "1ms too early",
    );
    assert_refused(
        send(&mut reset(Sheet::ST7735), 5, &[&[0x13]]),
        "115ms too early",
    );
    assert_refused(
        send(&mut reset(Sheet::ILI9341), 119, &[&[0x11]]),
        "1ms too early",
    );
    assert_refused(
        send(&mut reset(Sheet::GC9A01), 120, &[&[0x11], &[0x29]]),
        "5ms too early",
    );
}

#[test]
fn the_pin_resets_everything_after_ten_microseconds() {
    let pulsed = |micros| {
        let mut chip = after(Sheet::ST7789, &[&[0x2C, 0xF8, 0x00]])?;
        let start = Duration::from_millis(300);
        chip.set_reset(start, true)?;
        assert_refused(send(&mut chip, 300, &[&[0x00]]), "held in reset");
        chip.set_reset(start + Duration::from_micros(micros), false)?;
        anyhow::Ok(chip)
    };
    assert_refused(pulsed(9), "shorter than 10");
    let mut chip = pulsed(10).unwrap();
    assert_eq!(chip.output(0, 0), None);
    assert_refused(send(&mut chip, 305, &[&[0x13]]), "too early");
}

#[test]
fn it_shows_nothing_until_it_is_awake_and_on() {
    let after = |command| after(Sheet::ST7789, &[&[command]]).unwrap().check_on();
    after(0x00).unwrap();
    assert_refused(after(0x28), "off");
    assert_refused(after(0x10), "asleep");
    assert_refused(after(0x01), "asleep");
}

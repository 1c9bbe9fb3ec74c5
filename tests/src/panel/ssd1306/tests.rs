use super::*;
use crate::panel::assert_refused;

/// A controller that has been sent these writes over I2C.
fn bonded(bonding: Commons, messages: &[&[u8]]) -> Result<Ssd1306> {
    let mut chip = Ssd1306::new(bonding);
    for message in messages {
        chip.receive_i2c(Duration::ZERO, message)?;
    }
    Ok(chip)
}

fn after(messages: &[&[u8]]) -> Result<Ssd1306> {
    bonded(Commons::Alternating, messages)
}

/// The columns and rows that are lit, row by row.
fn lit(chip: Result<Ssd1306>) -> Vec<(u32, u32)> {
    let chip = chip.unwrap();
    let places = (0..64).flat_map(|row| (0..128).map(move |column| (column, row)));
    Vec::from_iter(places.filter(|&(column, row)| chip.output(column, row) == Some([255; 3])))
}

#[test]
fn a_byte_stands_upright_with_its_lowest_bit_on_top() {
    assert_eq!(lit(after(&[&[0x40, 0x01, 0x82]])), [(0, 0), (1, 1), (1, 7)]);
}

#[test]
fn a_control_byte_governs_one_byte_or_all_the_rest() {
    let message = [0x80, 0xB1, 0xC0, 0x01, 0x80, 0x05, 0x40, 0x01, 0x80];
    assert_eq!(lit(after(&[&message])), [(0, 8), (5, 8), (6, 15)]);
    assert_refused(after(&[&[0xAE]]), "AEh is not a control byte");
}

#[test]
fn each_addressing_mode_moves_in_its_own_way() {
    let three_bytes = |commands| lit(after(&[commands, &[0x40, 1, 2, 4]]));
    let horizontal = [0x00, 0x20, 0, 0x21, 10, 11, 0x22, 2, 3];
    assert_eq!(three_bytes(&horizontal), [(10, 16), (11, 17), (10, 26)]);
    let vertical = [0x00, 0x20, 1, 0x21, 10, 11, 0x22, 2, 3];
    assert_eq!(three_bytes(&vertical), [(10, 16), (11, 18), (10, 25)]);
    let paged = [0x00, 0xB2, 0x0E, 0x17];
    assert_eq!(three_bytes(&paged), [(126, 16), (127, 17), (0, 18)]);
}

#[test]
fn segments_remap_later_writes_and_commons_remap_at_once() {
    let messages: [&[u8]; 3] = [&[0x40, 1], &[0x00, 0xA1, 0xC8], &[0x40, 1]];
    assert_eq!(lit(after(&messages)), [(0, 63), (126, 63)]);
}

#[test]
fn the_scan_puts_a_row_on_the_glass() {
    use Commons::{Alternating, Sequential};
    // Where row 2 of the memory shows.
    for (bonding, commands, row) in [
        (Alternating, &[0x00, 0x48][..], 58),
        (Alternating, &[0x00, 0xD3, 8], 58),
        (Alternating, &[0x00, 0xD3, 8, 0xC8], 5),
        (Alternating, &[0x00, 0xDA, 0x02], 4),
        (Alternating, &[0x00, 0xDA, 0x32], 3),
        (Sequential, &[0x00], 1),
        (Sequential, &[0x00, 0xA8, 31, 0xDA, 0x02], 2),
        (Sequential, &[0x00, 0xA8, 31, 0xDA, 0x02, 0xC8], 29),
    ] {
        let chip = bonded(bonding, &[&[0x40, 0b100], commands]);
        assert_eq!(lit(chip), [(0, row)], "{commands:02X?}");
    }
}

#[test]
fn rows_past_the_multiplex_ratio_are_not_driven() {
    assert_eq!(lit(after(&[&[0x00, 0xA5, 0xA8, 15]])).len(), 128 * 16);
}

#[test]
fn inversion_lights_the_zeros() {
    assert_eq!(lit(after(&[&[0x40, 0xFB], &[0x00, 0xA7]])), [(0, 2)]);
}

#[test]
fn it_lights_only_with_its_charge_pump() {
    let check = |commands| after(&[commands])?.check_on();
    check(&[0x00, 0x8D, 0x14, 0xAF]).unwrap();
    assert_refused(check(&[0x00, 0x8D, 0x14]), "display is off");
    assert_refused(check(&[0x00, 0xAF]), "before its charge pump");
    assert_refused(check(&[0x00, 0x8D, 0x14, 0xAF, 0x8D, 0x10]), "pump is off");
}

#[test]
fn malformed_commands_are_refused() {
    assert_refused(after(&[&[0x00, 0x21, 0, 127]]), "not valid here");
    assert_refused(after(&[&[0x00, 0x20, 0, 0xB0]]), "not valid here");
    assert_refused(after(&[&[0x00, 0x20, 3]]), "not valid");
    assert_refused(after(&[&[0x00, 0xA8, 14]]), "not valid");
    assert_refused(after(&[&[0x00, 0x20, 0, 0x22, 0, 8]]), "not within 0..8");
    assert_refused(after(&[&[0x00, 0x81], &[0x40, 0x7F]]), "cut short");
}

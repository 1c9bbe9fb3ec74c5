//! Messages and the test card, read off the glass.

use super::rig::{Rig, STILL_LIFE};
use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::{MonoFont, ascii};
use embedded_graphics::prelude::{OriginDimensions, Point};
use image::{Rgb, RgbImage, imageops};
use rastrum_firmware::chip::Chip;
use rastrum_tests::compare::{BLACK, WHITE};

const BOARDS: [&str; 4] = [
    "pico-display-2",
    "pico-lcd-1.3",
    "rp2040-lcd-1.28",
    "pico-ssd1306",
];

/// Each pixel of `word`, and whether it has ink.
fn lettering(word: &str, font: &MonoFont<'_>) -> Vec<(u32, u32, bool)> {
    let (width, height) = (font.character_size.width, font.character_size.height);
    let glyphs_in_row = font.image.size().width / width;
    let mut pixels = Vec::new();
    for (place, letter) in (0..).zip(word.chars()) {
        let glyph = font.glyph_mapping.index(letter) as u32;
        let (left, top) = (
            glyph % glyphs_in_row * width,
            glyph / glyphs_in_row * height,
        );
        for (x, y) in (0..width).flat_map(|x| (0..height).map(move |y| (x, y))) {
            let source = Point::new((left + x) as i32, (top + y) as i32);
            pixels.push((
                place * width + x,
                y,
                font.image.pixel(source).unwrap().is_on(),
            ));
        }
    }
    pixels
}

/// Finds `word`, upright and whole, in a font that can be read. Returns the colour behind it.
#[track_caller]
fn read(picture: &RgbImage, word: &str) -> Rgb<u8> {
    for font in [ascii::FONT_10X20, ascii::FONT_6X10] {
        let pixels = lettering(word, &font);
        // The top left pixel of a letter's cell has no ink.
        for (x, y, &ground) in picture.enumerate_pixels() {
            let agrees = |&(across, down, has_ink): &(u32, u32, bool)| {
                let pixel = picture.get_pixel_checked(x + across, y + down);
                pixel.is_some_and(|&pixel| (pixel != ground) == has_ink)
            };
            if pixels.iter().all(agrees) {
                return ground;
            }
        }
    }
    panic!("the panel does not say `{word}`");
}

/// Changes the pack in `out.uf2`: `edit` is given each page of it, and the page's number.
fn edit_pack(rig: &Rig, edit: impl Fn(u32, &mut [u8])) {
    let mut file = rig.desk.read("out.uf2");
    for block in file.chunks_mut(512) {
        let address = u32::from_le_bytes(block[12..16].try_into().unwrap());
        if let Some(offset) = address.checked_sub(0x1000_0000 + Chip::Rp2040.pack_offset()) {
            edit(offset / 256, &mut block[32..288]);
        }
    }
    rig.desk.write("out.uf2", file);
}

/// On the round panel and the smallest, where a message is the likeliest to be cut off.
fn assert_says(message: &str, edit: impl Fn(u32, &mut [u8])) {
    for rig in ["rp2040-lcd-1.28", "pico-ssd1306"].map(Rig::ready) {
        rig.desk.write("still.scene", STILL_LIFE);
        rig.flash("still.scene");
        edit_pack(&rig, &edit);
        let picture = rig.upright(&rig.boot().settle().unwrap());
        for word in message.split(' ') {
            assert_eq!(read(&picture, word), BLACK);
        }
    }
}

#[test]
fn erased_flash_shows_that_there_is_no_scene() {
    assert_says("No scene. Send one with rastrum flash.", |_, page| {
        page.fill(0xFF)
    });
}

#[test]
fn one_wrong_bit_shows_that_the_scene_is_damaged() {
    assert_says("The scene is damaged. Flash it again.", |number, page| {
        page[100] ^= u8::from(number == 1);
    });
}

#[test]
fn a_later_version_shows_that_the_scene_is_too_new() {
    // The version follows the four bytes of the magic number.
    assert_says("The scene is too new for this player.", |number, page| {
        page[4] += u8::from(number == 0);
    });
}

#[test]
fn the_labels_of_the_test_card_tell_the_truth() {
    for board in BOARDS {
        let rig = Rig::ready(board);
        rig.flash("--test-card");
        let card = rig.upright(&rig.boot().settle().unwrap());
        let (width, height) = card.dimensions();

        let colors: &[_] = match board {
            "pico-ssd1306" => &[("LIT", WHITE), ("DARK", BLACK)],
            _ => &[
                ("RED", Rgb([255, 0, 0])),
                ("GREEN", Rgb([0, 255, 0])),
                ("BLUE", Rgb([0, 0, 255])),
                ("WHITE", WHITE),
                ("BLACK", BLACK),
            ],
        };
        for &(word, color) in colors {
            assert_eq!(read(&card, word), color, "{board}: {word}");
        }
        for (word, column, row) in [
            ("TL", 0, 0),
            ("TOP", 1, 0),
            ("TR", 2, 0),
            ("BL", 0, 2),
            ("BR", 2, 2),
        ] {
            let (width, height) = (width / 3, height / 3);
            let ninth = imageops::crop_imm(&card, column * width, row * height, width, height);
            assert_eq!(read(&ninth.to_image(), word), BLACK, "{board}: {word}");
        }
        let (x, y) = (width / 2, height / 2);
        for edge in [(x, 0), (x, height - 1), (0, y), (width - 1, y)] {
            assert_eq!(card[edge], WHITE, "{board}: the line at {edge:?}");
        }
    }
}

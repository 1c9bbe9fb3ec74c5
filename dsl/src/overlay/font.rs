//! The fonts of embedded-graphics, each with the letters of all its character sets.

use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::{self, MonoFont};
use embedded_graphics::prelude::*;

/// One size and style.
pub struct Font {
    pub name: &'static str,
    character_sets: &'static [&'static MonoFont<'static>],
}

macro_rules! fonts {
    ($($name:ident $font:ident $(+ $more:ident)?,)*) => {
        &[$(Font {
            name: stringify!($name),
            character_sets: &[
                &mono_font::iso_8859_1::$font, &mono_font::iso_8859_2::$font,
                &mono_font::iso_8859_3::$font, &mono_font::iso_8859_4::$font,
                &mono_font::iso_8859_5::$font, &mono_font::iso_8859_7::$font,
                &mono_font::iso_8859_9::$font, &mono_font::iso_8859_10::$font,
                &mono_font::iso_8859_13::$font, &mono_font::iso_8859_14::$font,
                &mono_font::iso_8859_15::$font, &mono_font::iso_8859_16::$font,
                $(&mono_font::$more::$font,)?
            ],
        }),*]
    };
}

pub static FONTS: &[Font] = fonts! {
    font_4x6 FONT_4X6,
    font_5x7 FONT_5X7,
    font_5x8 FONT_5X8,
    font_6x9 FONT_6X9,
    font_6x10 FONT_6X10,
    font_6x12 FONT_6X12,
    font_6x13 FONT_6X13 + jis_x0201,
    font_6x13_bold FONT_6X13_BOLD,
    font_6x13_italic FONT_6X13_ITALIC,
    font_7x13 FONT_7X13,
    font_7x13_bold FONT_7X13_BOLD,
    font_7x13_italic FONT_7X13_ITALIC,
    font_7x14 FONT_7X14 + jis_x0201,
    font_7x14_bold FONT_7X14_BOLD,
    font_8x13 FONT_8X13 + jis_x0201,
    font_8x13_bold FONT_8X13_BOLD,
    font_8x13_italic FONT_8X13_ITALIC,
    font_9x15 FONT_9X15 + jis_x0201,
    font_9x15_bold FONT_9X15_BOLD,
    font_9x18 FONT_9X18 + jis_x0201,
    font_9x18_bold FONT_9X18_BOLD,
    font_10x20 FONT_10X20 + jis_x0201,
};

impl Font {
    /// The index in [`FONTS`] of the one that serves where the script names none: 6 by 10.
    pub const USUAL: usize = 4;

    /// The width and height of a glyph.
    pub fn size(&self) -> [u8; 2] {
        <[u32; 2]>::from(self.character_sets[0].character_size).map(|side| side as u8)
    }

    /// The row that letters stand on.
    pub fn baseline(&self) -> u8 {
        self.character_sets[0].baseline as u8
    }

    /// The rows of a letter, with the left dot in the lowest bit, if the font has it.
    pub fn glyph(&self, letter: char) -> Option<Vec<u16>> {
        // A character set has a stand-in wherever it lacks a letter: a question mark.
        let is_own = |rows: &Vec<u16>, set| letter == '?' || *rows != rows_of(set, '?');
        let sets = self.character_sets.iter().filter(|_| !letter.is_control());
        let mut glyphs = sets.map(|set| (rows_of(set, letter), *set));
        glyphs.find_map(|(rows, set)| is_own(&rows, set).then_some(rows))
    }
}

fn rows_of(set: &MonoFont, letter: char) -> Vec<u16> {
    let (index, size) = (set.glyph_mapping.index(letter) as u32, set.character_size);
    let in_a_row = set.image.size().width / size.width;
    let corner = Point::zero() + size.component_mul(Size::new(index % in_a_row, index / in_a_row));
    let is_on = |x, y| {
        set.image
            .pixel(corner + Size::new(x, y))
            .is_some_and(|dot| dot.is_on())
    };
    let row = |y| (0..size.width).map(|x| u16::from(is_on(x, y)) << x).sum();
    (0..size.height).map(row).collect()
}

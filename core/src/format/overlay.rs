//! Lines of text that are drawn over the scene.

use super::{Link, Value, choice, record};

/// The most pieces in a line of text, and the most letters in a piece.
pub const MAX_TEXT_LENGTH: u16 = 1024;

/// The most pixels along each side of one dot of a glyph.
pub const MAX_TEXT_SCALE: u8 = 16;

/// The most digits after a decimal point.
pub const MAX_DECIMALS: u8 = 9;

/// The letters that a number is written with, in the order of [`TextPiece::numerals`].
pub const NUMERALS: [u8; 14] = *b"0123456789 -+.";

choice! {
    /// Which column of a line of text lies at its position.
    pub enum Align {
        /// The first.
        Left,
        /// The middle one, or the left of two.
        Center,
        /// The last.
        Right,
    }
}

record! {
    /// One line of text, in one font and colour. Later lines cover earlier ones.
    pub struct TextLine {
        /// It shows while this is above zero.
        pub visible: Value,
        /// Pixels from the left and the top of the screen, which are rounded to the nearest.
        pub position: [Value; 2],
        /// How many rows below `position` its top row is.
        pub drop: i32,
        /// The colour of its dots.
        pub color: [Value; 3],
        /// The colour between them, if it `has_background`.
        pub background: [Value; 3],
        /// Where its font's glyphs start in the lettering. A glyph is a word for each row, whose
        /// lowest bit is the left dot.
        pub first_glyph: u32,
        /// Its first piece.
        pub first_piece: u32,
        /// How many pieces it has.
        pub piece_count: u16,
        /// How many glyphs its font has. A letter from this on is blank.
        pub glyph_count: u16,
        /// The width of a glyph, up to 16, and its height, in dots.
        pub glyph_size: [u8; 2],
        /// The pixels along each side of a dot, from 1 to [`MAX_TEXT_SCALE`].
        pub scale: u8,
        /// Which of its columns lies at `position`.
        pub align: Align,
        /// Whether it hides the scene between its dots too.
        pub has_background: bool,
        /// Zero.
        pub reserved: [u8; 3],
    }
}

record! {
    /// Letters that never change, and perhaps a number after them. A letter is a word of the
    /// lettering, which counts the glyphs of the line's font.
    pub struct TextPiece {
        /// Where the letters start in the lettering.
        pub first_letter: u32,
        /// Where the letters for [`NUMERALS`] start in it. With none, there is no number.
        pub numerals: Link,
        /// The number.
        pub number: Value,
        /// How many letters there are.
        pub letter_count: u16,
        /// How the number is written.
        pub style: NumberStyle,
        /// Zero.
        pub reserved: u8,
    }
}

record! {
    /// How a number is written. Halves round away from zero, and a zero has no minus sign.
    #[derive(Default)]
    pub struct NumberStyle {
        /// The least number of letters. It is padded on the left.
        pub width: u8,
        /// The digits after the point, up to [`MAX_DECIMALS`].
        pub decimals: u8,
        /// Whether zeros at the end of those are left out, and the point if none is left.
        pub trims_zeros: bool,
        /// Whether it is padded with zeros after the sign, not with spaces before it.
        pub pads_with_zeros: bool,
        /// Whether a number that is not negative has a plus sign.
        pub shows_plus: bool,
    }
}

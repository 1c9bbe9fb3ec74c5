//! Images, with their mip chains.

use super::{choice, record};

/// A texture's side is at most two to this power.
pub const MAX_TEXTURE_SIDE_LOG2: u8 = 11;

choice! {
    /// How a texel is stored.
    pub enum TexelFormat {
        /// A 16-bit word, red highest.
        Rgb565,
        /// Four bytes: red, green, blue, alpha.
        Rgba8888,
    }
}

impl TexelFormat {
    /// The size of a texel.
    pub const fn bits(self) -> usize {
        match self {
            Self::Rgb565 => 16,
            Self::Rgba8888 => 32,
        }
    }
}

choice! {
    /// How texels of one level are combined.
    pub enum Filter {
        /// The closest one.
        Nearest,
        /// The closest four, by distance.
        Bilinear,
    }
}

choice! {
    /// How levels are combined.
    pub enum Mipmap {
        /// The level whose texels are closest to a pixel in size.
        Nearest,
    }
}

choice! {
    /// What lies outside the coordinates 0 to 1.
    pub enum Wrap {
        /// The same image again.
        Repeat,
    }
}

record! {
    /// An image whose sides are powers of two, and how to sample it.
    ///
    /// Its levels follow each other in `texels`, largest first, each padded to whole words.
    /// A level has half the sides of the one before, but at least one texel. Rows run from
    /// v = 0, the bottom of the picture, upward.
    pub struct Texture {
        /// The index of its first word in `texels`.
        pub first_word: u32,
        /// The width of level 0 is two to this power.
        pub width_log2: u8,
        /// The height of level 0 is two to this power.
        pub height_log2: u8,
        /// How many levels it has: 1 without mip maps.
        pub levels: u8,
        /// How a texel is stored.
        pub format: TexelFormat,
        /// How texels of one level are combined.
        pub filter: Filter,
        /// How levels are combined.
        pub mipmap: Mipmap,
        /// What lies outside the image.
        pub wrap: Wrap,
        /// Zero.
        pub reserved: u8,
    }
}

impl Texture {
    /// The powers of two that are the width and height of `level`.
    pub const fn level_size_log2(&self, level: u8) -> [u8; 2] {
        [
            self.width_log2.saturating_sub(level),
            self.height_log2.saturating_sub(level),
        ]
    }

    /// How many words `level` takes.
    pub const fn level_words(&self, level: u8) -> usize {
        let [width, height] = self.level_size_log2(level);
        (self.format.bits() << (width + height)).div_ceil(32)
    }

    /// How many words the levels before `level` take.
    pub fn words_before(&self, level: u8) -> usize {
        (0..level).map(|earlier| self.level_words(earlier)).sum()
    }
}

//! Images, with their mip chains.

use super::{choice, record};
use crate::math::keep_rolled;

/// A texture's side is at most two to this power.
pub const MAX_TEXTURE_SIDE_LOG2: u8 = 11;

choice! {
    /// How a texel is stored.
    pub enum TexelFormat {
        /// A 16-bit word, red highest.
        Rgb565,
        /// Four bytes: red, green, blue, alpha.
        Rgba8888,
        /// One byte that indexes a palette of 256 RGBA8888 colours.
        Palette8,
        /// Four bits that index a palette of 16. The first texel is a byte's low half.
        Palette4,
        /// One byte of brightness.
        Gray8,
        /// One byte of alpha, and no colour.
        Alpha8,
    }
}

impl TexelFormat {
    /// The size of a texel.
    pub const fn bits(self) -> usize {
        match self {
            Self::Rgb565 => 16,
            Self::Rgba8888 => 32,
            Self::Palette8 | Self::Gray8 | Self::Alpha8 => 8,
            Self::Palette4 => 4,
        }
    }

    /// The size of the palette, in colours of one word each.
    pub const fn palette_words(self) -> usize {
        match self {
            Self::Palette8 => 256,
            Self::Palette4 => 16,
            _ => 0,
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
        /// A mix of the two closest.
        Linear,
    }
}

choice! {
    /// What lies outside the coordinates 0 to 1.
    pub enum Wrap {
        /// The same image again.
        Repeat,
        /// The same image again, turned over each time.
        Mirror,
        /// The texels of its edge.
        Clamp,
        /// The border colour.
        Border,
    }
}

record! {
    /// An image whose sides are powers of two, and how to sample it.
    ///
    /// In `texels` it has its palette, if any, and then its levels from the largest down, each
    /// padded to whole words.
    /// A level has half the sides of the one before, but at least one texel. Rows run from
    /// v = 0, the bottom of the picture, upward.
    pub struct Texture {
        /// The index of its first word in `texels`.
        pub first_word: u32,
        /// Red, green, blue and alpha for [`Wrap::Border`].
        pub border: [u8; 4],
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
        /// Up to two to this power samples are taken along a slanted pixel. At most 4.
        pub anisotropy_log2: u8,
        /// Whether its alpha means something. If not, every texel's is 255.
        pub has_alpha: bool,
        /// Zero.
        pub reserved: [u8; 3],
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

    /// How many words the palette and the levels before `level` take.
    pub fn words_before(&self, level: u8) -> usize {
        let mut words = self.format.palette_words();
        for earlier in 0..level {
            words += self.level_words(earlier);
            keep_rolled();
        }
        words
    }
}

//! Three colour channels stepped with one addition.
//!
//! A word holds green, red and blue from the top down, in 6.5, 5.6 and 5.5 bits. Each field is
//! lifted by half a step of RGB565, which both rounds it and keeps errors of stepping from
//! spilling into the next.

use super::Levels;

/// The levels of white.
pub(super) const FULL: Levels = Levels([31 << 6, 63 << 5, 31 << 5]);

/// Half a step of RGB565 in each field.
pub(super) const LIFT: i32 = pack([1 << 5, 1 << 4, 1 << 4]);

/// The levels of white, where one channel stands for all: 32nds with five more bits.
pub(super) const GRAY_FULL: Levels = Levels([32 << 5; 3]);

/// The fields of RGB565, with green moved to the upper half: there is room to scale each by 32.
///
/// A loop gets it from memory, or the compiler would build the constant again for each pixel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spread {
    fields: u32,
    halves: u32,
}

impl Spread {
    /// Also every other channel of two pixels in a word.
    pub const MASK: u32 = 0x07e0_f81f;

    pub const FIELDS: Self = Self {
        fields: Self::MASK,
        halves: LIFT as u32,
    };

    #[inline(always)]
    pub fn of(self, rgb565: u16) -> u32 {
        (u32::from(rgb565) << 16 | u32::from(rgb565)) & self.fields
    }

    /// The pixel whose fields, times 32, are in `scaled`. It rounds down.
    #[inline(always)]
    pub fn gather(self, scaled: u32) -> u16 {
        let fields = (scaled >> 5) & self.fields;
        (fields | fields >> 16) as u16
    }

    /// The same in both halves of a word.
    #[inline(always)]
    pub fn gather_twice(self, scaled: u32) -> u32 {
        let fields = (scaled >> 5) & self.fields;
        fields | fields.rotate_left(16)
    }

    /// The mean of the four pixels in two words.
    #[inline(always)]
    pub fn mean(self, pairs: [u32; 2]) -> u16 {
        // A word has the red and blue of one pixel in these fields, and the green of the other.
        let [one, other] =
            pairs.map(|pair| (pair & self.fields) + (pair.rotate_left(16) & self.fields));
        self.round((one + other) << 3)
    }

    /// As [`gather`](Self::gather), rounded to nearest.
    #[inline(always)]
    pub fn round(self, scaled: u32) -> u16 {
        self.gather(scaled.wrapping_add(self.halves))
    }
}

/// Keeps the `colors` of a triangle a `margin` from black and white, for the errors of stepping.
#[inline(never)]
pub(crate) fn keep_within(colors: [Levels; 3], margin: u16) -> [Levels; 3] {
    let channel = |level: u16, full: u16| level.max(margin).min(full - margin);
    colors.map(|Levels(levels)| Levels([0, 1, 2].map(|i| channel(levels[i], FULL.0[i]))))
}

/// Packs levels, or differences between levels.
#[inline(always)]
pub(super) const fn pack([red, green, blue]: [i32; 3]) -> i32 {
    (green << 21).wrapping_add(red << 10).wrapping_add(blue)
}

#[inline(always)]
pub(super) fn to_rgb565(ramp: i32) -> u16 {
    Spread::FIELDS.gather(ramp as u32)
}

#[inline(always)]
pub(super) fn of_levels(Levels([red, green, blue]): Levels) -> i32 {
    pack([red.into(), green.into(), blue.into()]).wrapping_add(LIFT)
}

/// A texel times the colour of a ramp.
#[inline(always)]
pub(super) fn modulate(texel: u16, ramp: i32) -> u16 {
    let (texel, ramp) = (u32::from(texel), ramp as u32);
    let red = ((texel >> 11) * (ramp << 11 >> 21) + (1 << 10)) >> 11;
    let green = ((texel << 21 >> 26) * (ramp >> 21) + (1 << 10)) >> 11;
    let blue = ((texel << 27 >> 27) * (ramp << 22 >> 22) + (1 << 9)) >> 10;
    (red << 11 | green << 5 | blue) as u16
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_channel_lands_in_its_own_field() {
        let [red, green, blue] = FULL.0;
        assert_eq!(to_rgb565(of_levels(Levels([red, 0, 0]))), 0xf800);
        assert_eq!(to_rgb565(of_levels(Levels([0, green, 0]))), 0x07e0);
        assert_eq!(to_rgb565(of_levels(Levels([0, 0, blue]))), 0x001f);
    }

    #[test]
    fn white_keeps_every_texel_and_black_none() {
        for texel in 0..=u16::MAX {
            assert_eq!(modulate(texel, of_levels(FULL)), texel);
            assert_eq!(modulate(texel, of_levels(Levels([0; 3]))), 0);
        }
    }
}

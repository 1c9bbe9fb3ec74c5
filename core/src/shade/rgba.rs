//! Colours of eight bits a channel.

use crate::scene::Color;
use bytemuck::{Pod, Zeroable};
use embedded_graphics::pixelcolor::{Rgb888, RgbColor};

/// Red in the lowest byte, then green, blue and alpha.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Rgba(pub u32);

/// Every other byte, so that one multiplication scales two channels.
const EVEN_BYTES: u32 = 0x00ff_00ff;

/// `value / 255`, rounded, for up to `255 × 255`.
#[inline(always)]
fn over_255(value: u32) -> u32 {
    ((value + 128) * 257) >> 16
}

impl From<Color> for Rgba {
    fn from(color: Color) -> Self {
        Self::opaque(color.filter([255; 3]).map(|channel| channel as u32))
    }
}

impl From<Rgb888> for Rgba {
    fn from(color: Rgb888) -> Self {
        Self::opaque([color.r(), color.g(), color.b()].map(u32::from))
    }
}

impl Rgba {
    pub const WHITE: Self = Self(u32::MAX);

    #[inline(always)]
    pub fn opaque([red, green, blue]: [u32; 3]) -> Self {
        Self(red | green << 8 | blue << 16 | 0xff << 24)
    }

    #[inline(always)]
    pub fn rgb(self) -> [u32; 3] {
        [self.0 & 0xff, (self.0 >> 8) & 0xff, (self.0 >> 16) & 0xff]
    }

    /// Each channel rounds to nearest, as embedded-graphics widens it.
    #[inline(always)]
    pub fn from_rgb565(pixel: u16) -> Self {
        let pixel = u32::from(pixel);
        let (red, green, blue) = (pixel >> 11, (pixel >> 5) & 63, pixel & 31);
        Self::opaque([
            (red * 527 + 23) >> 6,
            (green * 259 + 33) >> 6,
            (blue * 527 + 23) >> 6,
        ])
    }

    #[inline(always)]
    pub fn alpha(self) -> u32 {
        self.0 >> 24
    }

    /// The alpha out of 256, as a share for [`mix`](Self::mix).
    #[inline(always)]
    pub fn coverage(self) -> u32 {
        self.alpha() + (self.alpha() >> 7)
    }

    #[inline(always)]
    pub fn with_alpha(self, alpha: u32) -> Self {
        Self(self.0 & 0x00ff_ffff | alpha << 24)
    }

    /// The sum of each channel and the same one of `other`, up to 255.
    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        let pair = |a: u32, b: u32| {
            let sum = (a & EVEN_BYTES) + (b & EVEN_BYTES);
            let carries = sum & !EVEN_BYTES;
            (sum | (carries - (carries >> 8))) & EVEN_BYTES
        };
        Self(pair(self.0, other.0) | pair(self.0 >> 8, other.0 >> 8) << 8)
    }

    /// Adds it to a sum of at most 256 colours.
    #[inline(always)]
    pub fn add_to(self, sum: &mut [u32; 2]) {
        sum[0] += self.0 & EVEN_BYTES;
        sum[1] += (self.0 >> 8) & EVEN_BYTES;
    }

    /// The mean of `2^count_log2` colours, from their sum.
    #[inline(always)]
    pub fn mean(sum: [u32; 2], count_log2: u32) -> Self {
        let half = ((1 << count_log2) >> 1) * 0x0001_0001;
        let [even, odd] = sum.map(|pair| ((pair + half) >> count_log2) & EVEN_BYTES);
        Self(even | odd << 8)
    }

    /// The product of each channel and the same one of `other`.
    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        let channel = |at: u32| over_255(((self.0 >> at) & 0xff) * ((other.0 >> at) & 0xff)) << at;
        Self(channel(0) | channel(8) | channel(16) | channel(24))
    }

    /// It, laid over `behind` as far as its alpha says.
    #[inline(always)]
    pub fn over(self, behind: Self) -> Self {
        behind.mix(self, self.coverage())
    }

    /// It, added to `behind` as far as its alpha says.
    #[inline(always)]
    pub fn added_to(self, behind: Self) -> Self {
        behind.plus(Self(0).mix(self, self.coverage()))
    }

    /// The colour that is `share / 256` of the way to `other`.
    #[inline(always)]
    pub fn mix(self, other: Self, share: u32) -> Self {
        let pair = |a: u32, b: u32| {
            (a & EVEN_BYTES) * (256 - share) + (b & EVEN_BYTES) * share + 0x0080_0080
        };
        let even = pair(self.0, other.0) >> 8;
        Self(even & EVEN_BYTES | pair(self.0 >> 8, other.0 >> 8) & !EVEN_BYTES)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_stop_at_white() {
        assert_eq!(Rgba(0x80ff_0110).plus(Rgba(0x8001_fe20)), Rgba(0xffff_ff30));
    }

    #[test]
    fn division_by_255_rounds_to_nearest() {
        for value in 0..=255 * 255 {
            assert_eq!(over_255(value), (2 * value + 255) / 510);
        }
    }

    #[test]
    fn mixing_reaches_both_ends() {
        let (a, b) = (Rgba(0xff00_80ff), Rgba(0x00ff_4001));
        assert_eq!(
            [0, 128, 256].map(|s| a.mix(b, s)),
            [a, Rgba(0x8080_6080), b]
        );
    }
}

//! Colours of eight bits a channel.

use bytemuck::{Pod, Zeroable};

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

impl Rgba {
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

    /// The nearest RGB565 colour.
    #[inline(always)]
    pub fn to_rgb565(self) -> u16 {
        let [red, green, blue] = self.rgb();
        (over_255(red * 31) << 11 | over_255(green * 63) << 5 | over_255(blue * 31)) as u16
    }

    /// The product of each channel and the same one of `other`.
    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        let channel = |at: u32| over_255(((self.0 >> at) & 0xff) * ((other.0 >> at) & 0xff)) << at;
        Self(channel(0) | channel(8) | channel(16) | channel(24))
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
    fn rgb565_survives_the_round_trip() {
        for pixel in 0..=u16::MAX {
            assert_eq!(Rgba::from_rgb565(pixel).to_rgb565(), pixel);
        }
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

//! From eight bits a channel to the colours that a panel has.

use crate::format::{Display, PixelFormat};
use crate::shade::Rgba;
use embedded_graphics::pixelcolor::Rgb888;

/// How much of a step is added before rounding down, out of 255.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Threshold(u32);

impl Threshold {
    pub const NEAREST: Self = Self(127);

    /// Bayer's 8 × 8 pattern. It is fixed to the screen, so it does not crawl over what moves.
    #[inline(always)]
    pub fn of_pixel(x: usize, y: usize) -> Self {
        static PATTERN: [u8; 64] = {
            let (mut pattern, mut place) = ([0; 64], 0);
            while place < 64 {
                let (y, mixed) = (place / 8, (place % 8) ^ (place / 8));
                let (mut rank, mut bit) = (0, 0);
                while bit < 3 {
                    rank = rank << 2 | (mixed >> bit & 1) << 1 | (y >> bit & 1);
                    bit += 1;
                }
                pattern[place] = rank as u8 * 4 + 2;
                place += 1;
            }
            pattern
        };
        Self(PATTERN[y % 8 * 8 + x % 8].into())
    }

    /// A byte on the scale from 0 to `top`.
    #[inline(always)]
    fn reduce(self, byte: u32, top: u32) -> u32 {
        ((byte * top + self.0 + 1) * 257) >> 16
    }
}

/// The brightness by the weights of Rec. 601, as embedded-graphics has it.
#[inline(always)]
fn luma(color: Rgba) -> u32 {
    let [red, green, blue] = color.rgb();
    (77 * red + 150 * green + 29 * blue + 128) >> 8
}

impl Display {
    /// The size of one row as [`Band::encode`](crate::Band::encode) gives it.
    pub const fn row_bytes(&self) -> usize {
        (self.width as usize * self.format.bits()).div_ceil(8)
    }

    /// The colours that the panel shows for whole rows of little-endian `bytes`.
    pub fn decode<'b>(&self, bytes: &'b [u8]) -> impl Iterator<Item = Rgb888> + use<'b> {
        let (format, width, bits) = (self.format, usize::from(self.width), self.format.bits());
        let value = move |row: &[u8], x: usize| match &row[x * bits / 8..] {
            &[red, green, blue, ..] if bits == 24 => u32::from_le_bytes([red, green, blue, 0]),
            &[low, high, ..] if bits == 16 => u16::from_le_bytes([low, high]).into(),
            rest => u32::from(rest[0] << (x * bits % 8) >> (8 - bits)),
        };
        let rows = bytes.chunks_exact(self.row_bytes().max(1));
        rows.flat_map(move |row| (0..width).map(move |x| format.decode(value(row, x))))
    }
}

impl PixelFormat {
    /// The size of a pixel. Each row is padded to whole bytes.
    pub const fn bits(self) -> usize {
        match self {
            Self::Rgb888 => 24,
            Self::Rgb565 => 16,
            Self::Rgb332 | Self::Gray8 => 8,
            Self::Gray4 => 4,
            Self::Mono => 1,
        }
    }

    /// The panel's value for a colour.
    #[inline(always)]
    pub(crate) fn encode(self, color: Rgba, threshold: Threshold) -> u32 {
        let [red, green, blue] = color.rgb();
        let reduce = |byte, top| threshold.reduce(byte, top);
        match self {
            Self::Rgb888 => color.0 & 0x00ff_ffff,
            Self::Rgb565 => reduce(red, 31) << 11 | reduce(green, 63) << 5 | reduce(blue, 31),
            Self::Rgb332 => reduce(red, 7) << 5 | reduce(green, 7) << 2 | reduce(blue, 3),
            Self::Gray8 => luma(color),
            Self::Gray4 => reduce(luma(color), 15),
            Self::Mono => reduce(luma(color), 1),
        }
    }

    /// The colour that the panel shows for a value.
    pub(crate) fn decode(self, value: u32) -> Rgb888 {
        let of_three_bits = |bits: u32| ((bits & 7) * 73) >> 1;
        let [red, green, blue] = match self {
            Self::Rgb888 => Rgba(value).rgb(),
            Self::Rgb565 => Rgba::from_rgb565(value as u16).rgb(),
            Self::Rgb332 => [
                of_three_bits(value >> 5),
                of_three_bits(value >> 2),
                (value & 3) * 85,
            ],
            Self::Gray8 => [value; 3],
            Self::Gray4 => [value * 17; 3],
            Self::Mono => [value * 255; 3],
        };
        Rgb888::new(red as u8, green as u8, blue as u8)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pattern() -> impl Iterator<Item = Threshold> {
        (0..64).map(|place| Threshold::of_pixel(place % 8, place / 8))
    }

    #[test]
    fn reducing_rounds_down_exactly() {
        for (byte, top) in (0..256).flat_map(|byte| [1, 3, 7, 15, 31, 63].map(|top| (byte, top))) {
            for threshold in pattern().chain([Threshold::NEAREST]) {
                assert_eq!(
                    threshold.reduce(byte, top),
                    (byte * top + threshold.0) / 255
                );
            }
        }
    }

    #[test]
    fn dither_keeps_the_mean() {
        for byte in 0..256 {
            let lit: u32 = pattern().map(|threshold| threshold.reduce(byte, 1)).sum();
            assert!((f64::from(lit) - f64::from(byte) / 255.0 * 64.0).abs() <= 0.76);
        }
    }

    #[test]
    fn half_grey_is_a_chequerboard() {
        for (place, threshold) in pattern().enumerate() {
            assert_eq!(threshold.reduce(128, 1) as usize, (place + place / 8) % 2);
        }
    }

    #[test]
    fn a_panels_own_colours_survive_the_round_trip() {
        use PixelFormat::*;
        for format in [Rgb565, Rgb332, Gray8, Gray4, Mono] {
            for value in 0..1 << format.bits() {
                assert_eq!(
                    format.encode(format.decode(value).into(), Threshold::NEAREST),
                    value
                );
            }
        }
    }
}

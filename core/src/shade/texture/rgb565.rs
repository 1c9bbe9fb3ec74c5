//! A repeating RGB565 image, as the loops that are made for it read it.

use super::UV_BITS;
use crate::shade::ramp::{LIFT, Spread};

/// One level of a texture. Its methods take coordinates that count texels.
#[derive(Clone, Copy)]
pub(crate) struct Rgb565Level<'a> {
    /// Never empty.
    texels: &'a [u16],
    pub size_log2: [u32; 2],
    last_column: u32,
}

impl Default for Rgb565Level<'_> {
    fn default() -> Self {
        Self::new(&[0], [0, 0])
    }
}

impl<'a> Rgb565Level<'a> {
    #[inline(always)]
    pub(super) fn new(texels: &'a [u16], [width, height]: [u32; 2]) -> Self {
        Self {
            texels: &texels[..1 << (width + height)],
            size_log2: [width, height],
            last_column: (1 << width) - 1,
        }
    }

    /// The same level. Said before a loop, it tells the compiler that no texel needs a check.
    #[inline(always)]
    pub fn checked(self) -> Self {
        assert!(!self.texels.is_empty());
        self
    }

    /// Its width and height.
    #[inline(always)]
    pub fn size(&self) -> [i32; 2] {
        self.size_log2.map(|bits| 1 << bits)
    }

    /// Rows repeat by the same mask that spares the bounds check.
    #[inline(always)]
    fn texel(&self, index: u32) -> u16 {
        self.texels[index as usize & (self.texels.len() - 1)]
    }

    #[inline(always)]
    pub fn nearest(&self, u: i32, v: i32) -> u16 {
        let row = (v as u32 >> UV_BITS) * (self.last_column + 1);
        self.texel(row + (u as u32 >> UV_BITS & self.last_column))
    }

    /// Weighs all three channels of a texel with one multiplication, in 32nds.
    #[inline(always)]
    pub fn bilinear(&self, u: i32, v: i32, spread: Spread) -> u16 {
        // Back by half a texel, and on by half a 32nd to round the weights.
        const OFFSET: i32 = (1 << (UV_BITS - 1)) - (1 << (UV_BITS - 6));
        let in_32nds = |part: i32| part.wrapping_sub(OFFSET) as u32 >> (UV_BITS - 5);
        let (u, v) = (in_32nds(u), in_32nds(v));
        let width = self.last_column + 1;
        let row = (v >> 5) * width;
        let (left, right) = (
            row + (u >> 5 & self.last_column),
            row + (((u >> 5) + 1) & self.last_column),
        );
        let (across, down) = (u & 31, v & 31);
        let both = (across * down + 16) >> 5;
        let term = |index: u32, weight: u32| spread.of(self.texel(index)) * weight;
        let sum = term(left, 32 + both - across - down)
            + term(right, across - both)
            + term(left + width, down - both)
            + term(right + width, both);
        spread.gather(sum + LIFT as u32)
    }
}

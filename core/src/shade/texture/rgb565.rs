//! A repeating RGB565 image, as the loops that are made for it read it.

use super::UV_BITS;
use crate::shade::ramp;

/// One level of a texture. Its methods take coordinates that count texels.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rgb565Level<'a> {
    /// Never empty, unless this is the default, which is never read.
    texels: &'a [u16],
    pub size_log2: [u32; 2],
    last_column: u32,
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

    /// From images to texels.
    #[inline(always)]
    pub fn in_texels(&self, [u, v]: [i32; 2]) -> [i32; 2] {
        [u << self.size_log2[0], v << self.size_log2[1]]
    }

    /// Rows repeat by the same mask that spares the bounds check.
    #[inline(always)]
    fn texel(&self, index: u32) -> u16 {
        let last = self.texels.len().checked_sub(1);
        last.map_or(0, |last| self.texels[index as usize & last])
    }

    #[inline(always)]
    pub fn nearest(&self, u: i32, v: i32) -> u16 {
        let row = (v as u32 >> UV_BITS) * (self.last_column + 1);
        self.texel(row + (u as u32 >> UV_BITS & self.last_column))
    }

    /// Weighs all three channels of a texel with one multiplication, in 32nds.
    #[inline(always)]
    pub fn bilinear(&self, u: i32, v: i32) -> u16 {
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
        let term = |index: u32, weight: u32| ramp::spread(self.texel(index)) * weight;
        let halves = 0x0200_8010;
        let sum = term(left, 32 + both - across - down)
            + term(right, across - both)
            + term(left + width, down - both)
            + term(right + width, both);
        ramp::to_rgb565((sum + halves) as i32)
    }
}

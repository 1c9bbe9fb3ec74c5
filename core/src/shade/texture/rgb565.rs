//! A repeating RGB565 image, as the loops that are made for it read it.

use super::UV_BITS;
use crate::shade::ramp;

/// One level of a texture. Its methods take coordinates that count texels.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rgb565Level<'a> {
    texels: &'a [u16],
    pub size_log2: [u32; 2],
    masks: [u32; 2],
}

impl<'a> Rgb565Level<'a> {
    #[inline(always)]
    pub(super) fn new(texels: &'a [u16], [width, height]: [u32; 2]) -> Self {
        Self {
            texels,
            size_log2: [width, height],
            masks: [(1 << width) - 1, (1 << height) - 1],
        }
    }

    /// From images to texels.
    #[inline(always)]
    pub fn in_texels(&self, [u, v]: [i32; 2]) -> [i32; 2] {
        [u << self.size_log2[0], v << self.size_log2[1]]
    }

    #[inline(always)]
    fn column(&self, x: u32) -> usize {
        (x & self.masks[0]) as usize
    }

    #[inline(always)]
    fn row(&self, y: u32) -> usize {
        ((y & self.masks[1]) << self.size_log2[0]) as usize
    }

    #[inline(always)]
    pub fn nearest(&self, u: i32, v: i32) -> u16 {
        self.texels[self.row(v as u32 >> UV_BITS) + self.column(u as u32 >> UV_BITS)]
    }

    /// Weighs all three channels of a texel with one multiplication, in 32nds.
    #[inline(always)]
    pub fn bilinear(&self, u: i32, v: i32) -> u16 {
        // Back by half a texel, and on by half a 32nd to round the weights.
        const OFFSET: i32 = (1 << (UV_BITS - 1)) - (1 << (UV_BITS - 6));
        let in_32nds = |part: i32| part.wrapping_sub(OFFSET) as u32 >> (UV_BITS - 5);
        let (u, v) = (in_32nds(u), in_32nds(v));
        let (left, right) = (self.column(u >> 5), self.column((u >> 5) + 1));
        let (upper, lower) = (self.row(v >> 5), self.row((v >> 5) + 1));
        let (across, down) = (u & 31, v & 31);
        let both = (across * down + 16) >> 5;
        let term = |index: usize, weight: u32| ramp::spread(self.texels[index]) * weight;
        let halves = 0x0200_8010;
        let sum = term(upper + left, 32 + both - across - down)
            + term(upper + right, across - both)
            + term(lower + left, down - both)
            + term(lower + right, both);
        ramp::to_rgb565((sum + halves) as i32)
    }
}

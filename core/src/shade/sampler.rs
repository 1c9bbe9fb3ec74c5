//! Reads textures.

use super::{Rgba, ramp};
use crate::format::{Filter, MAX_TEXTURE_SIDE_LOG2, Sections, TexelFormat, Texture};
use crate::math::leading_zeros;
use bytemuck::cast_slice;

/// Texture coordinates have this many fraction bits, whether they count images or texels.
pub(super) const UV_BITS: u32 = 20;

const HALF_TEXEL: i32 = 1 << (UV_BITS - 1);

/// A texture with its levels found.
pub(crate) struct Sampler<'a> {
    pub(super) texture: &'a Texture,
    words: &'a [u32],
    /// Where each level starts in `words`.
    starts: [u32; MAX_TEXTURE_SIDE_LOG2 as usize + 1],
}

impl<'a> Sampler<'a> {
    #[inline(never)]
    pub fn new(sections: &Sections<'a>, texture: &'a Texture) -> Self {
        let mut sampler = Self {
            texture,
            words: &sections.texels[texture.first_word as usize..],
            starts: Default::default(),
        };
        for level in 1..texture.levels {
            let before = sampler.starts[usize::from(level) - 1];
            sampler.starts[usize::from(level)] = before + texture.level_words(level - 1) as u32;
        }
        sampler
    }

    #[inline(always)]
    pub fn has_levels(&self) -> bool {
        self.texture.levels > 1
    }

    #[inline(always)]
    pub(super) fn level(&self, level: u8) -> Level<'a> {
        let size_log2 = self.texture.level_size_log2(level).map(u32::from);
        Level {
            words: &self.words[self.starts[usize::from(level)] as usize..],
            size_log2,
            masks: size_log2.map(|bits| (1 << bits) - 1),
        }
    }

    /// The level for pixels over which the coordinates change this much, across and down.
    #[inline(never)]
    pub(super) fn level_for(&self, footprint: &[[i32; 2]; 2]) -> Level<'a> {
        let Texture {
            width_log2,
            height_log2,
            ..
        } = *self.texture;
        // In Q4 texels.
        let squared = |change: i32, size_log2: u8| {
            let texels =
                (change.unsigned_abs() >> (UV_BITS - 4 - u32::from(size_log2))).min(1 << 15);
            texels * texels
        };
        let length = |[u, v]: [i32; 2]| squared(u, width_log2) + squared(v, height_log2);
        let longest = length(footprint[0]).max(length(footprint[1]));
        // Half the logarithm of the square, rounded to nearest.
        let level = (32 - leading_zeros(longest)).saturating_sub(8) / 2;
        self.level((level as u8).min(self.texture.levels - 1))
    }

    /// Samples `level` along a run whose coordinates count images.
    #[inline(never)]
    pub(super) fn sample(
        &self,
        level: &Level<'_>,
        [start, step]: [[i32; 2]; 2],
        colors: &mut [Rgba],
    ) {
        let ([mut u, mut v], [du, dv]) = (level.in_texels(start), level.in_texels(step));
        let texel = |index: usize| match self.texture.format {
            TexelFormat::Rgb565 => Rgba::from_rgb565(level.rgb565(index)),
            TexelFormat::Rgba8888 => Rgba(level.words[index]),
        };
        for color in colors {
            *color = match self.texture.filter {
                Filter::Nearest => texel(level.nearest(u, v)),
                Filter::Bilinear => {
                    let ([a, b, c, d], shares) = level.around(u, v);
                    let [across, down] = shares.map(|share| share >> (UV_BITS - 8));
                    let (upper, lower) = (
                        texel(a).mix(texel(b), across),
                        texel(c).mix(texel(d), across),
                    );
                    upper.mix(lower, down)
                }
            };
            (u, v) = (u.wrapping_add(du), v.wrapping_add(dv));
        }
    }
}

/// One level of a texture. Its methods take coordinates that count texels, and repeat.
#[derive(Clone, Copy, Default)]
pub(crate) struct Level<'a> {
    words: &'a [u32],
    pub(super) size_log2: [u32; 2],
    masks: [u32; 2],
}

impl Level<'_> {
    /// From images to texels.
    #[inline(always)]
    pub(super) fn in_texels(&self, [u, v]: [i32; 2]) -> [i32; 2] {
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
    fn nearest(&self, u: i32, v: i32) -> usize {
        self.row(v as u32 >> UV_BITS) + self.column(u as u32 >> UV_BITS)
    }

    /// The four texels around a point, row by row, and how far across and down it is among them.
    #[inline(always)]
    fn around(&self, u: i32, v: i32) -> ([usize; 4], [u32; 2]) {
        let [u, v] = [u, v].map(|part| part.wrapping_sub(HALF_TEXEL) as u32);
        let (x, y) = (u >> UV_BITS, v >> UV_BITS);
        let (left, right) = (self.column(x), self.column(x + 1));
        let (upper, lower) = (self.row(y), self.row(y + 1));
        let fraction = (1 << UV_BITS) - 1;
        let indices = [upper + left, upper + right, lower + left, lower + right];
        (indices, [u & fraction, v & fraction])
    }

    #[inline(always)]
    fn rgb565(&self, index: usize) -> u16 {
        cast_slice(self.words)[index]
    }

    #[inline(always)]
    pub(super) fn nearest_rgb565(&self, u: i32, v: i32) -> u16 {
        self.rgb565(self.nearest(u, v))
    }

    /// Weighs all three channels of a texel with one multiplication, in 32nds.
    #[inline(always)]
    pub(super) fn bilinear_rgb565(&self, u: i32, v: i32) -> u16 {
        const HALF_SHARE: i32 = 1 << (UV_BITS - 6);
        let (indices, shares) = self.around(u.wrapping_add(HALF_SHARE), v.wrapping_add(HALF_SHARE));
        let [across, down] = shares.map(|share| share >> (UV_BITS - 5));
        let both = (across * down + 16) >> 5;
        let weights = [32 + both - across - down, across - both, down - both, both];
        let term = |i: usize| ramp::spread(self.rgb565(indices[i])) * weights[i];
        let halves = 0x0200_8010;
        ramp::to_rgb565((term(0) + term(1) + term(2) + term(3) + halves) as i32)
    }
}

//! One level of a texture in any format, read a run at a time.

use super::UV_BITS;
use crate::format::{Filter, TexelFormat, Texture, Wrap};
use crate::raster::MAX_RUN;
use crate::shade::Rgba;
use bytemuck::cast_slice;

/// The index of what lies beyond the edge of a texture with a border.
const BORDER: u32 = u32::MAX;

/// One image. Its methods take Q20 coordinates that count images.
pub(super) struct Level<'a> {
    pub texture: &'a Texture,
    /// The texture's words, from its palette on.
    pub words: &'a [u32],
    /// Where this level starts in `words`.
    pub start: usize,
    pub size_log2: [u32; 2],
}

impl Level<'_> {
    /// The colour at each of `points`, moved by `offset`.
    #[inline(never)]
    pub fn sample(&self, points: &[[i32; 2]], offset: [i32; 2], colors: &mut [Rgba]) {
        if self.texture.filter == Filter::Nearest {
            return self.gather(points, offset, colors);
        }
        let half_texel = self.size_log2.map(|size| 1 << (UV_BITS - 1 - size));
        let [left, top] = [0, 1].map(|axis| offset[axis].wrapping_sub(half_texel[axis]));
        let [right, bottom] = [0, 1].map(|axis| offset[axis].wrapping_add(half_texel[axis]));
        let mix_along = |axis: usize, colors: &mut [Rgba], others: &[Rgba]| {
            let (start, size) = ([left, top][axis], self.size_log2[axis]);
            for ((color, &other), point) in colors.iter_mut().zip(others).zip(points) {
                let fraction = (point[axis].wrapping_add(start) as u32) << (32 - UV_BITS + size);
                *color = color.mix(other, fraction >> 24);
            }
        };
        let [mut lower, mut beside] = [[Rgba::default(); MAX_RUN]; 2];
        for (row, y) in [(&mut *colors, top), (&mut lower[..], bottom)] {
            self.gather(points, [left, y], row);
            self.gather(points, [right, y], &mut beside);
            mix_along(0, row, &beside);
        }
        mix_along(1, colors, &lower);
    }

    /// The texel at each of `points`, moved by `offset`.
    #[inline(never)]
    fn gather(&self, points: &[[i32; 2]], offset: [i32; 2], colors: &mut [Rgba]) {
        // Each colour first holds its texel's index.
        let colors = &mut colors[..points.len()];
        match self.texture.wrap {
            Wrap::Repeat => self.locate(points, offset, colors, |x, last| Some(x & last)),
            Wrap::Mirror => self.locate(points, offset, colors, |x, last| {
                Some(if x & (last + 1) == 0 { x } else { !x } & last)
            }),
            Wrap::Clamp => self.locate(points, offset, colors, |x, last| Some(x.max(0).min(last))),
            Wrap::Border => self.locate(points, offset, colors, |x, last| {
                (x & !last == 0).then_some(x)
            }),
        }
        let (palette, words) = (self.words, &self.words[self.start..]);
        let bytes: &[u8] = cast_slice(words);
        match self.texture.format {
            TexelFormat::Rgb565 => self.fetch(colors, |i| Rgba::from_rgb565(cast_slice(words)[i])),
            TexelFormat::Rgba8888 => self.fetch(colors, |i| Rgba(words[i])),
            TexelFormat::Palette8 => self.fetch(colors, |i| Rgba(palette[usize::from(bytes[i])])),
            TexelFormat::Palette4 => self.fetch(colors, |i| {
                Rgba(palette[usize::from(bytes[i / 2] >> (i % 2 * 4)) % 16])
            }),
            TexelFormat::Gray8 => self.fetch(colors, |i| Rgba::opaque([bytes[i].into(); 3])),
            TexelFormat::Alpha8 => self.fetch(colors, |i| Rgba::WHITE.with_alpha(bytes[i].into())),
        }
    }

    /// `wrap` takes a column or row, and the last one of the image.
    #[inline(always)]
    fn locate(
        &self,
        points: &[[i32; 2]],
        offset: [i32; 2],
        indices: &mut [Rgba],
        wrap: impl Fn(i32, i32) -> Option<i32>,
    ) {
        for (index, point) in indices.iter_mut().zip(points) {
            let along = |axis: usize| {
                let size = self.size_log2[axis];
                let texel = point[axis].wrapping_add(offset[axis]) >> (UV_BITS - size);
                wrap(texel, (1 << size) - 1)
            };
            let place = along(0).zip(along(1));
            index.0 = place.map_or(BORDER, |(x, y)| (y << self.size_log2[0] | x) as u32);
        }
    }

    #[inline(always)]
    fn fetch(&self, colors: &mut [Rgba], texel: impl Fn(usize) -> Rgba) {
        for color in colors {
            *color = match color.0 {
                BORDER => Rgba(u32::from_le_bytes(self.texture.border)),
                index => texel(index as usize),
            };
        }
    }
}

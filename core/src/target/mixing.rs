//! Mixes whole pictures: one into another, or several into their mean.

use super::canvas::{Canvas, is_rgb565};
use crate::format::Display;
use crate::geometry::Region;
use crate::shade::{Rgba, Spread};
use bytemuck::{cast_slice, cast_slice_mut};

impl Canvas<'_> {
    /// Copies the colours in `area` to the same places of `copy`, a buffer of the same size.
    pub fn copy_colors(&self, area: &Region, copy: &mut [u32]) {
        for stretch in self.stretches(area) {
            match self.rgba.get(stretch.clone()) {
                Some(colors) => cast_slice_mut(copy)[stretch].copy_from_slice(colors),
                None => {
                    cast_slice_mut(copy)[stretch.clone()].copy_from_slice(&self.rgb565[stretch])
                }
            }
        }
    }

    /// Mixes the colours of `other`, a buffer of the same size, into `area`. `share` turns a
    /// sample's byte of `stencil` into 32nds.
    #[inline(always)]
    pub fn mix_in(
        &mut self,
        area: &Region,
        other: &[u32],
        stencil: &[u8],
        share: impl Fn(u8) -> u32,
    ) {
        #[inline(always)]
        fn each<P: Copy>(
            own: &mut [P],
            other: &[P],
            shares: impl Iterator<Item = u32>,
            mix: impl Fn(P, P, u32) -> P,
        ) {
            for ((own, &other), share) in own.iter_mut().zip(other).zip(shares) {
                if share != 0 {
                    *own = mix(*own, other, share);
                }
            }
        }
        let spread = Spread::FIELDS;
        for at in self.stretches(area) {
            let shares = stencil[at.clone()].iter().map(|&byte| share(byte));
            match self.rgba.get_mut(at.clone()) {
                Some(own) => each(own, &cast_slice(other)[at], shares, |a, b, share| {
                    a.mix(b, 8 * share)
                }),
                None => each(
                    &mut self.rgb565[at.clone()],
                    &cast_slice(other)[at],
                    shares,
                    |a, b, share| spread.round(spread.of(a) * (32 - share) + spread.of(b) * share),
                ),
            }
        }
    }
}

/// The sum of up to 32 pictures of one band.
pub(crate) struct Sums<'a> {
    display: Display,
    words: &'a mut [u32],
}

impl<'a> Sums<'a> {
    /// The words for each word of a picture.
    pub const WORDS_FOR_A_WORD: usize = 2;

    pub fn zeroed(display: Display, words: &'a mut [u32]) -> Self {
        words.fill(0);
        Self { display, words }
    }

    #[inline(never)]
    pub fn add(&mut self, picture: &[u32]) {
        let pairs = self.words.as_chunks_mut().0.iter_mut().zip(picture);
        match is_rgb565(self.display) {
            // Each half takes the green of one pixel, and the red and blue of the other.
            true => pairs.for_each(|([one, other], &pair)| {
                *one += pair & Spread::MASK;
                *other += pair.rotate_left(16) & Spread::MASK;
            }),
            false => pairs.for_each(|(sum, &color)| Rgba(color).add_to(sum)),
        }
    }

    /// Writes the mean of the `2^count_log2` pictures that were added.
    #[inline(never)]
    pub fn write_mean(&self, count_log2: u32, picture: &mut [u32]) {
        let pairs = picture.iter_mut().zip(self.words.as_chunks().0);
        let half = (1 << count_log2 >> 1) * ONES;
        let mean = |sum: u32| ((sum + half) >> count_log2) & Spread::MASK;
        match is_rgb565(self.display) {
            true => pairs
                .for_each(|(pair, &[one, other])| *pair = mean(one) | mean(other).rotate_left(16)),
            false => pairs.for_each(|(color, &sum)| *color = Rgba::mean(sum, count_log2).0),
        }
    }
}

/// The lowest bit of each field.
const ONES: u32 = Spread::MASK & !(Spread::MASK << 1);

//! The counts of one sample of each pixel, along one row.

use super::edge::{Edge, PIXEL};
use crate::math::keep_rolled;
use core::ops::Range;

/// A width has at most this many bits, so that it can multiply a depth.
const WIDTH_BITS: u32 = 14;

/// Spans below 64 pixels are measured more finely than the others, which may have 2,048.
const NARROW_BITS: u32 = PIXEL + 6;
const WIDE_BITS: u32 = PIXEL + 11;

/// The pixels from the column `left` on.
pub(super) struct Line<'a, const N: usize> {
    pub left: i32,
    pub depths: &'a [[u16; N]],
    pub changes: &'a mut [[u8; N]],
    pub sample: usize,
}

impl<const N: usize> Line<'_, N> {
    /// Counts the span of a face between two edges, `rows` below their first row.
    ///
    /// Its depths run from one edge's to the other's, so even a sliver has none that its face has
    /// not. They are compared times the span's width, which spares a division.
    #[inline(never)]
    pub fn count(self, [mut left, mut right]: [&Edge; 2], rows: i32, mut weight: i8) {
        let (mut first, mut end) = (left.column(rows), right.column(rows));
        if first > end {
            (left, right, first, end, weight) = (right, left, end, first, -weight);
        }
        let first = first.max(self.left);
        let end = (end - self.left).min(self.depths.len() as i32);
        if first - self.left >= end {
            return;
        }
        let (from, to) = (left.depth(rows), right.depth(rows));
        let (farthest, nearest) = (from.min(to), from.max(to));
        let whole = (right.x(rows) - left.x(rows)).max(0);
        let bits = if whole >> NARROW_BITS == 0 {
            NARROW_BITS
        } else {
            WIDE_BITS
        };
        let down = bits - WIDTH_BITS;
        let (width, lead) = (
            (whole >> down).max(1),
            ((first << PIXEL) - left.x(rows)) >> down,
        );
        let mut limit = (from * width).wrapping_add((to - from).wrapping_mul(lead));
        let (step, sample) = ((to - from) << (PIXEL - down), self.sample % N);
        let mut was_behind = false;
        for place in (first - self.left) as usize..end as usize {
            let depth = i32::from(self.depths[place][sample]);
            // Rounding must not pass the ends.
            let is_behind = depth >= farthest && (depth >= nearest || depth * width >= limit);
            if is_behind != was_behind {
                add(
                    &mut self.changes[place][sample],
                    if is_behind { weight } else { -weight },
                );
            }
            (limit, was_behind) = (limit.wrapping_add(step), is_behind);
            keep_rolled();
        }
        if let Some(after) = self.changes.get_mut(end as usize).filter(|_| was_behind) {
            add(&mut after[sample], -weight);
        }
    }
}

#[inline(always)]
pub(super) fn add(change: &mut u8, weight: i8) {
    *change = change.wrapping_add_signed(weight);
}

/// Turns the changes of a row into ones where their sum is positive, and zeros elsewhere. It gives
/// the pixels from the first one to the last.
#[inline(never)]
pub(super) fn sum<const N: usize>(row: &mut [u8], sample: usize) -> Range<usize> {
    let (pixels, sample) = (row.as_chunks_mut::<N>().0, sample % N);
    let (length, mut pixels) = (pixels.len(), pixels.iter_mut());
    let (mut count, mut dark) = (0i8, 0..0);
    while let Some(pixel) = pixels.find(|pixel| pixel[sample] != 0) {
        count = count.wrapping_add(core::mem::take(&mut pixel[sample]) as i8);
        if count <= 0 {
            continue;
        }
        pixel[sample] = 1;
        if dark.end == 0 {
            dark.start = length - pixels.len() - 1;
        }
        let light = pixels.position(|pixel| {
            count = count.wrapping_add(pixel[sample] as i8);
            pixel[sample] = (count > 0).into();
            count <= 0
        });
        dark.end = length - pixels.len() - usize::from(light.is_some());
    }
    dark
}

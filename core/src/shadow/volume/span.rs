//! Compares a face's depths along one row with those of the samples.
//!
//! They run from one edge's to the other's, so even a sliver has no depth that its face has not.
//! Both sides of the comparison are taken times the span's width, which spares a division.

use super::edge::{Edge, PIXEL};

/// A width has at most this many bits, so that it can multiply a depth.
const WIDTH_BITS: u32 = 14;

/// Spans below 64 pixels are measured more finely than the others, which may have 2,048.
const NARROW_BITS: u32 = PIXEL + 6;
const WIDE_BITS: u32 = PIXEL + 11;

pub(super) struct Span {
    width: i32,
    /// The face's depth times `width` at the first sample, and what each pixel adds to that.
    limit: i32,
    step: i32,
    /// The least and the greatest depth, which rounding must not pass.
    range: [i32; 2],
}

impl Span {
    /// That between two edges, `rows` below their first row, from the column `first` on.
    #[inline(always)]
    pub fn new([left, right]: [&Edge; 2], rows: i32, first: i32) -> Self {
        let (from, to) = (left.depth(rows), right.depth(rows));
        let whole = (right.x(rows) - left.x(rows)).max(0);
        let down = if whole >> NARROW_BITS == 0 {
            NARROW_BITS
        } else {
            WIDE_BITS
        } - WIDTH_BITS;
        let width = (whole >> down).max(1);
        let lead = ((first << PIXEL) - left.x(rows)) >> down;
        Self {
            width,
            limit: (from * width).wrapping_add((to - from).wrapping_mul(lead)),
            step: (to - from) << (PIXEL - down),
            range: [from.min(to), from.max(to)],
        }
    }

    /// Notes in `changes` where the face passes behind one `sample` of some pixels, or comes out
    /// again. It tells whether the face is behind the last one.
    #[inline(never)]
    pub fn count<const N: usize>(
        self,
        pixels: &[[u16; N]],
        sample: usize,
        weight: i8,
        changes: &mut [u8],
    ) -> bool {
        let (mut limit, mut was_behind) = (self.limit, false);
        for (place, pixel) in pixels.iter().enumerate() {
            let depth = i32::from(pixel[sample % N]);
            let is_behind =
                depth >= self.range[0] && (depth >= self.range[1] || depth * self.width >= limit);
            if is_behind != was_behind {
                add(
                    &mut changes[place * N],
                    if is_behind { weight } else { -weight },
                );
            }
            (limit, was_behind) = (limit.wrapping_add(self.step), is_behind);
        }
        was_behind
    }
}

#[inline(always)]
pub(super) fn add(change: &mut u8, weight: i8) {
    *change = change.wrapping_add_signed(weight);
}

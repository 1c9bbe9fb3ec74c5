//! Which samples a triangle covers, exactly, by the top-left rule.
//!
//! Its sides are followed on a grid of quarter pixels. Each row of that grid holds one sample of
//! each pixel, so four rows tell the coverage of a row of pixels.

use super::edge::{Edge, LongEdge};
use super::{Outline, SpanRoom, Spans};
use crate::geometry::SUBPIXELS;
use crate::math::keep_rolled;
use crate::raster::{Coverage, ROTATED_GRID, SAMPLE_REACH};
use bytemuck::{Pod, Zeroable, cast_mut};
use core::ops::Range;

/// A step of the grid is two to this power, in subpixels.
pub(super) const QUARTER: u32 = 2;

/// The corners at the ends of a triangle's sides, numbered from the top.
pub(super) const WHOLE: [usize; 2] = [0, 2];
pub(super) const UPPER: [usize; 2] = [0, 1];
pub(super) const LOWER: [usize; 2] = [1, 2];

/// The first row or column of the grid that is at or after `subpixels`.
#[inline(always)]
fn first_quarter(subpixels: i32) -> i32 {
    (subpixels + SAMPLE_REACH + 3) >> QUARTER
}

/// Added to a column of the grid in a sample's row, this makes four times the first pixel whose
/// sample is at or after it, and a remainder.
pub(super) const fn lead(sample: usize) -> u8 {
    3 - ((ROTATED_GRID[sample][0] + SAMPLE_REACH) >> QUARTER) as u8
}

/// The rows of pixels that a triangle of any size is covered in at a time.
const LONG_ROWS: usize = 10;

/// A [`SpanRoom`], as such a triangle uses it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct LongRoom {
    sides: [[[i16; 4]; LONG_ROWS]; 2],
    interior: [[u32; 2]; LONG_ROWS + 2],
}

impl Outline {
    /// The rows of the grid that it crosses.
    #[inline(always)]
    pub fn sample_rows(&self) -> Range<i32> {
        first_quarter(self.top[1])..first_quarter(self.top[1] + self.sides[1][1])
    }

    /// The pixels whose samples lie between its leftmost and its rightmost corner.
    #[inline(always)]
    pub fn sample_columns(&self) -> Range<i32> {
        let (x, [[bx, _], [cx, _]]) = (self.top[0] + SAMPLE_REACH, self.sides);
        (x + bx.min(cx).min(0)) >> 4..(x + bx.max(cx).max(0) + SUBPIXELS - 1) >> 4
    }

    /// Covers some of its [`sample_rows`](Self::sample_rows), and takes them off the range.
    #[inline(never)]
    pub fn next_samples<'r>(
        &self,
        rows: &mut Range<i32>,
        room: &'r mut SpanRoom,
    ) -> LongSamples<'r> {
        let (room, top) = (cast_mut::<_, LongRoom>(room), rows.start >> 2);
        let taken = rows.start..rows.end.min(4 * (top + LONG_ROWS as i32));
        rows.start = taken.end;
        let count = self.follow(taken, &mut room.sides);
        LongSamples {
            top,
            interior: &mut room.interior[..count],
            sides: [&room.sides[0][..count], &room.sides[1][..count]],
        }
    }

    /// Writes the columns of the left and the right side in `rows`, which are not empty, and counts
    /// the rows of pixels.
    #[inline(always)]
    fn follow(&self, rows: Range<i32>, room: &mut [[[i16; 4]; LONG_ROWS]; 2]) -> usize {
        let ([lefts, rights], top) = (room, rows.start & !3);
        let last = (rows.end - 1 - top) as usize / 4;
        (lefts[0], lefts[last]) = ([i16::MAX; 4], [i16::MAX; 4]);
        (rights[0], rights[last]) = ([i16::MIN; 4], [i16::MIN; 4]);
        let (wholes, parts) = match self.area > 0 {
            true => (lefts.as_flattened_mut(), rights.as_flattened_mut()),
            false => (rights.as_flattened_mut(), lefts.as_flattened_mut()),
        };
        let edge = |ends, row| self.sample_edge::<LongEdge<QUARTER>>(ends, [0, row]);
        let (mut whole, middle) = (edge(WHOLE, rows.start), self.middle_sample_row());
        let mut walk = |ends, rows: Range<i32>| {
            if !rows.is_empty() {
                let mut part = edge(ends, rows.start);
                let rows = (rows.start - top) as usize..(rows.end - top) as usize;
                for (one, other) in wholes[rows.clone()].iter_mut().zip(&mut parts[rows]) {
                    (*one, *other) = (whole.advance() as i16, part.advance() as i16);
                    keep_rolled();
                }
            }
        };
        walk(UPPER, rows.start..rows.end.min(middle));
        walk(LOWER, rows.start.max(middle)..rows.end);
        last + 1
    }

    /// The first row of the grid that is not above the middle corner.
    #[inline(always)]
    pub(super) fn middle_sample_row(&self) -> i32 {
        first_quarter(self.top[1] + self.sides[0][1])
    }

    /// The side between two corners at a `row` of the grid, in columns from the pixel `left`.
    #[inline(always)]
    pub(super) fn sample_edge<E: Edge>(&self, ends: [usize; 2], [left, row]: [i32; 2]) -> E {
        let [[x, y], [to_x, to_y]] = ends.map(|end| [[0; 2], self.sides[0], self.sides[1]][end]);
        E::new(
            self.top[0] + x + SAMPLE_REACH - left * SUBPIXELS,
            [to_x - x, to_y - y],
            (row << QUARTER) - SAMPLE_REACH - self.top[1] - y,
        )
    }
}

/// Some rows of any triangle.
pub(crate) struct LongSamples<'a> {
    top: i32,
    /// For each row of pixels, the left and the right side in each sample's row of the grid.
    sides: [&'a [[i16; 4]]; 2],
    interior: &'a mut [[u32; 2]],
}

impl<'a> LongSamples<'a> {
    /// Calls `visit` with each pixel in `columns` that is covered in part. It gives the spans of
    /// those that are covered in full, on a screen of this `width`.
    #[inline(always)]
    pub fn split(
        self,
        (columns, width): ([i32; 2], i32),
        mut visit: impl FnMut([i32; 2], Coverage),
    ) -> Spans<'a> {
        let rows = self.sides[0]
            .iter()
            .zip(self.sides[1])
            .zip(&mut *self.interior);
        for (((left, right), interior), y) in rows.zip(self.top..) {
            let pixel = |side: &[i16; 4], i: usize| (i32::from(side[i]) + i32::from(lead(i))) >> 2;
            let extremes = |side| {
                let [a, b, c, d] = [0, 1, 2, 3].map(|sample| pixel(side, sample));
                [a.min(b).min(c).min(d), a.max(b).max(c).max(d)]
            };
            let ([first, full], [partial, end]) = (extremes(left), extremes(right));
            *interior = [full.min(partial), partial].map(|x| x.clamp(0, width) as u32);
            let (mut x, end) = (first.max(columns[0]), end.min(columns[1]));
            while x < end {
                let coverage = Coverage::of(|i| (pixel(left, i)..pixel(right, i)).contains(&x));
                match coverage {
                    Coverage::FULL => x = partial - 1,
                    Coverage::NONE => {}
                    _ => visit([x, y], coverage),
                }
                x += 1;
            }
        }
        Spans {
            origin: [0, self.top],
            rows: self.interior,
        }
    }
}

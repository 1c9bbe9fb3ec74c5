//! Which samples a triangle covers, exactly, by the top-left rule.
//!
//! Its sides are followed on a grid of quarter pixels. Each row of that grid holds one sample of
//! each pixel, so four rows tell the coverage of a row of pixels.

use super::edge::{COLUMN_BITS, Edge, LongEdge, ShortEdge};
use super::{Outline, SpanRoom, Spans};
use crate::geometry::{Region, SUBPIXELS};
use crate::math::keep_rolled;
use crate::raster::{Coverage, ROTATED_GRID, SAMPLE_REACH};
use bytemuck::{Pod, Zeroable, cast_mut, cast_slice_mut};
use core::ops::Range;

/// A step of the grid is two to this power, in subpixels.
const QUARTER: u32 = 2;

/// The first row or column of the grid that is at or after `subpixels`.
#[inline(always)]
fn first_quarter(subpixels: i32) -> i32 {
    (subpixels + SAMPLE_REACH + 3) >> QUARTER
}

/// Added to a column of the grid in a sample's row, this makes four times the first pixel whose
/// sample is at or after it, and a remainder.
const fn lead(sample: usize) -> u8 {
    3 - ((ROTATED_GRID[sample][0] + SAMPLE_REACH) >> QUARTER) as u8
}

/// The columns of the grid in this many pixels fit seven bits, and their rows fit a [`SpanRoom`].
const SHORT: i32 = 31;

/// The left side of a short triangle in a row that it does not cross. Its right side is zero.
const FAR_RIGHT: u8 = 4 * SHORT as u8;

/// One in each byte.
const BYTES: u32 = 0x0101_0101;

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

    /// Whether [`short_samples`](Self::short_samples) can cover it.
    #[inline(always)]
    pub fn has_short_samples(&self) -> bool {
        let columns = self.sample_columns();
        columns.end - columns.start <= SHORT && self.sides[1][1] < SHORT * SUBPIXELS
    }

    /// Covers some of the [`sample_rows`](Self::sample_rows) of a short triangle, with no division.
    /// `left` is the first of its [`sample_columns`](Self::sample_columns).
    #[inline(never)]
    pub fn short_samples<'r>(
        &self,
        left: i32,
        rows: Range<i32>,
        room: &'r mut SpanRoom,
    ) -> ShortSamples<'r> {
        let origin = [left, rows.start >> 2];
        let column = |raw: u32| (raw >> (COLUMN_BITS - QUARTER)) as u8;
        let count = self.follow::<ShortEdge<QUARTER>, _, 32>(
            (origin[0], rows),
            cast_mut(room),
            ([FAR_RIGHT, 0], column),
        );
        let [lefts, rights] = cast_mut::<_, [[u32; 32]; 2]>(room);
        let sides = [&mut lefts[..count], &mut rights[..count]];
        ShortSamples { origin, sides }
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
        let count = self.follow::<LongEdge<QUARTER>, _, _>(
            (0, taken),
            &mut room.sides,
            ([i16::MAX, i16::MIN], |column| column as i16),
        );
        LongSamples {
            top,
            interior: &mut room.interior[..count],
            sides: [&room.sides[0][..count], &room.sides[1][..count]],
        }
    }

    /// Writes the columns of the left and the right side in `rows`, which are not empty, counted
    /// from the pixel `left`. It fills them up to whole rows of pixels with `nothing`, and counts those.
    #[inline(always)]
    fn follow<E: Edge, C: Copy, const ROWS: usize>(
        &self,
        (left, rows): (i32, Range<i32>),
        room: &mut [[[C; 4]; ROWS]; 2],
        (nothing, column): ([C; 2], impl Fn(u32) -> C),
    ) -> usize {
        let ([x, y], [[bx, by], [cx, cy]]) = (self.top, self.sides);
        let x = x + SAMPLE_REACH - left * SUBPIXELS;
        let (skipped, count) = ((rows.start & 3) as usize, (rows.end - rows.start) as usize);
        let ([lefts, rights], end) = (room, skipped + count);
        let last = (end - 1) / 4;
        (lefts[0], lefts[last]) = ([nothing[0]; 4], [nothing[0]; 4]);
        (rights[0], rights[last]) = ([nothing[1]; 4], [nothing[1]; 4]);
        let (wholes, parts) = match self.area > 0 {
            true => (lefts.as_flattened_mut(), rights.as_flattened_mut()),
            false => (rights.as_flattened_mut(), lefts.as_flattened_mut()),
        };
        let head = (rows.start << QUARTER) - SAMPLE_REACH - y;
        let mut whole = E::new(x, [cx, cy], head);
        let mut walk = |mut part: E, rows: Range<usize>| {
            for (one, other) in wholes[rows.clone()].iter_mut().zip(&mut parts[rows]) {
                (*one, *other) = (column(whole.advance()), column(part.advance()));
                keep_rolled();
            }
        };
        let upper_rows = (((by - head + 3) >> QUARTER).max(0) as usize).min(count);
        if upper_rows > 0 {
            walk(E::new(x, [bx, by], head), skipped..skipped + upper_rows);
        }
        if upper_rows < count {
            let head = head + ((upper_rows as i32) << QUARTER) - by;
            walk(
                E::new(x + bx, [cx - bx, cy - by], head),
                skipped + upper_rows..end,
            );
        }
        last + 1
    }
}

/// Some rows of a short triangle.
pub(crate) struct ShortSamples<'a> {
    /// The pixel that is column 0 of the first row. It may be left of the screen.
    pub origin: [i32; 2],
    /// For each row of pixels, the left and the right side: a byte for each sample's row of the grid.
    sides: [&'a mut [u32]; 2],
}

impl ShortSamples<'_> {
    /// Cuts them to the `sides` of a region.
    #[inline(never)]
    pub fn cut_to(&mut self, sides: &Region) {
        let column =
            |x: i16| (4 * (i32::from(x) - self.origin[0])).clamp(0, FAR_RIGHT.into()) as u8;
        let ([lefts, rights], least, most) =
            (&mut self.sides, column(sides.left), column(sides.right));
        let [lefts, rights] = [lefts, rights].map(|side| cast_slice_mut::<_, u8>(side));
        for (left, right) in lefts.iter_mut().zip(rights) {
            (*left, *right) = (least.max(*left), most.min(*right));
            keep_rolled();
        }
    }

    /// Calls `visit` with each pixel of the screen that has a sample.
    pub fn each_pixel(&self, mut visit: impl FnMut([i32; 2])) {
        for ((mut x, mut coverages), y) in self.rows().zip(self.origin[1]..) {
            while !coverages.has_ended() {
                if coverages.here() != Coverage::NONE {
                    visit([self.origin[0] + x as i32, y]);
                }
                coverages.advance();
                x += 1;
            }
        }
    }

    /// For each row: the first column that may have a sample, and the coverage from there on.
    #[inline(always)]
    pub fn rows(&self) -> impl Iterator<Item = (usize, Coverages)> {
        const LEADS: u32 = u32::from_le_bytes([lead(0), lead(1), lead(2), lead(3)]);
        let [lefts, rights] = &self.sides;
        lefts.iter().zip(&**rights).map(|(&left, &right)| {
            let [left, right] = [left, right].map(|side| u32::from_le(side) + LEADS);
            let first = left.min(left << 8).min(left << 16).min(left << 24) >> 26;
            let here = 4 * first * BYTES;
            let coverages = Coverages {
                past_left: (here + 0x83 * BYTES).wrapping_sub(left),
                before_right: (right + 0x7c * BYTES).wrapping_sub(here),
            };
            (first as usize, coverages)
        })
    }
}

/// The coverage of each pixel of a row in turn. Each field has a byte for each sample, whose top
/// bit tells what its name says.
pub(crate) struct Coverages {
    past_left: u32,
    before_right: u32,
}

impl Coverages {
    const TOP_BITS: u32 = 0x80 * BYTES;

    #[inline(always)]
    pub fn here(&self) -> Coverage {
        let bits = self.past_left & self.before_right & Self::TOP_BITS;
        let pairs = bits | bits << 7;
        Coverage((pairs | pairs << 14) >> 28)
    }

    /// Whether no pixel from here on has a sample.
    #[inline(always)]
    pub fn has_ended(&self) -> bool {
        self.before_right & Self::TOP_BITS == 0
    }

    #[inline(always)]
    pub fn advance(&mut self) {
        self.past_left = self.past_left.wrapping_add(4 * BYTES);
        self.before_right = self.before_right.wrapping_sub(4 * BYTES);
    }
}

/// Some rows of any triangle.
pub(crate) struct LongSamples<'a> {
    top: i32,
    /// As for [`ShortSamples`], from the left of the screen.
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

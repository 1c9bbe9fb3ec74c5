//! Which samples a short triangle covers, with no division, and with a byte for each of a pixel's.

use super::edge::{COLUMN_BITS, Edge, ShortEdge};
use super::samples::{LOWER, QUARTER, UPPER, WHOLE, lead};
use super::{Outline, ROWS, SpanRoom};
use crate::geometry::{Region, SUBPIXELS};
use crate::math::keep_rolled;
use crate::raster::Coverage;
use bytemuck::{Pod, Zeroable, cast_mut, cast_slice_mut};
use core::ops::Range;

/// The columns of the grid in this many pixels fit seven bits, and their rows fit a [`SpanRoom`].
const SHORT: i32 = 31;

/// The left side of a short triangle in a row that it does not cross. Its right side is zero.
const FAR_RIGHT: u8 = 4 * SHORT as u8;

/// One in each byte.
const BYTES: u32 = 0x0101_0101;

/// The sides of a short triangle on the grid of samples. They serve every band.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ShortSides {
    /// Above and below its middle corner: the left and the right, as they would be in row zero.
    edges: [[ShortEdge<QUARTER>; 2]; 2],
    /// Its first row of the grid on the screen, the first below the middle, and the one after its last.
    rows: [u16; 3],
    /// The first of its [`sample_columns`](Outline::sample_columns).
    left: i16,
}

impl ShortSides {
    /// Whether a triangle is short enough.
    #[inline(always)]
    pub fn suit(outline: &Outline) -> bool {
        let [width, height] = outline.size();
        width <= (SHORT - 1) * SUBPIXELS && height < SHORT * SUBPIXELS
    }

    /// The triangle must have a row on the screen.
    #[inline(always)]
    pub fn set(&mut self, outline: &Outline) {
        let (rows, left) = (outline.sample_rows(), outline.sample_columns().start);
        let on_screen = |row: i32| row.max(0) as u16;
        self.rows = [
            on_screen(rows.start),
            on_screen(outline.middle_sample_row()),
            rows.end as u16,
        ];
        self.left = left as i16;
        let (side, edge) = (usize::from(outline.area < 0), |ends| {
            outline.sample_edge(ends, [left, 0])
        });
        [self.edges[0][side], self.edges[1][side]] = [edge(WHOLE); 2];
        self.edges[0][1 - side] = edge(UPPER);
        self.edges[1][1 - side] = edge(LOWER);
    }

    /// As [`Outline::sample_rows`], on the screen.
    #[inline(always)]
    pub fn rows(&self) -> Range<i32> {
        self.rows[0].into()..self.rows[2].into()
    }

    /// Covers some of its [`rows`](Self::rows), and at least one.
    #[inline(always)]
    pub fn cover<'r>(&self, rows: Range<i32>, room: &'r mut SpanRoom) -> ShortSamples<'r> {
        let (top, sides) = (rows.start & !3, cast_mut::<_, [[u32; ROWS]; 2]>(room));
        let [first, last] = [rows.start, rows.end - 1].map(|row| (row - top) as usize % (4 * ROWS));
        for (side, nothing) in sides.iter_mut().zip([u32::from(FAR_RIGHT) * BYTES, 0]) {
            (side[0], side[last / 4]) = (nothing, nothing);
        }
        let middle = (i32::from(self.rows[1]) - top).clamp(0, last as i32 + 1) as usize;
        if first < middle {
            walk(&self.edges[0], top, first..middle, cast_mut(sides));
        }
        if middle <= last {
            walk(
                &self.edges[1],
                top,
                middle.max(first)..last + 1,
                cast_mut(sides),
            );
        }
        ShortSamples {
            origin: [self.left.into(), top >> 2],
            count: last / 4 + 1,
            sides,
        }
    }
}

/// Writes the columns of two `edges` in some `rows` of the grid, which count from `top`.
#[inline(always)]
fn walk(
    edges: &[ShortEdge<QUARTER>; 2],
    top: i32,
    rows: Range<usize>,
    [lefts, rights]: &mut [[u8; 4 * ROWS]; 2],
) {
    let [mut left, mut right] = edges.map(|edge| edge.after(top + rows.start as i32));
    let column = |raw: u32| (raw >> (COLUMN_BITS - QUARTER)) as u8;
    for (one, other) in lefts[rows.clone()].iter_mut().zip(&mut rights[rows]) {
        (*one, *other) = (column(left.advance()), column(right.advance()));
        keep_rolled();
    }
}

/// Some rows of a short triangle.
pub(crate) struct ShortSamples<'a> {
    /// The pixel that is column 0 of the first row. It may be left of the screen.
    pub origin: [i32; 2],
    /// For each row of pixels, the left and the right side: a byte for each sample's row of the grid.
    sides: &'a mut [[u32; ROWS]; 2],
    count: usize,
}

impl ShortSamples<'_> {
    /// Cuts them to the `sides` of a region.
    #[inline(never)]
    pub fn cut_to(&mut self, sides: &Region) {
        let column =
            |x: i16| (4 * (i32::from(x) - self.origin[0])).clamp(0, FAR_RIGHT.into()) as u8;
        let ([lefts, rights], least, most) =
            (&mut *self.sides, column(sides.left), column(sides.right));
        let [lefts, rights] =
            [lefts, rights].map(|side| cast_slice_mut::<_, u8>(&mut side[..self.count]));
        for (left, right) in lefts.iter_mut().zip(rights) {
            (*left, *right) = (least.max(*left), most.min(*right));
            keep_rolled();
        }
    }

    /// Whether they cover no sample.
    pub fn is_empty(&self) -> bool {
        const COLUMNS: u32 = 0x7c * BYTES;
        // The top bit of each byte tells whether the right side is past the left.
        let widths = |row: SampleRow| (row.right & COLUMNS) + 0x7f * BYTES - (row.left & COLUMNS);
        self.rows()
            .all(|row| widths(row) & Coverages::TOP_BITS == 0)
    }

    /// Calls `visit` with each pixel of the screen that has a sample.
    pub fn each_pixel(&self, mut visit: impl FnMut([i32; 2])) {
        for (row, y) in self.rows().zip(self.origin[1]..) {
            for x in row.first()..SHORT as usize {
                if row
                    .at_index(0)
                    .at(x)
                    .is_some_and(|coverage| coverage != Coverage::NONE)
                {
                    visit([self.origin[0] + x as i32, y]);
                }
            }
        }
    }

    #[inline(always)]
    pub fn rows(&self) -> impl Iterator<Item = SampleRow> {
        const LEADS: u32 = u32::from_le_bytes([lead(0), lead(1), lead(2), lead(3)]);
        let [lefts, rights] = &*self.sides;
        (lefts[..self.count].iter().zip(rights)).map(|(&left, &right)| {
            let [left, right] = [left, right].map(|side| u32::from_le(side) + LEADS);
            SampleRow { left, right }
        })
    }
}

/// One row of pixels. Each side has a byte for each sample: four times the first pixel whose sample
/// is at or after it, and a remainder.
#[derive(Clone, Copy)]
pub(crate) struct SampleRow {
    left: u32,
    right: u32,
}

impl SampleRow {
    /// The first column that may have a sample.
    #[inline(always)]
    pub fn first(self) -> usize {
        least_column(self.left)
    }

    /// For a buffer in which its column zero has this `index`.
    #[inline(always)]
    pub fn at_index(self, index: usize) -> Coverages {
        let bias = in_each_byte(index).wrapping_add(Coverages::BIAS * 4 * BYTES);
        Coverages {
            left: self.left.wrapping_add(bias),
            right: self.right.wrapping_add(bias),
        }
    }
}

#[inline(always)]
fn least_column(side: u32) -> usize {
    (side.min(side << 8).min(side << 16).min(side << 24) >> 26) as usize
}

/// Four times `index` in each byte. The carries of two such words cancel in their difference.
#[inline(always)]
fn in_each_byte(index: usize) -> u32 {
    (index as u32).wrapping_mul(4 * BYTES)
}

/// The coverage of a row's pixels, by their index in a buffer.
#[derive(Clone, Copy, Default)]
pub(crate) struct Coverages {
    left: u32,
    right: u32,
}

impl Coverages {
    const TOP_BITS: u32 = 0x80 * BYTES;
    /// With this many columns added, a side sets the top bit of its byte if it is past a pixel.
    const BIAS: u32 = 31;

    /// `None` if no pixel from there on has a sample.
    #[inline(always)]
    pub fn at(&self, index: usize) -> Option<Coverage> {
        // The top bit of each byte tells whether the sample is before that side.
        let here = in_each_byte(index);
        let before_right = self.right.wrapping_sub(here) & Self::TOP_BITS;
        if before_right == 0 {
            return None;
        }
        let bits = before_right & !self.left.wrapping_sub(here);
        // The product gathers those four bits at its top.
        Some(Coverage(bits.wrapping_mul(0x0020_4081) >> 28))
    }

    /// How many pixels in a row are covered in full, from one that is.
    #[inline(always)]
    pub fn full_from(&self, index: usize) -> usize {
        least_column(self.right.wrapping_sub(in_each_byte(index))) - Self::BIAS as usize
    }
}

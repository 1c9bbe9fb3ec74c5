//! Scanline coverage of triangles, exact under the top-left rule.
//!
//! A row is covered from the first pixel centre at or after the left edge, up to the first one
//! at or after the right edge. Rows are chosen the same way, which makes the top-left rule.

use crate::geometry::{Region, SUBPIXELS, ScreenPoint, first_pixel};
use core::ops::Range;

/// The most rows that are covered at a time.
const ROWS: usize = 32;

/// For each row, its first covered column and the one after its last.
pub(crate) type SpanRoom = [[u16; 2]; ROWS];

/// An edge shorter than this, in subpixels, has its slope from a table.
const SHORT_EDGE: usize = ROWS * SUBPIXELS as usize;

/// A short edge's column has this many fraction bits.
const COLUMN_BITS: u32 = 23;

/// Rounds a short edge's column up. The true column is a multiple of `1 / (16 × height)`, which
/// is over 1,024 steps, and the error of stepping is from -640 to 128. So this is exact.
const CEILING: i32 = (1 << COLUMN_BITS) - 256;

/// `2^31 / height`.
static INVERSE_HEIGHTS: [u32; SHORT_EDGE] = {
    let mut table = [0; SHORT_EDGE];
    let mut height = 1;
    while height < SHORT_EDGE {
        table[height] = ((1 << 31) + height as u32 / 2) / height as u32;
        height += 1;
    }
    table
};

/// Some rows of a triangle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spans<'a> {
    /// The pixel that is column 0 of the first row. It may be left of the screen.
    pub origin: [i32; 2],
    pub rows: &'a [[u16; 2]],
}

impl Spans<'_> {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.rows.iter().all(|[first, end]| first >= end)
    }

    /// Each row that is not empty, with its columns, in the screen's coordinates.
    #[inline(always)]
    pub fn lines(&self) -> impl Iterator<Item = (i32, Range<i32>)> {
        let [left, top] = self.origin;
        let columns =
            move |&[first, end]: &[u16; 2]| left + i32::from(first)..left + i32::from(end);
        let lines = (top..).zip(self.rows.iter().map(columns));
        lines.filter(|(_, columns)| !columns.is_empty())
    }
}

/// A triangle on the screen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outline<'a> {
    pub corners: [&'a ScreenPoint; 3],
    /// As [`ScreenPoint::area`] gives it. Not zero.
    pub area: i32,
    min: [i32; 2],
    max: [i32; 2],
}

impl<'a> Outline<'a> {
    #[inline(always)]
    pub fn new(corners: [&'a ScreenPoint; 3], area: i32) -> Self {
        let ([ax, ay], [bx, by], [cx, cy]) = (corners[0].xy(), corners[1].xy(), corners[2].xy());
        Self {
            corners,
            area,
            min: [ax.min(bx).min(cx), ay.min(by).min(cy)],
            max: [ax.max(bx).max(cx), ay.max(by).max(cy)],
        }
    }

    /// The width and height of its bounding box, in subpixels.
    #[inline(always)]
    pub fn size(&self) -> [i32; 2] {
        [self.max[0] - self.min[0], self.max[1] - self.min[1]]
    }

    /// Whether [`short_spans`](Self::short_spans) can cover it.
    #[inline(always)]
    pub fn is_short(&self) -> bool {
        let [width, height] = self.size();
        height < SHORT_EDGE as i32 && width < 2048
    }

    /// The rows of `band` that it crosses, or none if no pixel centre is in its bounding box.
    #[inline(always)]
    pub fn rows(&self, band: &Region) -> Option<Range<i32>> {
        let top = first_pixel(self.min[1]).max(band.top.into());
        let bottom = first_pixel(self.max[1]).min(band.bottom.into());
        let has_columns = first_pixel(self.min[0]) < first_pixel(self.max[0]);
        (top < bottom && has_columns).then_some(top..bottom)
    }

    /// Covers some of its `rows`, and takes them off the range.
    #[inline(never)]
    pub fn next_spans<'r>(
        &self,
        rows: &mut Range<i32>,
        band: &Region,
        room: &'r mut SpanRoom,
    ) -> Spans<'r> {
        let taken = rows.start..rows.end.min(rows.start + ROWS as i32);
        rows.start = taken.end;
        match self.is_short() {
            true => self.short_spans(taken, band, room),
            false => self.cover(taken, band, room, walk_long_edge),
        }
    }

    /// Covers the `rows` of a short triangle, with no division.
    #[inline(never)]
    pub fn short_spans<'r>(
        &self,
        rows: Range<i32>,
        band: &Region,
        room: &'r mut SpanRoom,
    ) -> Spans<'r> {
        debug_assert!(self.is_short());
        self.cover(rows, band, room, walk_short_edge)
    }

    #[inline(always)]
    fn cover<'r>(
        &self,
        rows: Range<i32>,
        band: &Region,
        room: &'r mut SpanRoom,
        walk: impl Fn(Edge, &mut [[u16; 2]]),
    ) -> Spans<'r> {
        let left = first_pixel(self.min[0]);
        let room = &mut room[..(rows.end - rows.start) as usize];
        let mut edge = |from: &ScreenPoint, to: &ScreenPoint| {
            let goes_down = to.y > from.y;
            let (upper, lower) = if goes_down { (from, to) } else { (to, from) };
            let [x, y] = upper.xy();
            let top = first_pixel(y).max(rows.start);
            let bottom = first_pixel(lower.y.into()).min(rows.end);
            if top < bottom {
                let edge = Edge {
                    x: x - left * SUBPIXELS,
                    step: lower.from(upper),
                    head: top * SUBPIXELS - y,
                    side: usize::from(goes_down == (self.area > 0)),
                };
                let within = (top - rows.start) as usize..(bottom - rows.start) as usize;
                walk(edge, &mut room[within]);
            }
        };
        let [a, b, c] = self.corners;
        for (from, to) in [(a, b), (b, c), (c, a)] {
            edge(from, to);
        }
        let visible = [band.left, band.right].map(|x| (i32::from(x) - left).max(0) as u16);
        if visible[0] > 0 || first_pixel(self.max[0]) > i32::from(band.right) {
            for [first, end] in room.iter_mut() {
                (*first, *end) = ((*first).max(visible[0]), (*end).min(visible[1]));
            }
        }
        Spans {
            origin: [left, rows.start],
            rows: room,
        }
    }
}

/// One side of a triangle, followed downward. Lengths are in subpixels.
#[derive(Clone, Copy)]
struct Edge {
    /// Its upper end, from the spans' origin.
    x: i32,
    /// From its upper end to its lower.
    step: [i32; 2],
    /// From its upper end down to the first row to fill.
    head: i32,
    /// 0 on the left, 1 on the right.
    side: usize,
}

#[inline(always)]
fn walk_short_edge(edge: Edge, rows: &mut [[u16; 2]]) {
    let [dx, dy] = edge.step;
    let inverse = INVERSE_HEIGHTS[dy as usize % SHORT_EDGE];
    let slope = (inverse >> 12) as i32 * dx + (((inverse & 0xfff) as i32 * dx) >> 12);
    let mut column = (edge.x << (COLUMN_BITS - 4)).wrapping_add(slope * edge.head + CEILING);
    for row in rows {
        row[edge.side] = (column as u32 >> COLUMN_BITS) as u16;
        column = column.wrapping_add(slope << 4);
    }
}

/// Keeps the column as a whole number and a remainder.
#[inline(never)]
fn walk_long_edge(edge: Edge, rows: &mut [[u16; 2]]) {
    let [dx, dy] = edge.step;
    let divide = |numerator: i32, by: i32| {
        let quotient = numerator.div_euclid(by);
        (quotient, numerator - quotient * by)
    };
    let unit = dy * SUBPIXELS;
    let (whole, mut remainder) = divide((edge.x & 15) * dy + edge.head * dx + unit - 1, unit);
    let mut column = (edge.x >> 4) + whole;
    let (step, remainder_step) = divide(dx * SUBPIXELS, unit);
    for row in rows {
        row[edge.side] = column as u16;
        column += step;
        remainder += remainder_step;
        if remainder >= unit {
            remainder -= unit;
            column += 1;
        }
    }
}

#[cfg(test)]
mod tests;

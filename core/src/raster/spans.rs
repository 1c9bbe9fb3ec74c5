//! Scanline coverage of triangles, exact under the top-left rule.
//!
//! A row is covered from the first pixel centre at or after the left edge, up to the first one
//! at or after the right edge. Rows are chosen the same way, which makes the top-left rule.

use crate::geometry::{Region, SUBPIXELS, ScreenPoint, first_pixel};
use crate::math::keep_rolled;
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
        self.rows.iter().all(|[first, end]| {
            keep_rolled();
            first >= end
        })
    }

    /// Each row that shows, in the screen's coordinates: its columns, and those that show.
    #[inline(always)]
    pub fn lines<'s>(
        &'s self,
        scissor: &'s Scissor<'s>,
    ) -> impl Iterator<Item = (i32, Range<i32>, Range<i32>)> {
        let [left, top] = self.origin;
        (top..)
            .zip(self.rows)
            .filter_map(move |(y, &[first, end])| {
                let columns = left + i32::from(first)..left + i32::from(end);
                let [from, to] = scissor.by_row.map_or(scissor.columns, |by_row| by_row(y));
                let shown = columns.start.max(from)..columns.end.min(to);
                (!shown.is_empty()).then_some((y, columns, shown))
            })
    }
}

/// Limits the columns of a triangle that are drawn, and leaves those just as they would be.
#[derive(Clone, Copy)]
pub(crate) struct Scissor<'a> {
    /// The first column, and the one after the last.
    pub columns: [i32; 2],
    /// Gives them for each row instead.
    pub by_row: Option<&'a dyn Fn(i32) -> [i32; 2]>,
}

/// Three vertices from the top of the screen down.
#[inline(always)]
pub(crate) fn by_height([a, b, c]: [u8; 3], y: impl Fn(u8) -> i16) -> [u8; 3] {
    let key = |index: u8| i32::from(y(index)) << 8 | i32::from(index);
    let (mut a, mut b, mut c) = (key(a), key(b), key(c));
    if a > b {
        (a, b) = (b, a);
    }
    if b > c {
        (b, c) = (c, b);
        if a > b {
            (a, b) = (b, a);
        }
    }
    [a as u8, b as u8, c as u8]
}

/// A triangle on the screen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outline<'a> {
    /// From the top down.
    pub corners: [&'a ScreenPoint; 3],
    /// As [`ScreenPoint::area`] gives it: positive if the middle corner is on the right.
    pub area: i32,
    left: i32,
    right: i32,
}

impl<'a> Outline<'a> {
    #[inline(always)]
    pub fn new(corners: [&'a ScreenPoint; 3]) -> Self {
        debug_assert!(corners.is_sorted_by_key(|corner| corner.y));
        let [a, b, c] = [corners[0].xy()[0], corners[1].xy()[0], corners[2].xy()[0]];
        let (left, right) = if a < b { (a, b) } else { (b, a) };
        Self {
            corners,
            area: ScreenPoint::area(corners),
            left: left.min(c),
            right: right.max(c),
        }
    }

    /// The width and height of its bounding box, in subpixels.
    #[inline(always)]
    pub fn size(&self) -> [i32; 2] {
        [
            self.right - self.left,
            self.corners[2].from(self.corners[0])[1],
        ]
    }

    /// Whether [`short_spans`](Self::short_spans) can cover it.
    #[inline(always)]
    pub fn is_short(&self) -> bool {
        let [width, height] = self.size();
        height < SHORT_EDGE as i32 && width < 2048
    }

    /// The rows of the screen that it crosses.
    #[inline(always)]
    pub fn rows(&self) -> Range<i32> {
        first_pixel(self.corners[0].y.into())..first_pixel(self.corners[2].y.into())
    }

    /// Covers some of its `rows` between the `sides` of a region, and takes them off the range.
    #[inline(never)]
    pub fn next_spans<'r>(
        &self,
        rows: &mut Range<i32>,
        sides: &Region,
        room: &'r mut SpanRoom,
    ) -> Spans<'r> {
        let taken = rows.start..rows.end.min(rows.start + ROWS as i32);
        rows.start = taken.end;
        match self.is_short() {
            true => self.short_spans(taken, sides, room),
            false => self.cover::<LongEdge>(taken, sides, room),
        }
    }

    /// Covers the `rows` of a short triangle, with no division.
    #[inline(always)]
    pub fn short_spans<'r>(
        &self,
        rows: Range<i32>,
        sides: &Region,
        room: &'r mut SpanRoom,
    ) -> Spans<'r> {
        debug_assert!(self.is_short());
        self.cover::<ShortEdge>(rows, sides, room)
    }

    #[inline(always)]
    fn cover<'r, E: Edge>(
        &self,
        rows: Range<i32>,
        sides: &Region,
        room: &'r mut SpanRoom,
    ) -> Spans<'r> {
        let ([top, middle, bottom], left) = (self.corners, first_pixel(self.left));
        let room = &mut room[..((rows.end - rows.start) as usize).min(ROWS)];
        let edge = |upper: &ScreenPoint, lower: &ScreenPoint, row: i32| {
            let [x, y] = upper.xy();
            E::new(x - left * SUBPIXELS, lower.from(upper), row * SUBPIXELS - y)
        };
        let mut whole = edge(top, bottom, rows.start);
        let mut walk = |mut part: E, rows: &mut [[u16; 2]]| match self.area > 0 {
            true => walk(&mut whole, &mut part, rows),
            false => walk(&mut part, &mut whole, rows),
        };
        let middle_row = first_pixel(middle.y.into()).max(rows.start);
        let (upper, lower) =
            room.split_at_mut(((middle_row - rows.start) as usize).min(room.len()));
        if !upper.is_empty() {
            walk(edge(top, middle, rows.start), upper);
        }
        if !lower.is_empty() {
            walk(edge(middle, bottom, middle_row), lower);
        }
        if left < i32::from(sides.left) || self.right > i32::from(sides.right) * SUBPIXELS {
            keep_between(room, left, sides);
        }
        Spans {
            origin: [left, rows.start],
            rows: room,
        }
    }
}

#[inline(always)]
fn walk<E: Edge>(left: &mut E, right: &mut E, rows: &mut [[u16; 2]]) {
    for row in rows {
        *row = [left.advance(), right.advance()];
        keep_rolled();
    }
}

#[inline(never)]
fn keep_between(rows: &mut [[u16; 2]], left: i32, sides: &Region) {
    let visible = [sides.left, sides.right].map(|x| (i32::from(x) - left).max(0) as u16);
    for [first, end] in rows {
        (*first, *end) = ((*first).max(visible[0]), (*end).min(visible[1]));
        keep_rolled();
    }
}

/// One side of a triangle, followed downward.
trait Edge {
    /// In subpixels: `x` is its upper end from the spans' origin, `step` leads to its lower end,
    /// and `head` is the way down to the first row to fill.
    fn new(x: i32, step: [i32; 2], head: i32) -> Self;

    /// The first column at or after it in this row.
    fn advance(&mut self) -> u16;
}

struct ShortEdge {
    column: i32,
    step: i32,
}

impl Edge for ShortEdge {
    #[inline(always)]
    fn new(x: i32, [dx, dy]: [i32; 2], head: i32) -> Self {
        let inverse = INVERSE_HEIGHTS[dy as usize % SHORT_EDGE];
        let slope = (inverse >> 12) as i32 * dx + (((inverse & 0xfff) as i32 * dx) >> 12);
        Self {
            column: (x << (COLUMN_BITS - 4)).wrapping_add(slope * head + CEILING),
            step: slope << 4,
        }
    }

    #[inline(always)]
    fn advance(&mut self) -> u16 {
        let column = self.column;
        self.column = column.wrapping_add(self.step);
        (column as u32 >> COLUMN_BITS) as u16
    }
}

/// Keeps the column as a whole number and a remainder.
struct LongEdge {
    column: [i32; 2],
    step: [i32; 2],
    unit: i32,
}

impl Edge for LongEdge {
    #[inline(never)]
    fn new(x: i32, [dx, dy]: [i32; 2], head: i32) -> Self {
        let unit = dy * SUBPIXELS;
        let divide = |numerator: i32| [numerator.div_euclid(unit), numerator.rem_euclid(unit)];
        let [whole, remainder] = divide((x & 15) * dy + head * dx + unit - 1);
        Self {
            column: [(x >> 4) + whole, remainder],
            step: divide(dx * SUBPIXELS),
            unit,
        }
    }

    #[inline(always)]
    fn advance(&mut self) -> u16 {
        let [column, remainder] = self.column;
        self.column = [column + self.step[0], remainder + self.step[1]];
        if self.column[1] >= self.unit {
            self.column = [self.column[0] + 1, self.column[1] - self.unit];
        }
        column as u16
    }
}

#[cfg(test)]
mod tests;

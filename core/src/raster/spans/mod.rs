//! Scanline coverage of triangles, exact under the top-left rule.
//!
//! A row is covered from the first pixel centre at or after the left edge, up to the first one
//! at or after the right edge. Rows are chosen the same way, which makes the top-left rule.

mod edge;
mod samples;
mod short_samples;

pub(crate) use edge::COLUMN_BITS;
pub(crate) use samples::LongSamples;
pub(crate) use short_samples::{Coverages, ShortSamples, ShortSides};

use crate::geometry::{Region, SUBPIXELS, ScreenPoint, first_pixel};
use crate::math::keep_rolled;
use crate::{FAST_PATHS, Feature};
use core::ops::Range;
use edge::{Edge, LongEdge, MediumEdge, SHORT_EDGE, ShortEdge};

/// The most rows that are covered at a time.
const ROWS: usize = 32;

/// Only the methods that draw pieces of triangles limit each row apart.
const HAS_ROW_SCISSORS: bool =
    Feature::Painter.is_built() || Feature::Bsp.is_built() || Feature::Warnock.is_built();

/// For each row, its first covered column and the one after its last.
pub(crate) type SpanRoom = [[u32; 2]; ROWS];

/// Some rows of a triangle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spans<'a> {
    /// The pixel that is column 0 of the first row. It may be left of the screen.
    pub origin: [i32; 2],
    pub rows: &'a [[u32; 2]],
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
                let columns = left + first as i32..left + end as i32;
                let [from, to] = match scissor.by_row {
                    Some(by_row) if HAS_ROW_SCISSORS => by_row(y),
                    _ => scissor.columns,
                };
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

impl Scissor<'_> {
    /// Hides nothing.
    pub const OPEN: Self = Self {
        columns: [i32::MIN, i32::MAX],
        by_row: None,
    };
}

/// Three things from the top of the screen down.
#[inline(always)]
pub(crate) fn by_height<T: Copy>([a, b, c]: [T; 3], y: impl Fn(T) -> i16) -> [T; 3] {
    let (ay, by, cy) = (y(a), y(b), y(c));
    match (ay <= by, by <= cy, ay <= cy) {
        (true, true, _) => [a, b, c],
        (true, false, true) => [a, c, b],
        (true, false, false) => [c, a, b],
        (false, true, true) => [b, a, c],
        (false, true, false) => [b, c, a],
        (false, false, _) => [c, b, a],
    }
}

/// A triangle on the screen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outline {
    /// Its top corner.
    pub top: [i32; 2],
    /// From there to the middle and the bottom one.
    pub sides: [[i32; 2]; 2],
    /// As [`ScreenPoint::area`] gives it: positive if the middle corner is on the right.
    pub area: i32,
}

impl Outline {
    /// The corners are from the top down.
    #[inline(always)]
    pub fn new(corners @ [a, b, c]: [&ScreenPoint; 3]) -> Self {
        debug_assert!(corners.is_sorted_by_key(|corner| corner.y));
        Self {
            top: a.xy(),
            sides: [b.from(a), c.from(a)],
            area: ScreenPoint::area(corners),
        }
    }

    /// The width and height of its bounding box, in subpixels.
    #[inline(always)]
    pub fn size(&self) -> [i32; 2] {
        let [[bx, _], [cx, cy]] = self.sides;
        let width = if (bx ^ cx) < 0 {
            (bx - cx).abs()
        } else {
            bx.abs().max(cx.abs())
        };
        [width, cy]
    }

    /// Whether [`short_spans`](Self::short_spans) can cover it.
    #[inline(always)]
    pub fn is_short(&self) -> bool {
        let ([[bx, _], [cx, cy]], limit) = (self.sides, SHORT_EDGE as i32);
        (((bx + limit) | (cx + limit)) >> 1 | cy) as u32 / limit as u32 == 0
    }

    /// The rows of the screen that it crosses.
    #[inline(always)]
    pub fn rows(&self) -> Range<i32> {
        first_pixel(self.top[1])..first_pixel(self.top[1] + self.sides[1][1])
    }

    /// Covers some of its `rows` between the `sides` of a region, and takes them off the range.
    #[inline(never)]
    pub fn next_spans<'r>(
        &self,
        rows: &mut Range<i32>,
        sides: &Region,
        room: &'r mut SpanRoom,
    ) -> Spans<'r> {
        let (spans, fraction_bits) = self.next_raw_spans(rows, room);
        spans.finish(sides, [fraction_bits, 0])
    }

    /// The same, whatever the sides. It tells the fraction bits of their columns.
    #[cfg_attr(feature = "fast-paths", inline(never))]
    pub fn next_raw_spans<'r>(
        &self,
        rows: &mut Range<i32>,
        room: &'r mut SpanRoom,
    ) -> (RawSpans<'r>, u32) {
        let taken = rows.start..rows.end.min(rows.start + ROWS as i32);
        rows.start = taken.end;
        match FAST_PATHS && self.is_short() {
            true => (self.short_spans(taken, room), COLUMN_BITS),
            false if FAST_PATHS && self.size().iter().all(|&side| side < 2 * SHORT_EDGE as i32) => {
                (self.cover::<MediumEdge>(taken, room), COLUMN_BITS)
            }
            false => (self.cover::<LongEdge>(taken, room), 0),
        }
    }

    /// Covers the `rows` of a short triangle, with no division.
    #[inline(always)]
    pub fn short_spans<'r>(&self, rows: Range<i32>, room: &'r mut SpanRoom) -> RawSpans<'r> {
        debug_assert!(self.is_short());
        self.cover::<ShortEdge>(rows, room)
    }

    #[inline(always)]
    fn cover<'r, E: Edge>(&self, rows: Range<i32>, room: &'r mut SpanRoom) -> RawSpans<'r> {
        let ([x, y], [[bx, by], [cx, cy]]) = (self.top, self.sides);
        let left = (x >> 4) - E::REACH;
        let x = (x & 15) + E::REACH * SUBPIXELS;
        let head = rows.start * SUBPIXELS - y;
        let room = &mut room[..(rows.end - rows.start) as usize];
        let mut whole = E::new(x, [cx, cy], head);
        let mut walk = |mut part: E, rows: &mut [[u32; 2]]| match self.area > 0 {
            true => walk(&mut whole, &mut part, rows),
            false => walk(&mut part, &mut whole, rows),
        };
        let upper_rows = (first_pixel(by - head).max(0) as usize).min(room.len());
        let (upper, lower) = room.split_at_mut(upper_rows);
        if !upper.is_empty() {
            walk(E::new(x, [bx, by], head), upper);
        }
        if !lower.is_empty() {
            walk(
                E::new(
                    x + bx,
                    [cx - bx, cy - by],
                    head + upper_rows as i32 * SUBPIXELS - by,
                ),
                lower,
            );
        }
        RawSpans {
            origin: [left, rows.start],
            rows: room,
        }
    }
}

/// Spans as their edges left them. They may reach beyond the sides of the screen, and those of a
/// short triangle have [`COLUMN_BITS`] of fraction, which cost less to drop as they are read.
pub(crate) struct RawSpans<'a> {
    pub origin: [i32; 2],
    pub rows: &'a mut [[u32; 2]],
}

impl<'a> RawSpans<'a> {
    /// Cuts a short triangle's spans to the `sides` of a region.
    #[inline(always)]
    pub fn cut_to(self, sides: &Region) -> Self {
        cut_to(self.rows, self.origin[0], sides, [COLUMN_BITS; 2]);
        self
    }

    /// The same, in whole columns.
    pub fn in_columns(self, sides: &Region) -> Spans<'a> {
        self.finish(sides, [COLUMN_BITS, 0])
    }

    fn finish(self, sides: &Region, fraction_bits: [u32; 2]) -> Spans<'a> {
        cut_to(self.rows, self.origin[0], sides, fraction_bits);
        Spans {
            origin: self.origin,
            rows: self.rows,
        }
    }
}

#[cfg_attr(feature = "fast-paths", inline(always))]
fn walk<E: Edge>(left: &mut E, right: &mut E, rows: &mut [[u32; 2]]) {
    for row in rows {
        *row = [left.advance(), right.advance()];
        keep_rolled();
    }
}

/// The columns have `before` fraction bits, and get `after`.
#[inline(never)]
fn cut_to(rows: &mut [[u32; 2]], left: i32, sides: &Region, [before, after]: [u32; 2]) {
    let [least, most] = [sides.left, sides.right].map(|x| (i32::from(x) - left).max(0) as u32);
    for [first, end] in rows {
        let cut_end = (*end >> before).min(most);
        (*first, *end) = (
            (*first >> before).max(least).min(cut_end) << after,
            cut_end << after,
        );
        keep_rolled();
    }
}

#[cfg(test)]
mod tests;

//! Which of two pieces is in front, at each pixel.

use super::Piece;
use super::piece::corners_of;
use crate::geometry::Region;
use crate::math::product;
use core::ops::Range;

/// How far one piece's plane is before another's. It is positive just where the first is in
/// front, ties included, so at any one pixel it puts all pieces in one strict order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lead {
    at: i64,
    slopes: [i32; 2],
}

impl Lead {
    pub fn of(piece: &Piece, other: &Piece) -> Self {
        let (own, others) = (&piece.plane, &other.plane);
        Self {
            at: own.at() - others.at() + i64::from(piece.source < other.source),
            slopes: [0, 1].map(|axis| own.slopes[axis] - others.slopes[axis]),
        }
    }

    fn rise(&self, [x, y]: [i32; 2]) -> i64 {
        product(self.slopes[0], x) + product(self.slopes[1], y)
    }

    /// Whether the first piece is in front at the top left pixel of `area`.
    pub fn holds_at(&self, area: &Region) -> bool {
        self.at + self.rise([area.left.into(), area.top.into()]) > 0
    }

    /// Whether the first piece may be in front somewhere between these points, in subpixels.
    #[inline(never)]
    pub(super) fn may_hold_between(&self, points: &[[i16; 2]]) -> bool {
        (points.iter()).any(|point| self.at + (self.rise(point.map(i32::from)) >> 4) > 0)
    }

    /// Whether the first piece is in front at any pixel of `area`.
    pub fn holds_within(&self, area: &Region) -> bool {
        self.may_hold_between(&corners_of(area))
    }

    /// Those of some `columns` of the row `y` where the first piece is in front.
    #[inline(never)]
    pub fn columns(&self, y: i32, columns: Range<i32>) -> Range<i32> {
        if columns.is_empty() {
            return columns;
        }
        let in_row = self.at + product(self.slopes[1], y);
        let holds = |x: i32| in_row + product(self.slopes[0], x) > 0;
        let (mut before, mut after) = (columns.start, columns.end - 1);
        let at_start = holds(before);
        if at_start == holds(after) {
            return if at_start { columns } else { before..before };
        }
        // Bisection is cheaper than a 64-bit division.
        while after - before > 1 {
            let middle = (before + after) >> 1;
            match holds(middle) == at_start {
                true => before = middle,
                false => after = middle,
            }
        }
        match at_start {
            true => columns.start..after,
            false => after..columns.end,
        }
    }
}

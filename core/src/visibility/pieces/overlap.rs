//! How a piece lies to another, and to an area.

use super::piece::slabs;
use super::{Lead, Piece};
use crate::geometry::{Region, SUBPIXELS};
use crate::raster::SpanRoom;
use core::ops::Range;

impl Piece {
    /// Newell's five tests. If any passes, this is in front of `other` at no pixel of both.
    #[inline(always)]
    pub fn may_hide(&self, other: &Self) -> bool {
        let (own, others) = (&self.bounds, &other.bounds);
        // The first two: their extents in x and in y are apart.
        (own.left < others.right && others.left < own.right)
            && (own.top < others.bottom && others.top < own.bottom)
            && self.nearest >= other.farthest
            && self.may_hide_within_box(other)
    }

    #[inline(never)]
    fn may_hide_within_box(&self, other: &Self) -> bool {
        // The fifth: their outlines are apart. It comes early as it settles neighbours in a mesh.
        if core::ptr::eq(self, other)
            || self.has_edge_against(other)
            || other.has_edge_against(self)
        {
            return false;
        }
        // The third and fourth: it is behind the other's plane, or the other is before its plane.
        let lead = Lead::of(self, other);
        lead.may_hold_between(&self.corners) && lead.may_hold_between(&other.corners)
    }

    /// Whether it is in front of `other` at some pixel of both. `counts` is asked about the
    /// columns of each row where it is.
    #[inline(never)]
    pub fn hides(
        &self,
        other: &Self,
        [own, others]: &mut [SpanRoom; 2],
        counts: &dyn Fn(i32, Range<i32>) -> bool,
    ) -> bool {
        let lead = Lead::of(self, other);
        slabs(&self.bounds.within(&other.bounds)).any(|slab| {
            let spans = self.spans(&slab, own).zip(other.spans(&slab, others));
            (slab.top.into()..).zip(spans).any(|(y, (own, others))| {
                let shared = own.start.max(others.start)..own.end.min(others.end);
                !shared.is_empty() && counts(y, lead.columns(y, shared))
            })
        })
    }
}

/// How a piece lies to an area.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Contact {
    /// It covers no pixel of it.
    Apart,
    /// It may cover some.
    Partial,
    /// It covers all.
    Surrounds,
}

/// A side of a piece, in subpixels.
struct Edge {
    start: [i32; 2],
    step: [i32; 2],
}

impl Edge {
    #[inline(always)]
    fn new(start: [i16; 2], end: [i16; 2]) -> Self {
        let ([x, y], [end_x, end_y]) = (start.map(i32::from), end.map(i32::from));
        Self {
            start: [x, y],
            step: [end_x - x, end_y - y],
        }
    }

    /// Positive on the piece's side. It is twice a triangle's area, so it fits.
    #[inline(always)]
    fn side_of(&self, [x, y]: [i32; 2]) -> i32 {
        self.step[0] * (y - self.start[1]) - self.step[1] * (x - self.start[0])
    }
}

impl Piece {
    /// Whether all of `other` is on or beyond one of its edges. The top-left rule then gives no
    /// pixel to both.
    #[inline(never)]
    fn has_edge_against(&self, other: &Self) -> bool {
        let [a, b, c] = self.corners;
        let [p, q, r] = other.corners.map(|corner| corner.map(i32::from));
        let parts =
            |edge: Edge| edge.side_of(p) <= 0 && edge.side_of(q) <= 0 && edge.side_of(r) <= 0;
        parts(Edge::new(a, b)) || parts(Edge::new(b, c)) || parts(Edge::new(c, a))
    }

    #[inline(never)]
    pub fn contact(&self, area: &Region) -> Contact {
        let part = self.bounds.within(area);
        if part.is_empty() {
            return Contact::Apart;
        }
        let mut surrounds = part == *area;
        if part == self.bounds && !surrounds {
            return Contact::Partial;
        }
        let sides = [part.left, part.top, part.right - 1, part.bottom - 1];
        let [left, top, right, bottom] = sides.map(|side| i32::from(side) * SUBPIXELS);
        let mut start = self.corners[2];
        for end in self.corners {
            let edge = Edge::new(core::mem::replace(&mut start, end), end);
            let inward = |is_forward, [low, high]: [i32; 2]| match is_forward {
                true => [high, low],
                false => [low, high],
            };
            let [inner_x, outer_x] = inward(edge.step[1] < 0, [left, right]);
            let [inner_y, outer_y] = inward(edge.step[0] > 0, [top, bottom]);
            if edge.side_of([inner_x, inner_y]) < 0 {
                return Contact::Apart;
            }
            surrounds &= edge.side_of([outer_x, outer_y]) > 0;
        }
        match surrounds {
            true => Contact::Surrounds,
            false => Contact::Partial,
        }
    }
}

//! How a piece lies to another, and to an area.

use super::piece::slabs;
use super::{Lead, Piece};
use crate::geometry::{Region, SUBPIXELS};
use crate::raster::SpanRoom;
use bytemuck::Zeroable;
use core::ops::Range;

/// Newell's tests: whether `piece` is in front of `other` at any pixel of `area` that both cover.
/// `narrow` takes a row and some of its columns, and gives those that count.
#[inline(always)]
pub(crate) fn hides(
    piece: &Piece,
    other: &Piece,
    area: &Region,
    narrow: &dyn Fn(i32, Range<i32>) -> Range<i32>,
) -> bool {
    let (own, others) = (&piece.bounds, &other.bounds);
    // The first two tests: their extents in x and in y are apart.
    (own.left < others.right && others.left < own.right)
        && (own.top < others.bottom && others.top < own.bottom)
        && piece.nearest >= other.farthest
        && hides_within_box(piece, other, area, narrow)
}

#[inline(never)]
fn hides_within_box(
    piece: &Piece,
    other: &Piece,
    area: &Region,
    narrow: &dyn Fn(i32, Range<i32>) -> Range<i32>,
) -> bool {
    // The fifth test: their outlines are apart. It comes early as it settles neighbours in a mesh.
    if piece.has_edge_against(other) || other.has_edge_against(piece) {
        return false;
    }
    // The third and fourth: it lies behind the other's plane, or the other lies before its plane.
    let lead = Lead::of(piece, other);
    if !lead.may_hold_between(&piece.corners) || !lead.may_hold_between(&other.corners) {
        return false;
    }
    // Outlines that overlap only between the centres of pixels need no order, and no split.
    let mut rooms = <[SpanRoom; 2]>::zeroed();
    slabs(&piece.bounds.within(&other.bounds).within(area)).any(|slab| {
        let [own, others] = &mut rooms;
        let spans = piece.spans(&slab, own).zip(other.spans(&slab, others));
        (slab.top.into()..).zip(spans).any(|(y, (own, others))| {
            let shared = own.start.max(others.start)..own.end.min(others.end);
            !shared.is_empty() && !narrow(y, lead.columns(y, shared)).is_empty()
        })
    })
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

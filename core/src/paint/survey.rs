//! Culls a cluster's primitives, and finds the row at which each of the others starts.

use super::schedule::Schedule;
use super::{Painter, vertices::Vertex};
use crate::format::Cull;
use crate::geometry::{CoarseRow, Outcode, SUBPIXELS, ScreenPoint, first_pixel};
use crate::math::keep_rolled;

/// The areas on the screen of the triangles that are drawn.
#[derive(Clone, Copy, Debug)]
pub(super) struct Facing {
    least: i32,
    /// From `least` to the greatest.
    extent: u32,
}

impl Facing {
    pub fn new(cull: Cull, is_mirrored: bool) -> Self {
        let (least, extent) = match cull {
            Cull::Off => (i32::MIN, u32::MAX),
            _ if (cull == Cull::Back) != is_mirrored => (i32::MIN, i32::MAX as u32),
            _ => (1, i32::MAX as u32 - 1),
        };
        Self { least, extent }
    }

    #[inline(always)]
    pub fn keeps(self, area: i32) -> bool {
        area.wrapping_sub(self.least) as u32 <= self.extent
    }
}

/// The x of the vertices whose primitives have no pixel beside the window.
#[derive(Clone, Copy)]
pub(super) struct Sides {
    least: i32,
    /// From `least` to the greatest.
    extent: u32,
}

impl Sides {
    #[inline(always)]
    pub fn hold(self, x: i32) -> bool {
        (x - self.least) as u32 <= self.extent
    }
}

impl Painter<'_> {
    /// Projects all vertices of the cluster at hand, and fills `schedule` in from this band on.
    #[inline(never)]
    pub(super) fn survey(&mut self, schedule: &mut Schedule) {
        let is_plain = !self.place_vertices() && crate::FAST_PATHS && self.lies_between_sides();
        schedule.is_between_sides = is_plain.into();
        match is_plain {
            true => self.survey_placed::<true>(schedule),
            false => self.survey_placed::<false>(schedule),
        }
        if self.probe.is_on() {
            self.report(schedule);
        }
    }

    /// `None` if the window is too narrow to have anything between its sides.
    #[inline(always)]
    pub(super) fn sides(&self) -> Option<Sides> {
        // A short line looks at the pixel one step past its end, which must not wrap to the left.
        let least = (i32::from(self.to_come.left) - 1) * SUBPIXELS + 1 + 2 * self.margin;
        let most = i32::from(self.to_come.right) * SUBPIXELS - self.margin;
        let extent = u32::try_from(most - least).ok()?;
        Some(Sides { least, extent })
    }

    fn lies_between_sides(&self) -> bool {
        let mut vertices = self.vertices.first(self.streams.positions.len()).iter();
        (self.sides()).is_some_and(|sides| vertices.all(|vertex| sides.hold(vertex.point.xy()[0])))
    }

    /// `PLAIN` tells that all vertices are projected, and between the sides of the window.
    #[inline(never)]
    fn survey_placed<const PLAIN: bool>(&self, schedule: &mut Schedule) {
        let (vertices, facing, mut pending) = (&*self.vertices, self.facing, 0u32);
        for (due, &[a, b, c]) in schedule.due.iter_mut().zip(self.streams.indices) {
            let (a, b, c) = (vertices.get(a), vertices.get(b), vertices.get(c));
            let row = if !PLAIN && (a.outcode | b.outcode | c.outcode).has(Outcode::UNPROJECTED) {
                // Where it lands is known only once it is clipped.
                match (a.outcode & b.outcode & c.outcode).has(Outcode::OUTSIDE) {
                    true => None,
                    false => Some(CoarseRow::TOP),
                }
            } else if facing.keeps(ScreenPoint::area([&a.point, &b.point, &c.point])) {
                self.first_row::<PLAIN>([a, b, c])
            } else {
                None
            };
            *due = match row {
                Some(row) => {
                    pending += 1;
                    row
                }
                None => CoarseRow::NEVER,
            };
            keep_rolled();
        }
        schedule.pending = pending as u8;
    }

    /// The first row from this band on that has a pixel centre in a primitive's box.
    #[inline(always)]
    fn first_row<const PLAIN: bool>(&self, [a, b, c]: [&Vertex; 3]) -> Option<CoarseRow> {
        let (a, b, c, to_come) = (a.point.xy(), b.point.xy(), c.point.xy(), &self.to_come);
        let pixels = |axis: usize, first: i16, end: i16| {
            let (low, high) = if a[axis] < b[axis] {
                (a[axis], b[axis])
            } else {
                (b[axis], a[axis])
            };
            let all = first_pixel(low.min(c[axis]) - self.margin)
                ..first_pixel(high.max(c[axis]) + self.margin);
            let start = all.start.max(first.into());
            (start < all.end && start < i32::from(end)).then_some(start)
        };
        let row = pixels(1, to_come.top, to_come.bottom)?;
        // Few triangles that have a row lack a column, too few to pay for looking.
        if !PLAIN {
            pixels(0, to_come.left, to_come.right)?;
        }
        Some(CoarseRow::new(row, self.row_shift))
    }
}

//! Culls a cluster's primitives, and finds the row at which each of the others starts.

use super::schedule::Schedule;
use super::{Painter, vertices::Vertex};
use crate::format::Cull;
use crate::geometry::{CoarseRow, Outcode, ScreenPoint, first_pixel};
use crate::inspect::{Culled, Event};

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

impl Painter<'_> {
    /// Projects all vertices of the cluster at hand, and fills `schedule` in from this band on.
    #[inline(never)]
    pub(super) fn survey(&mut self, schedule: &mut Schedule) {
        schedule.next = CoarseRow::TOP;
        let any_unprojected = self.place_vertices();
        let (vertices, facing) = (&*self.vertices, self.facing);
        for (due, &[a, b, c]) in schedule.due.iter_mut().zip(self.streams.indices) {
            let (a, b, c) = (vertices.get(a), vertices.get(b), vertices.get(c));
            *due = if any_unprojected
                && (a.outcode | b.outcode | c.outcode).has(Outcode::UNPROJECTED)
            {
                // Where it lands is known only once it is clipped.
                match (a.outcode & b.outcode & c.outcode).has(Outcode::OUTSIDE) {
                    true => CoarseRow::NEVER,
                    false => CoarseRow::TOP,
                }
            } else if facing.keeps(ScreenPoint::area([&a.point, &b.point, &c.point])) {
                self.first_row([a, b, c])
            } else {
                self.probe.note(Event::Primitives(1, Culled::BackFace));
                CoarseRow::NEVER
            };
        }
    }

    /// The first row from this band on that has a pixel centre in a primitive's box.
    #[inline(always)]
    fn first_row(&self, [a, b, c]: [&Vertex; 3]) -> CoarseRow {
        let (a, b, c, to_come) = (a.point.xy(), b.point.xy(), c.point.xy(), &self.to_come);
        let pixels = |axis: usize, first: i32, end: i32| {
            let (low, high) = (
                a[axis].min(b[axis]).min(c[axis]),
                a[axis].max(b[axis]).max(c[axis]),
            );
            first_pixel(low - self.margin).max(first)..first_pixel(high + self.margin).min(end)
        };
        let rows = pixels(1, to_come.top.into(), to_come.bottom.into());
        if rows.is_empty() || pixels(0, to_come.left.into(), to_come.right.into()).is_empty() {
            if self.probe.is_on() {
                let is_small = (0..2).any(|axis| pixels(axis, i32::MIN, i32::MAX).is_empty());
                let reason = if is_small {
                    Culled::Small
                } else {
                    Culled::Frustum
                };
                self.probe.note(Event::Primitives(1, reason));
            }
            return CoarseRow::NEVER;
        }
        CoarseRow::new(rows.start, self.row_shift)
    }
}

//! Tells an inspector what the survey made of each primitive, away from the survey's loop.

use super::{Painter, schedule::Schedule};
use crate::geometry::{CoarseRow, Outcode, ScreenPoint, first_pixel};
use crate::inspect::{Culled, Event};

impl Painter<'_> {
    pub(super) fn report(&mut self, schedule: &Schedule) {
        for primitive in 0..self.streams.indices.len() {
            self.report_one(primitive, schedule.due[primitive] != CoarseRow::NEVER);
        }
    }

    /// Reports one primitive of the cluster at hand, whose vertices are placed.
    pub(super) fn report_one(&mut self, primitive: usize, is_due: bool) {
        let (node, all) = (self.node as usize, self.streams.indices);
        // From the addresses, so that drawing need not keep it.
        let of_mesh = &self.sections.indices[self.mesh.indices as usize..];
        let number =
            (all.as_ptr().addr() - of_mesh.as_ptr().addr()) / size_of::<[u8; 3]>() + primitive;
        let event = match self.why_culled(all[primitive], is_due) {
            Some(reason) => Event::Primitives(node, number..number + 1, reason),
            None => Event::Kept(node, number),
        };
        self.probe.note(event);
    }

    fn why_culled(&mut self, indices: [u8; 3], is_due: bool) -> Option<Culled> {
        let [a, b, c] = indices.map(|index| *self.vertices.get(index));
        let is_clipped = (a.outcode | b.outcode | c.outcode).has(Outcode::UNPROJECTED);
        let area = match is_clipped {
            true => self.clip(indices),
            false => ScreenPoint::area([&a.point, &b.point, &c.point]),
        };
        let misses_centers = |axis: usize| {
            let [a, b, c] = [a, b, c].map(|vertex| vertex.point.xy()[axis]);
            let (low, high) = (a.min(b).min(c), a.max(b).max(c));
            first_pixel(low - self.margin) == first_pixel(high + self.margin)
        };
        if is_clipped && (!is_due || self.wide.polygon.corner_count() == 0) {
            Some(Culled::Frustum)
        } else if area == 0 && !self.has_strokes() {
            Some(Culled::Small)
        } else if !self.facing.keeps(area) {
            Some(Culled::BackFace)
        } else if is_due {
            None
        } else if misses_centers(0) || misses_centers(1) {
            Some(Culled::Small)
        } else {
            Some(Culled::Frustum)
        }
    }
}

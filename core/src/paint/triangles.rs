//! Fills a cluster's triangles.

use super::Painter;
use crate::geometry::{Outcode, ScreenPoint, Weights, clip_triangle};
use crate::raster::{Corner, Outline, Perspective, SmallTriangle, Spans, varying};
use crate::shade::{
    Brush, Kernel, Levels, SmallCorners, Tint, general_spans, small_spans, wide_spans,
};
use crate::target::Canvas;

/// The loops for one technique, chosen once for each draw.
#[derive(Clone, Copy)]
pub(super) struct Fill {
    /// Fills the triangle with this index and area, all of whose corners are projected.
    projected: fn(&mut Painter<'_>, usize, i32),
    /// Shades some rows of any triangle.
    wide: fn(&mut Canvas<'_>, &Brush<'_>, &Spans<'_>, &Perspective, Levels),
}

impl Fill {
    pub const GENERAL: Self = Self {
        projected: |painter, triangle, _| painter.fill_wide(triangle),
        wide: general_spans,
    };

    pub fn of<K: Kernel>() -> Self {
        Self {
            projected: |painter, triangle, area| painter.fill_projected::<K>(triangle, area),
            wide: wide_spans::<K>,
        }
    }
}

/// The corner at a point that clipping made inside a primitive.
pub(super) fn mixed_corner(
    whole: &[Corner; 3],
    (point, weights): (ScreenPoint, Weights),
) -> Corner {
    let mix = |i: usize| weights.mix(whole.each_ref().map(|corner| corner.varyings[i]));
    Corner {
        point,
        varyings: core::array::from_fn(mix),
    }
}

/// Twice the area of a polygon that clipping made.
pub(super) fn polygon_area(polygon: &[(ScreenPoint, Weights)]) -> i32 {
    let fan = polygon.windows(2).skip(1);
    fan.map(|edge| ScreenPoint::area([&polygon[0].0, &edge[0].0, &edge[1].0]))
        .fold(0, i32::saturating_add)
}

impl Painter<'_> {
    #[inline(never)]
    pub(super) fn fill_triangles(&mut self) {
        for (triangle, &[a, b, c]) in self.streams.indices.iter().enumerate() {
            let (a, b, c) = (
                self.vertices.get(a),
                self.vertices.get(b),
                self.vertices.get(c),
            );
            if (a.outcode & b.outcode & c.outcode).has(Outcode::OUTSIDE) {
                continue;
            }
            if (a.outcode | b.outcode | c.outcode).has(Outcode::UNPROJECTED) {
                self.fill_clipped(triangle);
                continue;
            }
            let area = ScreenPoint::area([&a.point, &b.point, &c.point]);
            if self.is_drawn(area) {
                (self.fill.projected)(self, triangle, area);
            }
        }
    }

    #[inline(always)]
    fn fill_projected<K: Kernel>(&mut self, triangle: usize, area: i32) {
        let indices @ [a, b, c] = self.streams.indices[triangle];
        let points = [a, b, c].map(|index| self.vertices.get(index).point);
        let outline = Outline::new(points.each_ref(), area);
        let Some(rows) = outline.rows(&self.canvas.region) else {
            return;
        };
        if !SmallTriangle::suits(&outline, K::TEXTURED) {
            return self.fill_wide(triangle);
        }
        let spans = outline.short_spans(rows, &self.canvas.region, self.spans);
        if spans.is_empty() {
            return;
        }
        let (origin, row_count) = (spans.origin, spans.rows.len());
        let small = SmallTriangle::new(&outline, origin);
        let mut corners = SmallCorners {
            depths: [points[0].depth, points[1].depth, points[2].depth],
            colors: [self.brush.unlit; 3],
            uvs: Default::default(),
        };
        if K::TEXTURED {
            corners.uvs = [self.uv(a), self.uv(b), self.uv(c)];
            let has_levels = self.brush.sampler.as_ref().is_some_and(|s| s.has_levels());
            if has_levels && !small.has_room_for(&corners.uvs) {
                return self.fill_wide(triangle);
            }
        }
        match K::TINT {
            Tint::None => {}
            Tint::Solid => corners.colors[0] = self.face_levels(triangle),
            Tint::Ramp => corners.colors = self.levels(triangle, indices),
        }
        let rows = &self.spans[..row_count];
        let spans = Spans { origin, rows };
        small_spans::<K>(&mut self.canvas, &self.brush, &spans, &small, &corners);
    }

    #[inline(never)]
    fn fill_wide(&mut self, triangle: usize) {
        let corners = self.corners(triangle, self.streams.indices[triangle]);
        self.fill_corners(corners.each_ref());
    }

    #[inline(never)]
    fn fill_clipped(&mut self, triangle: usize) {
        let indices = self.streams.indices[triangle];
        let polygon = clip_triangle(self.projector, &indices.map(|i| self.clip_point(i)));
        let area = polygon_area(&polygon);
        if !self.is_drawn(area) {
            return;
        }
        let whole = self.corners(triangle, indices);
        let [hub, mut last] = [0, 1].map(|i| mixed_corner(&whole, polygon[i]));
        for &next in &polygon[2..] {
            let next = mixed_corner(&whole, next);
            // Snapping can turn a sliver of the fan over. Its neighbours then cover it.
            if ScreenPoint::area([&hub.point, &last.point, &next.point]).signum() == area.signum() {
                self.fill_corners([&hub, &last, &next]);
            }
            last = next;
        }
    }

    /// Fills any triangle whose area is not zero.
    #[inline(never)]
    fn fill_corners(&mut self, corners: [&Corner; 3]) {
        let points = corners.map(|corner| &corner.point);
        let outline = Outline::new(points, ScreenPoint::area(points));
        let color = &corners[0].varyings[varying::COLOR];
        let solid = Levels([0, 1, 2].map(|i| (color[i] >> 8) as u16));
        let (active, parallel) = (self.brush.varyings(), self.projector.is_parallel());
        let mut planes = None;
        let mut rows = outline.rows(&self.canvas.region).unwrap_or_default();
        while !rows.is_empty() {
            let spans = outline.next_spans(&mut rows, &self.canvas.region, self.spans);
            if !spans.is_empty() {
                let set_up = || Perspective::new(&outline, corners, active.clone(), parallel);
                let planes = planes.get_or_insert_with(set_up);
                (self.fill.wide)(&mut self.canvas, &self.brush, &spans, planes, solid);
            }
        }
    }
}

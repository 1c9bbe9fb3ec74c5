//! Fills a cluster's triangles.

use super::Painter;
use crate::geometry::{Outcode, ScreenPoint};
use crate::raster::{Outline, Perspective, SmallTriangle, Spans, varying};
use crate::shade::{
    Brush, Kernel, Levels, SmallCorners, Technique, Tint, general_spans, small_spans, wide_spans,
};
use crate::target::Canvas;
use core::ops::Range;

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

impl Painter<'_> {
    #[inline(never)]
    pub(super) fn fill_triangles(&mut self, some: Range<usize>) {
        for (triangle, &[a, b, c]) in some.clone().zip(&self.streams.indices[some]) {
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
        self.set_corners(triangle, self.streams.indices[triangle]);
        self.fill_corners();
    }

    /// Clips a triangle, and returns twice the area that is left on the screen.
    #[inline(never)]
    pub(super) fn clip(&mut self, indices: [u8; 3]) -> i32 {
        let points = indices.map(|index| self.clip_point(index));
        self.wide.polygon.clip(self.projector, &self.cuts, &points);
        self.wide.polygon.area(self.projector)
    }

    #[inline(never)]
    fn fill_clipped(&mut self, triangle: usize) {
        let indices = self.streams.indices[triangle];
        let area = self.clip(indices);
        if !self.is_drawn(area) {
            return;
        }
        self.set_corners(triangle, indices);
        self.wide.whole = self.wide.corners;
        for next in 0..self.wide.polygon.corner_count() {
            if next > 2 {
                self.wide.corners[1] = self.wide.corners[2];
            }
            self.set_clipped_corner(next.min(2), self.wide.polygon.corner(self.projector, next));
            let points = self.wide.corners.each_ref().map(|corner| &corner.point);
            // Snapping can turn a sliver of the fan over. Its neighbours then cover it.
            if next >= 2 && ScreenPoint::area(points).signum() == area.signum() {
                self.fill_corners();
            }
        }
    }

    /// Fills the corners that are set, whose area is not zero.
    #[inline(never)]
    fn fill_corners(&mut self) {
        let (corners, planes) = (self.wide.corners.each_ref(), &mut self.wide.planes);
        let points = corners.map(|corner| &corner.point);
        let outline = Outline::new(points, ScreenPoint::area(points));
        let color = &corners[0].varyings[varying::COLOR..];
        let solid = Levels([0, 1, 2].map(|i| (color[i] >> 8) as u16));
        let (active, parallel) = (&self.brush.varyings, self.projector.is_parallel());
        let is_level = self.brush.technique == Technique::General
            && SmallTriangle::suits(&outline, self.brush.has_uvs());
        let mut has_planes = false;
        let mut rows = outline.rows(&self.canvas.region).unwrap_or_default();
        while !rows.is_empty() {
            let spans = outline.next_spans(&mut rows, &self.canvas.region, self.spans);
            if spans.is_empty() {
                continue;
            }
            match (core::mem::replace(&mut has_planes, true), is_level) {
                (true, _) => {}
                (false, true) => planes.set_level(&outline, corners, active),
                (false, false) => planes.set(&outline, corners, active, parallel),
            }
            (self.fill.wide)(&mut self.canvas, &self.brush, &spans, planes, solid);
        }
    }
}

//! Fills a cluster's triangles.

use super::schedule::Schedule;
use super::{Painter, Progress};
use crate::geometry::ScreenPoint;
use crate::inspect::{Event, Probe};
use crate::raster::{
    Outline, Perspective, Scissor, SmallTriangle, Spans, by_height, decal_lane, varying,
};
use crate::shade::{
    Brush, Kernel, Levels, SmallCorners, Technique, Tint, general_spans, small_spans, wide_spans,
};
use crate::target::Canvas;

/// The loops for one technique, chosen once for each draw.
#[derive(Clone, Copy)]
pub(super) struct Fill {
    /// Draws the primitives of the cluster at hand that are due.
    pub due: fn(&mut Painter<'_>, &mut Schedule),
    /// Shades some rows of any triangle.
    wide: ShadeSpans,
}

type ShadeSpans = fn(&mut Canvas<'_>, &Brush<'_>, (&Spans<'_>, &Scissor<'_>), &Perspective, Levels);

impl Fill {
    pub const GENERAL: Self = Self {
        due: |painter, schedule| painter.draw_due(schedule, Painter::fill_any),
        wide: general_spans,
    };

    /// For lines and points, which fill nothing.
    pub const STROKES: Self = Self {
        due: |painter, schedule| painter.stroke_due(schedule),
        wide: |_, _, _, _, _| {},
    };

    pub fn of<K: Kernel>() -> Self {
        Self {
            due: |painter, schedule| painter.draw_due(schedule, Painter::fill::<K>),
            wide: wide_spans::<K>,
        }
    }
}

#[inline(always)]
fn note_pixels(probe: Probe<'_>, spans: &Spans<'_>, scissor: &Scissor<'_>) {
    if probe.is_on() {
        spans
            .lines(scissor)
            .for_each(|(y, _, shown)| probe.note(Event::Pixels(y, shown)));
    }
}

impl Painter<'_> {
    /// Fills a triangle, the short way if it is small.
    #[inline(never)]
    fn fill<K: Kernel>(&mut self, triangle: usize, &[a, b, c]: &[u8; 3]) -> Progress {
        if !self.make_ready([a, b, c]) {
            return self.fill_clipped(triangle);
        }
        let solid = match K::TINT {
            Tint::Solid => self.face_levels(triangle),
            Tint::Ramp if K::TEXTURED && !self.brush.is_smooth => self.face_levels(triangle),
            _ => self.brush.unlit,
        };
        let vertices = &*self.vertices;
        let indices = by_height([a, b, c], |index| vertices.get(index).point.y);
        let [a, b, c] = [
            vertices.get(indices[0]),
            vertices.get(indices[1]),
            vertices.get(indices[2]),
        ];
        let outline = Outline::new([&a.point, &b.point, &c.point]);
        if !SmallTriangle::suits(&outline, K::TEXTURED) {
            return self.fill_projected(triangle);
        }
        let (rows, progress) = self.rows_of(&outline);
        if rows.is_empty() {
            return progress;
        }
        let uvs = match K::TEXTURED {
            true => [
                self.uv(indices[0]),
                self.uv(indices[1]),
                self.uv(indices[2]),
            ],
            false => Default::default(),
        };
        let spans = outline.short_spans(rows, &self.to_come, self.spans);
        if spans.is_empty() {
            return progress;
        }
        let small = SmallTriangle::new(&outline, spans.origin);
        let has_levels = K::TEXTURED && self.brush.sampler.as_ref().is_some_and(|s| s.has_levels());
        if has_levels && !small.has_room_for(&uvs) {
            return self.fill_projected(triangle);
        }
        let corners = SmallCorners {
            depths: [a.point.depth, b.point.depth, c.point.depth],
            colors: match K::TINT == Tint::Ramp && (!K::TEXTURED || self.brush.is_smooth) {
                true => [&a.levels, &b.levels, &c.levels],
                false => [&solid; 3],
            },
            uvs,
        };
        note_pixels(
            self.probe,
            &spans,
            &Scissor {
                columns: [i32::MIN, i32::MAX],
                by_row: None,
            },
        );
        small_spans::<K>(&mut self.canvas, &self.brush, &spans, &small, &corners);
        progress
    }

    /// The rows of the band that a triangle crosses.
    #[inline(always)]
    fn rows_of(&self, outline: &Outline<'_>) -> (core::ops::Range<i32>, Progress) {
        let (rows, band) = (outline.rows(), &self.canvas.region);
        let progress = Progress::of(rows.end, band);
        (
            rows.start.max(band.top.into())..rows.end.min(band.bottom.into()),
            progress,
        )
    }

    #[inline(never)]
    pub(super) fn fill_any(&mut self, triangle: usize, &indices: &[u8; 3]) -> Progress {
        match self.make_ready(indices) {
            true => self.fill_projected(triangle),
            false => self.fill_clipped(triangle),
        }
    }

    #[inline(never)]
    fn fill_projected(&mut self, triangle: usize) -> Progress {
        self.set_corners(triangle, self.streams.indices[triangle]);
        self.fill_corners(None)
    }

    /// Clips a triangle, and returns twice the area that is left on the screen.
    #[inline(never)]
    pub(super) fn clip(&mut self, indices: [u8; 3]) -> i32 {
        let points = indices.map(|index| self.clip_point(index));
        self.wide.polygon.clip(self.projector, &self.cuts, &points);
        self.wide.polygon.area(self.projector)
    }

    #[inline(never)]
    fn fill_clipped(&mut self, triangle: usize) -> Progress {
        let indices = self.streams.indices[triangle];
        let (area, mut progress) = (self.clip(indices), Progress::Done);
        if area == 0 || !self.facing.keeps(area) {
            return progress;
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
                progress = progress.min(self.fill_corners(None));
            }
        }
        progress
    }

    /// Fills the corners that are set, within the window or the columns that `by_row` gives.
    #[inline(never)]
    pub(super) fn fill_corners(&mut self, by_row: Option<&dyn Fn(i32) -> [i32; 2]>) -> Progress {
        let columns = [self.to_come.left.into(), self.to_come.right.into()];
        let scissor = &Scissor { columns, by_row };
        let corner = |index: u8| &self.wide.corners[usize::from(index)];
        let corners = by_height([0, 1, 2], |index| corner(index).point.y).map(corner);
        let outline = Outline::new(corners.map(|corner| &corner.point));
        if outline.area == 0 {
            return Progress::Done;
        }
        let (mut rows, progress) = self.rows_of(&outline);
        let color = &corners[0].varyings[varying::COLOR..];
        let solid = Levels([0, 1, 2].map(|i| (color[i] >> 8) as u16));
        let (active, parallel) = (&self.brush.varyings, self.projector.is_parallel());
        let is_level = self.brush.technique == Technique::General
            && SmallTriangle::suits(&outline, self.brush.has_uvs());
        let (planes, mut has_planes) = (&mut self.wide.planes, false);
        while !rows.is_empty() {
            let spans = outline.next_spans(&mut rows, &self.canvas.region, self.spans);
            if spans.is_empty() {
                continue;
            }
            if !core::mem::replace(&mut has_planes, true) {
                match is_level {
                    true => planes.set_level(&outline, corners, active),
                    false => planes.set(&outline, corners, active, parallel),
                }
                planes.depth = decal_lane(planes.depth, self.brush.material.decal_layer);
            }
            note_pixels(self.probe, &spans, scissor);
            (self.fill.wide)(
                &mut self.canvas,
                &self.brush,
                (&spans, scissor),
                planes,
                solid,
            );
        }
        progress
    }
}

//! Fills a cluster's triangles.

use super::schedule::Schedule;
use super::{Painter, Progress};
use crate::geometry::ScreenPoint;
use crate::inspect::{Event, Probe};
use crate::math::Direction;
use crate::raster::{
    COLUMN_BITS, Outline, Perspective, Scissor, SmallTriangle, Spans, Steps, by_height, decal_lane,
    hides_perspective, varying,
};
use crate::shade::{
    Brush, Kernel, Levels, Phong, SmallCorners, Tint, general_spans, takes_level_planes, wide_spans,
};
use crate::target::Canvas;
use crate::{FAST_PATHS, Feature};

/// The loops for one technique, chosen once for each draw.
#[derive(Clone, Copy)]
pub(super) struct Fill {
    /// Draws the primitives of the cluster at hand that are due.
    pub due: fn(&mut Painter<'_>, &mut Schedule),
    /// Shades some rows of any triangle.
    wide: ShadeSpans,
    /// Whether that has a faster way for one whose perspective does not show.
    takes_level_planes: bool,
}

type ShadeSpans = fn(&mut Canvas<'_>, &Brush<'_>, (&Spans<'_>, &Scissor<'_>), &Perspective, Levels);

impl Fill {
    pub const NOTHING: Self = Self {
        due: |_, _| {},
        wide: |_, _, _, _, _| {},
        takes_level_planes: false,
    };

    /// Takes every triangle as a large one.
    pub const LONG_WAY: fn(&mut Painter<'_>, &mut Schedule) =
        |painter, schedule| painter.draw_due(schedule, Painter::fill_any);

    pub const GENERAL: Self = Self {
        due: Self::LONG_WAY,
        wide: general_spans,
        ..Self::NOTHING
    };

    pub const PHONG: Self = Self {
        due: |painter, schedule| painter.draw_due(schedule, Painter::fill::<Phong>),
        ..Self::GENERAL
    };

    /// For lines and points, which fill nothing.
    pub const STROKES: Self = Self {
        due: |painter, schedule| painter.stroke_due(schedule),
        ..Self::NOTHING
    };

    pub fn of<K: Kernel>() -> Self {
        Self {
            due: |painter, schedule| painter.draw_due(schedule, Painter::fill::<K>),
            wide: wide_spans::<K>,
            takes_level_planes: takes_level_planes::<K>(),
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
    #[inline(always)]
    fn fill<K: Kernel>(&mut self, triangle: usize, indices: &[u8; 3]) -> Progress {
        // One after the other, so that the stack never holds both.
        let progress = self.fill_small::<K>(triangle, indices);
        progress.unwrap_or_else(|| self.fill_any(triangle, indices))
    }

    /// Fills a triangle, if it is small.
    #[inline(never)]
    fn fill_small<K: Kernel>(&mut self, triangle: usize, indices: &[u8; 3]) -> Option<Progress> {
        if !self.make_ready(*indices) {
            return None;
        }
        let has_corner_data = K::TEXTURED || K::TINT == Tint::Normals;
        let corner = |i: usize| {
            (
                self.vertices.get(indices[i]),
                if has_corner_data { indices[i] } else { 0 },
            )
        };
        let [(a, i), (b, j), (c, k)] =
            by_height([corner(0), corner(1), corner(2)], |(vertex, _)| {
                vertex.point.y
            });
        let outline = Outline::new([&a.point, &b.point, &c.point]);
        let depths = [a.point.depth, b.point.depth, c.point.depth];
        let steps = match K::TINT {
            _ if K::TEXTURED => Steps::Texture,
            Tint::Solid => Steps::Depth,
            _ => Steps::Colors,
        };
        if !SmallTriangle::suits(&outline, depths, steps) {
            return None;
        }
        let (rows, progress) = self.rows_of(&outline);
        if rows.is_empty() {
            return Some(progress);
        }
        let mut spans = outline.short_spans(rows, self.spans);
        if !(FAST_PATHS && self.is_between_sides) {
            spans = spans.cut_to(&self.to_come);
        }
        if matches!(spans.rows, [[first, end]] if *first >> COLUMN_BITS >= *end >> COLUMN_BITS) {
            return Some(progress);
        }
        let small = match K::TINT {
            Tint::Ramp => SmallTriangle::new::<true>(&outline, spans.origin),
            _ => SmallTriangle::new::<false>(&outline, spans.origin),
        };
        let mut corners = SmallCorners {
            depths,
            colors: [&a.levels, &b.levels, &c.levels],
            uvs: Default::default(),
            normals: [Direction([0; 3]); 3],
        };
        if K::TINT == Tint::Solid || K::TINT != Tint::None && K::TEXTURED && !self.brush.is_smooth {
            let (brush, streams) = (&self.brush, &self.streams);
            corners.colors = [self
                .last_face
                .light(brush, streams, self.is_plain, triangle); 3];
        }
        if K::TEXTURED {
            let uv = |index: u8| self.streams.uvs[usize::from(index)];
            corners.uvs = ([uv(i), uv(j), uv(k)], self.mesh.uv_shift);
        }
        if K::TINT == Tint::Normals {
            let normal = |index: u8| {
                self.brush
                    .lighting
                    .normal(self.streams.normals[usize::from(index)])
            };
            corners.normals = [normal(i), normal(j), normal(k)];
        }
        if !self.job.set::<K>(&self.brush, &small, &corners) {
            return None;
        }
        self.job
            .shade::<K>(&mut self.canvas, &spans, &self.brush.lighting);
        if self.probe.is_on() {
            note_pixels(self.probe, &spans.in_columns(&self.to_come), &Scissor::OPEN);
        }
        Some(progress)
    }

    /// The rows of the band that a triangle crosses.
    #[inline(always)]
    fn rows_of(&self, outline: &Outline) -> (core::ops::Range<i32>, Progress) {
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
            true => {
                self.set_corners(triangle, indices);
                self.fill_corners(None)
            }
            false if Feature::Clipping.is_built() => self.fill_clipped(triangle),
            false => Progress::Done,
        }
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
        let steps = if self.brush.has_uvs() {
            Steps::Texture
        } else {
            Steps::Colors
        };
        let depths = || corners.map(|corner| corner.point.depth);
        let is_level = self.brush.is_general() && SmallTriangle::suits(&outline, depths(), steps);
        let (planes, mut has_planes) = (&mut self.wide.planes, false);
        while !rows.is_empty() {
            let spans = outline.next_spans(&mut rows, &self.canvas.region, self.spans);
            if spans.is_empty() {
                continue;
            }
            if !core::mem::replace(&mut has_planes, true) {
                match is_level {
                    true => planes.set_level(&outline, corners, active),
                    false
                        if self.fill.takes_level_planes
                            && hides_perspective(&outline, depths(), self.brush.has_uvs()) =>
                    {
                        planes.set_affine(&outline, corners, active)
                    }
                    false => planes.set(
                        &outline,
                        corners,
                        (active, self.brush.longest_run()),
                        parallel,
                    ),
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

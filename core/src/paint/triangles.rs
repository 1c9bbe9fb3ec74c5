//! Fills a cluster's triangles.

use super::fill::Fill;
use super::samples::sample_rows_of;
use super::{Painter, Progress};
use crate::geometry::ScreenPoint;
use crate::inspect::{Event, Probe};
use crate::math::Direction;
use crate::raster::{
    COLUMN_BITS, Corner, Outline, Perspective, RawSpans, Scissor, ShortSamples, SmallTriangle,
    Spans, Steps, by_height, decal_lane, hides_perspective, varying,
};
use crate::shade::{Brush, Kernel, Levels, SmallCorners, Tint};
use crate::{FAST_PATHS, Feature};

/// What a small triangle covers.
enum Cover<'a> {
    Pixels(RawSpans<'a>),
    Samples(ShortSamples<'a>),
}

#[inline(always)]
pub(super) fn note_pixels(probe: Probe<'_>, spans: &Spans<'_>, scissor: &Scissor<'_>) {
    if probe.is_on() {
        spans
            .lines(scissor)
            .for_each(|(y, _, shown)| probe.note(Event::Pixels(y, shown)));
    }
}

impl Painter<'_> {
    /// `SAMPLED` tells whether the canvas has four samples for each pixel. Then it has depths too.
    #[inline(always)]
    pub(super) fn fill<K: Kernel, const SAMPLED: bool>(
        &mut self,
        triangle: usize,
        indices: &[u8; 3],
    ) -> Progress {
        // One after the other, so that the stack never holds both.
        let progress = match SAMPLED {
            true => self.fill_small_by_samples::<K>(triangle, indices),
            false => self.fill_small_by_pixels::<K>(triangle, indices),
        };
        progress.unwrap_or_else(|| self.fill_any(triangle, indices))
    }

    #[inline(never)]
    fn fill_small_by_pixels<K: Kernel>(
        &mut self,
        triangle: usize,
        indices: &[u8; 3],
    ) -> Option<Progress> {
        self.fill_small::<K, false>(triangle, indices)
    }

    /// Fills a triangle, if it is small.
    #[inline(always)]
    pub(super) fn fill_small<K: Kernel, const SAMPLED: bool>(
        &mut self,
        triangle: usize,
        indices: &[u8; 3],
    ) -> Option<Progress> {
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
        if !SmallTriangle::suits(&outline, depths, steps) || SAMPLED && !outline.has_short_samples()
        {
            return None;
        }
        let (rows, progress) = match SAMPLED {
            true => sample_rows_of(&outline, &self.canvas),
            false => self.rows_of(&outline),
        };
        if rows.is_empty() {
            return Some(progress);
        }
        let (origin, cover) = if SAMPLED {
            let columns = outline.sample_columns();
            let mut samples = outline.short_samples(columns.start, rows, self.spans);
            if FAST_PATHS && self.is_between_sides {
                self.wide.touched.add(columns);
            } else {
                samples.cut_to(&self.to_come);
                self.wide.touched.add_within(columns, &self.to_come);
            }
            (samples.origin, Cover::Samples(samples))
        } else {
            let mut spans = outline.short_spans(rows, self.spans);
            if !(FAST_PATHS && self.is_between_sides) {
                spans = spans.cut_to(&self.to_come);
            }
            if matches!(spans.rows, [[first, end]] if *first >> COLUMN_BITS >= *end >> COLUMN_BITS)
            {
                return Some(progress);
            }
            (spans.origin, Cover::Pixels(spans))
        };
        let small = match K::TINT {
            Tint::Ramp => SmallTriangle::new::<true>(&outline, origin),
            _ => SmallTriangle::new::<false>(&outline, origin),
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
        // Of copies the compiler knows that setting the job leaves them alone.
        let copies = corners.colors.map(|levels| *levels);
        if SAMPLED {
            corners.colors = copies.each_ref();
        }
        if !self.job.set::<K>(&self.brush, &small, &corners) {
            return None;
        }
        match cover {
            Cover::Pixels(spans) => {
                (self.job).shade::<K>(&mut self.canvas, &spans, &self.brush.lighting);
                if self.probe.is_on() {
                    note_pixels(self.probe, &spans.in_columns(&self.to_come), &Scissor::OPEN);
                }
            }
            Cover::Samples(samples) => {
                let inputs = (&self.brush, &small, &corners);
                (self.job).shade_samples::<K>(&mut self.canvas, &samples, inputs);
                if self.probe.is_on() {
                    samples.each_pixel(|[x, y]| self.probe.note(Event::Pixels(y, x..x + 1)));
                }
            }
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
                self.fill_unscissored()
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
                progress = progress.min(self.fill_unscissored());
            }
        }
        progress
    }

    /// Fills the corners that are set, on any canvas.
    #[inline(always)]
    fn fill_unscissored(&mut self) -> Progress {
        match self.canvas.is_multisampled() {
            true => self.fill_samples(),
            false => self.fill_corners(None),
        }
    }

    /// Fills the corners that are set, within the window or the columns that `by_row` gives.
    #[inline(never)]
    pub(super) fn fill_corners(&mut self, by_row: Option<&dyn Fn(i32) -> [i32; 2]>) -> Progress {
        let columns = [self.to_come.left.into(), self.to_come.right.into()];
        let scissor = &Scissor { columns, by_row };
        let triangle = &Sorted::new(&self.wide.corners);
        let outline = &triangle.outline;
        if outline.area == 0 {
            return Progress::Done;
        }
        let ((mut rows, progress), solid) = (self.rows_of(outline), triangle.solid());
        let parallel = self.projector.is_parallel();
        let (planes, mut has_planes) = (&mut self.wide.planes, false);
        while !rows.is_empty() {
            let spans = outline.next_spans(&mut rows, &self.canvas.region, self.spans);
            if spans.is_empty() {
                continue;
            }
            if !core::mem::replace(&mut has_planes, true) {
                triangle.set_planes(planes, (&self.brush, &self.fill), parallel);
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

/// A triangle of any size, with its corners from the top down.
pub(super) struct Sorted<'a> {
    pub corners: [&'a Corner; 3],
    pub outline: Outline,
}

impl<'a> Sorted<'a> {
    #[inline(always)]
    pub fn new(corners: &'a [Corner; 3]) -> Self {
        let corner = |index: u8| &corners[usize::from(index)];
        let corners = by_height([0, 1, 2], |index| corner(index).point.y).map(corner);
        let outline = Outline::new(corners.map(|corner| &corner.point));
        Self { corners, outline }
    }

    /// Its colour, if it has only one.
    #[inline(always)]
    pub fn solid(&self) -> Levels {
        let color = &self.corners[0].varyings[varying::COLOR..];
        Levels([0, 1, 2].map(|i| (color[i] >> 8) as u16))
    }

    /// Sets the cheapest `planes` that are exact enough for it.
    #[inline(always)]
    pub fn set_planes(
        &self,
        planes: &mut Perspective,
        (brush, fill): (&Brush<'_>, &Fill),
        parallel: bool,
    ) {
        let (outline, corners, active) = (&self.outline, self.corners, &brush.varyings);
        let steps = if brush.has_uvs() {
            Steps::Texture
        } else {
            Steps::Colors
        };
        let depths = || corners.map(|corner| corner.point.depth);
        if brush.is_general() && SmallTriangle::suits(outline, depths(), steps) {
            planes.set_level(outline, corners, active);
        } else if fill.takes_level_planes && hides_perspective(outline, depths(), brush.has_uvs()) {
            planes.set_affine(outline, corners, active);
        } else {
            planes.set(outline, corners, (active, brush.longest_run()), parallel);
        }
        planes.depth = decal_lane(planes.depth, brush.material.decal_layer);
    }
}

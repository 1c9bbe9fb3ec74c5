//! Draws a cluster's lines and points, and the edges or corners of its triangles.

use super::schedule::Schedule;
use super::{Painter, Progress};
use crate::format::{DrawMode, MAX_CLUSTER_PRIMITIVES, NO_NEIGHBOR, Primitive};
use crate::geometry::{Outcode, Region, SUBPIXELS, ScreenPoint, clip_line};
use crate::raster::{
    Course, LINE_MARGIN, Line, MAX_DECAL_LEAD, Plane, Run, SMOOTH_LINE_MARGIN, Stepped,
};
use crate::shade::{
    Brush, Fragments, Rgba, Technique, general_run, line_run, solid_color, solid_line,
};
use crate::target::Canvas;

/// A bit for each primitive of a cluster that this band has drawn. [`NO_NEIGHBOR`] never is.
#[derive(Default)]
struct Drawn([u8; MAX_CLUSTER_PRIMITIVES / 8]);

impl Drawn {
    fn has(&self, primitive: u8) -> bool {
        let byte = self.0.get(usize::from(primitive / 8));
        byte.is_some_and(|byte| byte >> (primitive % 8) & 1 != 0)
    }

    fn add(&mut self, primitive: usize) {
        self.0[primitive / 8] |= 1 << (primitive % 8);
    }
}

impl Painter<'_> {
    /// Draws the primitives that are due as lines or points, with `SMOOTH` edges or not.
    #[inline(never)]
    pub(super) fn stroke_due<const SMOOTH: bool>(&mut self, schedule: &mut Schedule) {
        let drawn = &mut Drawn::default();
        self.draw_due(schedule, |painter, primitive, _| {
            painter.stroke::<SMOOTH>(primitive, drawn)
        });
    }

    /// Draws a primitive, but for the edges of those that are `drawn`.
    #[inline(never)]
    fn stroke<const SMOOTH: bool>(&mut self, primitive: usize, drawn: &mut Drawn) -> Progress {
        let indices @ [a, b, c] = self.streams.indices[primitive];
        let is_projected = self.make_ready(indices);
        let is_triangle = self.mesh.primitive == Primitive::Triangles;
        if is_triangle && !is_projected {
            let area = self.clip(indices);
            if !self.facing.keeps(area) {
                return Progress::Done;
            }
        }
        let color = solid_color(&self.face_levels(primitive));
        let neighbors = self
            .streams
            .neighbors
            .get(primitive)
            .unwrap_or(&[NO_NEIGHBOR; 3]);
        let as_points = self.brush.material.draw == DrawMode::Points;
        let count = if is_triangle {
            3
        } else {
            1 + usize::from(as_points)
        };
        for (ends, &neighbor) in [[a, b], [b, c], [c, a]]
            .into_iter()
            .zip(neighbors)
            .take(count)
        {
            if as_points || !drawn.has(neighbor) {
                let ends = if as_points { [ends[0]; 2] } else { ends };
                self.draw_any_line::<SMOOTH>(primitive, ends, color);
            }
        }
        drawn.add(primitive);
        match is_projected {
            true => progress(
                indices.map(|index| &self.vertices.get(index).point),
                &self.canvas.region,
                line_margin(SMOOTH),
            ),
            false => Progress::Continues,
        }
    }

    /// `color` is that of the primitive, if it is solid.
    ///
    /// Its steps are calls one after the other, so that the stack never holds two of them.
    #[inline(always)]
    fn draw_any_line<const SMOOTH: bool>(&mut self, primitive: usize, [a, b]: [u8; 2], color: u16) {
        let outcodes = self.vertices.get(a).outcode | self.vertices.get(b).outcode;
        let is_projected = !outcodes.has(Outcode::UNPROJECTED);
        let is_solid = self.brush.technique == Technique::Solid;
        if is_projected && is_solid && !SMOOTH {
            let ends = [&self.vertices.get(a).point, &self.vertices.get(b).point];
            return solid_line(&mut self.canvas, ends, color);
        }
        self.set_corners(primitive, [a, b, b]);
        if !is_projected && !self.clip_ends([a, b]) {
            return;
        }
        let [start, end, _] = &self.wide.corners;
        match is_solid {
            _ if SMOOTH => self.draw_smooth_line(color),
            true => solid_line(&mut self.canvas, [&start.point, &end.point], color),
            false => self.shade_line(),
        }
    }

    /// Clips the line between the first two corners, and tells whether any of it is left.
    #[inline(never)]
    fn clip_ends(&mut self, [a, b]: [u8; 2]) -> bool {
        let points = [self.clip_point(a), self.clip_point(b)];
        let Some([start, end]) = clip_line(self.projector, &self.cuts, &points) else {
            return false;
        };
        self.wide.whole = self.wide.corners;
        self.set_clipped_corner(0, start);
        self.set_clipped_corner(1, end);
        true
    }

    /// Draws the line between the first two corners, whose colour changes along it.
    #[inline(never)]
    fn shade_line(&mut self) {
        let [start, end, _] = &self.wide.corners;
        let points = [&start.point, &end.point];
        let (canvas, brush) = (&mut self.canvas, &self.brush);
        let mut line = Line::new(points, &canvas.region);
        let depth = line_depth::<false>(&line.course, points, brush);
        let run = &mut Run {
            start: start.varyings,
            ..Run::default()
        };
        while !line.course.steps.is_empty() {
            line.course.next_run(
                [start, end],
                &brush.varyings,
                self.projector.is_parallel(),
                run,
            );
            match brush.technique {
                Technique::Gouraud => line_run(canvas, &mut line, &depth, run),
                _ => general_line_run(canvas, brush, (&mut line, &depth), run),
            }
        }
    }
}

/// The depth lane of a line, over the number of the step as x.
#[inline(always)]
pub(super) fn line_depth<const SMOOTH: bool>(
    course: &Course,
    ends: [&ScreenPoint; 2],
    brush: &Brush<'_>,
) -> Plane {
    // A line has no slope across it to go by, and strays as far as its margin.
    let lead = (i32::from(brush.material.decal_layer) * 4 * line_margin(SMOOTH))
        .min(MAX_DECAL_LEAD as i32);
    course.depth(ends).plus(lead << 16)
}

/// How far from a line the centre of one of its pixels can be, in subpixels.
pub(super) const fn line_margin(is_smooth: bool) -> i32 {
    if is_smooth {
        SMOOTH_LINE_MARGIN
    } else {
        LINE_MARGIN
    }
}

/// Passes a run of a line through the general loop, a pixel at a time. It uses `run` up.
#[inline(never)]
fn general_line_run(
    canvas: &mut Canvas<'_>,
    brush: &Brush<'_>,
    (line, depth): (&mut Line, &Plane),
    run: &mut Run,
) {
    let count = core::mem::replace(&mut run.count, 1);
    for step in (run.pixel[0]..).take(count) {
        let fragments = Fragments {
            run,
            shown: 1,
            first: line.advance(),
            depth: Stepped {
                next: [depth.value([step, 0])],
                step: [0],
            },
            footprint: &|| [[run.step[0], run.step[1]]; 2],
        };
        general_run(canvas, brush, &fragments, &mut [Rgba::default()]);
        (brush.varyings).each(|i| run.start[i] = run.start[i].wrapping_add(run.step[i]));
    }
}

#[inline(always)]
fn progress([a, b, c]: [&ScreenPoint; 3], band: &Region, margin: i32) -> Progress {
    let bottom = a.xy()[1].max(b.xy()[1]).max(c.xy()[1]);
    match bottom < i32::from(band.bottom) * SUBPIXELS - margin {
        true => Progress::Done,
        false => Progress::Continues,
    }
}

//! Draws a cluster's lines and points, and the edges or corners of its triangles.

use super::schedule::Schedule;
use super::{Painter, Progress};
use crate::format::{DrawMode, MAX_CLUSTER_PRIMITIVES, NO_NEIGHBOR, Primitive};
use crate::geometry::{Outcode, clip_line, first_pixel};
use crate::raster::{Line, MAX_DECAL_LEAD, Run, Stepped};
use crate::shade::{Fragments, Technique, general_run, line_run, solid_color, solid_line};

impl Painter<'_> {
    /// Draws the primitives that are due as lines or points.
    #[inline(never)]
    pub(super) fn stroke_due(&mut self, schedule: &mut Schedule) {
        // With room for `NO_NEIGHBOR`, which is never drawn.
        let mut drawn = [0u32; 2 * MAX_CLUSTER_PRIMITIVES / 32];
        let as_points = self.brush.material.draw == DrawMode::Points;
        let is_triangle = self.mesh.primitive == Primitive::Triangles;
        self.draw_due(schedule, |painter, primitive, &[a, b, c]| {
            let is_projected = painter.make_ready([a, b, c]);
            if !is_projected && is_triangle {
                let area = painter.clip([a, b, c]);
                if !painter.facing.keeps(area) {
                    return Progress::Done;
                }
            }
            let color = solid_color(painter.face_levels(primitive));
            let neighbors = painter.streams.neighbors.get(primitive);
            let is_short_way = is_projected && painter.brush.technique == Technique::Solid;
            let mut stroke = |ends: [u8; 2]| match is_short_way {
                true => painter.draw_solid_line(ends[0], ends[1], color),
                false => painter.draw_any_line(primitive, ends, color),
            };
            if as_points {
                let corners = if is_triangle { &[a, b, c][..] } else { &[a, b] };
                corners.iter().for_each(|&corner| stroke([corner; 2]));
            } else if is_triangle {
                let neighbors = neighbors.unwrap_or(&[NO_NEIGHBOR; 3]);
                let mut edge = |ends, neighbor: u8| {
                    if drawn[usize::from(neighbor / 32)] >> (neighbor % 32) & 1 == 0 {
                        stroke(ends);
                    }
                };
                edge([a, b], neighbors[0]);
                edge([b, c], neighbors[1]);
                edge([c, a], neighbors[2]);
                drawn[primitive / 32 % 4] |= 1 << (primitive % 32);
            } else {
                stroke([a, b]);
            }
            let y = |index| i32::from(painter.vertices.get(index).point.y);
            let end = first_pixel(y(a).max(y(b)).max(y(c)) + painter.margin);
            Progress::of(
                if is_projected { end } else { i32::MAX },
                &painter.canvas.region,
            )
        });
    }

    #[inline(never)]
    fn draw_solid_line(&mut self, a: u8, b: u8, color: u16) {
        let ends = [&self.vertices.get(a).point, &self.vertices.get(b).point];
        let line = match Line::is_short_and_between_sides(ends, &self.canvas.region) {
            true => Line::uncut(ends, &self.canvas.region),
            false => Line::within(ends, &self.canvas.region),
        };
        solid_line(&mut self.canvas, line, ends, color);
    }

    /// `color` is that of the primitive, if it is solid.
    #[inline(never)]
    fn draw_any_line(&mut self, primitive: usize, [a, b]: [u8; 2], color: u16) {
        let outcodes = self.vertices.get(a).outcode | self.vertices.get(b).outcode;
        let is_projected = !outcodes.has(Outcode::UNPROJECTED);
        self.set_corners(primitive, [a, b, b]);
        if !is_projected {
            let points = [a, b].map(|index| self.clip_point(index));
            let Some([start, end]) = clip_line(self.projector, &self.cuts, &points) else {
                return;
            };
            self.wide.whole = self.wide.corners;
            self.set_clipped_corner(0, start);
            self.set_clipped_corner(1, end);
        }
        let ends = [&self.wide.corners[0], &self.wide.corners[1]];
        let points = ends.map(|end| &end.point);
        let line = Line::within(points, &self.canvas.region);
        let (canvas, brush) = (&mut self.canvas, &self.brush);
        if brush.technique == Technique::Solid {
            return solid_line(canvas, line, points, color);
        }
        let mut depth = line.depth(points);
        // A line has no slope across it to go by, and strays up to a pixel.
        depth = depth
            .plus((i32::from(brush.material.decal_layer) * 64).min(MAX_DECAL_LEAD as i32) << 16);
        let mut shade = |line: &mut Line, run: &Run| {
            if brush.technique == Technique::Gouraud {
                return line_run(canvas, line, &depth, run);
            }
            let mut pixel = Run {
                count: 1,
                shown: [0, 1],
                ..*run
            };
            let footprint = || [[run.step[0], run.step[1]]; 2];
            for step in (run.pixel[0]..).take(run.count) {
                let fragments = Fragments {
                    run: &pixel,
                    first: line.advance(),
                    depth: Stepped {
                        next: [depth.value([step, 0])],
                        step: [0],
                    },
                    footprint: &footprint,
                };
                general_run(canvas, brush, &fragments);
                (brush.varyings)
                    .each(|i| pixel.start[i] = pixel.start[i].wrapping_add(run.step[i]));
            }
        };
        let parallel = self.projector.is_parallel();
        line.for_each_run(ends, &brush.varyings, parallel, &mut shade);
    }
}

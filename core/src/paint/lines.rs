//! Draws a cluster's lines and points, and the edges or corners of its triangles.

use super::Painter;
use crate::format::{DrawMode, MAX_CLUSTER_PRIMITIVES, NO_NEIGHBOR};
use crate::geometry::{Outcode, ScreenPoint, Window, clip_line};
use crate::raster::{LINE_MARGIN, Line, Plane, Run, Stepped};
use crate::shade::{Fragments, Levels, Technique, general_run, line_run, solid_line};
use core::ops::Range;

impl Painter<'_> {
    pub(super) fn draw_lines(&mut self, some: Range<usize>) {
        for (primitive, &[a, b, _]) in some.clone().zip(&self.streams.indices[some]) {
            let levels = self.face_levels(primitive);
            if self.brush.material.draw == DrawMode::Points {
                self.draw_line(primitive, [a, a], levels);
                self.draw_line(primitive, [b, b], levels);
            } else {
                self.draw_line(primitive, [a, b], levels);
            }
        }
    }

    #[inline(never)]
    pub(super) fn outline_triangles(&mut self, some: Range<usize>) {
        let mut drawn = [0u32; MAX_CLUSTER_PRIMITIVES / 32];
        for (triangle, &[a, b, c]) in some.clone().zip(&self.streams.indices[some]) {
            if !self.shows([a, b, c]) {
                continue;
            }
            let levels = self.face_levels(triangle);
            let neighbors = self.streams.neighbors.get(triangle);
            let neighbors = neighbors.unwrap_or(&[NO_NEIGHBOR; 3]);
            for (ends, &neighbor) in [[a, b], [b, c], [c, a]].into_iter().zip(neighbors) {
                let bits = drawn.get(usize::from(neighbor / 32)).unwrap_or(&0);
                if self.brush.material.draw == DrawMode::Points {
                    self.draw_line(triangle, [ends[0]; 2], levels);
                } else if bits >> (neighbor % 32) & 1 == 0 {
                    self.draw_line(triangle, ends, levels);
                }
            }
            drawn[triangle / 32] |= 1 << (triangle % 32);
        }
    }

    /// Whether a triangle reaches the band and faces a way that is drawn.
    #[inline(always)]
    pub(super) fn shows(&mut self, indices: [u8; 3]) -> bool {
        let [a, b, c] = indices.map(|index| self.vertices.get(index));
        if (a.outcode & b.outcode & c.outcode).has(Outcode::OUTSIDE) {
            return false;
        }
        let area = match (a.outcode | b.outcode | c.outcode).has(Outcode::UNPROJECTED) {
            true => self.clip(indices),
            false => ScreenPoint::area([&a.point, &b.point, &c.point]),
        };
        // Edge on, a triangle has no inside, but it still has edges.
        self.is_drawn(area) || self.drawn_windings == [true; 2]
    }

    /// `levels` is the colour of the primitive, if that is solid.
    #[inline(never)]
    fn draw_line(&mut self, primitive: usize, ends: [u8; 2], levels: Levels) {
        let [a, b] = ends.map(|index| self.vertices.get(index));
        if (a.outcode & b.outcode).has(Outcode::OUTSIDE) {
            return;
        }
        let is_projected = !(a.outcode | b.outcode).has(Outcode::UNPROJECTED);
        if !is_projected || self.brush.technique != Technique::Solid {
            return self.draw_any_line(primitive, ends, levels, is_projected);
        }
        let points = [&a.point, &b.point];
        let inner = Window::new(&self.canvas.region, -LINE_MARGIN);
        let is_inside = points.iter().all(|point| inner.contains(point.xy()));
        let line = Line::new(points, &self.canvas.region, is_inside);
        let depth = match self.canvas.has_depth() {
            true => line.depth(points),
            false => Plane::default(),
        };
        solid_line(&mut self.canvas, line, &depth, levels);
    }

    #[inline(never)]
    fn draw_any_line(
        &mut self,
        primitive: usize,
        [a, b]: [u8; 2],
        levels: Levels,
        is_projected: bool,
    ) {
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
        let line = Line::new(points, &self.canvas.region, false);
        let depth = line.depth(points);
        let (canvas, brush) = (&mut self.canvas, &self.brush);
        if brush.technique == Technique::Solid {
            return solid_line(canvas, line, &depth, levels);
        }
        let mut shade = |line: &mut Line, run: &Run| {
            if brush.technique == Technique::Gouraud {
                return line_run(canvas, line, &depth, run);
            }
            let mut pixel = Run { count: 1, ..*run };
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

//! Draws a cluster's lines and points, and the edges or corners of its triangles.

use super::schedule::Schedule;
use super::{Painter, Progress};
use crate::format::{DrawMode, NO_NEIGHBOR, Primitive, Shading};
use crate::geometry::{CoarseRow, Outcode, Region, SUBPIXELS, ScreenPoint, clip_line};
use crate::math::keep_rolled;
use crate::raster::{LINE_MARGIN, Line, MAX_DECAL_LEAD, Run, Stepped};
use crate::shade::{
    Fragments, Rgba, Technique, general_run, line_run, solid_color, solid_edges, solid_line,
};
use bytemuck::{cast, cast_slice};

/// For each primitive of a cluster, whether this band has drawn it. [`NO_NEIGHBOR`] never is.
type Drawn = [bool; 1 << u8::BITS];

impl Painter<'_> {
    /// Draws the primitives that are due as lines or points.
    #[inline(never)]
    pub(super) fn stroke_due(&mut self, schedule: &mut Schedule) {
        let is_plain_wireframe = (self.brush.technique, self.brush.shading)
            == (Technique::Solid, Shading::Unlit)
            && self.is_between_sides
            && !self.canvas.has_depth()
            && self.brush.material.draw == DrawMode::Wireframe
            && !self.streams.neighbors.is_empty();
        if is_plain_wireframe {
            return self.stroke_plain_wireframe(schedule);
        }
        let drawn = &mut [false; 1 << u8::BITS];
        self.draw_due(schedule, |painter, primitive, _| {
            painter.stroke(primitive, drawn)
        });
    }

    /// Lists edges and draws them by turns, so that each of the two loops has few values to hold.
    #[inline(always)]
    fn stroke_plain_wireframe(&mut self, schedule: &mut Schedule) {
        if !self.are_all_placed {
            self.place_due(schedule);
        }
        let (color, mut left) = (solid_color(&self.brush.unlit), self.streams.indices.len());
        while left > 0 {
            let count;
            (count, left) = self.list_edges(schedule, left);
            solid_edges(&mut self.canvas, cast_slice(&self.spans[..count]), color);
        }
    }

    #[inline(never)]
    fn place_due(&mut self, schedule: &mut Schedule) {
        self.draw_due(schedule, |painter, _, &indices| {
            // Between the sides, all vertices are projected.
            painter.make_ready(indices);
            Progress::Continues
        });
    }

    /// Lists the edges of those of the first `left` triangles that are due, in the room for spans.
    /// Tells how many it listed, and how many triangles are left for lack of room.
    ///
    /// It goes backward, so that an earlier neighbour is still marked as due if this band draws
    /// it, and with it the edge that they share.
    #[inline(never)]
    fn list_edges(&mut self, schedule: &mut Schedule, left: usize) -> (usize, usize) {
        let (last_row, lowest) = (self.coarse_band[1], last_finished_y(&self.canvas.region));
        let (vertices, room) = (&*self.vertices, &mut *self.spans);
        let triangles = self.streams.indices[..left]
            .iter()
            .zip(&self.streams.neighbors[..left]);
        let (mut dues, mut count) = (&mut schedule.due[..left], 0);
        for (indices, neighbors) in triangles.rev() {
            keep_rolled();
            let [earlier @ .., due] = dues else { break };
            if *due <= last_row {
                if count > room.len() - 3 {
                    return (count, earlier.len() + 1);
                }
                // The word that holds x and y.
                let place = |i: usize| cast::<_, [u32; 2]>(vertices.get(indices[i]).point)[0];
                let [a, b, c] = [place(0), place(1), place(2)];
                let y = |place| i32::from(cast::<u32, [i16; 2]>(place)[1]);
                if (lowest - y(a)) | (lowest - y(b)) | (lowest - y(c)) >= 0 {
                    *due = CoarseRow::NEVER;
                    schedule.pending -= 1;
                }
                let mut list = |side: usize, ends: [u32; 2]| {
                    let due = earlier.get(usize::from(neighbors[side]));
                    if due.is_none_or(|&due| due > last_row) {
                        room[count] = ends;
                        count += 1;
                    }
                };
                list(0, [a, b]);
                list(1, [b, c]);
                list(2, [c, a]);
            }
            dues = earlier;
        }
        (count, 0)
    }

    /// Draws a primitive, but for the edges of those that are `drawn`.
    #[inline(never)]
    fn stroke(&mut self, primitive: usize, drawn: &mut Drawn) -> Progress {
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
            if as_points {
                self.draw_any_line(primitive, [ends[0]; 2], color);
            } else if !drawn[usize::from(neighbor)] {
                self.draw_any_line(primitive, ends, color);
            }
        }
        drawn[primitive] = true;
        match is_projected {
            true => progress(
                indices.map(|index| &self.vertices.get(index).point),
                &self.canvas.region,
            ),
            false => Progress::Continues,
        }
    }

    /// `color` is that of the primitive, if it is solid.
    #[inline(never)]
    fn draw_any_line(&mut self, primitive: usize, [a, b]: [u8; 2], color: u16) {
        let outcodes = self.vertices.get(a).outcode | self.vertices.get(b).outcode;
        let is_projected = !outcodes.has(Outcode::UNPROJECTED);
        if is_projected && self.brush.technique == Technique::Solid {
            let ends = [&self.vertices.get(a).point, &self.vertices.get(b).point];
            return solid_line(&mut self.canvas, ends, color);
        }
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
        let (canvas, brush) = (&mut self.canvas, &self.brush);
        if brush.technique == Technique::Solid {
            return solid_line(canvas, points, color);
        }
        let line = Line::new(points, &canvas.region);
        let mut depth = line.depth(points);
        // A line has no slope across it to go by, and strays up to a pixel.
        depth = depth
            .plus((i32::from(brush.material.decal_layer) * 64).min(MAX_DECAL_LEAD as i32) << 16);
        let mut shade = |line: &mut Line, run: &Run| {
            if brush.technique == Technique::Gouraud {
                return line_run(canvas, line, &depth, run);
            }
            let mut pixel = Run { count: 1, ..*run };
            let footprint = || [[run.step[0], run.step[1]]; 2];
            for step in (run.pixel[0]..).take(run.count) {
                let fragments = Fragments {
                    run: &pixel,
                    shown: 1,
                    first: line.advance(),
                    depth: Stepped {
                        next: [depth.value([step, 0])],
                        step: [0],
                    },
                    footprint: &footprint,
                };
                general_run(canvas, brush, &fragments, &mut [Rgba::default()]);
                (brush.varyings)
                    .each(|i| pixel.start[i] = pixel.start[i].wrapping_add(run.step[i]));
            }
        };
        let parallel = self.projector.is_parallel();
        line.for_each_run(ends, &brush.varyings, parallel, &mut shade);
    }
}

#[inline(always)]
fn progress([a, b, c]: [&ScreenPoint; 3], band: &Region) -> Progress {
    let bottom = a.xy()[1].max(b.xy()[1]).max(c.xy()[1]);
    match bottom <= last_finished_y(band) {
        true => Progress::Done,
        false => Progress::Continues,
    }
}

/// The lowest that a line can end and have no pixel below the band, in subpixels.
#[inline(always)]
fn last_finished_y(band: &Region) -> i32 {
    i32::from(band.bottom) * SUBPIXELS - LINE_MARGIN - 1
}

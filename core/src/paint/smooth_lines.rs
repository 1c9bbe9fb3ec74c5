//! Draws a line with smooth edges: on a layer of lines, or on a canvas with samples.

use super::Painter;
use super::lines::line_depth;
use crate::Feature;
use crate::format::Blend;
use crate::raster::{MAX_RUN, Run, Samples, SmoothLine, Stepped};
use crate::shade::{Fragments, Rgba, general_colors, line_colors, put_color};

impl Painter<'_> {
    /// Draws the line between the first two corners. `solid` is its colour, if it has only one.
    #[inline(never)]
    pub(super) fn draw_smooth_line(&mut self, solid: u16) {
        let [start, end, _] = &self.wide.corners;
        let (points, brush) = ([&start.point, &end.point], &self.brush);
        let window = self.to_come.within(&self.canvas.region);
        let mut line = SmoothLine::new(points, &window);
        if line.course.steps.is_empty() {
            return;
        }
        let [from, to] = points.map(|point| point.xy()[0] >> 4);
        (self.wide.touched).add_within(from.min(to) - 1..from.max(to) + 3, &window);
        let (depth, blend) = (
            line_depth::<true>(&line.course, points, brush),
            brush.material.blend,
        );
        let (run, mut room) = (&mut Run::default(), [Rgba::default(); MAX_RUN]);
        run.start = start.varyings;
        while !line.course.steps.is_empty() {
            let is_parallel = self.projector.is_parallel();
            (line.course).next_run([start, end], &brush.varyings, is_parallel, run);
            let (colors, mut shown) = (&mut room[..run.count], u32::MAX);
            let mut depths = Stepped {
                next: [depth.value(run.pixel)],
                step: [depth.dx],
            };
            if brush.is_general() {
                let fragments = &Fragments {
                    run,
                    shown,
                    first: 0,
                    depth: depths,
                    footprint: &|| [[run.step[0], run.step[1]]; 2],
                };
                shown = general_colors(brush, fragments, shown, colors);
            } else {
                line_colors(brush, run, solid, colors);
            }
            for (offset, &color) in colors.iter().enumerate() {
                let (step, [depth]) = (run.pixel[0] + offset as i32, depths.advance());
                let canvas = &mut self.canvas;
                if shown >> offset & 1 == 0 {
                    continue;
                }
                if canvas.is_multisampled() {
                    line.samples(step, |pixel, coverage| {
                        let depths = [depth; 4];
                        put_color(canvas, (pixel, &Samples { coverage, depths }), color, blend);
                    });
                } else if Feature::SmoothLines.is_built() {
                    let alpha = if blend == Blend::Opaque {
                        255
                    } else {
                        color.alpha()
                    };
                    line.shares(step, |pixel, share| {
                        let color = color.with_alpha((alpha * share + 128) >> 8);
                        canvas.add_line_pixel(canvas.index(pixel), color, depth);
                    });
                }
            }
        }
    }
}

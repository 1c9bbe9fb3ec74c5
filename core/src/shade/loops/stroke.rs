//! Draws lines. Pixels above or below the band fall off its buffers.

use super::wide::run_ramp;
use crate::geometry::ScreenPoint;
use crate::math::{keep_rolled, mostly};
use crate::raster::{Line, LineEnd, MAX_RUN, Plane, Run, ShortLines, Stepped, varying};
use crate::shade::ramp;
use crate::target::{Canvas, passes_depth};

/// Draws the next `count` pixels of a line, whose depth and colour lanes are `lanes`.
#[inline(always)]
fn trace(
    canvas: &mut Canvas<'_>,
    line: &mut Line,
    count: usize,
    mut lanes: Stepped<2>,
    pixel: impl Fn(i32) -> u16,
) {
    let (pixels, depths) = (&mut *canvas.rgb565, &mut *canvas.depths);
    // A copy, which stays in registers.
    let mut stepper = line.clone();
    for _ in 0..count {
        let (index, [depth, color]) = (stepper.advance(), lanes.advance());
        if let Some(slot) = pixels.get_mut(index)
            && (depths.get_mut(index)).is_none_or(|stored| passes_depth(stored, depth))
        {
            *slot = pixel(color);
        }
        keep_rolled();
    }
    *line = stepper;
}

/// Draws a line of one colour.
#[inline(never)]
pub(crate) fn solid_line(canvas: &mut Canvas<'_>, ends: [&ScreenPoint; 2], color: u16) {
    let mut line = Line::new(ends, &canvas.region);
    let (count, depth) = (line.course.steps.len(), line.course.depth(ends));
    let lanes = Stepped {
        next: [depth.value([line.course.steps.start, 0]), 0],
        step: [depth.dx, 0],
    };
    trace(canvas, &mut line, count, lanes, |_| color);
}

type Edge = [LineEnd; 2];

/// Draws `edges` up to the first that is not short, and gives those that are left. It calls
/// nothing, which leaves it all the registers.
#[inline(never)]
fn short_edges<'e>(canvas: &mut Canvas<'_>, edges: &'e [Edge], color: u16) -> &'e [Edge] {
    let (top, width) = (canvas.region.top, canvas.width() as i16);
    let mut lines = ShortLines::new(canvas.rgb565, top, width, color);
    let mut rest = edges;
    while let [ends, others @ ..] = rest
        && mostly(lines.draw(*ends))
    {
        rest = others;
    }
    rest
}

/// Draws `edges` in one colour. They lie between the sides of a canvas with no depth.
#[inline(always)]
pub(crate) fn solid_edges(canvas: &mut Canvas<'_>, mut edges: &[Edge], color: u16) {
    while let [long, rest @ ..] = short_edges(canvas, edges, color) {
        solid_line(canvas, [&long[0].point(), &long[1].point()], color);
        edges = rest;
    }
}

/// Draws one run of a Gouraud-shaded line. It uses `run` up.
#[inline(never)]
pub(crate) fn line_run(canvas: &mut Canvas<'_>, line: &mut Line, depth: &Plane, run: &mut Run) {
    // Packed steps are rounded, so they start where the run does, not where the band cuts it.
    let skipped = run.pixel[0] % MAX_RUN as i32;
    for i in varying::COLOR..varying::COLOR + 3 {
        run.start[i] -= run.step[i] * skipped;
    }
    let (color, step) = run_ramp(run);
    let lanes = Stepped {
        next: [
            depth.value(run.pixel),
            color.wrapping_add(step.wrapping_mul(skipped)),
        ],
        step: [depth.dx, step],
    };
    trace(canvas, line, run.count, lanes, ramp::to_rgb565);
}

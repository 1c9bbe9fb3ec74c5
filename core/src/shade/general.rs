//! The loop for any material on any canvas.
//!
//! A run of pixels passes through one stage after another, so a choice is made once for each run
//! and not for each pixel, and features add code without multiplying it.

use super::{Brush, Levels, Rgba};
use crate::raster::{MAX_RUN, Perspective, Run, Spans, varying};
use crate::target::{Canvas, passes_depth};

/// The levels of white.
pub(super) const FULL: Levels = Levels([255 << 4; 3]);

/// Shades some rows of any triangle.
#[inline(never)]
pub(crate) fn general_spans(
    canvas: &mut Canvas<'_>,
    brush: &Brush<'_>,
    spans: &Spans<'_>,
    planes: &Perspective,
    _solid: Levels,
) {
    for (y, columns) in spans.lines() {
        planes.for_each_run(brush.varyings(), y, columns, |run| {
            let depth = [planes.depth.value(run.pixel), planes.depth.dx];
            let first = canvas.index(run.pixel);
            general_run(canvas, brush, first, run, depth, &|| planes.footprint(run));
        });
    }
}

/// Shades a run whose first pixel has the index `first`. `depth` is its depth lane and step.
#[inline(never)]
pub(crate) fn general_run(
    canvas: &mut Canvas<'_>,
    brush: &Brush<'_>,
    first: usize,
    run: &Run,
    depth: [i32; 2],
    footprint: &dyn Fn() -> [[i32; 2]; 2],
) {
    let shown = test_depth(canvas, first, run.count, depth);
    if shown == 0 {
        return;
    }
    let mut colors = [Rgba::default(); MAX_RUN];
    let colors = &mut colors[..run.count];
    interpolate_colors(run, colors);
    if let Some(sampler) = &brush.sampler {
        let level = match sampler.has_levels() {
            true => sampler.level_for(&footprint()),
            false => sampler.level(0),
        };
        let mut texels = [Rgba::default(); MAX_RUN];
        let uv = [&run.start, &run.step].map(|values| [values[0], values[1]]);
        sampler.sample(&level, uv, &mut texels[..run.count]);
        for (color, texel) in colors.iter_mut().zip(texels) {
            *color = color.times(texel);
        }
    }
    for (offset, &color) in colors.iter().enumerate() {
        if shown >> offset & 1 != 0 {
            canvas.set(first + offset, color);
        }
    }
}

/// Writes the depths that pass, and returns one bit for each that did.
fn test_depth(
    canvas: &mut Canvas<'_>,
    first: usize,
    count: usize,
    [mut lane, step]: [i32; 2],
) -> u32 {
    let Some(depths) = canvas.depths.get_mut(first..first + count) else {
        return u32::MAX;
    };
    let mut shown = 0;
    for (offset, depth) in depths.iter_mut().enumerate() {
        shown |= u32::from(passes_depth(depth, lane)) << offset;
        lane = lane.wrapping_add(step);
    }
    shown
}

fn interpolate_colors(run: &Run, colors: &mut [Rgba]) {
    let channels = |values: &[i32]| [0, 1, 2].map(|i| values[varying::COLOR.start + i]);
    let (mut values, steps) = (channels(&run.start), channels(&run.step));
    for color in colors {
        *color = Rgba::opaque(values.map(|value| (((value >> 11) + 1) >> 1).clamp(0, 255) as u32));
        for (value, step) in values.iter_mut().zip(steps) {
            *value = value.wrapping_add(step);
        }
    }
}

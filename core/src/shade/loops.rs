//! The RGB565 loops. Each is compiled once for each kernel.

use super::texture::{Rgb565Level, Sampler, UV_BITS};
use super::{Brush, Gouraud, Kernel, Lanes, Levels, Tint, ramp};
use crate::geometry::{Depth, ScreenPoint};
use crate::math::keep_rolled;
use crate::raster::{
    Line, MAX_LONG_RUN, MAX_RUN, Perspective, Plane, Run, Scissor, SmallTriangle, Spans, varying,
};
use crate::target::{Canvas, passes_depth};

/// Shades pixels that lie side by side. `depths` is empty if there is no depth buffer.
#[inline(always)]
fn paint<K: Kernel, const DEPTH: bool>(
    canvas: (&mut [u16], &mut [u16]),
    range: core::ops::Range<usize>,
    mut lanes: Lanes,
    step: &Lanes,
    level: &Rgb565Level<'_>,
) {
    let (pixels, depths) = canvas;
    if DEPTH {
        let (Some(pixels), Some(depths)) = (pixels.get_mut(range.clone()), depths.get_mut(range))
        else {
            return;
        };
        for (pixel, depth) in pixels.iter_mut().zip(depths) {
            if passes_depth(depth, lanes.depth) {
                *pixel = K::pixel(&lanes, level);
            }
            lanes = lanes.after(step, 1);
            keep_rolled();
        }
    } else if let Some(pixels) = pixels.get_mut(range) {
        for pixel in pixels {
            *pixel = K::pixel(&lanes, level);
            lanes = lanes.after(step, 1);
            keep_rolled();
        }
    }
}

/// The pixel for a solid colour.
#[inline(always)]
pub(crate) fn solid_color(levels: Levels) -> u16 {
    ramp::to_rgb565(ramp::of_levels(levels))
}

/// What a small triangle has at its corners. A kernel reads only what it needs.
pub(crate) struct SmallCorners<'a> {
    pub depths: [Depth; 3],
    pub colors: [&'a Levels; 3],
    /// In Q16.
    pub uvs: [[i32; 2]; 3],
}

/// Shades a small triangle.
#[inline(always)]
pub(crate) fn small_spans<K: Kernel>(
    canvas: &mut Canvas<'_>,
    brush: &Brush<'_>,
    spans: &Spans<'_>,
    triangle: &SmallTriangle,
    corners: &SmallCorners<'_>,
) {
    let color = match K::TINT {
        Tint::None => Plane::default(),
        Tint::Solid => Plane::default().plus(solid_color(*corners.colors[0]).into()),
        Tint::Ramp => small_ramp(triangle, &corners.colors),
    };
    let (mut level, mut u, mut v) = Default::default();
    if let (true, Some(sampler)) = (K::TEXTURED, &brush.sampler) {
        (level, u, v) = small_texture(triangle, sampler, &corners.uvs);
    }
    let depth = triangle.depth(corners.depths);
    let lanes = |part: fn(&Plane) -> i32| Lanes {
        depth: part(&depth),
        color: part(&color),
        u: part(&u),
        v: part(&v),
    };
    let planes = [lanes(|p| p.at), lanes(|p| p.dx), lanes(|p| p.dy)];
    match canvas.has_depth() {
        true => small_rows::<K, true>(canvas, spans, &planes, &level),
        false => small_rows::<K, false>(canvas, spans, &planes, &level),
    }
}

#[inline(always)]
fn small_ramp(triangle: &SmallTriangle, [a, b, c]: &[&Levels; 3]) -> Plane {
    let channel = |i: usize| {
        let plane = triangle.plane([a.0[i].into(), b.0[i].into(), c.0[i].into()]);
        plane.map(|part| part.wrapping_add(1 << 14) >> 15)
    };
    let (red, green, blue) = (channel(0), channel(1), channel(2));
    let packed = Plane {
        at: ramp::pack([red.at, green.at, blue.at]),
        dx: ramp::pack([red.dx, green.dx, blue.dx]),
        dy: ramp::pack([red.dy, green.dy, blue.dy]),
    };
    packed.plus(ramp::LIFT).moved_to(triangle.to_origin)
}

#[inline(always)]
fn small_texture<'a>(
    triangle: &SmallTriangle,
    sampler: &Sampler<'a>,
    [a, b, c]: &[[i32; 2]; 3],
) -> (Rgb565Level<'a>, Plane, Plane) {
    const EXTRA_BITS: u32 = 31 - UV_BITS;
    let plane = |i: usize| triangle.plane([a[i], b[i], c[i]]);
    let (u, v) = (plane(0), plane(1));
    let level = match sampler.has_levels() {
        true => {
            let [u, v] = [u, v].map(|plane| plane.map(|part| part >> EXTRA_BITS));
            sampler.rgb565_level(sampler.nearest_level(&[[u.dx, v.dx], [u.dy, v.dy]]))
        }
        false => sampler.rgb565_level(0),
    };
    let [width, height] = level.size_log2;
    // Shifted before they move to the band, so that what the shift drops is the same in any.
    let u = u.map(|part| part >> (EXTRA_BITS - width));
    (
        level,
        u.moved_to(triangle.to_origin),
        v.map(|part| part >> (EXTRA_BITS - height))
            .moved_to(triangle.to_origin),
    )
}

#[inline(never)]
fn small_rows<K: Kernel, const DEPTH: bool>(
    canvas: &mut Canvas<'_>,
    spans: &Spans<'_>,
    [origin, across, down]: &[Lanes; 3],
    level: &Rgb565Level<'_>,
) {
    let (mut row, stride) = (canvas.index(spans.origin), canvas.width());
    let (pixels, depths) = (&mut *canvas.rgb565, &mut *canvas.depths);
    // With one length for both, one check serves both.
    let depths = if DEPTH {
        &mut depths[..pixels.len()]
    } else {
        depths
    };
    let (mut lanes, across, down, level) = (*origin, &{ *across }, &{ *down }, &{ *level });
    for &[first, end] in spans.rows {
        let range = row.wrapping_add(first.into())..row.wrapping_add(end.into());
        let start = lanes.after(across, first.into());
        paint::<K, DEPTH>((pixels, depths), range, start, across, level);
        row = row.wrapping_add(stride);
        lanes = lanes.after(down, 1);
    }
}

/// The colour lane at the start of a run, and its step.
#[inline(always)]
fn run_ramp(run: &Run) -> (i32, i32) {
    let first = varying::COLOR;
    // Rounding can carry a value far from the eye out of its range.
    let start = |i: usize| (run.start[first + i] >> 8).clamp(0, ramp::FULL.0[i].into());
    let step = |i: usize| ((run.step[first + i] >> 7) + 1) >> 1;
    (
        ramp::pack([start(0), start(1), start(2)]).wrapping_add(ramp::LIFT),
        ramp::pack([step(0), step(1), step(2)]),
    )
}

/// Shades some rows of any triangle. `levels` is its colour, if that is solid.
#[inline(never)]
pub(crate) fn wide_spans<K: Kernel>(
    canvas: &mut Canvas<'_>,
    brush: &Brush<'_>,
    (spans, scissor): (&Spans<'_>, &Scissor<'_>),
    planes: &Perspective,
    levels: Levels,
) {
    let sampler = brush.sampler.as_ref().filter(|_| K::TEXTURED);
    let mut level = sampler
        .map(|sampler| sampler.rgb565_level(0))
        .unwrap_or_default();
    let mipmapped = sampler.filter(|sampler| sampler.has_levels());
    if K::TINT == Tint::Solid {
        let mut lanes = [Lanes::default(); 2];
        lanes[0].color = solid_color(levels).into();
        for (y, _, columns) in spans.lines(scissor) {
            let (pixel, count) = ([columns.start, y], columns.len());
            wide_run::<K>(canvas, &planes.depth, pixel, [0, count], lanes, &level);
        }
        return;
    }
    let longest = if K::TINT == Tint::Ramp {
        MAX_RUN
    } else {
        MAX_LONG_RUN
    };
    planes.for_each_run::<false>((&K::VARYINGS, longest), (spans, scissor), |run| {
        let [mut start, mut step] = [Lanes::default(); 2];
        if K::TINT == Tint::Ramp {
            (start.color, step.color) = run_ramp(run);
        }
        if let Some(sampler) = mipmapped {
            level = sampler.rgb565_level(sampler.nearest_level(&planes.footprint(run)));
        }
        let uv = run.values(varying::UV);
        [start.u, start.v] = level.in_texels(uv.next);
        [step.u, step.v] = level.in_texels(uv.step);
        wide_run::<K>(
            canvas,
            &planes.depth,
            run.pixel,
            run.shown,
            [start, step],
            &level,
        );
    });
}

#[inline(always)]
fn wide_run<K: Kernel>(
    canvas: &mut Canvas<'_>,
    depth: &Plane,
    pixel: [i32; 2],
    [skipped, end]: [usize; 2],
    [mut start, mut step]: [Lanes; 2],
    level: &Rgb565Level<'_>,
) {
    let first = canvas.index(pixel);
    let (range, has_depth) = (first + skipped..first + end, canvas.has_depth());
    let buffers = (&mut *canvas.rgb565, &mut *canvas.depths);
    if has_depth {
        (start.depth, step.depth) = (depth.value(pixel), depth.dx);
        paint::<K, true>(
            buffers,
            range,
            start.after(&step, skipped as i32),
            &step,
            level,
        );
    } else {
        paint::<K, false>(
            buffers,
            range,
            start.after(&step, skipped as i32),
            &step,
            level,
        );
    }
}

/// Draws the next `count` pixels of a line. Those above or below the band fall off its buffers.
#[inline(always)]
fn trace<K: Kernel>(
    canvas: &mut Canvas<'_>,
    line: &mut Line,
    count: usize,
    [mut lanes, step]: [Lanes; 2],
) {
    let (pixels, depths) = (&mut *canvas.rgb565, &mut *canvas.depths);
    for _ in 0..count {
        let index = line.advance();
        if let Some(pixel) = pixels.get_mut(index)
            && (depths.get_mut(index)).is_none_or(|depth| passes_depth(depth, lanes.depth))
        {
            *pixel = K::pixel(&lanes, &Rgb565Level::default());
        }
        lanes = lanes.after(&step, 1);
        keep_rolled();
    }
}

fn line_lanes(depth: &Plane, step: i32, (color, color_step): (i32, i32)) -> [Lanes; 2] {
    let lanes = |depth, color| Lanes {
        depth,
        color,
        ..Lanes::default()
    };
    [
        lanes(depth.value([step, 0]), color),
        lanes(depth.dx, color_step),
    ]
}

/// Draws a line of one colour between these ends.
#[inline(always)]
pub(crate) fn solid_line(
    canvas: &mut Canvas<'_>,
    mut line: Line,
    ends: [&ScreenPoint; 2],
    color: u16,
) {
    let count = line.steps.len();
    if canvas.has_depth() {
        let lanes = line_lanes(&line.depth(ends), line.steps.start, (color.into(), 0));
        return trace::<super::Solid>(canvas, &mut line, count, lanes);
    }
    let pixels = &mut *canvas.rgb565;
    for _ in 0..count {
        if let Some(pixel) = pixels.get_mut(line.advance()) {
            *pixel = color;
        }
        keep_rolled();
    }
}

/// Draws one run of a Gouraud-shaded line.
pub(crate) fn line_run(canvas: &mut Canvas<'_>, line: &mut Line, depth: &Plane, run: &Run) {
    // Packed steps are rounded, so they start where the run does, not where the band cuts it.
    let skipped = run.pixel[0] % MAX_RUN as i32;
    let mut whole = *run;
    for i in varying::COLOR..varying::COLOR + 3 {
        whole.start[i] -= run.step[i] * skipped;
    }
    let (color, step) = run_ramp(&whole);
    let color = color.wrapping_add(step.wrapping_mul(skipped));
    trace::<Gouraud>(
        canvas,
        line,
        run.count,
        line_lanes(depth, run.pixel[0], (color, step)),
    );
}

//! The loop for any material on any canvas.
//!
//! A run of pixels passes through one stage after another, so a choice is made once for each run
//! and not for each pixel, and features add code without multiplying it.

mod combine;
mod fog;
mod output;
mod per_pixel;
mod samples;

pub(crate) use fog::Fog;
pub(crate) use samples::{general_colors, put_color, sampled_run};

use super::{Brush, Levels, Rgba};
use crate::format::Shading;
use crate::math::{Direction, in_memory};
use crate::raster::{
    Coverage, Footprint, MAX_RUN, Perspective, Run, RunKind, Samples, Scissor, Spans, Stepped,
    varying,
};
use crate::target::Canvas;

/// The levels of white.
pub(super) const FULL: Levels = Levels([255 << 4; 3]);

/// A run, and what the stages need to know about where it is.
pub(crate) struct Fragments<'a> {
    pub run: &'a Run,
    /// One bit for each of its pixels that may be drawn, the first lowest.
    pub shown: u32,
    /// The index of its first pixel in the canvas.
    pub first: usize,
    /// Its depth lane.
    pub depth: Stepped<1>,
    pub footprint: &'a dyn Fn() -> Footprint,
}

/// One bit for each pixel of a run that is still to be drawn, the first lowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Shown(u32);

impl Shown {
    #[inline(always)]
    fn has(self, offset: usize) -> bool {
        self.0 >> offset & 1 != 0
    }
}

/// Shades some rows of any triangle. If the canvas is `SAMPLED`, they are covered in full.
#[inline(never)]
pub(crate) fn general_spans<const SAMPLED: bool>(
    canvas: &mut Canvas<'_>,
    brush: &Brush<'_>,
    spans: (&Spans<'_>, &Scissor<'_>),
    planes: &Perspective,
    _solid: Levels,
) {
    let mut colors = [Rgba::default(); MAX_RUN];
    // Copies of what these hold would deepen the stack.
    let (planes, brush) = (in_memory(planes), in_memory(brush));
    let spans = (in_memory(spans.0), in_memory(spans.1));
    planes.for_each_run::<{ RunKind::Any as u8 }>(&brush.varyings, spans, |run, shown| {
        let below = |x: i32| (1 << (x - run.pixel[0])) - 1;
        let fragments = Fragments {
            run,
            shown: below(shown.end) - below(shown.start),
            first: canvas.index(run.pixel),
            depth: Stepped {
                next: [planes.depth.value(run.pixel)],
                step: [planes.depth.dx],
            },
            footprint: &|| planes.footprint(run),
        };
        if SAMPLED {
            let [depth] = fragments.depth.next;
            let samples = Samples::around(Coverage::FULL, depth, &planes.sample_depths);
            sampled_run(canvas, brush, (&fragments, &samples), &mut colors);
        } else {
            general_run(canvas, brush, &fragments, &mut colors);
        }
    });
}

/// `room` has a place for each pixel of the run.
#[inline(never)]
pub(crate) fn general_run(
    canvas: &mut Canvas<'_>,
    brush: &Brush<'_>,
    fragments: &Fragments<'_>,
    room: &mut [Rgba],
) {
    let mut shown = output::test_depth(canvas, fragments);
    shown.0 &= fragments.shown;
    if shown.0 == 0 {
        return;
    }
    let colors = &mut room[..fragments.run.count];
    let shown = color_run(brush, fragments, shown, colors);
    output::write(canvas, brush.material.blend, fragments, shown, colors);
}

/// Colours at least the pixels that are `shown`, and gives those that are not cut out.
#[inline(always)]
fn color_run(
    brush: &Brush<'_>,
    fragments: &Fragments<'_>,
    shown: Shown,
    colors: &mut [Rgba],
) -> Shown {
    if brush.shading == Shading::Phong {
        per_pixel::shade(brush, fragments, shown, colors);
    } else {
        shade_by_vertices(brush, fragments, colors);
    }
    if let Some(fog) = brush.fog {
        fog.apply(fragments.depth, colors);
    }
    match brush.material.alpha_cutoff {
        0 => shown,
        cutoff => output::cut_out(colors, cutoff, shown),
    }
}

/// For a surface that is not lit at each pixel. Not inlined, so that one which is has less stack.
#[inline(never)]
fn shade_by_vertices(brush: &Brush<'_>, fragments: &Fragments<'_>, colors: &mut [Rgba]) {
    interpolate_colors(fragments.run, colors);
    finish_surface(brush, fragments, colors);
    if brush.has_light_map() {
        combine::light_map(brush, fragments, colors);
    }
    let mut rays = fragments.run.values(varying::DIRECTION);
    reflect(
        brush,
        &mut || Direction::from_varying(rays.advance()),
        colors,
    );
}

/// A value in the units of [`FULL`] times 256, as a byte.
#[inline(always)]
fn byte(value: i32) -> u32 {
    (((value >> 11) + 1) >> 1).clamp(0, 255) as u32
}

fn interpolate_colors(run: &Run, colors: &mut [Rgba]) {
    let mut values = run.values(varying::COLOR);
    for color in colors {
        let [red, green, blue] = values.advance();
        *color = Rgba::opaque([byte(red), byte(green), byte(blue)]);
    }
}

/// Gives lit colours their alpha and their texture.
#[inline(always)]
fn finish_surface(brush: &Brush<'_>, fragments: &Fragments<'_>, colors: &mut [Rgba]) {
    if brush.uses_alpha() {
        let mut alphas = fragments.run.values(varying::ALPHA);
        for color in colors.iter_mut() {
            let [alpha] = alphas.advance();
            *color = color.with_alpha(byte(alpha));
        }
    }
    if let Some(sampler) = &brush.sampler {
        combine::texture(brush, sampler, fragments, colors);
    }
}

/// Mixes the environment in, if there is one.
#[inline(always)]
fn reflect(brush: &Brush<'_>, next_ray: &mut dyn FnMut() -> Direction, colors: &mut [Rgba]) {
    if let Some(environment) = brush.environment.as_ref().filter(|_| brush.is_shiny()) {
        combine::environment(environment, next_ray, colors);
    }
}

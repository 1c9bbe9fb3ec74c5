//! Shades any triangle, a perspective-correct run at a time.

use super::kernel::{Kernel, Lanes, Source, Textured, Tint, solid_color};
use crate::raster::{Active, Perspective, Plane, Run, Scissor, Spans, varying};
use crate::shade::ramp::Spread;
use crate::shade::texture::Sampler;
use crate::shade::{Brush, Levels, ramp};
use crate::target::Canvas;
use core::ops::Range;

/// One run. Its loop is a function of its own, so that it has all the registers.
#[repr(C)]
struct Job<'a> {
    start: Lanes,
    step: Lanes,
    source: Source<'a>,
    pixels: &'a mut [u16],
    depths: &'a mut [u16],
    /// Shades the pixels from one index up to another.
    paint: fn(&mut Self, usize, usize),
    /// The index of the screen's origin, and the step from row to row.
    rows: [usize; 2],
}

impl Job<'_> {
    #[cold]
    #[inline(never)]
    fn skip(&mut self, count: i32) {
        self.start = self
            .start
            .after::<Textured<false, { Tint::Ramp as u8 }>>(&self.step, count);
    }

    fn paint<K: Kernel>(&mut self, first: usize, end: usize) {
        K::paint(self.pixels, [first, end], self.start, &{ self.step }, &{
            self.source
        });
    }

    fn paint_tested<K: Kernel>(&mut self, first: usize, end: usize) {
        let depths = &mut self.depths[..self.pixels.len()];
        K::paint_tested(
            (self.pixels, depths),
            [first, end],
            self.start,
            &{ self.step },
            &{ self.source },
        );
    }

    #[inline(always)]
    fn run(&mut self, depth: &Plane, y: i32, columns: Range<i32>) {
        let row = self.rows[0].wrapping_add(self.rows[1] * y as usize);
        if !self.depths.is_empty() {
            self.start.depth = depth.value([columns.start, y]);
        }
        (self.paint)(
            self,
            row.wrapping_add(columns.start as usize),
            row.wrapping_add(columns.end as usize),
        );
    }
}

/// The colour lane at the start of a run, and its step.
#[inline(always)]
pub(super) fn run_ramp(run: &Run) -> (i32, i32) {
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
pub(crate) fn wide_spans<K: Kernel>(
    canvas: &mut Canvas<'_>,
    brush: &Brush<'_>,
    spans: (&Spans<'_>, &Scissor<'_>),
    planes: &Perspective,
    levels: Levels,
) {
    let level = brush.sampler.as_ref().map(|sampler| sampler.largest_rgb565);
    let job = &mut Job {
        start: Lanes::default(),
        step: Lanes {
            depth: planes.depth.dx,
            ..Lanes::default()
        },
        source: Source {
            level: level.unwrap_or_default(),
            lighting: None,
            spread: Spread::FIELDS,
        },
        paint: if canvas.has_depth() {
            Job::paint_tested::<K>
        } else {
            Job::paint::<K>
        },
        rows: [canvas.index([0, 0]), canvas.width()],
        pixels: canvas.rgb565,
        depths: canvas.depths,
    };
    // Kernels that step the same lanes share the code that sets them.
    let mipmapped = brush
        .sampler
        .as_ref()
        .filter(|sampler| sampler.has_levels());
    match (K::TEXTURED, K::TINT) {
        (true, Tint::Ramp) => runs::<true, 3>(job, planes, spans, mipmapped),
        (true, Tint::Gray) => runs::<true, 1>(job, planes, spans, mipmapped),
        (true, _) => runs::<true, 0>(job, planes, spans, mipmapped),
        (false, Tint::Ramp) => runs::<false, 3>(job, planes, spans, None),
        (false, _) => {
            job.start.color = solid_color(&levels).into();
            for (y, _, shown) in spans.0.lines(spans.1) {
                job.run(&planes.depth, y, shown);
            }
        }
    }
}

/// `CHANNELS` of colour are stepped.
#[inline(never)]
fn runs<'a, const TEXTURED: bool, const CHANNELS: usize>(
    job: &mut Job<'a>,
    planes: &Perspective,
    spans: (&Spans<'_>, &Scissor<'_>),
    mipmapped: Option<&Sampler<'a>>,
) {
    let active = &const {
        Active::NONE
            .and(TEXTURED, varying::UV, 2)
            .and(true, varying::COLOR, CHANNELS)
    };
    let mut scale = job.source.level.size();
    planes.for_each_run::<false>(active, spans, |run, shown| {
        if CHANNELS == 3 {
            (job.start.color, job.step.color) = run_ramp(run);
        } else if CHANNELS == 1 {
            job.start.color = (run.start[varying::COLOR].clamp(0, 1 << 18) << 7) + (1 << 19);
            job.step.color = run.step[varying::COLOR] << 7;
        }
        if TEXTURED {
            if let Some(sampler) = mipmapped {
                job.source.level =
                    sampler.rgb565_level(sampler.nearest_level(&planes.footprint(run)));
                scale = job.source.level.size();
            }
            let uv = run.values::<2>(varying::UV);
            let in_texels = |[u, v]: [i32; 2]| (u.wrapping_mul(scale[0]), v.wrapping_mul(scale[1]));
            (job.start.u, job.start.v) = in_texels(uv.next);
            (job.step.u, job.step.v) = in_texels(uv.step);
        }
        let [x, y] = run.pixel;
        if shown.start > x {
            job.skip(shown.start - x);
        }
        job.run(&planes.depth, y, shown);
    });
}

//! The RGB565 loops for a canvas with four samples for each pixel.

use super::kernel::{Kernel, Lanes, Source, Tint};
use super::small::SmallJob;
use crate::FAST_PATHS;
use crate::math::{in_memory, keep_rolled, mostly};
use crate::raster::{Coverage, Samples, ShortSamples, step_to_sample};
use crate::shade::Lighting;
use crate::shade::texture::Rgb565Level;
use crate::target::{Canvas, Quad, is_nearer, passes_depth, store_depth};
use bytemuck::{cast, cast_mut, cast_slice_mut};

/// Whether a pixel costs so little that it is not worth testing all its samples first.
const fn is_light<K: Kernel>() -> bool {
    !K::TEXTURED && !matches!(K::TINT, Tint::Normals)
}

/// Colours those of a pixel's samples that are covered and pass the depth test. `depth_steps`
/// lead from the `center`'s depth lane to theirs, and `shade` gives the colour in both halves.
#[inline(always)]
fn put<K: Kernel>(
    (colors, depths): (&mut Quad, &mut Quad),
    (coverage, center, depth_steps): (Coverage, i32, impl Fn() -> [i32; 2]),
    shade: impl Fn() -> u32,
) {
    if coverage == Coverage::FULL {
        if mostly(depths[0] | depths[1] == 0) {
            let (lanes, mut stored) = (
                Samples::around(coverage, center, &depth_steps()).depths,
                [0; 4],
            );
            coverage.each(|sample| store_depth(&mut stored[sample], lanes[sample]));
            *depths = cast(stored);
            *colors = [shade(); 2];
            return;
        }
        // What both ways work out must not be done ahead of the test, where registers are scarce.
        keep_rolled();
    }
    let lanes = Samples::around(coverage, center, &depth_steps()).depths;
    let [colors, depths] = [colors, depths].map(cast_mut::<_, [u16; 4]>);
    let shows = |sample: usize| coverage.has(sample) && is_nearer(lanes[sample], depths[sample]);
    if is_light::<K>() || shows(0) || shows(1) || shows(2) || shows(3) {
        let color = shade() as u16;
        coverage.each(|sample| {
            if mostly(passes_depth(&mut depths[sample], lanes[sample])) {
                colors[sample] = color;
            }
        });
    }
}

/// Shades pixels that are covered in full. `depths` is as long as `colors`, or empty.
#[inline(always)]
pub(super) fn paint_interior<K: Kernel>(
    (colors, depths): (&mut [Quad], &mut [Quad]),
    [mut lanes, step]: [Lanes; 2],
    sample_depths: &[i32; 2],
    source: &Source<'_>,
) {
    let (level, mut depths) = (source.checked_level::<K>(), depths.iter_mut());
    for colors in colors {
        let shade = || K::pair(&lanes, &level, source);
        match depths.next() {
            Some(depths) => put::<K>(
                (colors, depths),
                (Coverage::FULL, lanes.depth, || *sample_depths),
                shade,
            ),
            None => *colors = [shade(); 2],
        }
        lanes = lanes.after::<K>(&step, 1);
        keep_rolled();
    }
}

/// What the loop for the samples of a small triangle reads for each pixel.
struct SampledJob<'a> {
    /// The [steps](step_to_sample) of the lanes to the samples.
    to_samples: [Lanes; 2],
    across: Lanes,
    down: Lanes,
    level: Rgb565Level<'a>,
    source: Source<'a>,
}

impl SmallJob<'_> {
    /// Shades the samples of the triangle that is set, on a canvas that has depths.
    #[inline(never)]
    pub(super) fn shade_cover<K: Kernel>(
        &self,
        cover: &ShortSamples<'_>,
        canvas: &mut Canvas<'_>,
        to_samples: &[Lanes; 2],
        lighting: Option<&Lighting<'_>>,
    ) {
        let (mut row, stride) = (canvas.index(cover.origin), canvas.width());
        let colors = cast_slice_mut::<_, Quad>(canvas.rgb565);
        let depths = &mut cast_slice_mut::<_, Quad>(canvas.depths)[..colors.len()];
        let ([mut at_row, across, down], source) = (self.lanes, self.source(lighting));
        let job = SampledJob {
            to_samples: *to_samples,
            across,
            down,
            level: source.checked_level::<K>(),
            source,
        };
        // Or the compiler would step each sample's lanes by themselves, with no registers to do it in.
        in_memory(&job);
        for (first, mut coverages) in cover.rows() {
            let mut lanes = at_row.after::<K>(&job.across, first as i32);
            let mut index = row.wrapping_add(first);
            while index < colors.len() {
                let pixel = (&mut colors[index], &mut depths[index]);
                if !job.shade_any::<K>(pixel, coverages.here(), &lanes) && coverages.has_ended() {
                    break;
                }
                keep_rolled();
                (lanes, index) = (lanes.after::<K>(&job.across, 1), index + 1);
                coverages.advance();
            }
            (row, at_row) = (row.wrapping_add(stride), at_row.after::<K>(&job.down, 1));
        }
    }
}

impl SampledJob<'_> {
    /// Tells whether any sample is covered. A light kernel has code of its own for each coverage,
    /// which need not ask about any sample.
    #[inline(always)]
    fn shade_any<K: Kernel>(
        &self,
        pixel: (&mut Quad, &mut Quad),
        coverage: Coverage,
        lanes: &Lanes,
    ) -> bool {
        macro_rules! each_by_itself {
            ($($bits:literal)*) => {
                match coverage.0 {
                    $($bits if FAST_PATHS && is_light::<K>() => {
                        self.shade_pixel::<K>(pixel, Coverage($bits), lanes)
                    })*
                    1..16 => self.shade_pixel::<K>(pixel, coverage, lanes),
                    _ => return false,
                }
            };
        }
        each_by_itself!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
        true
    }

    #[inline(always)]
    fn shade_pixel<K: Kernel>(
        &self,
        pixel: (&mut Quad, &mut Quad),
        coverage: Coverage,
        lanes: &Lanes,
    ) {
        let depth_steps = || [self.to_samples[0].depth, self.to_samples[1].depth];
        put::<K>(pixel, (coverage, lanes.depth, depth_steps), || {
            let lanes = coverage.shaded_sample().map_or(*lanes, |sample| {
                let (step, sign) = step_to_sample(&self.to_samples, sample);
                lanes.after::<K>(step, sign)
            });
            K::pair(&lanes, &self.level, &self.source)
        });
    }
}

//! The RGB565 loops for a canvas with four samples for each pixel.

use super::kernel::{Kernel, Tint};
use super::wide::Job;
use crate::math::{keep_rolled, mostly};
use crate::raster::{Coverage, Samples};
use crate::target::{Quad, is_nearer, passes_depth, store_depth};
use bytemuck::{cast, cast_mut, cast_slice_mut};

/// Whether a pixel costs so little that it is not worth testing all its samples first.
pub(crate) const fn is_light<K: Kernel>() -> bool {
    !K::TEXTURED && !matches!(K::TINT, Tint::Normals)
}

/// Colours those of a pixel's samples that are covered and pass the depth test. `depth_steps`
/// lead from the `center`'s depth lane to theirs, and `shade` gives the colour in both halves.
#[inline(always)]
pub(super) fn put<K: Kernel>(
    (colors, depths): (&mut Quad, &mut Quad),
    (coverage, center, depth_steps): (Coverage, i32, impl Fn() -> [i32; 2]),
    shade: impl Fn() -> u32,
) {
    let lane = |sample: usize| Samples::around(coverage, center, &depth_steps()).depths[sample];
    let [colors, depths] = [colors, depths].map(cast_mut::<_, [u16; 4]>);
    let shows = |sample: usize| coverage.has(sample) && is_nearer(lane(sample), depths[sample]);
    if is_light::<K>() || shows(0) || shows(1) || shows(2) || shows(3) {
        let color = shade() as u16;
        coverage.each(|sample| {
            if mostly(passes_depth(&mut depths[sample], lane(sample))) {
                colors[sample] = color;
            }
            keep_rolled();
        });
    }
}

/// Shades a run of pixels that are covered in full. It has a name in this module, so that a linker
/// script can tell it from the loops for pixels.
pub(super) fn paint_interior<K: Kernel>(job: &mut Job<'_>, first: usize, end: usize) {
    let [colors, depths] = [&mut *job.pixels, job.depths].map(|all| {
        cast_slice_mut::<_, Quad>(all)
            .get_mut(first..end)
            .unwrap_or_default()
    });
    let (mut lanes, step, source, sample_depths) =
        (job.start, job.step, &job.source, job.sample_depths);
    let (level, mut depths) = (source.checked_level::<K>(), depths.iter_mut());
    for colors in colors {
        let shade = || K::pair(&lanes, &level, source);
        match depths.next() {
            // Where nothing is drawn yet, no sample needs a test.
            Some(depths) if mostly(depths[0] | depths[1] == 0) => {
                let samples = Samples::around(Coverage::FULL, lanes.depth, sample_depths);
                let mut stored = [0; 4];
                Coverage::FULL.each(|i| store_depth(&mut stored[i], samples.depths[i]));
                (*depths, *colors) = (cast(stored), [shade(); 2]);
            }
            Some(depths) => {
                // What both ways work out must not be done ahead of the test, where registers are scarce.
                keep_rolled();
                put::<K>(
                    (colors, depths),
                    (Coverage::FULL, lanes.depth, || *sample_depths),
                    shade,
                )
            }
            None => *colors = [shade(); 2],
        }
        lanes = lanes.after::<K>(&step, 1);
        keep_rolled();
    }
}

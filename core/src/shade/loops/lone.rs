//! The colours that the RGB565 loops would give, for the few pixels that no loop serves.

use super::kernel::Tint;
use super::wide::{in_texels, run_gray, run_ramp};
use crate::Feature;
use crate::format::Filter;
use crate::raster::Run;
use crate::shade::ramp::{self, Spread};
use crate::shade::{Brush, Fragments, HAS_TEXTURES, Rgba, Technique};

/// The colour of the first of `fragments`. `solid` is that of the primitive, if it has only one.
#[inline(never)]
pub(crate) fn lone_pixel(brush: &Brush<'_>, fragments: &Fragments<'_>, solid: u16) -> u16 {
    let run = fragments.run;
    let (filter, sampler) = match (brush.technique, &brush.sampler) {
        (Technique::Textured(filter), Some(sampler)) if HAS_TEXTURES => (filter, sampler),
        (Technique::Gouraud, _) => return ramp::to_rgb565(run_ramp(run).0),
        _ => return solid,
    };
    let level = match sampler.has_levels() {
        true => sampler.rgb565_level(sampler.nearest_level(&(fragments.footprint)())),
        false => sampler.largest_rgb565,
    };
    let ([u, v], spread) = (in_texels(run, level.size()).next, Spread::FIELDS);
    let texel = match filter {
        Filter::Bilinear if Feature::Bilinear.is_built() => level.bilinear(u, v, spread),
        _ => level.nearest(u, v),
    };
    let lane = match brush.tint {
        Tint::Gray => run_gray(run).0,
        _ => run_ramp(run).0,
    };
    brush.tint.apply(texel, lane, spread)
}

/// Fills `colors` in for a run of a line that has no texture.
#[inline(never)]
pub(crate) fn line_colors(brush: &Brush<'_>, run: &Run, solid: u16, colors: &mut [Rgba]) {
    if brush.technique != Technique::Gouraud {
        return colors.fill(Rgba::from_rgb565(solid));
    }
    let (mut lane, step) = run_ramp(run);
    for color in colors {
        *color = Rgba::from_rgb565(ramp::to_rgb565(lane));
        lane = lane.wrapping_add(step);
    }
}

//! The stages that lay images over the lit colour.

use super::Fragments;
use crate::format::{Combine, TexelFormat};
use crate::math::Direction;
use crate::raster::{MAX_RUN, varying};
use crate::shade::texture::{Environment, Sampler};
use crate::shade::{Brush, Rgba};

#[inline(always)]
fn each(colors: &mut [Rgba], texels: &[Rgba], combine: impl Fn(Rgba, Rgba) -> Rgba) {
    for (color, &texel) in colors.iter_mut().zip(texels) {
        *color = combine(*color, texel);
    }
}

#[inline(never)]
pub(super) fn texture(
    brush: &Brush<'_>,
    sampler: &Sampler<'_>,
    fragments: &Fragments<'_>,
    colors: &mut [Rgba],
) {
    let mut texels = [Rgba::default(); MAX_RUN];
    let texels = &mut texels[..colors.len()];
    sampler.sample(
        fragments.run.values(varying::UV),
        fragments.footprint,
        texels,
    );
    let has_color = sampler.texture.format != TexelFormat::Alpha8;
    match brush.material.combine {
        Combine::Replace => {
            let taken = u32::from(has_color) * 0x00ff_ffff
                + u32::from(sampler.texture.has_alpha) * 0xff00_0000;
            each(colors, texels, |color, texel| {
                Rgba(color.0 & !taken | texel.0 & taken)
            });
        }
        Combine::Decal => each(colors, texels, |color, texel| {
            color.mix(texel, texel.coverage()).with_alpha(color.alpha())
        }),
        Combine::Blend if has_color => each(colors, texels, |color, texel| {
            let kept = color.times(Rgba(texel.0 ^ 0x00ff_ffff));
            kept.plus(brush.combine_color.times(texel).with_alpha(0))
        }),
        Combine::Modulate | Combine::Blend => each(colors, texels, Rgba::times),
    }
}

#[inline(never)]
pub(super) fn light_map(brush: &Brush<'_>, fragments: &Fragments<'_>, colors: &mut [Rgba]) {
    let index = brush.material.light_map.get().unwrap_or_default();
    let mut texels = [Rgba::default(); MAX_RUN];
    let texels = &mut texels[..colors.len()];
    let uv = fragments.run.values(varying::LIGHT_UV);
    Sampler::new(brush.lighting.moment.sections(), index).sample(uv, &|| [[0; 2]; 2], texels);
    each(colors, texels, |color, texel| {
        color.times(texel.with_alpha(255))
    });
}

#[inline(never)]
pub(super) fn environment(
    environment: &Environment<'_>,
    next_ray: &mut dyn FnMut() -> Direction,
    colors: &mut [Rgba],
) {
    let mut texels = [Rgba::default(); MAX_RUN];
    let texels = &mut texels[..colors.len()];
    environment.sample(next_ray, texels);
    each(colors, texels, |color, texel| {
        color
            .mix(texel, environment.reflectivity)
            .with_alpha(color.alpha())
    });
}

//! The stage that lights each pixel.

use super::{Fragments, Shown, byte, finish_surface, reflect};
use crate::Feature;
use crate::math::Direction;
use crate::raster::{MAX_RUN, varying};
use crate::scene::Color;
use crate::shade::texture::Sampler;
use crate::shade::{Brush, Rgba, SurfacePoint};

#[inline(always)]
fn to_rgba([red, green, blue]: [i32; 3]) -> Rgba {
    let byte = |level: i32| (level as u32 + 8) >> 4;
    Rgba::opaque([byte(red), byte(green), byte(blue)])
}

/// Lights, textures and gives reflections to the pixels that are shown.
#[inline(always)]
pub(super) fn shade(
    brush: &Brush<'_>,
    fragments: &Fragments<'_>,
    shown: Shown,
    colors: &mut [Rgba],
) {
    if brush.lighting.is_plain() && brush.normal_map.is_none() && brush.environment.is_none() {
        light_plain(brush, fragments, shown, colors);
        finish_surface(brush, fragments, colors);
    } else if Feature::RichLighting.is_built() {
        shade_any(brush, fragments, shown, colors);
    }
}

#[inline(never)]
fn light_plain(brush: &Brush<'_>, fragments: &Fragments<'_>, shown: Shown, colors: &mut [Rgba]) {
    let mut normals = fragments.run.values(varying::DIRECTION);
    for (offset, color) in colors.iter_mut().enumerate() {
        let normal = normals.advance();
        if shown.has(offset) {
            let normal = Direction::from_varying(normal).renormalized();
            *color = to_rgba(brush.lighting.light_plain(&normal));
        }
    }
}

#[inline(never)]
fn shade_any(brush: &Brush<'_>, fragments: &Fragments<'_>, shown: Shown, colors: &mut [Rgba]) {
    let run = fragments.run;
    let mut normals = [[0; 3]; MAX_RUN];
    let normals = &mut normals[..colors.len()];
    let mut smooth = run.values(varying::DIRECTION);
    normals.fill_with(|| {
        Direction::from_varying(smooth.advance())
            .renormalized()
            .narrow()
    });
    if let Some(map) = &brush.normal_map {
        bend_normals(map, fragments, normals, colors);
    }

    let (mut positions, mut tints) = (run.values(varying::POSITION), run.values(varying::COLOR));
    for (offset, (color, &normal)) in colors.iter_mut().zip(&*normals).enumerate() {
        let (position, tint) = (positions.advance(), tints.advance());
        if shown.has(offset) {
            let point = SurfacePoint {
                normal: normal.into(),
                position,
                color: match brush.has_vertex_colors {
                    true => Color::from_bytes(tint.map(|channel| byte(channel) as u8)),
                    false => Color::WHITE,
                },
            };
            *color = to_rgba(brush.lighting.light(&point).0.map(i32::from));
        }
    }
    finish_surface(brush, fragments, colors);

    let (mut positions, mut normals) = (run.values(varying::POSITION), normals.iter());
    let mut next_ray = || {
        let normal = normals.next().copied().unwrap_or_default();
        brush.reflected_ray(&normal.into(), &positions.advance())
    };
    reflect(brush, &mut next_ray, colors);
}

/// Turns each normal as the normal map says. `texels` is only room to work in.
#[inline(never)]
fn bend_normals(
    map: &Sampler<'_>,
    fragments: &Fragments<'_>,
    normals: &mut [[i16; 3]],
    texels: &mut [Rgba],
) {
    map.sample(
        fragments.run.values(varying::UV),
        fragments.footprint,
        texels,
    );
    let mut tangents = fragments.run.values(varying::TANGENT);
    for (narrow, texel) in normals.iter_mut().zip(texels) {
        let [x, y, z, handedness] = tangents.advance();
        let normal = Direction::from(*narrow);
        let tangent = Direction::from_varying([x, y, z]).renormalized();
        let bitangent = normal.cross(&tangent);
        let [along_u, mut along_v, outward] = texel.rgb().map(|part| 2 * part as i32 - 255);
        if handedness < 0 {
            along_v = -along_v;
        }
        let part =
            |i: usize| tangent.0[i] * along_u + bitangent.0[i] * along_v + normal.0[i] * outward;
        *narrow = Direction::of([part(0), part(1), part(2)]).narrow();
    }
}

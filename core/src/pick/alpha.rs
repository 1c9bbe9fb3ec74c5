//! The holes of cut-outs, and the clear parts of what is blended.

use super::exact::Shares;
use crate::format::{Blend, Combine, Shading};
use crate::raster::Stepped;
use crate::scene::{Color, Draw, Moment};
use crate::shade::{Rgba, Sampler};

/// Whether a point of the primitive with these `vertices` leaves its pixel as it was. `beside`
/// gives the points of the pixels to its right and below it.
#[inline(never)]
pub(super) fn is_see_through(
    moment: &Moment<'_>,
    draw: &Draw,
    vertices: [usize; 3],
    shares: &Shares,
    beside: &dyn Fn() -> [Shares; 2],
) -> bool {
    let (sections, values) = (moment.sections(), &moment.placements.values);
    let (mesh, material) = (draw.mesh(sections), draw.material(sections));
    let least = (material.alpha_cutoff).max((material.blend != Blend::Opaque).into());
    if least == 0 {
        return false;
    }
    let colored = match material.shading {
        Shading::Flat => [vertices[2]; 3],
        _ => vertices,
    };
    let alphas = (mesh.colors.get()).map_or([u8::MAX; 3], |first| {
        colored.map(|vertex| sections.colors[first + vertex][3])
    });
    let opacity = values.share(material.opacity);
    let alphas = alphas.map(|alpha| i64::from(i32::from(alpha) * opacity));
    let alpha = shares.mix(alphas, -(Color::ONE.ilog2() as i32));
    let mut color = Rgba(0).with_alpha(alpha.round().saturating_to_num::<u8>().into());

    if let Some((texture, first)) = material.texture.get().zip(mesh.uvs.get()) {
        // In Q20, and wrapping, as they are drawn.
        let uv_at = |shares: &Shares| {
            [0, 1].map(|axis| {
                let stored = vertices.map(|vertex| sections.uvs[first + vertex][axis].into());
                let uv = shares.mix(stored, i32::from(mesh.uv_shift) - 16);
                (uv.wrapping_add(values.number(material.uv_offset[axis]))
                    .to_bits()
                    >> 12) as i32
            })
        };
        let next = uv_at(shares);
        let change = |uv: [i32; 2]| [0, 1].map(|axis| uv[axis].wrapping_sub(next[axis]));
        let footprint = || beside().map(|shares| change(uv_at(&shares)));
        let (sampler, mut texel) = (Sampler::new(sections, texture), [Rgba::default()]);
        sampler.sample(Stepped { next, step: [0; 2] }, &footprint, &mut texel);
        color = match material.combine {
            Combine::Replace if sampler.texture.has_alpha => texel[0],
            Combine::Replace | Combine::Decal => color,
            Combine::Modulate | Combine::Blend => color.times(texel[0]),
        };
    }
    color.alpha() < u32::from(least)
}

//! Chooses the loop that draws a material on a mesh.

use crate::Feature;
use crate::format::{
    Blend, Combine, Filter, FogMode, Link, Material, Mesh, Mipmap, PixelFormat, Scene, Sections,
    Shading, TexelFormat, Wrap,
};

/// The loop that shades a draw's pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Technique {
    Solid,
    Gouraud,
    Textured(Filter),
    General,
}

impl Technique {
    #[inline(never)]
    pub fn of(
        all: &Sections<'_>,
        scene: &Scene,
        (mesh, material): (&Mesh, &Material),
        is_sky: bool,
    ) -> Self {
        let is_filled = material.fills(mesh);
        if !stores_as_shaded(scene, material, is_sky)
            || material.shading == Shading::Phong
            || Feature::LightMaps.is_built() && material.light_map_on(mesh).is_some()
            || material.decal_layer > 0 && !is_filled
        {
            return Self::General;
        }
        let Some(texture) = texture_of(material, mesh) else {
            return if is_smooth(material, mesh) {
                Self::Gouraud
            } else {
                Self::Solid
            };
        };
        let texture = &all.textures[texture];
        let is_plain = (texture.format, texture.wrap, texture.mipmap)
            == (TexelFormat::Rgb565, Wrap::Repeat, Mipmap::Nearest)
            && texture.anisotropy_log2 == 0
            && material.combine != Combine::Blend;
        if is_plain && is_filled {
            Self::Textured(texture.filter)
        } else {
            Self::General
        }
    }
}

/// Whether a lit and textured pixel goes to the panel as RGB565, with no more done to it.
pub(super) fn stores_as_shaded(scene: &Scene, material: &Material, is_sky: bool) -> bool {
    (scene.display.format, scene.display.dither) == (PixelFormat::Rgb565, false)
        && (is_sky || scene.fog.mode == FogMode::Off)
        && (material.blend, material.alpha_cutoff, material.environment)
            == (Blend::Opaque, 0, Link::NONE)
}

/// The material's shading, unless the mesh lacks the normals for it.
pub(super) fn shading_of(material: &Material, mesh: &Mesh) -> Shading {
    let normals = match material.shading {
        Shading::Flat => mesh.face_normals,
        _ => mesh.normals,
    };
    normals.get().map_or(Shading::Unlit, |_| material.shading)
}

/// The material's texture, unless the mesh lacks the coordinates for it.
pub(super) fn texture_of(material: &Material, mesh: &Mesh) -> Option<usize> {
    mesh.uvs.get().and(material.texture.get())
}

/// Whether the vertices of a triangle can differ in colour.
pub(super) fn is_smooth(material: &Material, mesh: &Mesh) -> bool {
    match shading_of(material, mesh) {
        Shading::Flat => false,
        Shading::Unlit => mesh.colors.get().is_some(),
        Shading::Gouraud | Shading::Phong => true,
    }
}

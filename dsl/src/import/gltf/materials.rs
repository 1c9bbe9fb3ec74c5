//! The nearest that fixed-function lighting comes to a physically based material.

use super::Reader;
use super::textures::{Layer, uv_set};
use crate::geometry::Part;
use crate::import::Surface;
use crate::scene::Material;
use crate::signal::{Signal, Triple};
use glam::{DAffine2, DVec3, DVec4, Vec3, Vec4};
use gltf::json::Index;
use gltf::material::AlphaMode;
use gltf::texture::Info;
use rastrum_core::format::{Blend, Cull, Shading};

/// The highlight of a polished surface that is not a metal.
const DIELECTRIC_SPECULAR: f64 = 0.6;

/// A narrower highlight would slip between the vertices.
const MAX_SHININESS: f64 = 128.0;

/// The opacity that clear glass keeps, in place of its reflections.
const GLASS_OPACITY: f64 = 0.25;

/// What matters of a material. Its colours are linear.
struct Look<'a> {
    color: DVec4,
    texture: Option<Info<'a>>,
    glow: DVec3,
    glow_texture: Option<Info<'a>>,
    metallic: f64,
    roughness: f64,
}

impl<'a> Look<'a> {
    fn of(given: &gltf::Material<'a>) -> Self {
        let share = |number: f32| f64::from(number).clamp(0.0, 1.0);
        let pbr = given.pbr_metallic_roughness();
        let (color, texture, metallic, roughness) = match given.pbr_specular_glossiness() {
            Some(old) => (
                old.diffuse_factor(),
                old.diffuse_texture(),
                0.0,
                1.0 - old.glossiness_factor(),
            ),
            None => (
                pbr.base_color_factor(),
                pbr.base_color_texture(),
                pbr.metallic_factor(),
                pbr.roughness_factor(),
            ),
        };
        let strength = if given.unlit() {
            0.0
        } else {
            given.emissive_strength().unwrap_or(1.0)
        };
        let glow = (Vec3::from(given.emissive_factor()) * strength)
            .to_array()
            .map(share);
        Self {
            color: Vec4::from(color).to_array().map(share).into(),
            texture,
            glow: glow.into(),
            glow_texture: given.emissive_texture().filter(|_| glow != [0.0; 3]),
            metallic: share(metallic),
            roughness: share(roughness),
        }
    }

    /// The texture whose coordinates the mesh keeps.
    fn leading_texture(&self) -> Option<&Info<'a>> {
        self.texture.as_ref().or(self.glow_texture.as_ref())
    }

    /// The colour and the exponent of the highlight. A metal's has its own colour.
    fn highlight(&self) -> (DVec3, f64) {
        let color =
            DVec3::splat(DIELECTRIC_SPECULAR).lerp(to_srgb(self.color.truncate()), self.metallic);
        let (smoothness, slope) = (1.0 - self.roughness, self.roughness * self.roughness);
        let exponent = (2.0 / (slope * slope) - 2.0).clamp(2.0, MAX_SHININESS);
        // Powers of two let materials share their curves.
        (color * smoothness, libm::exp2(libm::log2(exponent).round()))
    }
}

impl<'a> Reader<'a, '_> {
    fn material(&self, index: Option<Index<gltf::json::Material>>) -> Option<gltf::Material<'a>> {
        self.source.document.materials().nth(index?.value())
    }

    /// The set of texture coordinates that a material reads, and whether it heeds alpha.
    pub(super) fn needs_of(&self, index: Option<Index<gltf::json::Material>>) -> (u32, bool) {
        self.material(index).map_or((0, false), |given| {
            let set = Look::of(&given).leading_texture().map_or(0, uv_set);
            (set, given.alpha_mode() != AlphaMode::Opaque)
        })
    }

    pub(super) fn surface(
        &mut self,
        index: Option<Index<gltf::json::Material>>,
        part: &Part,
        is_faceted: bool,
    ) -> Surface {
        let has_colors = part.colors().any(|color| color != DVec4::ONE);
        let (mut material, uv_transform) = match self.material(index) {
            Some(given) => self.converted(&given, part),
            None if has_colors => (Material::default(), DAffine2::IDENTITY),
            None => (self.importer.stage.plain_material, DAffine2::IDENTITY),
        };
        // Flat shading shares vertices among faces, but has one colour for each face.
        if is_faceted && !has_colors && material.shading == Shading::Gouraud {
            material.shading = Shading::Flat;
        }
        Surface {
            material: self.importer.stage.add_material(material),
            uv_transform,
        }
    }

    fn converted(&mut self, given: &gltf::Material, part: &Part) -> (Material, DAffine2) {
        let (look, mode) = (Look::of(given), given.alpha_mode());
        let (specular, shininess) = look.highlight();
        let mut material = Material {
            color: triple(to_srgb(look.color.truncate())),
            specular: triple(specular),
            shininess: Signal::Constant(shininess),
            ..Material::default()
        };
        if look.glow_texture.is_none() {
            material.emissive = triple(to_srgb(look.glow));
        }
        let set = look.leading_texture().map(uv_set);
        let layers = [
            (&look.texture, look.color.truncate()),
            (&look.glow_texture, look.glow),
        ];
        let layers = layers.map(|(info, factor)| {
            let info = info
                .as_ref()
                .filter(|&info| part.has_uvs && Some(uv_set(info)) == set);
            Layer { info, factor }
        });
        let painted = self.paint(layers, mode != AlphaMode::Opaque, part);
        if let Some((painted, _)) = painted {
            material.texture = Some(painted.texture);
            if let Some(share) = painted.glow_share {
                material.color = [Signal::Constant(1.0 - share); 3];
                material.emissive = [Signal::Constant(share); 3];
            }
        }
        if given.unlit() {
            material.shading = Shading::Unlit;
        }
        if given.double_sided() {
            (material.cull, material.is_two_sided) = (Cull::Off, !given.unlit());
        }
        set_transparency(&mut material, given, look.color.w);
        (
            material,
            painted.map_or(DAffine2::IDENTITY, |(_, transform)| transform),
        )
    }
}

fn set_transparency(material: &mut Material, given: &gltf::Material, alpha: f64) {
    let clearness = given
        .transmission()
        .map_or(0.0, |it| it.transmission_factor());
    let body = 1.0 - f64::from(clearness).clamp(0.0, 1.0) * (1.0 - GLASS_OPACITY);
    let opacity = match given.alpha_mode() {
        AlphaMode::Opaque => body,
        AlphaMode::Blend => body * alpha,
        AlphaMode::Mask => {
            let cutoff = f64::from(given.alpha_cutoff().unwrap_or(0.5));
            material.alpha_cutoff = Some((cutoff * 255.0).ceil() as u8);
            material.blend = Some(Blend::Opaque);
            alpha
        }
    };
    material.opacity = Signal::Constant(opacity);
}

fn triple(vector: DVec3) -> Triple {
    vector.to_array().map(Signal::Constant)
}

/// A linear colour as a display shows it, which is how Rastrum lights it.
pub fn to_srgb(linear: DVec3) -> DVec3 {
    linear.map(|level| match level.max(0.0) {
        1.0.. => 1.0,
        level @ ..=0.003_130_8 => 12.92 * level,
        level => 1.055 * libm::pow(level, 1.0 / 2.4) - 0.055,
    })
}

//! The records of materials.

use super::{Baker, curves};
use crate::diagnostic::Span;
use crate::scene::{self, Imagery, TextureId};
use crate::signal::Signal;
use indexmap::IndexSet;
use rastrum_core::format::{Curve, EnvironmentKind, HighlightModel, Link, Material, Shading};
use std::collections::HashMap;

#[derive(Default)]
pub struct Materials {
    pub records: IndexSet<Material>,
    baked: HashMap<(scene::Material, Option<TextureId>), u16>,
}

impl Baker<'_> {
    /// The index of `material` in the pack.
    pub(super) fn material(
        &mut self,
        material: scene::Material,
        light_map: Option<TextureId>,
        span: Span,
    ) -> u16 {
        if let Some(&known) = self.materials.baked.get(&(material, light_map)) {
            return known;
        }
        let record = self.material_record(&material, light_map);
        let index =
            u16::try_from(self.materials.records.insert_full(record).0).unwrap_or_else(|_| {
                let message = format!("the scene has more than {} materials", 1 << u16::BITS);
                self.report.error(span, message);
                0
            });
        self.materials.baked.insert((material, light_map), index);
        index
    }

    fn material_record(
        &mut self,
        material: &scene::Material,
        light_map: Option<TextureId>,
    ) -> Material {
        let (curve, gain) = highlight(material).unzip();
        let (environment_kind, environment) = match material.environment {
            None => (EnvironmentKind::Sphere, Link::NONE),
            Some(Imagery::Flat(id)) => (EnvironmentKind::Sphere, self.textures(&[id])),
            Some(Imagery::Cube(faces)) => (EnvironmentKind::Cube, self.textures(&faces)),
        };
        let [texture, normal_map, light_map] = [material.texture, material.normal_map, light_map]
            .map(|id| id.map_or(Link::NONE, |id| self.textures(&[id])));
        let is_periodic = |id: TextureId| self.stage.textures[id.0].is_periodic();
        let repeats = material.mapped_textures().all(is_periodic);
        Material {
            color: self.numbers.values(material.color),
            specular: self.numbers.values(material.specular),
            emissive: self.numbers.values(material.emissive),
            opacity: self.numbers.value(material.opacity),
            highlight: curve.map_or(Link::NONE, |curve| self.curve(curve)),
            texture,
            combine_color: self.numbers.values(material.combine_color),
            uv_offset: material
                .uv_offset
                .map(|offset| self.numbers.uv_offset(offset, repeats)),
            normal_map,
            light_map,
            environment,
            reflectivity: self.numbers.value(material.reflectivity),
            highlight_gain: gain.unwrap_or(0),
            highlight_model: material.highlight,
            cel_steps: material.cel_steps,
            combine: material.combine,
            environment_kind,
            blend: material.blend.unwrap_or_default(),
            alpha_cutoff: material.alpha_cutoff.unwrap_or(0),
            shading: material.shading,
            draw: material.draw,
            cull: material.cull,
            decal_layer: material.decal_layer,
            reserved: [0; 3],
            two_sided: material.is_two_sided,
        }
    }
}

/// The curve of the material's highlight with its gain, unless it is matt.
fn highlight(material: &scene::Material) -> Option<(Curve, u16)> {
    match material.highlight {
        _ if material.shading == Shading::Unlit => None,
        // Even black facets shine at a grazing angle.
        HighlightModel::CookTorrance => material.roughness.constant().map(curves::beckmann),
        _ if material.specular == [Signal::ZERO; 3] => None,
        HighlightModel::Blinn | HighlightModel::Phong => {
            Some((curves::cosine_power(material.shininess.constant()?), 0))
        }
    }
}

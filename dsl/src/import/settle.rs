//! Makes the choices of a material that depend on the mesh and the pictures that it meets.

use super::{Importer, Instance};
use crate::geometry::Part;
use crate::picture::Alpha;
use crate::scene::{Imagery, Material};
use crate::signal::Signal;
use glam::DVec4;
use rastrum_core::format::{Blend, Combine, Primitive, Shading};

/// The cutoff for a picture with holes: a half.
const HALF_ALPHA: u8 = 128;

/// What a material needs to know of its part.
#[derive(Clone, Copy)]
pub struct Traits {
    is_triangles: bool,
    has_colors: bool,
    has_alpha: bool,
}

impl Traits {
    fn of(part: &Part) -> Self {
        Self {
            is_triangles: part.primitive == Primitive::Triangles,
            has_colors: part.colors().any(|color| color != DVec4::ONE),
            has_alpha: part.colors().any(|color| color.w < 1.0),
        }
    }
}

impl Importer<'_> {
    /// Leaves each material with only what its part can show, and with its pictures loaded.
    pub(super) fn settle(&mut self, instance: &mut Instance) -> Option<()> {
        for (index, surface) in instance.surfaces.iter_mut().enumerate() {
            let part = &self.models[instance.model].parts[index];
            let known = self.traits.entry([instance.model, index]);
            let traits = *known.or_insert_with(|| Traits::of(part));
            let material = self.settled(self.stage.material(surface.material), traits)?;
            surface.material = self.stage.add_material(material);
        }
        Some(())
    }

    fn settled(&mut self, mut material: Material, part: Traits) -> Option<Material> {
        // The clay of a bare model file must not tint the file's own colours.
        if part.has_colors && material == self.stage.plain_material {
            material.color = [Signal::ONE; 3];
        }
        // Lines and points have no normals and no texture coordinates.
        if !part.is_triangles {
            material.shading = Shading::Unlit;
            (material.texture, material.environment) = (None, None);
            (material.normal_map, material.bump) = (None, None);
        }
        material.has_vertex_colors &= part.has_colors;
        let surroundings = match &material.environment {
            Some(Imagery::Flat(id)) => std::slice::from_ref(id),
            Some(Imagery::Cube(faces)) => faces,
            None => &[],
        };
        for &id in surroundings.iter().chain(&material.normal_map) {
            self.picture(id)?;
        }
        let mut alpha = Alpha::Opaque;
        if let Some(id) = material.texture {
            let own = self.picture(id)?.alpha_in(&self.stage.textures[id.0]);
            if material.combine != Combine::Decal {
                alpha = own;
            }
        }
        let is_translucent = material.opacity != Signal::ONE
            || material.has_vertex_colors && part.has_alpha
            || alpha == Alpha::Partial && material.alpha_cutoff.is_none();
        material.blend = material.blend.or(is_translucent.then_some(Blend::Alpha));
        let has_holes = alpha == Alpha::Holes && material.is_opaque();
        material.alpha_cutoff = material.alpha_cutoff.or(has_holes.then_some(HALF_ALPHA));
        Some(material)
    }
}

//! The box around the eye that shows a cube map.

use super::{Importer, Instance};
use crate::geometry::{Model, Part, Vertex};
use crate::picture::{self, cube};
use crate::scene::{CubeMap, Material, Texture};
use glam::{DVec2, DVec3};
use rastrum_core::format::{PixelFormat, Shading, Wrap};

/// From this side on, a face loses little by half a texel at each edge.
const LEAST_INSET_SIDE: f64 = 64.0;

impl Importer<'_> {
    pub(super) fn sky(&mut self, faces: CubeMap) -> Option<Instance> {
        let (mut parts, mut surfaces) = (Vec::new(), Vec::new());
        for (face, id) in faces.into_iter().enumerate() {
            let old_size = self.picture(id)?.image.dimensions().into();
            let texture = self.stage.textures[id.0].clone();
            let size_log2 = picture::size_log2(old_size, texture.max_size);
            let size = DVec2::from(size_log2.map(|log2| f64::from(1 << log2)));
            // The fast loops only repeat. Half a texel from the edge, that is the same as clamping.
            let is_fast = self.stage.display.format == PixelFormat::Rgb565
                && size.min_element() >= LEAST_INSET_SIDE;
            let (wrap, inset) = match is_fast {
                true => (Wrap::Repeat, 0.5 / size),
                false => (Wrap::Clamp, DVec2::ZERO),
            };
            let id = self.stage.add_texture(Texture { wrap, ..texture });
            self.picture(id)?;
            let material = self.stage.add_material(Material {
                texture: Some(id),
                shading: Shading::Unlit,
                has_vertex_colors: false,
                ..Material::default()
            });
            surfaces.push(self.surface(Some(material), DVec2::ONE));
            let [a, b, c, d] = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y].map(|corner| {
                let uv = inset + corner * (1.0 - 2.0 * inset);
                Vertex::new(cube::point(face, corner), DVec3::ZERO, uv)
            });
            parts.push(Part::of_triangles(vec![[a, b, c], [a, c, d]]));
        }
        self.models.push(Model::new(parts));
        Some(Instance {
            rig: None,
            model: self.models.len() - 1,
            surfaces,
        })
    }
}

//! The materials and pictures that are made for one mesh.

use super::rework::Measure;
use super::{Importer, Instance, Surface};
use crate::geometry::{Atlas, Extent, tangents};
use crate::picture::{relief, to_bytes};
use crate::scene::{Material, Relief, Texture, TextureId};
use glam::{DAffine2, DVec2};
use image::{Rgba, RgbaImage};
use rastrum_core::format::{Cull, Primitive, Shading, TexelFormat, Wrap};

impl Importer<'_> {
    /// The surfaces of a model whose triangles have been joined under its one material.
    pub(super) fn joined_surfaces(
        &mut self,
        instance: &Instance,
        atlas: Option<&Atlas>,
        extent: &Extent,
    ) -> Vec<Surface> {
        let mut surface = instance.surfaces[0];
        let mut material = self.stage.material(surface.material);
        if let Some(atlas) = atlas {
            let mut bake = |id| self.baked_pattern(id, instance.model, atlas, extent);
            material.texture = material.texture.map(&mut bake);
            material.bump = material.bump.map(|bump| Relief {
                heights: bake(bump.heights),
                ..bump
            });
            surface = Surface {
                material: self.stage.add_material(material),
                uv_transform: DAffine2::IDENTITY,
            };
        }
        let mut surfaces = vec![surface; self.models[instance.model].parts.len()];
        if let (Some(outline), Some(hull)) = (material.outline, surfaces.last_mut()) {
            hull.material = self.stage.add_material(Material {
                color: outline.color,
                opacity: material.opacity,
                blend: material.blend.filter(|_| material.is_opaque()),
                has_vertex_colors: false,
                shading: Shading::Unlit,
                cull: Cull::Front,
                ..Material::default()
            });
        }
        surfaces
    }

    /// The picture of a solid pattern on the atlas of `model`.
    fn baked_pattern(
        &mut self,
        id: TextureId,
        model: usize,
        atlas: &Atlas,
        extent: &Extent,
    ) -> TextureId {
        let texture = self.stage.textures[id.0].clone();
        let Some(&pattern) = texture.solid() else {
            return id;
        };
        if let Some(&known) = self.baked_patterns.get(&(id, model)) {
            return known;
        }
        let image = RgbaImage::from_fn(atlas.side, atlas.side, |x, y| {
            let point = atlas.point(x, atlas.side - 1 - y);
            let color = point.map(|point| pattern.color(extent.normalized(point)));
            Rgba(to_bytes(color.unwrap_or(pattern.colors[0])))
        });
        let settings = Texture {
            max_levels: atlas.levels,
            max_size: atlas.side,
            wrap: Wrap::Repeat,
            ..texture
        };
        let baked = self.add_made_texture(image, settings);
        self.baked_patterns.insert((id, model), baked);
        baked
    }

    pub(super) fn turn_bumps_into_normals(
        &mut self,
        instance: &mut Instance,
        measure: &Measure,
    ) -> Option<()> {
        for (index, surface) in instance.surfaces.iter_mut().enumerate() {
            let mut material = self.stage.material(surface.material);
            let part = &self.models[instance.model].parts[index];
            let Some(bump) = material
                .bump
                .take()
                .filter(|_| part.primitive == Primitive::Triangles)
            else {
                continue;
            };
            let size = tangents::picture_size(&part.corners, &surface.uv_transform);
            let steepness = measure.length(bump.height) / size;
            let steepness = if steepness.is_finite() {
                steepness
            } else {
                DVec2::ZERO
            };
            material.normal_map = Some(self.normal_map(bump.heights, steepness)?);
            surface.material = self.stage.add_material(material);
        }
        Some(())
    }

    fn normal_map(&mut self, heights: TextureId, steepness: DVec2) -> Option<TextureId> {
        let key = (heights, steepness.to_array().map(f64::to_bits));
        if let Some(&known) = self.normal_maps.get(&key) {
            return Some(known);
        }
        let texture = self.stage.textures[heights.0].clone();
        let image = relief::normal_map(&self.picture(heights)?.image, steepness, texture.wrap);
        let keeps_colors = |format: &_| !matches!(format, TexelFormat::Gray8 | TexelFormat::Alpha8);
        let settings = Texture {
            format: texture
                .format
                .filter(keeps_colors)
                .or(Some(TexelFormat::Rgba8888)),
            border: relief::LEVEL,
            ..texture
        };
        let normals = self.add_made_texture(image, settings);
        self.normal_maps.insert(key, normals);
        Some(normals)
    }
}

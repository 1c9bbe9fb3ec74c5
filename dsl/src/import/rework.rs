//! The geometry that a material asks for: coordinates, displacement, an atlas and an outline.

use super::{Importer, Instance, Surface};
use crate::diagnostic::Span;
use crate::geometry::{Atlas, Corners, Extent, Model, Part, Vertex, mapping, offset};
use crate::limits::MAX_PRIMITIVES;
use crate::picture::{brightness, relief};
use crate::scene::{Height, Mapping, Material, TextureId};
use glam::{DAffine2, DVec2};
use rastrum_core::format::{Primitive, Wrap};
use std::rc::Rc;

/// An edge longer than this share of its mesh passes over most of a displacement.
const COARSE_EDGE: f64 = 0.25;

/// What is done to a model. Only a script asks for more than a mapping, and a script's material
/// covers the whole model.
#[derive(Debug)]
struct Recipe {
    model: usize,
    /// One for each part.
    mappings: Vec<Option<Mapping>>,
    displacement: Option<Displacement>,
    atlas_side: Option<u32>,
    outline_width: Option<f64>,
}

/// In the mesh's units.
#[derive(Debug)]
struct Displacement {
    heights: TextureId,
    height: f64,
    longest_edge: Option<f64>,
    uv_transform: DAffine2,
}

impl Recipe {
    /// Whether it treats the triangles of all parts as one surface.
    fn joins_parts(&self) -> bool {
        self.displacement.is_some() || self.atlas_side.is_some() || self.outline_width.is_some()
    }
}

/// The model that came of a recipe.
#[derive(Clone)]
pub struct Reworked {
    model: usize,
    atlas: Option<Rc<Atlas>>,
}

/// How large a mesh is, and a unit of its node, in the mesh's units.
#[derive(Clone, Copy)]
pub struct Measure {
    pub extent: Extent,
    pub unit: f64,
}

impl Measure {
    pub fn length(&self, height: Height) -> f64 {
        let (number, unit) = match height {
            Height::Length(length) => (length, self.unit),
            Height::Share(share) => (share, self.extent.longest_side()),
        };
        number.constant().unwrap_or_default() * unit
    }
}

impl Importer<'_> {
    /// Gives the instance the mesh and the pictures that its materials ask for.
    pub(super) fn rework(
        &mut self,
        instance: &mut Instance,
        fit: Option<f64>,
        span: Span,
    ) -> Option<()> {
        let extent = self.models[instance.model].extent;
        let unit = fit.map_or(1.0, |fit| extent.longest_side() / fit);
        let measure = Measure { extent, unit };
        for surface in &mut instance.surfaces {
            let scale = self.stage.material(surface.material).mapping_scale;
            let scale = DVec2::from(scale.map(|factor| self.stage.signals.start(factor)));
            surface.uv_transform = DAffine2::from_scale(scale) * surface.uv_transform;
        }
        let recipe = self.recipe(instance, &measure);
        if recipe.joins_parts() || recipe.mappings.iter().any(Option::is_some) {
            let key = format!("{recipe:?}");
            let known = self.reworked.get(&key).cloned();
            let reworked = known.unwrap_or_else(|| self.follow(&recipe, span));
            self.reworked.insert(key, reworked.clone());
            let Reworked { model, atlas } = reworked?;
            instance.model = model;
            if recipe.joins_parts() {
                instance.surfaces = self.joined_surfaces(instance, atlas.as_deref(), &extent);
            }
        }
        self.turn_bumps_into_normals(instance, &measure)
    }

    fn recipe(&self, instance: &Instance, measure: &Measure) -> Recipe {
        let parts = &self.models[instance.model].parts;
        let texture = |id: TextureId| &self.stage.textures[id.0];
        let mapping = |(part, surface): (&Part, &Surface)| {
            let material = self.stage.material(surface.material);
            let heights = material.displacement.map(|relief| relief.heights);
            let mut textures = material.mapped_textures().chain(heights);
            let needs_uvs = textures.any(|id| texture(id).solid().is_none());
            let mapping = material.mapping.or((!part.has_uvs).then_some(Mapping::Box));
            mapping.filter(|_| needs_uvs && part.primitive == Primitive::Triangles)
        };
        let Surface {
            material,
            uv_transform,
        } = instance.surfaces[0];
        let material = match parts
            .iter()
            .any(|part| part.primitive == Primitive::Triangles)
        {
            true => self.stage.material(material),
            false => Material::default(),
        };
        let length = |length| measure.length(Height::Length(length));
        let side = |id| {
            Some(
                texture(id)
                    .solid()?
                    .size
                    .min(1 << texture(id).max_size.ilog2()),
            )
        };
        Recipe {
            model: instance.model,
            mappings: parts.iter().zip(&instance.surfaces).map(mapping).collect(),
            displacement: material.displacement.map(|relief| Displacement {
                heights: relief.heights,
                height: measure.length(relief.height),
                longest_edge: material.displacement_edge.map(length),
                uv_transform,
            }),
            atlas_side: material.mapped_textures().filter_map(side).max(),
            outline_width: material.outline.map(|outline| length(outline.width)),
        }
    }

    fn follow(&mut self, recipe: &Recipe, span: Span) -> Option<Reworked> {
        let mut atlas = None;
        let model = self.add_model(span, |importer| {
            let Model {
                mut parts, extent, ..
            } = importer.models[recipe.model].clone();
            for (part, mapping) in parts.iter_mut().zip(&recipe.mappings) {
                if let Some(mapping) = *mapping {
                    *part = Part::of_triangles(mapping::map(&part.corners, mapping, &extent));
                }
            }
            if !recipe.joins_parts() {
                return Some(Model::new(parts));
            }
            let filled = parts.extract_if(.., |part| part.primitive == Primitive::Triangles);
            let mut triangles: Vec<_> = filled.flat_map(|part| part.corners).collect();
            if let Some(displacement) = &recipe.displacement {
                triangles = importer.displaced(triangles, displacement, &extent, span)?;
            }
            if let Some(side) = recipe.atlas_side {
                let unwrapped = Atlas::unwrap(&mut triangles, side);
                if unwrapped.is_none() {
                    let message = format!(
                        "the pattern cannot be laid over this mesh in {side}x{side} texels"
                    );
                    importer
                        .report
                        .error(span, message)
                        .help("raise the texture's `size`");
                }
                atlas = Some(Rc::new(unwrapped?));
            }
            let hull = recipe.outline_width.map(|width| Part {
                is_hull: true,
                ..Part::of_triangles(offset::hull(&triangles, width))
            });
            parts.extend([Part::of_triangles(triangles)].into_iter().chain(hull));
            Some(Model::new(parts))
        })?;
        Some(Reworked { model, atlas })
    }

    fn displaced(
        &mut self,
        mut triangles: Vec<Corners>,
        displacement: &Displacement,
        extent: &Extent,
        span: Span,
    ) -> Option<Vec<Corners>> {
        let is_coarse =
            |t| offset::edge_lengths(t).max_element() > COARSE_EDGE * extent.longest_side();
        if let Some(longest) = displacement.longest_edge {
            let Some(finer) = offset::subdivide(triangles, longest, MAX_PRIMITIVES) else {
                let message = format!(
                    "`displacement_edge` cuts this mesh into more than {MAX_PRIMITIVES} triangles"
                );
                self.report.error(span, message);
                return None;
            };
            triangles = finer;
        } else if triangles.iter().any(is_coarse) {
            let warning = self.report.warning(
                span,
                "this mesh has too few vertices to show its `displacement`",
            );
            warning
                .help("raise `segments`, or set `displacement_edge` to the longest edge to leave");
        }
        let &Displacement {
            heights, height, ..
        } = displacement;
        let texture = self.stage.textures[heights.0].clone();
        if let Some(pattern) = texture.solid() {
            let color = |vertex: &Vertex| pattern.color(extent.normalized(vertex.position));
            offset::displace(&mut triangles, |vertex| height * brightness(color(vertex)));
            return Some(triangles);
        }
        let picture = self.picture(heights)?;
        let uv = |vertex: &Vertex| displacement.uv_transform.transform_point2(vertex.uv);
        // The rim of a mesh that shows the picture once must not take in the opposite rim.
        let repeats = triangles
            .iter()
            .flatten()
            .any(|vertex| (uv(vertex) - 0.5).abs().max_element() > 0.5);
        let wraps = [if repeats { texture.wrap } else { Wrap::Clamp }; 2];
        let color = |vertex: &Vertex| relief::sample(&picture.image, uv(vertex), wraps);
        offset::displace(&mut triangles, |vertex| height * brightness(color(vertex)));
        Some(triangles)
    }
}

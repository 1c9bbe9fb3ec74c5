//! How a surface looks. What the host works into tables or geometry is always a constant signal.

use super::{CubeMap, TextureId};
use crate::signal::{Signal, Triple};
use rastrum_core::format::{Blend, Combine, Cull, DrawMode, HighlightModel, Shading};

/// Names a material of a [`Stage`](super::Stage).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MaterialId(pub(super) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Material {
    pub color: Triple,
    pub specular: Triple,
    pub emissive: Triple,
    pub has_vertex_colors: bool,
    pub shading: Shading,
    /// Zero for smooth shading.
    pub cel_steps: u8,
    pub highlight: HighlightModel,
    pub shininess: Signal,
    pub roughness: Signal,
    pub draw: DrawMode,
    pub cull: Cull,
    pub is_two_sided: bool,
    pub decal_layer: u8,
    pub opacity: Signal,
    /// The index of refraction of what lies behind its front. Only tracing reads it.
    pub refraction: Signal,
    /// `None` until the import chooses it by the mesh and the picture.
    pub blend: Option<Blend>,
    /// Out of 255. `None` until the import chooses it.
    pub alpha_cutoff: Option<u8>,
    pub texture: Option<TextureId>,
    pub combine: Combine,
    pub combine_color: Triple,
    pub uv_offset: [Signal; 2],
    /// `None` keeps the mesh's own coordinates.
    pub mapping: Option<Mapping>,
    pub mapping_scale: [Signal; 2],
    pub environment: Option<Imagery>,
    pub reflectivity: Signal,
    /// The share of the reflected scene in its colour.
    pub mirror: Signal,
    pub normal_map: Option<TextureId>,
    /// The import turns it into a normal map.
    pub bump: Option<Relief>,
    pub displacement: Option<Relief>,
    /// Longer edges are cut before the displacement.
    pub displacement_edge: Option<Signal>,
    pub outline: Option<Outline>,
}

impl Material {
    pub const MAX_SHININESS: f64 = 100_000.0;

    /// The least and the greatest index of refraction.
    pub const REFRACTIONS: [f64; 2] = [0.1, 10.0];

    /// The textures that are read at the mesh's coordinates.
    pub fn mapped_textures(&self) -> impl Iterator<Item = TextureId> + use<> {
        let heights = self.bump.map(|bump| bump.heights);
        [self.texture, self.normal_map, heights]
            .into_iter()
            .flatten()
    }

    pub fn is_mirror(&self) -> bool {
        self.mirror != Signal::ZERO
    }

    pub fn is_opaque(&self) -> bool {
        self.blend.unwrap_or_default() == Blend::Opaque
    }
}

impl Default for Material {
    fn default() -> Self {
        Self {
            color: [Signal::ONE; 3],
            specular: [Signal::ZERO; 3],
            emissive: [Signal::ZERO; 3],
            has_vertex_colors: true,
            shading: Shading::Gouraud,
            cel_steps: 0,
            highlight: HighlightModel::Blinn,
            shininess: Signal::Constant(16.0),
            roughness: Signal::Constant(0.3),
            draw: DrawMode::Solid,
            cull: Cull::Back,
            is_two_sided: false,
            decal_layer: 0,
            opacity: Signal::ONE,
            refraction: Signal::ONE,
            blend: None,
            alpha_cutoff: None,
            texture: None,
            combine: Combine::Modulate,
            combine_color: [Signal::ZERO; 3],
            uv_offset: [Signal::ZERO; 2],
            mapping: None,
            mapping_scale: [Signal::ONE; 2],
            environment: None,
            reflectivity: Signal::ONE,
            mirror: Signal::ZERO,
            normal_map: None,
            bump: None,
            displacement: None,
            displacement_edge: None,
            outline: None,
        }
    }
}

/// What the name of a `texture` or a `cube_map` stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Imagery {
    Flat(TextureId),
    Cube(CubeMap),
}

/// A way to make texture coordinates from positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mapping {
    Planar,
    Box,
    Cylinder,
    Sphere,
}

/// A picture whose brightness raises a surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Relief {
    pub heights: TextureId,
    pub height: Height,
}

/// How far white stands above black.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Height {
    /// In the node's units.
    Length(Signal),
    /// As a share of the mesh's longest side.
    Share(Signal),
}

impl Height {
    /// The share of a mesh's size that bumps stand out by, unless they are told.
    pub const BUMP_SHARE: f64 = 0.01;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Outline {
    /// In the node's units.
    pub width: Signal,
    pub color: Triple,
}

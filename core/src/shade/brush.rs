//! Chooses how a material is drawn.

use super::sampler::Sampler;
use super::{Levels, general, ramp};
use crate::format::{DrawMode, Filter, Material, Mesh, Primitive, Sections, Shading, TexelFormat};
use crate::raster::varying;
use crate::scene::Color;
use core::ops::Range;

/// The loop that shades a draw's pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Technique {
    Solid,
    Gouraud,
    Textured { filter: Filter, tinted: bool },
    General,
}

/// A material, made ready for one mesh on one canvas.
pub(crate) struct Brush<'a> {
    pub technique: Technique,
    /// The material's, unless the mesh lacks the normals for it.
    pub shading: Shading,
    pub sampler: Option<Sampler<'a>>,
    /// The levels of white, which differ between the loops.
    pub full: Levels,
    /// The levels of the material's own colour.
    pub unlit: Levels,
}

impl<'a> Brush<'a> {
    #[inline(never)]
    pub fn new(
        sections: &Sections<'a>,
        material: &Material,
        color: Color,
        mesh: &Mesh,
        on_rgb565: bool,
    ) -> Self {
        let shading = match material.shading {
            Shading::Gouraud if mesh.normals.get().is_some() => Shading::Gouraud,
            Shading::Flat if mesh.face_normals.get().is_some() => Shading::Flat,
            _ => Shading::Unlit,
        };
        let texture = mesh.uvs.get().and(material.texture.get());
        let texture = texture.map(|index| &sections.textures[index]);
        let is_filled = mesh.primitive == Primitive::Triangles && material.draw == DrawMode::Solid;
        let technique = match texture {
            _ if !on_rgb565 => Technique::General,
            None if shading == Shading::Gouraud => Technique::Gouraud,
            None => Technique::Solid,
            Some(texture) if is_filled && texture.format == TexelFormat::Rgb565 => {
                Technique::Textured {
                    filter: texture.filter,
                    tinted: shading != Shading::Unlit || color != Color::WHITE,
                }
            }
            Some(_) => Technique::General,
        };
        let full = match technique {
            Technique::General => general::FULL,
            _ => ramp::FULL,
        };
        Self {
            technique,
            shading,
            sampler: texture.map(|texture| Sampler::new(sections, texture)),
            full,
            unlit: Levels::of(color, full),
        }
    }

    /// The values that its loop reads.
    pub fn varyings(&self) -> Range<usize> {
        match self.technique {
            Technique::Solid => 0..0,
            Technique::Textured { tinted: false, .. } => varying::UV,
            _ if self.sampler.is_some() => varying::UV.start..varying::COLOR.end,
            _ => varying::COLOR,
        }
    }
}

//! Materials and textures.

use crate::diagnostic::Span;
use crate::signal::{Signal, Triple};
use rastrum_core::format::{Cull, DrawMode, Filter, Mipmap, Shading, Wrap};
use std::path::PathBuf;

/// Names a material of a [`Stage`](super::Stage).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MaterialId(pub(super) usize);

/// An index into [`Stage::textures`](super::Stage::textures).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TextureId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Material {
    pub color: Triple,
    pub specular: Triple,
    pub emissive: Triple,
    /// Always a constant: the host tabulates the highlight.
    pub shininess: Signal,
    pub texture: Option<TextureId>,
    pub shading: Shading,
    pub draw: DrawMode,
    pub cull: Cull,
}

impl Material {
    pub const MAX_SHININESS: f64 = 100_000.0;
}

impl Default for Material {
    fn default() -> Self {
        Self {
            color: [Signal::ONE; 3],
            specular: [Signal::ZERO; 3],
            emissive: [Signal::ZERO; 3],
            shininess: Signal::Constant(16.0),
            texture: None,
            shading: Shading::Gouraud,
            draw: DrawMode::Solid,
            cull: Cull::Back,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Texture {
    pub path: PathBuf,
    pub filter: Filter,
    /// `None` keeps only the largest level.
    pub mipmap: Option<Mipmap>,
    pub wrap: Wrap,
    pub max_size: u32,
    pub span: Span,
}

impl Texture {
    /// The image at `path` with the default settings.
    pub fn new(path: PathBuf, span: Span) -> Self {
        Self {
            path,
            filter: Filter::Nearest,
            mipmap: Some(Mipmap::Nearest),
            wrap: Wrap::Repeat,
            max_size: 256,
            span,
        }
    }
}

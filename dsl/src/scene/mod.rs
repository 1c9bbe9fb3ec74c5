//! The checked scene: what a script means, in `f64` and in the script's own units.

mod look;
mod node;
mod view;

pub use look::{Material, MaterialId, Texture, TextureId};
pub use node::{Content, Figure, Light, ModelFile, Node, Source, Transform};
pub use view::{Camera, Display, World};

use crate::diagnostic::Span;
use crate::signal::{Interval, Signals};
use indexmap::IndexSet;
use std::path::Path;

/// A scene whose files have not been read yet.
#[derive(Debug, Default)]
pub struct Scene {
    pub stage: Stage,
    pub nodes: Vec<Node<Figure>>,
}

impl Scene {
    /// The scene that shows one model file.
    pub fn of_model(path: &Path) -> Self {
        let source = Source::Model(ModelFile {
            path: path.to_owned(),
            fit: None,
            crease: None,
            span: Span::NONE,
        });
        let material = None;
        let figure = Content::Figure(Figure { source, material });
        Self {
            stage: Stage::default(),
            nodes: vec![Node::plain(figure, Span::NONE)],
        }
    }
}

/// All of a scene but its tree of nodes.
#[derive(Debug, Default)]
pub struct Stage {
    pub display: Display,
    pub world: World,
    pub camera: Camera,
    /// In the order of the script.
    pub params: Vec<Param>,
    pub signals: Signals,
    pub textures: Vec<Texture>,
    materials: IndexSet<Material>,
}

impl Stage {
    pub fn add_texture(&mut self, texture: Texture) -> TextureId {
        let known = self.textures.iter().position(|old| *old == texture);
        TextureId(known.unwrap_or_else(|| {
            self.textures.push(texture);
            self.textures.len() - 1
        }))
    }

    pub fn add_material(&mut self, material: Material) -> MaterialId {
        MaterialId(self.materials.insert_full(material).0)
    }

    pub fn material(&self, id: MaterialId) -> Material {
        self.materials[id.0]
    }
}

/// A number that the firmware sets.
#[derive(Debug)]
pub struct Param {
    pub name: String,
    pub default: f64,
    pub range: Interval,
    pub span: Span,
}

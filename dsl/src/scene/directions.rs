//! What a script asks of the parts and the animations of a model.

use super::{Figure, MaterialId, Node, Transform};
use crate::diagnostic::Span;
use crate::signal::Signal;
use glam::DVec3;

#[derive(Debug, Default)]
pub struct Directions {
    pub playback: Playback,
    /// No two ask for the same name.
    pub parts: Vec<Part>,
}

#[derive(Debug, Default)]
pub struct Playback {
    pub clip: ClipChoice,
    /// `None` for the scene's own.
    pub time: Option<Signal>,
    /// Whether it plays once, in place of looping.
    pub holds_end: bool,
    /// Where the script speaks of it, if it does.
    pub span: Option<Span>,
}

#[derive(Debug)]
pub enum ClipChoice {
    Off,
    Number(usize),
    Name(String),
}

impl Default for ClipChoice {
    fn default() -> Self {
        Self::Number(0)
    }
}

/// What only a `part` block has.
#[derive(Debug)]
pub struct PartRequest {
    /// Its name in the model's file.
    pub name: String,
    pub span: Span,
    pub pivot: Option<DVec3>,
    /// Those of its first morph targets.
    pub weights: Vec<Signal>,
    /// Whether the block has a material, and does not only inherit one.
    pub has_material: bool,
}

/// A `part` block, once its model has taken it in.
#[derive(Debug)]
pub struct Part {
    pub request: PartRequest,
    /// Its name in the pack.
    pub label: String,
    pub transform: Transform,
    pub visible: Signal,
    pub treatment: super::Treatment,
    pub material: Option<MaterialId>,
    /// The blocks inside it, which move with it.
    pub attached: Vec<Node<Figure>>,
}

//! What shadows, masks and baking do with a node, and with all inside it.

use crate::diagnostic::Span;

/// What is `None` is taken from the block around.
#[derive(Clone, Debug, Default)]
pub struct Treatment {
    pub casts_shadows: Option<bool>,
    pub receives_shadows: Option<bool>,
    pub is_baked: Option<bool>,
    pub masking: Option<Box<Masking>>,
}

/// Keeps a node to one side of a mask.
#[derive(Clone, Debug)]
pub struct Masking {
    pub mask: String,
    pub is_inside: bool,
    pub span: Span,
}

//! Mirrors and masks: what decides, pixel by pixel, where something else shows.

use super::{ClipPlane, Value, choice, record};

/// The most mirrors in one scene.
pub const MAX_MIRRORS: usize = 8;

/// The most masks in one scene.
pub const MAX_MASKS: usize = 8;

choice! {
    /// What the mirror or mask with a mesh node's `stencil_index` is to that node.
    pub enum StencilRole {
        /// Nothing, unless the node is one of the mask's [shapes](super::NodeKind::Mask).
        None,
        /// The node is part of the mirror.
        Mirror,
        /// The node shows only where the mask covers the screen.
        Inside,
        /// The node shows only where the mask does not.
        Outside,
    }
}

record! {
    /// A plane whose nodes show the scene reflected. Either side can be the one that is seen.
    pub struct Mirror {
        /// Where it lies, and whether it reflects.
        pub plane: ClipPlane,
        /// The share of the reflection in its nodes' colour, from 0 to 1.
        pub share: Value,
    }
}

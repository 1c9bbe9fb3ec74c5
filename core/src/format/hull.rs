//! The surfaces whose silhouettes sweep shadow volumes.

use super::record;

record! {
    /// One mesh node of a *hull*: the casters that share a grid and always show together, such as
    /// the parts of a model. Hulls are in the order of their first nodes.
    ///
    /// A hull's triangles are numbered through all its parts. Each takes two entries of `neighbors`,
    /// which hold three little-endian `i16`s: for the edge from each corner to the next, how far
    /// on the triangle is that has that edge in reverse, or [`BORDER`](Self::BORDER).
    pub struct HullPart {
        /// The index of the node.
        pub node: u32,
        /// Where the entries of its triangles start in `neighbors`.
        pub neighbors: u32,
        /// Whether it belongs to the hull of the record before it.
        pub continues: bool,
        /// Whether the hull is closed, and faces outward. Otherwise it casts as a two-sided sheet.
        pub is_solid: bool,
        /// Whether each triangle that faces the eye fills the depth buffer, as no cut-out, mask or
        /// portal takes anything from it.
        pub is_whole: bool,
        /// Zero.
        pub reserved: u8,
    }
}

impl HullPart {
    /// Marks an edge that has no neighbour.
    pub const BORDER: i16 = i16::MIN;

    /// The entries of `neighbors` that a triangle takes.
    pub const ENTRIES: usize = 2;
}

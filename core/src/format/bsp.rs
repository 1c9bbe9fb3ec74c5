//! The tree that orders triangles from back to front, for [`Visibility::Bsp`](super::Visibility).
//!
//! It only refers to the triangles of mesh nodes. One that a plane splits stays whole in its mesh,
//! and each piece says which of its pixels to draw. So pieces shade as the whole, and leave no cracks.

use super::{Cone, Cull, GridBox, Link, Sections, record};

/// The most cuts that bound one piece.
pub const MAX_PIECE_CUTS: usize = 4;

record! {
    /// What moves together: the grid that some branches are on.
    pub struct BspBody {
        /// Its coordinate system; none for world space.
        pub placement: Link,
        /// The index of its bounds.
        pub bounds: u32,
    }
}

record! {
    /// A node of the tree, whose root comes first. It draws its early runs, the child that is
    /// across the plane from the eye, the other child, and its late runs.
    pub struct BspBranch {
        /// A box that holds all that it draws, at all times.
        pub extent: GridBox,
        /// A point `p` of the grid is before the plane if `normal · p > offset`.
        pub normal: [i16; 3],
        /// The body whose grid it is on. A child may have another.
        pub body: u16,
        /// See `normal`.
        pub offset: i32,
        /// The later branches behind and before the plane; zero for none.
        pub children: [u16; 2],
        /// The branch whose child it is.
        pub parent: u16,
        /// Its first early run, its first late run, and the run after its last.
        pub runs: [u16; 3],
    }
}

record! {
    /// Pieces of one cluster that are drawn one after another.
    pub struct BspRun {
        /// The index of a mesh node that fills triangles.
        pub node: u32,
        /// Where its pieces start in `bsp_pieces`.
        pub first_word: u32,
        /// A box that holds them, on the grid of its branch.
        pub extent: GridBox,
        /// From where none of them shows: about the cluster's centre, on the node's grid.
        pub cone: Cone,
        /// The cluster's number in the node's mesh.
        pub cluster: u16,
        /// How many words its pieces take. With none, it is the whole cluster in its own order.
        pub word_count: u16,
        /// The side of the triangles that is left out. The other side has runs of its own.
        pub cull: Cull,
        /// Zero.
        pub reserved: u8,
    }
}

/// A triangle, or a convex part of one. It is stored as a word with the triangle in its low byte
/// and the number of cuts in its high byte, followed by the cuts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BspPiece<'a> {
    /// The triangle's number in its cluster.
    pub triangle: u8,
    /// Each is a linear function, given by its values at the three corners. The piece is where
    /// all are above zero. Of a function and its negative, just one takes the line between them.
    pub cuts: &'a [[i16; 3]],
}

impl<'a> BspPiece<'a> {
    /// How it is stored.
    pub fn words(self) -> impl Iterator<Item = i16> + use<'a> {
        let head = i16::from_le_bytes([self.triangle, self.cuts.len() as u8]);
        core::iter::once(head).chain(self.cuts.as_flattened().iter().copied())
    }

    /// Takes the first piece off `words`, if they start with one.
    pub(crate) fn take(words: &mut &'a [i16]) -> Option<Self> {
        let (head, rest) = words.split_first()?;
        let [triangle, cut_count] = head.to_le_bytes();
        let (cuts, rest) = rest.split_at_checked(3 * usize::from(cut_count))?;
        *words = rest;
        let cuts = cuts.as_chunks().0;
        Some(Self { triangle, cuts })
    }
}

impl BspRun {
    /// Its pieces, in a pack that has been checked.
    pub(crate) fn words<'a>(&self, sections: &Sections<'a>) -> &'a [i16] {
        &sections.bsp_pieces[self.first_word as usize..][..self.word_count.into()]
    }
}

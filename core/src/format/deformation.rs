//! Skins and morph targets, which bend a mesh anew for each frame.

use super::{Cluster, Link, Mesh, Value, record};

record! {
    /// How one mesh bends: morph targets shift its vertices, and then bones carry them.
    ///
    /// The pack holds the mesh at rest, on a grid of its own. Its pose lies in the stage's memory.
    pub struct Deformation {
        /// The index of the mesh. It rises from record to record.
        pub mesh: u32,
        /// The index of the bounds on whose grid the pose is, and within which it stays. The
        /// mesh's node has the same.
        pub bounds: u32,
        /// The pose is worked out while this is above zero. Otherwise the node must be hidden.
        pub visible: Value,
        /// The sum of [`words_for`](Self::words_for) over the records before it.
        pub first_word: u32,
        /// Its stretch of `bones`. Each is a placement whose world transform takes a position at
        /// rest, in grid steps, into the coordinates of the mesh's node.
        pub first_bone: u32,
        /// From 1 to [`Influence::MAX_BONES`].
        pub bone_count: u32,
        /// The vertex stream in `influences`. Without it, all vertices follow the first bone.
        pub influences: Link,
        /// Its stretch of `morph_weights`.
        pub first_weight: u32,
        /// How many morph targets it has.
        pub weight_count: u32,
        /// Its stretch of `morph_shifts`, in the order of their vertices.
        pub first_shift: u32,
        /// How many shifts it has.
        pub shift_count: u32,
    }
}

impl Deformation {
    /// The words of memory that a pose of `mesh` takes.
    pub fn words_for(mesh: &Mesh) -> usize {
        Self::layout(mesh)
            .into_iter()
            .fold(0, usize::saturating_add)
    }

    /// The words for the clusters, normals, tangents, face normals and positions of a pose.
    pub(crate) fn layout(mesh: &Mesh) -> [usize; 5] {
        let words = |stream: Link, count: u32| stream.get().map_or(0, |_| count as usize);
        let vertices = mesh.vertex_count as usize;
        [
            (mesh.cluster_count as usize).saturating_mul(size_of::<Cluster>() / 4),
            words(mesh.normals, mesh.vertex_count),
            words(mesh.tangents, mesh.vertex_count),
            words(mesh.face_normals, mesh.primitive_count),
            vertices.saturating_add(vertices.div_ceil(2)),
        ]
    }
}

record! {
    /// The bones that carry one vertex.
    #[derive(Default)]
    pub struct Influence {
        /// Counted from the first bone of the deformation.
        pub bones: [u8; Influence::BONES],
        /// The shares of all but the first, out of [`WHOLE`](Self::WHOLE). The first has the rest.
        pub shares: [u8; Influence::BONES - 1],
    }
}

impl Influence {
    /// The most bones that carry one vertex.
    pub const BONES: usize = 4;
    /// The most bones of one mesh.
    pub const MAX_BONES: usize = 1 << u8::BITS;
    /// What the shares of a vertex add up to.
    pub const WHOLE: i32 = 256;

    /// Each bone with its share. In a sound record none is negative.
    #[inline(always)]
    pub(crate) fn pairs(&self) -> impl Iterator<Item = (usize, i32)> {
        let [b, c, d] = self.shares.map(i32::from);
        let bones = self.bones.into_iter().map(usize::from);
        bones.zip([Self::WHOLE - b - c - d, b, c, d])
    }
}

record! {
    /// What a morph target adds to one vertex at a weight of one.
    pub struct MorphShift {
        /// Counted from the start of the mesh's vertex streams.
        pub vertex: u32,
        /// Counted from the first weight of the deformation.
        pub weight: u16,
        /// In steps of the grid at rest.
        pub position: [i16; 3],
        /// Out of [`NORMAL_ONE`](Self::NORMAL_ONE).
        pub normal: [i8; 3],
        /// Zero.
        pub reserved: u8,
    }
}

impl MorphShift {
    /// The length of a unit vector in `normal`.
    pub const NORMAL_ONE: i32 = 64;
    /// A weight counts as at most this, and as at least its negative.
    pub const MAX_WEIGHT: i32 = 8;
}

//! Geometry, cut into clusters that can be culled without reading their vertices.

use super::{GridBox, Link, choice, record};
use bytemuck::{Pod, Zeroable};

/// The most vertices in one cluster.
pub const MAX_CLUSTER_VERTICES: usize = 64;

/// The most triangles, lines or points in one cluster.
pub const MAX_CLUSTER_PRIMITIVES: usize = 128;

/// Marks an edge that no earlier triangle of the cluster shares.
pub const NO_NEIGHBOR: u8 = u8::MAX;

choice! {
    /// What a mesh is made of. Each primitive takes three indices, whatever it uses.
    pub enum Primitive {
        /// Three corners, counter-clockwise from the front.
        Triangles,
        /// Two ends. The third index repeats the second.
        Lines,
        /// One vertex, three times.
        Points,
    }
}

record! {
    /// A list of clusters, and where each of their streams starts.
    ///
    /// Vertex streams have `vertex_count` entries, and primitive streams `primitive_count`.
    /// A mesh carries only the streams that its materials read.
    pub struct Mesh {
        /// What it is made of.
        pub primitive: Primitive,
        /// A stored texture coordinate times `2^uv_shift` has 16 fraction bits. At most 14.
        pub uv_shift: u8,
        /// Whether no two triangles that face the same way can overlap on the screen, as in a
        /// convex solid or a flat sheet. Then they need no sorting to be blended.
        pub is_convex: bool,
        /// Whether it is the surface of a solid, or a piece of one, and faces outward. Then a ray
        /// from outside meets a front face first.
        pub is_closed: bool,
        /// The index of its first cluster.
        pub first_cluster: u32,
        /// How many clusters it has.
        pub cluster_count: u32,
        /// How many vertices its clusters have together.
        pub vertex_count: u32,
        /// How many primitives its clusters have together.
        pub primitive_count: u32,
        /// The vertex stream in `positions`, on the grid of the node's bounds.
        pub positions: u32,
        /// The vertex stream in `normals`, for smooth shading.
        pub normals: Link,
        /// The vertex stream in `uvs`, for a texture.
        pub uvs: Link,
        /// The vertex stream in `colors`, which multiplies the material's colour and opacity.
        pub colors: Link,
        /// The vertex stream in `normals`, for a normal map: the way that u grows, at right
        /// angles to the normal. v grows along `normal × tangent`, or against it if the tangent
        /// is [flipped](PackedNormal::flipped).
        pub tangents: Link,
        /// The vertex stream in `uvs`, for a light map, which [`Mesh::LIGHT_UV_ONE`] spans.
        pub light_uvs: Link,
        /// The primitive stream in `indices`.
        pub indices: u32,
        /// The primitive stream in `normals`, for flat shading.
        pub face_normals: Link,
        /// The primitive stream in `neighbors`, which spares a wireframe drawing edges twice.
        pub neighbors: Link,
        /// The primitive stream in `primitive_numbers`, for picking. Without it, primitives are
        /// numbered in the order in which they are stored.
        pub numbers: Link,
    }
}

impl Mesh {
    /// The coordinate of a light map's right and top edge.
    pub const LIGHT_UV_ONE: i16 = 1 << 14;
}

record! {
    /// The eye positions from which a whole cluster faces away.
    ///
    /// With `a = axis / 127` and `apex = extent.center - a × apex_distance × 4`, those are the ones
    /// with `(apex - eye) · a > |apex - eye| × cutoff / 255`. A cutoff of 255 never culls.
    pub struct Cone {
        /// The mean direction of the faces.
        pub axis: [i8; 3],
        /// The sine of the widest angle between a face's normal and the axis, rounded up.
        pub cutoff: u8,
        /// How far back the apex must lie to be behind every face.
        pub apex_distance: u16,
    }
}

impl Cone {
    /// The cone of a cluster that may be seen from anywhere.
    pub const OPEN: Self = Self {
        axis: [0; 3],
        cutoff: u8::MAX,
        apex_distance: 0,
    };
}

record! {
    /// A few neighbouring primitives with their own vertices.
    pub struct Cluster {
        /// Its first vertex, counted from the start of the mesh's vertex streams.
        pub first_vertex: u32,
        /// Its first primitive, counted from the start of the mesh's primitive streams.
        pub first_primitive: u32,
        /// A box that holds its vertices.
        pub extent: GridBox,
        /// From where it faces away.
        pub cone: Cone,
        /// At most [`MAX_CLUSTER_VERTICES`].
        pub vertex_count: u8,
        /// At most [`MAX_CLUSTER_PRIMITIVES`].
        pub primitive_count: u8,
    }
}

/// A unit vector as three signed ten-bit fields, x lowest, in which 512 stands for one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub struct PackedNormal(u32);

impl PackedNormal {
    /// The length of a unit vector.
    pub const ONE: i32 = 512;

    /// Packs components from -512 to 512. The top value is stored as 511.
    pub fn new(components: [i32; 3]) -> Self {
        let [x, y, z] = components.map(|c| c.clamp(-Self::ONE, Self::ONE - 1) as u32 & 0x3ff);
        Self(x | y << 10 | z << 20)
    }

    /// The same vector with its top bit set, which marks a tangent whose texture is mirrored.
    pub const fn flipped(self) -> Self {
        Self(self.0 | 1 << 31)
    }

    /// Whether the top bit is set.
    pub const fn is_flipped(self) -> bool {
        self.0 >> 31 != 0
    }

    /// The components.
    #[inline(always)]
    pub const fn get(self) -> [i32; 3] {
        let bits = self.0 as i32;
        [bits << 22 >> 22, bits << 12 >> 22, bits << 2 >> 22]
    }
}

//! How a surface looks.

use super::{Link, Value, choice, record};

choice! {
    /// Where lighting is computed.
    pub enum Shading {
        /// At each vertex, from the mesh's `normals`.
        Gouraud,
        /// Once for each triangle, from the mesh's `face_normals`.
        Flat,
        /// Nowhere: the surface shows its own colour. So does a mesh that lacks the normals.
        Unlit,
    }
}

choice! {
    /// Which part of a triangle is drawn.
    pub enum DrawMode {
        /// Its inside.
        Solid,
        /// Its edges.
        Wireframe,
        /// Its corners.
        Points,
    }
}

choice! {
    /// Which triangles are left out.
    pub enum Cull {
        /// Those that face away.
        Back,
        /// Those that face the eye.
        Front,
        /// None.
        Off,
    }
}

record! {
    /// The look of a surface.
    pub struct Material {
        /// The share of ambient and diffuse light that it returns.
        pub color: [Value; 3],
        /// The colour of its highlights.
        pub specular: [Value; 3],
        /// The light that it gives off.
        pub emissive: [Value; 3],
        /// The curve of a highlight's brightness over the angle between the normal and the
        /// halfway vector; none for a matt surface.
        pub highlight: Link,
        /// The texture that multiplies the lit colour, if the mesh has `uvs`.
        pub texture: Link,
        /// Where lighting is computed.
        pub shading: Shading,
        /// Which part of a triangle is drawn.
        pub draw: DrawMode,
        /// Which triangles are left out.
        pub cull: Cull,
        /// Zero.
        pub reserved: u8,
    }
}

record! {
    /// A function of the angle between two unit vectors, such as a power of its cosine.
    ///
    /// It is sampled over `1 - cos`, which is found as half the squared distance between the
    /// vectors. Unlike a dot product, that barely changes when their lengths are slightly off.
    pub struct Curve {
        /// Sample `i` is taken where `1 - cos = i / 128 / 2^zoom`. At most 14.
        pub zoom: u16,
        /// The samples, joined by straight lines; 4,096 stands for one. Past the last the
        /// function is zero.
        pub samples: [u16; Curve::STEPS + 1],
    }
}

impl Curve {
    /// The number of intervals between the samples.
    pub const STEPS: usize = 128;
    /// The sample that stands for one.
    pub const ONE: u16 = 4096;
    /// The greatest `zoom`.
    pub const MAX_ZOOM: u16 = 14;
}

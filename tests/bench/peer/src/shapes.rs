//! The scene language's torus and box, in the peer's arrays. Making them is not counted.

use core::array::from_fn;
use core::f32::consts::TAU;
use embedded_3dgfx::prelude::Geometry;

pub struct Shape<const VERTICES: usize, const FACES: usize> {
    vertices: [[f32; 3]; VERTICES],
    faces: [[usize; 3]; FACES],
    face_normals: [[f32; 3]; FACES],
}

impl<const VERTICES: usize, const FACES: usize> Shape<VERTICES, FACES> {
    /// `quad` gives the corners of each pair of faces, anticlockwise.
    fn new(vertices: [[f32; 3]; VERTICES], quad: impl Fn(usize) -> [usize; 4]) -> Self {
        let faces = from_fn(|face| {
            let [a, b, c, d] = quad(face / 2);
            [[a, b, c], [a, c, d]][face % 2]
        });
        let mut face_normals = [[0.0; 3]; FACES];
        Geometry::compute_face_normals_into(&vertices, &faces, &mut face_normals);
        Self {
            vertices,
            faces,
            face_normals,
        }
    }

    pub fn geometry(&self) -> Geometry<'_> {
        Geometry::new(&self.vertices, &self.faces).with_normals(&self.face_normals)
    }
}

pub fn cuboid(size: [f32; 3]) -> Shape<8, 12> {
    const SIDES: [[usize; 4]; 6] = [
        [0, 4, 6, 2],
        [1, 3, 7, 5],
        [0, 1, 5, 4],
        [2, 6, 7, 3],
        [0, 2, 3, 1],
        [4, 5, 7, 6],
    ];
    let corner = |bits: usize| from_fn(|axis| size[axis] * (((bits >> axis) & 1) as f32 - 0.5));
    Shape::new(from_fn(corner), |side| SIDES[side])
}

/// A torus of radius 1 and tube 0.4, with a seam for its texture.
pub struct Torus<const VERTICES: usize, const FACES: usize> {
    shape: Shape<VERTICES, FACES>,
    normals: [[f32; 3]; VERTICES],
    uvs: [[f32; 2]; VERTICES],
    /// The three edges that each quad does not share with an earlier one.
    edges: [[[usize; 2]; 3]; VERTICES],
}

impl<const VERTICES: usize, const FACES: usize> Torus<VERTICES, FACES> {
    pub fn new(columns: usize, rows: usize) -> Self {
        let stride = columns + 1;
        assert!(VERTICES == stride * (rows + 1) && FACES == 2 * columns * rows);
        let shares = |vertex: usize| {
            let (column, row) = (vertex % stride, vertex / stride);
            (column as f32 / columns as f32, row as f32 / rows as f32)
        };
        let around = |vertex, radius: f32, tube: f32| {
            let (u, v) = shares(vertex);
            let reach = radius - tube * libm::cosf(TAU * v);
            let height = -tube * libm::sinf(TAU * v);
            [
                -reach * libm::sinf(TAU * u),
                height,
                -reach * libm::cosf(TAU * u),
            ]
        };
        let quad = |index: usize| {
            let first = index + index / columns;
            [first, first + 1, first + 1 + stride, first + stride]
        };
        Self {
            shape: Shape::new(from_fn(|vertex| around(vertex, 1.0, 0.4)), quad),
            normals: from_fn(|vertex| around(vertex, 0.0, 1.0)),
            // The peer counts v from the top of the picture.
            uvs: from_fn(shares).map(|(u, v)| [4.0 * u, 2.0 - 2.0 * v]),
            edges: from_fn(quad).map(|[a, b, c, d]| [[a, b], [a, c], [a, d]]),
        }
    }

    pub fn geometry(&self) -> Geometry<'_> {
        (self.shape.geometry())
            .with_vertex_normals(&self.normals)
            .with_uvs(&self.uvs)
            .with_lines(self.edges[..FACES / 2].as_flattened())
    }
}

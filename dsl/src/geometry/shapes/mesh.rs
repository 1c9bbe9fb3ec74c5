//! A mesh that a script spells out.

use crate::geometry::{Part, Vertex, fill_normals, polygon};

#[derive(Clone, Debug)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    /// Three or more indices each.
    pub faces: Vec<Vec<usize>>,
    pub has_uvs: bool,
    /// For the vertices that have no normal.
    pub crease: f64,
}

impl Mesh {
    pub(super) fn part(&self) -> Part {
        let cut = |face: &Vec<usize>| {
            polygon::cut(&Vec::from_iter(
                face.iter().map(|&index| self.vertices[index]),
            ))
        };
        let mut triangles: Vec<_> = self.faces.iter().flat_map(cut).collect();
        fill_normals(&mut triangles, self.crease);
        Part {
            has_uvs: self.has_uvs,
            ..Part::of_triangles(triangles)
        }
    }
}

//! Meshes that owe nothing to the compiler's shapes.

use glam::{DVec2, DVec3, dvec2, dvec3};
use std::f64::consts::TAU;

/// A corner of a triangle.
#[derive(Clone, Copy, Debug)]
pub struct Vertex {
    /// Where it is.
    pub position: DVec3,
    /// The surface's unit normal there.
    pub normal: DVec3,
    /// Its place in a texture.
    pub uv: DVec2,
}

/// Triangles that share vertices.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    /// The corners.
    pub vertices: Vec<Vertex>,
    /// Indices of corners, counter-clockwise from the front.
    pub triangles: Vec<[usize; 3]>,
    /// A colour for each corner, or none.
    pub colors: Vec<DVec3>,
}

impl Mesh {
    /// A ring about y with radius 1 and a tube of 0.4.
    pub fn torus(segments: [usize; 2]) -> Self {
        Self::default().with_patch(segments, Self::on_torus)
    }

    /// The position and normal at texture coordinates of that ring.
    pub fn on_torus(uv: DVec2) -> (DVec3, DVec3) {
        let normal = direction(uv.x * TAU, uv.y * TAU);
        (direction(uv.x * TAU, 0.0) + normal * 0.4, normal)
    }

    /// A sphere of radius 1 with a hole at each pole, through which its inside shows.
    pub fn bead(segments: [usize; 2]) -> Self {
        Self::default().with_patch(segments, |uv| {
            let normal = direction(uv.x * TAU, (uv.y - 0.5) * 2.4);
            (normal, normal)
        })
    }

    /// A cube with sides of 1.6.
    pub fn cube() -> Self {
        Self::tiled_cube(1)
    }

    /// The same cube, with `segments` quads along each edge.
    pub fn tiled_cube(segments: usize) -> Self {
        let normals = DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]);
        normals.fold(Self::default(), |mesh, normal| {
            let across = dvec3(normal.y, normal.z, normal.x);
            mesh.with_patch([segments; 2], |uv| {
                let on_face = across * (uv.x - 0.5) + normal.cross(across) * (uv.y - 0.5);
                ((normal / 2.0 + on_face) * 1.6, normal)
            })
        })
    }

    /// Two triangles that face +y and make a square, with a texture `repeats` times along a side.
    pub fn floor(side: f64, repeats: f64) -> Self {
        let mut mesh = Self::default().with_patch([1, 1], |uv| {
            (dvec3(uv.x - 0.5, 0.0, 0.5 - uv.y) * side, DVec3::Y)
        });
        mesh.remap(|vertex| (vertex.uv - 0.5) * repeats);
        mesh
    }

    /// Adds a grid of quads. `surface` gives the position and normal at texture coordinates.
    pub fn with_patch(
        mut self,
        [columns, rows]: [usize; 2],
        surface: impl Fn(DVec2) -> (DVec3, DVec3),
    ) -> Self {
        for row in 0..=rows {
            for column in 0..=columns {
                let here = self.vertices.len();
                let uv = dvec2(column as f64 / columns as f64, row as f64 / rows as f64);
                let (position, normal) = surface(uv);
                self.vertices.push(Vertex {
                    position,
                    normal,
                    uv,
                });
                if row < rows && column < columns {
                    let above = here + columns + 1;
                    self.triangles.push([here, here + 1, above + 1]);
                    self.triangles.push([here, above + 1, above]);
                }
            }
        }
        self
    }

    /// The colour of a corner.
    pub fn color(&self, index: usize) -> DVec3 {
        self.colors.get(index).copied().unwrap_or(DVec3::ONE)
    }

    /// Changes the texture coordinates of every corner.
    pub fn remap(&mut self, uv: impl Fn(&Vertex) -> DVec2) {
        for vertex in &mut self.vertices {
            vertex.uv = uv(vertex);
        }
    }

    /// The text of an OBJ file.
    pub fn to_obj(&self) -> String {
        let vertices = self.vertices.iter().enumerate().map(|(index, vertex)| {
            let color = self.colors.get(index);
            let color = color.map_or(String::new(), |c| format!(" {} {} {}", c.x, c.y, c.z));
            let (p, n, t) = (vertex.position, vertex.normal, vertex.uv);
            format!(
                "v {} {} {}{color}\nvn {} {} {}\nvt {} {}\n",
                p.x, p.y, p.z, n.x, n.y, n.z, t.x, t.y
            )
        });
        let faces = self.triangles.iter().map(|corners| {
            let [a, b, c] = corners.map(|index| index + 1);
            format!("f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}\n")
        });
        vertices.chain(faces).collect()
    }

    /// A mesh whose normals and texture coordinates do not matter.
    pub fn bare(corners: impl IntoIterator<Item = DVec3>, triangles: Vec<[usize; 3]>) -> Self {
        let vertex = |position| Vertex {
            position,
            normal: DVec3::Z,
            uv: DVec2::ZERO,
        };
        let vertices = corners.into_iter().map(vertex).collect();
        Self {
            vertices,
            triangles,
            colors: Vec::new(),
        }
    }
}

/// The unit vector at a longitude about y and a latitude, in radians.
fn direction(longitude: f64, latitude: f64) -> DVec3 {
    let (height, radius) = latitude.sin_cos();
    dvec3(longitude.sin() * radius, height, longitude.cos() * radius)
}

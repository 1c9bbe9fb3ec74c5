//! Geometry in `f64`: what the shapes and the importers make, and the baker reads.

pub mod angle;
mod atlas;
pub mod cloud;
mod convex;
mod cut;
mod extent;
pub mod mapping;
mod normals;
pub mod offset;
pub mod polygon;
mod shapes;
mod simplify;
pub mod tangents;

pub use atlas::{Atlas, Sheet, Spot, Spread};
pub use convex::{is_closed, is_convex_solid, is_flat, plane_of};
pub use cut::Cut;
pub use extent::{Extent, stretch};
pub use normals::{DEFAULT_CREASE, fill_normals};
pub use shapes::{Extrusion, HeightField, Heights, Lathe, Mesh, Segments, Shape};

use glam::{DVec2, DVec3, DVec4};
use indexmap::IndexSet;
use rastrum_core::format::Primitive;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vertex {
    pub position: DVec3,
    /// A unit vector, or zero where there is none.
    pub normal: DVec3,
    pub uv: DVec2,
    /// Red, green, blue and alpha.
    pub color: DVec4,
    /// Which of a rig's bindings moves it. Zero in a rigid model.
    pub binding: u32,
}

impl Vertex {
    /// A white one.
    pub fn new(position: DVec3, normal: DVec3, uv: DVec2) -> Self {
        Self {
            position,
            normal,
            uv,
            color: DVec4::ONE,
            binding: 0,
        }
    }

    /// A white one with no normal and no texture coordinates.
    pub fn at(position: DVec3) -> Self {
        Self::new(position, DVec3::ZERO, DVec2::ZERO)
    }

    /// The one that has these shares of a rigid triangle's corners.
    pub fn within([a, b, c]: &Corners, weights: DVec3) -> Self {
        let DVec3 { x, y, z } = weights;
        Self {
            position: a.position * x + b.position * y + c.position * z,
            normal: (a.normal * x + b.normal * y + c.normal * z).normalize_or_zero(),
            uv: a.uv * x + b.uv * y + c.uv * z,
            color: a.color * x + b.color * y + c.color * z,
            binding: a.binding,
        }
    }

    /// The one that lies this `share` of the way to `other`.
    fn mix(&self, other: &Self, share: f64) -> Self {
        Self {
            position: self.position.lerp(other.position, share),
            normal: self.normal.lerp(other.normal, share).normalize_or_zero(),
            uv: self.uv.lerp(other.uv, share),
            color: self.color.lerp(other.color, share),
            binding: self.binding.min(other.binding),
        }
    }
}

/// A triangle, counter-clockwise from the front. A line or a point repeats its last vertex.
pub type Corners = [Vertex; 3];

/// Primitives of one kind, drawn with one material.
#[derive(Clone, Debug)]
pub struct Part {
    pub primitive: Primitive,
    pub corners: Vec<Corners>,
    pub has_uvs: bool,
    /// Whether it is the outline of the other parts, and so left out of framing.
    pub is_hull: bool,
}

/// The parts of a shape or a model. There is at least one, and none is empty.
#[derive(Clone, Debug)]
pub struct Model {
    pub parts: Vec<Part>,
    pub extent: Extent,
    /// About how far it strays from the model that it was simplified from.
    pub error: f64,
}

impl Model {
    pub fn new(parts: Vec<Part>) -> Self {
        let extent = Extent::of(parts.iter().flat_map(Part::positions));
        Self {
            parts,
            extent,
            error: 0.0,
        }
    }

    /// The same, with the middle of its box at the origin.
    pub fn centered(mut self) -> Self {
        let corners = self.parts.iter_mut().flat_map(|part| &mut part.corners);
        for vertex in corners.flatten() {
            vertex.position -= self.extent.center();
        }
        Self::new(self.parts)
    }
}

impl Part {
    /// With no texture coordinates.
    pub fn new(primitive: Primitive, corners: Vec<Corners>) -> Self {
        Self {
            primitive,
            corners,
            has_uvs: false,
            is_hull: false,
        }
    }

    /// Triangles with texture coordinates.
    pub fn of_triangles(corners: Vec<Corners>) -> Self {
        Self {
            has_uvs: true,
            ..Self::new(Primitive::Triangles, corners)
        }
    }

    pub fn colors(&self) -> impl Iterator<Item = DVec4> {
        self.corners.iter().flatten().map(|vertex| vertex.color)
    }

    pub fn positions(&self) -> impl Iterator<Item = DVec3> {
        self.corners.iter().flatten().map(|vertex| vertex.position)
    }
}

/// The unit normal of a triangle, or zero if it has no area.
pub fn face_normal([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a).normalize_or_zero()
}

pub fn positions(corners: &Corners) -> [DVec3; 3] {
    corners.map(|vertex| vertex.position)
}

/// For each corner, a number that it shares with the corners at the same place.
fn place_numbers(triangles: &[Corners]) -> Vec<[usize; 3]> {
    // Fine enough to keep detail, yet it closes seams that differ by rounding.
    const CELLS: f64 = (1 << 20) as f64;
    let extent = Extent::of(triangles.iter().flat_map(positions));
    let cell = extent.longest_side().max(f64::MIN_POSITIVE) / CELLS;
    let mut places = IndexSet::new();
    let mut number = |position: DVec3| {
        let cells = ((position - extent.min) / cell).round();
        places.insert_full(cells.to_array().map(|n| n as i32)).0
    };
    triangles
        .iter()
        .map(|t| positions(t).map(&mut number))
        .collect()
}

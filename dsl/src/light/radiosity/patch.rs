//! A stretch of surface that passes light on as one: a part of a large face, or many small ones.

use super::outline::{clipped, fan, mixed};
use super::sampling::scatter;
use super::spot::Spot;
use crate::geometry::Extent;
use crate::light::world::World;
use glam::{DMat3, DVec3, dvec3};

/// At how many points inside it, and at the corners of how many pieces, a patch looks for walls.
const WALL_PROBES: usize = 8;

#[derive(Clone, Copy, Debug)]
pub struct Plane {
    point: DVec3,
    normal: DVec3,
}

impl Plane {
    pub fn height(&self, point: DVec3) -> f64 {
        (point - self.point).dot(self.normal)
    }
}

/// A convex part of a face.
pub struct Piece {
    pub face: usize,
    /// The weights of each corner.
    pub corners: Vec<DVec3>,
}

pub struct Patch {
    pieces: Vec<Piece>,
    is_front: bool,
    extent: Extent,
    pub area: f64,
    /// Half the diagonal of its box.
    pub radius: f64,
    /// One less the length of its mean normal: zero if it is flat.
    pub bend: f64,
}

impl Piece {
    /// Each with the face, and its area.
    fn triangles(&self, world: &World) -> impl Iterator<Item = (usize, [DVec3; 3], f64)> {
        let area = world.faces[self.face].area();
        fan(&self.corners).map(move |corners @ [a, b, c]| {
            let share = DMat3::from_cols(a, b - a, c - a).determinant().abs();
            (self.face, corners, area * share)
        })
    }
}

impl Patch {
    pub fn new(world: &World, pieces: Vec<Piece>, is_front: bool) -> Self {
        let (mut extent, mut area, mut normals) = (Extent::EMPTY, 0.0, DVec3::ZERO);
        for (face, corners, own) in pieces.iter().flat_map(|it| it.triangles(world)) {
            let face = &world.faces[face];
            extent = extent.union(Extent::of(corners.map(|weights| face.point(weights))));
            area += own;
            normals += corners.map(|it| face.normal(it)).iter().sum::<DVec3>() * (own / 3.0);
        }
        Self {
            pieces,
            is_front,
            extent,
            area,
            radius: extent.size().length() / 2.0,
            bend: 1.0 - normals.length() / area,
        }
    }

    /// Spread evenly over it.
    pub fn spots(&self, world: &World, count: usize) -> Vec<Spot> {
        let triangles = Vec::from_iter(self.pieces.iter().flat_map(|it| it.triangles(world)));
        let areas = Vec::from_iter(triangles.iter().map(|&(_, _, area)| area));
        Vec::from_iter(scatter(&areas, count).map(|(index, weights)| {
            let (face, corners, _) = triangles[index];
            Spot::new(world, face, mixed(corners, weights), self.is_front)
        }))
    }

    /// The plane across its longest side.
    pub fn middle(&self) -> Plane {
        let size = self.extent.size();
        Plane {
            // In the very middle, a face might lie in the plane.
            point: self.extent.min + size * 0.499,
            // Rounding must not choose between the sides of a square.
            normal: DVec3::AXES[(size * dvec3(1.013, 1.007, 1.0)).max_position()],
        }
    }

    /// The plane of a face that stands across it. Uncut, it would carry light under that face.
    pub fn wall(&self, world: &World) -> Option<Plane> {
        let inner = self.spots(world, WALL_PROBES);
        let some_pieces = self
            .pieces
            .iter()
            .step_by(self.pieces.len().div_ceil(WALL_PROBES));
        let outer = some_pieces.flat_map(|piece| {
            let center = piece.corners.iter().sum::<DVec3>() / piece.corners.len() as f64;
            let near = move |it: &DVec3| {
                Spot::new(world, piece.face, it.lerp(center, 0.01), self.is_front)
            };
            piece.corners.iter().map(near)
        });
        let start = inner.get(WALL_PROBES / 2)?;
        outer.chain(inner.iter().copied()).find_map(|end| {
            let hit = start.obstacle(world, &end)?;
            let face = &world.faces[hit.face];
            let normal = face.flat_normal();
            let plane = Plane {
                point: face.point(hit.weights) - normal * world.gap,
                normal,
            };
            // The small faces of its own surface are bumps.
            let is_bump =
                face.surface == world.faces[end.face].surface && face.area() < self.area / 16.0;
            let parts_them = plane.height(start.point) * plane.height(end.point) < 0.0;
            (parts_them && !is_bump).then_some(plane)
        })
    }

    /// What lies under `plane` and what lies over it, unless one of them is next to nothing.
    pub fn parted(&self, world: &World, plane: &Plane) -> Option<[Self; 2]> {
        let halves = [-1.0, 1.0].map(|side| {
            let pieces = self
                .pieces
                .iter()
                .filter_map(|&Piece { face, ref corners }| {
                    let height = |weights| side * plane.height(world.faces[face].point(weights));
                    let corners = clipped(corners, height);
                    (corners.len() >= 3).then_some(Piece { face, corners })
                });
            Self::new(world, pieces.collect(), self.is_front)
        });
        halves
            .iter()
            .all(|half| half.area > 1e-6 * self.area)
            .then_some(halves)
    }
}

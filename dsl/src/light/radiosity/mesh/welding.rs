//! Finds the corners of faces that are one place, and those that are one vertex.

use crate::light::radiosity::Spot;
use crate::light::world::World;
use glam::DVec3;
use std::collections::HashMap;

/// Corners within this many of the world's gaps are in one place.
const TOLERANCE: f64 = 100.0;

/// Normals, texture coordinates and colours that differ by less count as equal.
const LIKENESS: f64 = 1e-4;

/// A new corner is compared with no more vertices than this, however many share its place.
const MOST_COMPARED: usize = 16;

/// The corner of a face that first had a vertex.
#[derive(Clone, Copy)]
pub struct Origin {
    pub face: usize,
    pub corner: usize,
    pub place: usize,
}

#[derive(Default)]
pub struct Welding {
    pub places: Vec<DVec3>,
    pub vertices: Vec<Origin>,
    /// The vertices of each face.
    pub faces: Vec<[usize; 3]>,
    in_cell: HashMap<[i64; 3], Vec<usize>>,
    /// The vertices of each place and surface.
    at_place: HashMap<[usize; 2], Vec<usize>>,
}

impl Welding {
    pub fn new(world: &World) -> Self {
        let mut welding = Self::default();
        for face in 0..world.faces.len() {
            let vertices = [0, 1, 2].map(|corner| welding.vertex(world, face, corner));
            welding.faces.push(vertices);
        }
        welding
    }

    fn vertex(&mut self, world: &World, face: usize, corner: usize) -> usize {
        let tolerance = (TOLERANCE * world.gap).max(f64::MIN_POSITIVE);
        let place = self.place(world.faces[face].corners[corner].position, tolerance);
        let origin = Origin {
            face,
            corner,
            place,
        };
        let known = self
            .at_place
            .entry([place, world.faces[face].surface])
            .or_default();
        let mut latest = known.iter().rev().take(MOST_COMPARED).copied();
        latest
            .find(|&it| origin.joins(world, self.vertices[it]))
            .unwrap_or_else(|| {
                known.push(self.vertices.len());
                self.vertices.push(origin);
                self.vertices.len() - 1
            })
    }

    fn place(&mut self, position: DVec3, tolerance: f64) -> usize {
        let cell = |point: DVec3| {
            (point / (4.0 * tolerance))
                .floor()
                .to_array()
                .map(|it| it as i64)
        };
        let ends = [position - tolerance, position + tolerance].map(cell);
        let cells = (0..8).map(|it| [0, 1, 2].map(|axis| ends[it >> axis & 1][axis]));
        let mut near = cells
            .filter_map(|it| self.in_cell.get(&it))
            .flatten()
            .copied();
        let found = near.find(|&it| self.places[it].distance(position) <= tolerance);
        found.unwrap_or_else(|| {
            self.in_cell
                .entry(cell(position))
                .or_default()
                .push(self.places.len());
            self.places.push(position);
            self.places.len() - 1
        })
    }
}

impl Origin {
    /// Whether two corners in one place look alike, and have no wall standing between them.
    fn joins(self, world: &World, other: Self) -> bool {
        let [a, b] = [self, other].map(|it| &world.faces[it.face].corners[it.corner]);
        let is_parted = || {
            let [a, b] =
                [self, other].map(|it| Spot::new(world, it.face, DVec3::AXES[it.corner], true));
            let is_upright = |face: usize| world.faces[face].flat_normal().dot(a.flat).abs() < 0.9;
            a.flat.abs_diff_eq(b.flat, LIKENESS / 10.0)
                && a.obstacle(world, &b)
                    .is_some_and(|hit| is_upright(hit.face))
        };
        a.normal.abs_diff_eq(b.normal, LIKENESS)
            && a.uv.abs_diff_eq(b.uv, LIKENESS)
            && a.color.abs_diff_eq(b.color, LIKENESS)
            && !is_parted()
    }
}

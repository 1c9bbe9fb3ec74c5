//! A mesh that stays free of cracks and slivers as it is divided.
//!
//! An edge is halved in all its triangles at once, and only when it is the longest of each.
//! That is Rivara's method: no angle gets smaller than half the smallest that there was.

use super::welding::Welding;
use crate::light::radiosity::outline::mixed;
use crate::light::world::World;
use glam::DVec3;
use std::collections::{HashMap, HashSet};

/// A point of a face.
#[derive(Clone, Copy)]
pub struct Point {
    pub face: usize,
    pub weights: DVec3,
}

#[derive(Clone, Copy)]
pub struct Corner {
    /// An index into [`Mesh::points`], which it shares with the corners that have the same light.
    pub point: usize,
    /// It shares this with all corners that lie there.
    pub place: usize,
    /// In the face of its own triangle.
    pub weights: DVec3,
}

/// A point at which the light of a triangle is checked.
#[derive(Clone, Copy)]
pub struct Probe {
    pub point: usize,
    /// The share of each corner of the triangle.
    pub shares: DVec3,
}

pub struct Triangle {
    pub face: usize,
    pub corners: [Corner; 3],
    pub area: f64,
    /// Those inside it.
    pub probes: Vec<Probe>,
    /// `None` until it is judged.
    pub error: Option<f64>,
}

/// Two places, or two points, in rising order.
type Edge = [usize; 2];

pub struct Mesh {
    /// Where light is wanted: at vertices and probes.
    pub points: Vec<Point>,
    pub triangles: Vec<Triangle>,
    /// How many more vertices it may get.
    spare_vertices: usize,
    places: Vec<DVec3>,
    at_edge: HashMap<Edge, Vec<usize>>,
    /// The point between two others.
    middles: HashMap<Edge, usize>,
}

fn edge(one: usize, other: usize) -> Edge {
    [one.min(other), one.max(other)]
}

impl Triangle {
    /// Side 0 runs from corner 0 to corner 1.
    fn ends(&self, side: usize) -> [Corner; 2] {
        [self.corners[side], self.corners[(side + 1) % 3]]
    }

    fn edges(&self) -> [Edge; 3] {
        [0, 1, 2]
            .map(|side| self.ends(side))
            .map(|[from, to]| edge(from.place, to.place))
    }

    /// Whether two of its corners lie in one place.
    pub fn is_collapsed(&self) -> bool {
        self.edges().iter().any(|[from, to]| from == to)
    }

    /// The half in which `middle` takes the place of the corner `lost`, across from `kept`.
    fn half(&self, [kept, lost]: [usize; 2], middle: Corner) -> Self {
        let mut corners = self.corners;
        corners[lost] = middle;
        let probes = self.probes.iter().filter_map(|&(mut probe)| {
            probe.shares[kept] -= probe.shares[lost];
            probe.shares[lost] *= 2.0;
            (probe.shares[kept] >= 0.0).then_some(probe)
        });
        Self {
            face: self.face,
            corners,
            area: self.area / 2.0,
            probes: probes.collect(),
            error: None,
        }
    }
}

impl Mesh {
    /// With one triangle for each face, in order.
    pub fn new(world: &World, spare_vertices: usize) -> Self {
        let Welding {
            places,
            vertices,
            faces,
            ..
        } = Welding::new(world);
        let points = vertices.iter().map(|it| Point {
            face: it.face,
            weights: DVec3::AXES[it.corner],
        });
        let triangles = faces.iter().enumerate().map(|(face, own)| Triangle {
            face,
            corners: [0, 1, 2].map(|corner| Corner {
                point: own[corner],
                place: vertices[own[corner]].place,
                weights: DVec3::AXES[corner],
            }),
            area: world.faces[face].area(),
            probes: Vec::new(),
            error: None,
        });
        let mut mesh = Self {
            points: points.collect(),
            triangles: triangles.collect(),
            spare_vertices,
            places,
            at_edge: HashMap::new(),
            middles: HashMap::new(),
        };
        (0..faces.len()).for_each(|index| mesh.link(index));
        mesh
    }

    pub fn add_probe(&mut self, index: usize, shares: DVec3) {
        let triangle = &mut self.triangles[index];
        let point = self.points.len();
        triangle.probes.push(Probe { point, shares });
        self.points.push(Point {
            face: triangle.face,
            weights: mixed(triangle.corners.map(|it| it.weights), shares),
        });
    }

    /// The middle of a side of a triangle, which becomes a vertex if that side is halved.
    pub fn middle(&mut self, index: usize, side: usize) -> Probe {
        let triangle = &self.triangles[index];
        let [from, to] = triangle.ends(side);
        let point = *self
            .middles
            .entry(edge(from.point, to.point))
            .or_insert_with(|| {
                self.points.push(Point {
                    face: triangle.face,
                    weights: from.weights.midpoint(to.weights),
                });
                self.points.len() - 1
            });
        let shares = DVec3::AXES[side].midpoint(DVec3::AXES[(side + 1) % 3]);
        Probe { point, shares }
    }

    pub fn longest_length(&self, index: usize) -> f64 {
        self.length(self.longest(index).1)
    }

    /// Halves a judged triangle, and first those that have to be. False if the vertices run out.
    pub fn divide(&mut self, index: usize) -> bool {
        while self.triangles[index].error.is_some() {
            let mut edge = self.longest(index).1;
            while let Some(longer) = self.longer_beside(edge) {
                edge = longer;
            }
            if !self.halve(edge) {
                return false;
            }
        }
        true
    }

    fn length(&self, [from, to]: Edge) -> f64 {
        self.places[from].distance(self.places[to])
    }

    /// The side and its edge. All triangles break ties in the same way.
    fn longest(&self, index: usize) -> (usize, Edge) {
        let edges = self.triangles[index].edges();
        let rank = |side: usize| (self.length(edges[side]), edges[side]);
        let longer = |one, other| if rank(other) > rank(one) { other } else { one };
        let side = longer(longer(0, 1), 2);
        (side, edges[side])
    }

    fn longer_beside(&self, edge: Edge) -> Option<Edge> {
        let mut longest = self.at_edge[&edge]
            .iter()
            .map(|&index| self.longest(index).1);
        longest.find(|&other| other != edge)
    }

    fn halve(&mut self, edge: Edge) -> bool {
        let sides = Vec::from_iter(
            self.at_edge[&edge]
                .iter()
                .map(|&it| (it, self.longest(it).0)),
        );
        let points = Vec::from_iter(
            sides
                .iter()
                .map(|&(index, side)| self.middle(index, side).point),
        );
        let added = HashSet::<&usize>::from_iter(&points).len();
        if added > self.spare_vertices {
            return false;
        }
        self.spare_vertices -= added;
        let place = self.places.len();
        self.places
            .push(self.places[edge[0]].midpoint(self.places[edge[1]]));
        for ((index, side), point) in sides.into_iter().zip(points) {
            self.unlink(index);
            let whole = &self.triangles[index];
            let [from, to] = whole.ends(side);
            let weights = from.weights.midpoint(to.weights);
            let middle = Corner {
                point,
                place,
                weights,
            };
            let next = (side + 1) % 3;
            let [first, second] = [[side, next], [next, side]].map(|it| whole.half(it, middle));
            self.triangles[index] = first;
            self.triangles.push(second);
            self.link(index);
            self.link(self.triangles.len() - 1);
        }
        true
    }

    fn link(&mut self, index: usize) {
        if !self.triangles[index].is_collapsed() {
            for edge in self.triangles[index].edges() {
                self.at_edge.entry(edge).or_default().push(index);
            }
        }
    }

    fn unlink(&mut self, index: usize) {
        for edge in self.triangles[index].edges() {
            self.at_edge
                .entry(edge)
                .or_default()
                .retain(|&other| other != index);
        }
    }
}

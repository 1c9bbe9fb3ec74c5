//! An outline in the xy plane, drawn out along z.

use super::outline;
use crate::geometry::{Corners, Vertex};
use glam::{DVec2, DVec3};

#[derive(Clone, Debug)]
pub struct Extrusion {
    /// The outline, counter-clockwise, then the holes, clockwise. Each ends with its first point.
    rings: Vec<Vec<DVec2>>,
    depth: f64,
    crease: f64,
}

impl Extrusion {
    /// `rings` are the outline and then the holes, each with an area, in either direction.
    pub fn new(mut rings: Vec<Vec<DVec2>>, depth: f64, crease: f64) -> Self {
        for (index, ring) in rings.iter_mut().enumerate() {
            ring.push(ring[0]);
            ring.dedup();
            if (outline::area(ring) > 0.0) != (index == 0) {
                ring.reverse();
            }
        }
        Self {
            rings,
            depth,
            crease,
        }
    }

    /// Whether the caps cover what the rings enclose: not so if they cross, or a hole lies outside.
    pub fn is_sound(&self) -> bool {
        let enclosed: f64 = self.rings.iter().map(|ring| outline::area(ring)).sum();
        let covered = self.cap().into_iter().map(doubled_area).sum::<f64>() / 2.0;
        covered > 0.0 && (covered - enclosed).abs() <= 1e-6 * covered
    }

    pub(super) fn triangles(&self) -> Vec<Corners> {
        let min = self.rings[0]
            .iter()
            .copied()
            .fold(DVec2::INFINITY, DVec2::min);
        let max = self.rings[0]
            .iter()
            .copied()
            .fold(DVec2::NEG_INFINITY, DVec2::max);
        let on_cap = |point: DVec2, side: f64| {
            let uv = ((point - min) / (max - min) - 0.5) * DVec2::new(side, 1.0) + 0.5;
            Vertex::new(point.extend(side * self.depth / 2.0), DVec3::Z * side, uv)
        };
        let mut triangles = Vec::new();
        for [a, b, c] in self.cap() {
            triangles.push([a, b, c].map(|point| on_cap(point, 1.0)));
            triangles.push([a, c, b].map(|point| on_cap(point, -1.0)));
        }
        let walls = self.rings.iter().filter(|_| self.depth > 0.0);
        for edge in walls.flat_map(|ring| outline::edges(ring, self.crease)) {
            let [a, b, c, d] = [(0, 0.0), (1, 0.0), (1, 1.0), (0, 1.0)].map(|(end, v)| {
                let position = edge.ends[end].extend((v - 0.5) * self.depth);
                let uv = DVec2::new(edge.shares[end], v);
                Vertex::new(position, edge.normals[end].extend(0.0), uv)
            });
            triangles.extend([[a, b, c], [a, c, d]]);
        }
        triangles
    }

    /// Counter-clockwise triangles.
    fn cap(&self) -> Vec<[DVec2; 3]> {
        let (mut points, mut starts) = (Vec::<DVec2>::new(), Vec::new());
        for ring in &self.rings {
            starts.push(points.len());
            points.extend(&ring[1..]);
        }
        let mut indices = Vec::<usize>::new();
        earcut::Earcut::new().earcut(
            points.iter().map(DVec2::to_array),
            &starts[1..],
            &mut indices,
        );
        let ears = indices.as_chunks::<3>().0.iter().map(|ear| {
            let [a, b, c] = ear.map(|index| points[index]);
            if doubled_area([a, b, c]) < 0.0 {
                [a, c, b]
            } else {
                [a, b, c]
            }
        });
        let ears: Vec<_> = ears.collect();
        let is_whole = ears.len() + 4 == points.len() + 2 * self.rings.len();
        if is_whole {
            ears
        } else {
            split_at(&points, ears)
        }
    }
}

/// Ear clipping passes by points that lie in a row. A corner in the middle of another triangle's
/// side would open a crack once both are snapped to pixels, so that triangle is cut there.
fn split_at(points: &[DVec2], mut triangles: Vec<[DVec2; 3]>) -> Vec<[DVec2; 3]> {
    for &point in points {
        for index in 0..triangles.len() {
            let [a, b, c] = triangles[index];
            let holds_point = |&[from, to, _]: &[DVec2; 3]| {
                let (back, on) = (from - point, to - point);
                back.perp_dot(on).abs() < -1e-12 * back.dot(on)
            };
            if let Some([from, to, apex]) = [[a, b, c], [b, c, a], [c, a, b]]
                .into_iter()
                .find(holds_point)
            {
                triangles[index] = [from, point, apex];
                triangles.push([point, to, apex]);
            }
        }
    }
    triangles
}

fn doubled_area([a, b, c]: [DVec2; 3]) -> f64 {
    (b - a).perp_dot(c - a)
}

//! The edges of a line in the plane, which a lathe turns and an extrusion draws out.

use crate::geometry::normals::least_smooth_cosine;
use glam::DVec2;

#[derive(Clone, Copy)]
pub struct Edge {
    pub ends: [DVec2; 2],
    /// To the right of the way it runs.
    pub normals: [DVec2; 2],
    /// How far along the whole line each end lies, from 0 to 1.
    pub shares: [f64; 2],
}

/// The edges between the points. Those that meet at less than `crease` degrees share a normal, as
/// do the last and the first if the line ends where it began.
pub fn edges(points: &[DVec2], crease: f64) -> Vec<Edge> {
    let ends = points.windows(2).map(|pair| [pair[0], pair[1]]);
    let ends: Vec<_> = ends.filter(|[from, to]| from != to).collect();
    let total: f64 = ends.iter().map(|[from, to]| from.distance(*to)).sum();
    let normal = |index: usize| {
        let [from, to] = ends[index % ends.len()];
        (from - to).perp().normalize_or_zero()
    };
    let least_cosine = least_smooth_cosine(crease);
    let (is_closed, mut passed) = (points.first() == points.last(), 0.0);
    let edge = |index: usize| {
        let own = normal(index);
        let joined = |other: usize, is_there: bool| match normal(other) {
            other if is_there && own.dot(other) > least_cosine => (own + other).normalize_or(own),
            _ => own,
        };
        let start = passed;
        passed += ends[index][0].distance(ends[index][1]);
        Edge {
            ends: ends[index],
            normals: [
                joined(index + ends.len() - 1, is_closed || index > 0),
                joined(index + 1, is_closed || index + 1 < ends.len()),
            ],
            shares: [start / total, passed / total],
        }
    };
    (0..ends.len()).map(edge).collect()
}

/// The area between the line and the y axis: for a closed one its own, positive if it runs
/// counter-clockwise.
pub fn area(points: &[DVec2]) -> f64 {
    let strips = points
        .windows(2)
        .map(|edge| (edge[0].x + edge[1].x) * (edge[1].y - edge[0].y));
    strips.sum::<f64>() / 2.0
}

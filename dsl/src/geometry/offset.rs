//! Moves a surface along its normals. Corners at one place move as one, so no seam opens.

use super::normals::corner_angle;
use super::{Corners, DEFAULT_CREASE, Vertex, face_normal, fill_normals, place_numbers, positions};
use glam::DVec3;

/// A sharp corner of a hull stands out by at most this many widths.
const MITER_LIMIT: f64 = 2.0;

/// Halves edges until none is longer than `longest`. `None` if that takes more than `limit`
/// triangles.
///
/// Whether an edge is cut depends on it alone, so neighbours agree.
pub fn subdivide(triangles: Vec<Corners>, longest: f64, limit: usize) -> Option<Vec<Corners>> {
    let (mut open, mut done) = (triangles, Vec::new());
    while let Some(mut triangle) = open.pop() {
        let lengths = edge_lengths(&triangle);
        if lengths.max_element() <= longest * (1.0 + 1e-9) {
            done.push(triangle);
        } else {
            triangle.rotate_left(lengths.max_position());
            let [a, b, c] = triangle;
            let middle = a.mix(&b, 0.5);
            open.extend([[a, middle, c], [middle, b, c]]);
        }
        if open.len() + done.len() > limit {
            return None;
        }
    }
    done.reverse();
    Some(done)
}

/// The edge from each corner to the next.
pub fn edge_lengths(triangle: &Corners) -> DVec3 {
    let [a, b, c] = positions(triangle);
    DVec3::new(a.distance(b), b.distance(c), c.distance(a))
}

/// Raises each place by the mean `height` of its corners, and makes new normals.
pub fn displace(triangles: &mut [Corners], height: impl Fn(&Vertex) -> f64) {
    let (places, normals) = welded_normals(triangles, |triangle, corner| triangle[corner].normal);
    let mut heights = vec![(0.0, 0.0); normals.len()];
    for (vertex, &place) in triangles.iter().flatten().zip(&places) {
        heights[place].0 += height(vertex);
        heights[place].1 += 1.0;
    }
    for (vertex, &place) in triangles.iter_mut().flatten().zip(&places) {
        let (sum, count) = heights[place];
        vertex.position += normals[place] * (sum / count);
        vertex.normal = DVec3::ZERO;
    }
    fill_normals(triangles, DEFAULT_CREASE);
}

/// A copy whose faces lie `width` farther out.
pub fn hull(triangles: &[Corners], width: f64) -> Vec<Corners> {
    let face = |triangle: &Corners| face_normal(positions(triangle));
    let (places, normals) = welded_normals(triangles, |triangle, _| face(triangle));
    let mut cosines = vec![1.0_f64; normals.len()];
    for (triangle, places) in triangles.iter().zip(places.chunks(3)) {
        for &place in places.iter().filter(|_| face(triangle) != DVec3::ZERO) {
            cosines[place] = cosines[place].min(face(triangle).dot(normals[place]));
        }
    }
    let mut hull = triangles.to_vec();
    for (vertex, &place) in hull.iter_mut().flatten().zip(&places) {
        vertex.position += normals[place] * width / cosines[place].max(1.0 / MITER_LIMIT);
    }
    hull
}

/// The place of each corner, and for each place the mean of its corners' `normal`.
fn welded_normals(
    triangles: &[Corners],
    normal: impl Fn(&Corners, usize) -> DVec3,
) -> (Vec<usize>, Vec<DVec3>) {
    let places = place_numbers(triangles).into_flattened();
    let mut sums = vec![DVec3::ZERO; places.iter().max().map_or(0, |last| last + 1)];
    for (index, &place) in places.iter().enumerate() {
        let (triangle, corner) = (&triangles[index / 3], index % 3);
        sums[place] += normal(triangle, corner) * corner_angle(triangle, corner);
    }
    // The two sides of a sheet cancel, but for rounding.
    let unit = |sum: DVec3| {
        if sum.length() > 1e-9 {
            sum.normalize()
        } else {
            DVec3::ZERO
        }
    };
    (places, sums.into_iter().map(unit).collect())
}

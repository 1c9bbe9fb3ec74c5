//! How texture coordinates lie on a surface.

use super::{Corners, place_numbers};
use glam::{DAffine2, DVec2, DVec3};
use std::collections::HashMap;

/// Faces whose u runs within this cosine of each other are smoothed together.
const LEAST_AGREEMENT: f64 = 0.5;

/// More faces at one vertex are not worth quadratic time.
const MAX_FAN: usize = 32;

#[derive(Clone, Copy)]
pub struct Tangent {
    /// A unit vector at right angles to the normal.
    pub along_u: DVec3,
    /// Whether v grows against `normal × along_u`.
    pub is_mirrored: bool,
}

/// A tangent for each corner of each triangle, smooth wherever the normals are.
pub fn at_corners(triangles: &[Corners], transform: &DAffine2) -> Vec<Tangent> {
    let (mut own, mut fans) = (Vec::new(), HashMap::<_, Vec<usize>>::new());
    for (triangle, places) in triangles.iter().zip(place_numbers(triangles)) {
        let [along_u, along_v] = derivatives(triangle, transform).unwrap_or_default();
        for (vertex, place) in triangle.iter().zip(places) {
            let normal = vertex.normal.normalize_or(DVec3::Z);
            let along_u = along_u.reject_from_normalized(normal).try_normalize();
            let along_u = along_u.unwrap_or_else(|| normal.any_orthonormal_vector());
            let is_mirrored = normal.cross(along_u).dot(along_v) < 0.0;
            let coarse_normal = (normal * 512.0).round().to_array().map(|n| n as i16);
            fans.entry((place, coarse_normal, is_mirrored))
                .or_default()
                .push(own.len());
            own.push(Tangent {
                along_u,
                is_mirrored,
            });
        }
    }
    let mut smooth = own.clone();
    for fan in fans.values().filter(|fan| fan.len() <= MAX_FAN) {
        for &corner in fan {
            let others = fan.iter().map(|&other| own[other].along_u);
            let alike = others.filter(|other| other.dot(own[corner].along_u) > LEAST_AGREEMENT);
            smooth[corner].along_u = alike.sum::<DVec3>().normalize();
        }
    }
    smooth
}

/// The mean width and height of the picture on the surface; zero if it has no area.
pub fn picture_size(triangles: &[Corners], transform: &DAffine2) -> DVec2 {
    let (mut sum, mut total) = (DVec2::ZERO, f64::MIN_POSITIVE);
    for triangle @ [a, b, c] in triangles {
        if let Some(derivatives) = derivatives(triangle, transform) {
            let area = (b.position - a.position)
                .cross(c.position - a.position)
                .length();
            sum += DVec2::from(derivatives.map(DVec3::length)) * area;
            total += area;
        }
    }
    sum / total
}

/// How the position changes with u and with v, unless the triangle covers none of the picture.
fn derivatives([a, b, c]: &Corners, transform: &DAffine2) -> Option<[DVec3; 2]> {
    let [first, second] = [b, c].map(|corner| corner.position - a.position);
    let [s, t] = [b, c].map(|corner| transform.transform_vector2(corner.uv - a.uv));
    let area = s.perp_dot(t);
    let scaled = [first * t.y - second * s.y, second * s.x - first * t.x];
    (area.abs() > 1e-9 * s.length() * t.length()).then(|| scaled.map(|way| way / area))
}

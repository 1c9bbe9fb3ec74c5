//! Texture coordinates that are made from positions.

use super::{Corners, Extent, face_normal, positions};
use crate::scene::Mapping;
use glam::{DVec2, DVec3};
use std::f64::consts::{PI, TAU};

/// Under a cylinder, a face whose normal has this cosine to the axis is a cap.
const LEAST_CAP_COSINE: f64 = 0.9;

/// What is less than this share of its whole counts as rounding.
const SLACK: f64 = 1e-6;

/// The triangles with coordinates that are laid around `extent`.
pub fn map(triangles: &[Corners], mapping: Mapping, extent: &Extent) -> Vec<Corners> {
    let (center, size) = (
        extent.center(),
        extent.size().max(DVec3::splat(f64::MIN_POSITIVE)),
    );
    let project = |triangle: &Corners, facing: DVec3, size: DVec3| {
        let [right, up] = picture_axes(facing);
        triangle.map(|mut vertex| {
            let place = (vertex.position - center) / size;
            vertex.uv = DVec2::new(place.dot(right), place.dot(up)) + 0.5;
            vertex
        })
    };
    let thinnest = DVec3::AXES[2 - DVec3::new(size.z, size.y, size.x).min_position()];
    let cube = DVec3::splat(size.max_element());
    let mapped = |triangle: &Corners| {
        let normal = face_normal(positions(triangle));
        match mapping {
            Mapping::Planar => project(triangle, thinnest, size),
            Mapping::Box => project(triangle, normal, cube),
            Mapping::Cylinder if normal.y.abs() > LEAST_CAP_COSINE => {
                project(triangle, normal, size)
            }
            Mapping::Cylinder => wrap(*triangle, center, |offset| offset.y / size.y),
            Mapping::Sphere => wrap(*triangle, center, |offset| {
                libm::atan2(offset.y, libm::hypot(offset.x, offset.z)) / PI
            }),
        }
    };
    if matches!(mapping, Mapping::Planar | Mapping::Box) {
        return triangles.iter().map(mapped).collect();
    }
    let pieces = triangles
        .iter()
        .flat_map(|triangle| split_at_axis(triangle, center));
    let pieces = pieces.flat_map(|piece| split_wide_edges(piece, center));
    pieces.map(|piece| mapped(&piece)).collect()
}

/// The picture's right and up, on the face of a box that is nearest to `facing`.
pub fn picture_axes(facing: DVec3) -> [DVec3; 2] {
    let axis = facing.abs().max_position();
    let side = facing[axis].signum();
    match axis {
        0 => [DVec3::NEG_Z * side, DVec3::Y],
        1 => [DVec3::X, DVec3::NEG_Z * side],
        _ => [DVec3::X * side, DVec3::Y],
    }
}

/// Runs u around the y axis through `center`, as on the round shapes. `rise` gives v less a half.
fn wrap(mut triangle: Corners, center: DVec3, rise: impl Fn(DVec3) -> f64) -> Corners {
    let turn = |way: DVec2| libm::atan2(way.y, way.x) / TAU + 0.5;
    let ways = from_axis(&triangle, center).map(DVec2::try_normalize);
    // A corner on the axis has no u of its own, and takes the middle of the others.
    let middle = turn(ways.iter().flatten().sum());
    for (vertex, way) in triangle.iter_mut().zip(ways) {
        let u = way.map_or(middle, turn);
        // No triangle may run backward through the whole picture at the seam.
        vertex.uv = DVec2::new(
            u - (u - middle).round(),
            rise(vertex.position - center) + 0.5,
        );
    }
    triangle
}

/// Each corner's z and x from the axis; just zero for one that lies on it.
fn from_axis(triangle: &Corners, center: DVec3) -> [DVec2; 3] {
    let ways = positions(triangle).map(|point| DVec2::new(point.z - center.z, point.x - center.x));
    let least = SLACK * ways.iter().map(|way| way.length()).fold(0.0, f64::max);
    ways.map(|way| {
        if way.length() > least {
            way
        } else {
            DVec2::ZERO
        }
    })
}

/// Halves the angle of each edge that passes more than a quarter turn about the axis.
fn split_wide_edges(mut triangle: Corners, center: DVec3) -> Vec<Corners> {
    let mut ways = from_axis(&triangle, center);
    let [a, b, c] = ways.map(DVec2::normalize_or_zero);
    let cosines = DVec3::new(a.dot(b), b.dot(c), c.dot(a));
    if cosines.min_element() >= -SLACK {
        return vec![triangle];
    }
    triangle.rotate_left(cosines.min_position());
    ways.rotate_left(cosines.min_position());
    let ([a, b, c], [near, far, _]) = (triangle, ways.map(DVec2::length));
    let middle = a.mix(&b, near / (near + far));
    [[a, middle, c], [middle, b, c]]
        .map(|half| split_wide_edges(half, center))
        .concat()
}

/// Puts a corner where the axis pierces the triangle.
fn split_at_axis(triangle: &Corners, center: DVec3) -> Vec<Corners> {
    let level = from_axis(triangle, center);
    let areas = [0, 1, 2].map(|corner| level[(corner + 1) % 3].perp_dot(level[(corner + 2) % 3]));
    let shares = areas.map(|area| area / areas.iter().sum::<f64>());
    if !shares
        .iter()
        .all(|share| (-SLACK..1.0 - SLACK).contains(share))
    {
        return vec![*triangle];
    }
    let [a, b, c] = *triangle;
    let pole = a
        .mix(&b, shares[1] / (shares[0] + shares[1]))
        .mix(&c, shares[2]);
    let piece = |corner: usize| [triangle[(corner + 1) % 3], triangle[(corner + 2) % 3], pole];
    (0..3)
        .filter(|&corner| shares[corner] > SLACK)
        .map(piece)
        .collect()
}

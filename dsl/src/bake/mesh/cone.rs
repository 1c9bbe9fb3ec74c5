//! The cone of eye positions from which a whole cluster faces away.

use super::weld::vector;
use crate::geometry::face_normal;
use glam::DVec3;
use rastrum_core::format::Cone;

/// The cone of triangles on the grid, or `None` if their normals spread too widely.
///
/// It is worked out for the axis as stored, so rounding can only make it cull less.
pub fn cone(triangles: &[[[i16; 3]; 3]], center: [i16; 3]) -> Option<Cone> {
    let faces = triangles
        .iter()
        .map(|corners| (vector(corners[0]), face_normal(corners.map(vector))));
    let (points, normals): (Vec<_>, Vec<_>) = faces.filter(|face| face.1 != DVec3::ZERO).unzip();
    let stored = (middle_direction(&normals)? * 127.0).round();
    let axis = stored / 127.0;
    let cosine = least_aligned(&normals, axis)?.dot(axis.normalize());
    let sine = libm::sqrt((1.0 - cosine * cosine).max(0.0));
    // The axis is not quite a unit vector. Its length scales the test, unless it is short.
    let cutoff = (sine * axis.length().max(1.0) * 255.0).floor() + 1.0;
    if cosine <= 0.0 || cutoff >= 255.0 {
        return None;
    }
    let behind = |(point, normal): (&DVec3, &DVec3)| {
        (vector(center) - *point).dot(*normal) / axis.dot(*normal)
    };
    let distance = points.iter().zip(&normals).map(behind).fold(0.0, f64::max);
    Some(Cone {
        axis: stored.to_array().map(|component| component as i8),
        cutoff: cutoff as u8,
        apex_distance: u16::try_from((distance / 4.0).ceil() as u64).ok()?,
    })
}

/// Starts at the mean and steps toward the farthest normal, which nears the narrowest cone.
fn middle_direction(normals: &[DVec3]) -> Option<DVec3> {
    let mut axis = normals.iter().sum::<DVec3>().try_normalize()?;
    for step in 8..40 {
        let farthest = least_aligned(normals, axis)?;
        axis = axis.lerp(farthest, 1.0 / f64::from(step)).try_normalize()?;
    }
    Some(axis)
}

fn least_aligned(normals: &[DVec3], axis: DVec3) -> Option<DVec3> {
    normals
        .iter()
        .copied()
        .min_by(|a, b| a.dot(axis).total_cmp(&b.dot(axis)))
}

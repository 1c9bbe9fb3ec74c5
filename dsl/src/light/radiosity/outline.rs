//! Convex polygons, as lists of their corners.

use glam::DVec3;

/// The part of a polygon whose `height` is not negative. It may have no corners left.
pub fn clipped(corners: &[DVec3], height: impl Fn(DVec3) -> f64) -> Vec<DVec3> {
    let mut kept = Vec::with_capacity(corners.len() + 1);
    for (index, &start) in corners.iter().enumerate() {
        let end = corners[(index + 1) % corners.len()];
        let [from, to] = [start, end].map(&height);
        if from >= 0.0 {
            kept.push(start);
        }
        if from.min(to) < 0.0 && from.max(to) > 0.0 {
            kept.push(start.lerp(end, from / (from - to)));
        }
    }
    kept
}

pub fn fan(corners: &[DVec3]) -> impl Iterator<Item = [DVec3; 3]> {
    (2..corners.len()).map(|last| [corners[0], corners[last - 1], corners[last]])
}

/// The point of a triangle in which its corners have these `weights`.
pub fn mixed([a, b, c]: [DVec3; 3], weights: DVec3) -> DVec3 {
    a * weights.x + b * weights.y + c * weights.z
}

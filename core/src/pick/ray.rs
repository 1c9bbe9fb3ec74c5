//! The line of sight through a pixel, and where it meets a primitive.
//!
//! Space is sheared until the ray is its third axis. Whether the ray meets a triangle is then a
//! matter of the signs of three exact products. Two triangles get the same product for the edge
//! that they share, so no ray passes between them.

use super::exact::{Shares, cross};
use crate::Number;
use crate::geometry::Lens;
use crate::math::{Affine, Vector};

/// Right of the ray, above it, and ahead of the eye along the view. Each part is below `2^60`.
pub(super) type RayPoint = [i64; 3];

/// Takes one grid to the space of one ray.
pub(super) struct RaySpace {
    rows: [[i32; 3]; 3],
    offset: RayPoint,
    /// One step of a [`RayPoint`] is two to this power.
    pub unit: i32,
}

impl RaySpace {
    /// `grid` takes the object to view space, and the ray passes through the centre of `pixel`.
    #[inline(never)]
    pub fn new(lens: &Lens, pixel: [i32; 2], grid: &Affine) -> Self {
        let center = pixel.map(|part| Number::from_num(part) + Number::ONE / 2);
        let sheared = lens.along_ray(center).after(grid);
        let origin = Vector::from_numbers(sheared.translation());
        let unit = sheared.linear.exponent.max(origin.exponent - 29);
        let shifted =
            |part: i32, exponent: i32| i64::from(part) << 29 >> (unit + 29 - exponent).min(63);
        Self {
            rows: (sheared.linear.rows)
                .map(|row| row.map(|entry| shifted(entry, sheared.linear.exponent) as i32)),
            offset: origin.parts.map(|part| shifted(part, origin.exponent)),
            unit,
        }
    }

    #[inline(never)]
    pub fn place(&self, position: &[i16; 3]) -> RayPoint {
        let position = position.map(i32::from);
        [0, 1, 2].map(|axis| self.offset[axis] + crate::math::dot_wide(&self.rows[axis], &position))
    }
}

/// The weight of each corner in the point where the ray meets a triangle's plane. Their sum is
/// above zero if the corners look counter-clockwise.
pub(super) fn weights([a, b, c]: &[RayPoint; 3]) -> [i128; 3] {
    [cross(b, c), cross(c, a), cross(a, b)]
}

/// Where the ray meets a triangle, if it does.
pub(super) fn through_triangle(corners: &[RayPoint; 3]) -> Option<Shares> {
    let is_beside = |axis: usize| {
        corners.iter().all(|corner| corner[axis] > 0)
            || corners.iter().all(|corner| corner[axis] < 0)
    };
    if is_beside(0) || is_beside(1) {
        return None;
    }
    let weights = weights(corners);
    let has = |sign| weights.iter().any(|weight| weight.signum() == sign);
    (has(1) != has(-1)).then(|| Shares::of(weights))
}

/// The point of the edge between two of the `corners` that is closest to the ray.
pub(super) fn closest_on_edge(corners: &[RayPoint; 3], [from, to]: [usize; 2]) -> Shares {
    let (start, end) = (&corners[from], &corners[to]);
    // At right angles to the edge, so that a cross product with it measures along the edge.
    let across = [start[1] - end[1], end[0] - start[0], 0];
    let mut weights = [0; 3];
    weights[to] = cross(&across, start).max(0);
    weights[from] = cross(end, &across).max(0);
    if weights == [0; 3] {
        // It is seen end on.
        weights[if start[2] <= end[2] { from } else { to }] = 1;
    }
    Shares::of(weights)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn no_ray_passes_between_two_triangles(
            along in [-(1i64 << 28)..1 << 28, 1..1i64 << 28],
            lengths in [1..1i64 << 30, 1..1i64 << 30],
            miss in -1..=1i64,
        ) {
            let [x, y] = along;
            let a = [x * lengths[0] + miss, y * lengths[0], 1];
            let b = [-x * lengths[1], -y * lengths[1], 1];
            let (left, right) = ([-1 << 59, 0, 1], [1 << 59, 0, 1]);
            let hit = through_triangle(&[a, left, b]).or(through_triangle(&[a, b, right]));
            prop_assert!(hit.is_some());
        }
    }
}

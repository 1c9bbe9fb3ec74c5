//! Clipping in homogeneous space, against the near and far planes and the guard band.
//!
//! The edges of the screen and of a band are left to the rasteriser, which cuts along them
//! exactly. So few primitives come here, and they are cut the same way in every band.

use super::projector::GUARD_LOG2;
use super::{ClipPoint, Outcode, Projector, ScreenPoint};
use crate::math::{Q30_ONE, Scalar, mul_q30, product};
use heapless::Vec;

const PLANES: [Outcode; 6] = [
    Outcode::NEAR,
    Outcode::FAR,
    Outcode::LEFT,
    Outcode::RIGHT,
    Outcode::ABOVE,
    Outcode::BELOW,
];

/// Each plane can add one corner to a triangle.
const MAX_CORNERS: usize = 3 + PLANES.len();

/// The Q30 shares that a primitive's second and third vertex have in a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Weights(pub [i32; 2]);

impl Weights {
    /// Those of the vertices themselves.
    pub const VERTICES: [Self; 3] = [Self([0, 0]), Self([Q30_ONE, 0]), Self([0, Q30_ONE])];

    /// The value at this point of something that has `values` at the vertices.
    pub fn mix(self, [first, second, third]: [i32; 3]) -> i32 {
        first
            .wrapping_add(mul_q30(second.wrapping_sub(first), self.0[0]))
            .wrapping_add(mul_q30(third.wrapping_sub(first), self.0[1]))
    }
}

#[derive(Clone, Copy)]
struct Corner {
    point: ClipPoint,
    weights: Weights,
}

impl Projector {
    /// How far inside one of the planes a point is.
    #[inline(never)]
    fn clearance(&self, plane: Outcode, point: &ClipPoint) -> i64 {
        let guard = i64::from(self.w(point.distance)) << GUARD_LOG2;
        match plane {
            Outcode::NEAR => i64::from(point.distance) - i64::from(self.near),
            Outcode::FAR => i64::from(self.far) - i64::from(point.distance),
            Outcode::LEFT => guard + i64::from(point.x),
            Outcode::RIGHT => guard - i64::from(point.x),
            Outcode::ABOVE => guard + i64::from(point.y),
            _ => guard - i64::from(point.y),
        }
    }

    fn is_outside(&self, plane: Outcode, corner: &Corner) -> bool {
        self.clearance(plane, &corner.point) < 0
    }

    /// Where an edge meets a plane. It is always followed from the inside, so that the two
    /// triangles that share it get the very same point.
    #[inline(never)]
    fn crossing(&self, plane: Outcode, inside: &Corner, outside: &Corner) -> Corner {
        let (from, to) = (inside.point, outside.point);
        let clearance = self.clearance(plane, &from);
        let length = Scalar::new(clearance - self.clearance(plane, &to), 0);
        let share = Scalar::new(clearance, 0).times(length.inverse());
        let share = share.in_units(-30).min(Q30_ONE);
        let between = |from: i32, to: i32| {
            from.wrapping_add(((product(to, share) - product(from, share)) >> 30) as i32)
        };
        Corner {
            point: ClipPoint {
                x: between(from.x, to.x),
                y: between(from.y, to.y),
                distance: between(from.distance, to.distance),
            },
            weights: Weights([0, 1].map(|i| between(inside.weights.0[i], outside.weights.0[i]))),
        }
    }

    fn place(&self, corner: &Corner) -> (ScreenPoint, Weights) {
        (self.project_clipped(corner.point), corner.weights)
    }
}

fn corner(points: &[ClipPoint], index: usize) -> Corner {
    Corner {
        point: points[index],
        weights: Weights::VERTICES[index],
    }
}

/// Sutherland-Hodgman: the corners of what is left of a triangle, in the same order.
#[inline(never)]
pub(crate) fn clip_triangle(
    projector: &Projector,
    points: &[ClipPoint; 3],
) -> Vec<(ScreenPoint, Weights), MAX_CORNERS> {
    let mut polygon: Vec<Corner, MAX_CORNERS> = (0..3).map(|i| corner(points, i)).collect();
    for plane in PLANES {
        if !polygon.iter().any(|c| projector.is_outside(plane, c)) {
            continue;
        }
        let before = core::mem::take(&mut polygon);
        let Some(mut from) = before.last() else {
            break;
        };
        // Only rounding can make a polygon cross a plane more than twice, and then by a hair,
        // so a corner that finds no room is not missed.
        for to in &before {
            let is_out = projector.is_outside(plane, to);
            if is_out != projector.is_outside(plane, from) {
                let (inside, outside) = if is_out { (from, to) } else { (to, from) };
                polygon
                    .push(projector.crossing(plane, inside, outside))
                    .ok();
            }
            if !is_out {
                polygon.push(*to).ok();
            }
            from = to;
        }
    }
    polygon.iter().map(|c| projector.place(c)).collect()
}

/// Cohen-Sutherland: the ends of what is left of a line.
#[inline(never)]
pub(crate) fn clip_line(
    projector: &Projector,
    points: &[ClipPoint; 2],
) -> Option<[(ScreenPoint, Weights); 2]> {
    let (mut start, mut end) = (corner(points, 0), corner(points, 1));
    for plane in PLANES {
        match [&start, &end].map(|corner| projector.is_outside(plane, corner)) {
            [true, true] => return None,
            [true, false] => start = projector.crossing(plane, &end, &start),
            [false, true] => end = projector.crossing(plane, &start, &end),
            [false, false] => {}
        }
    }
    Some([projector.place(&start), projector.place(&end)])
}

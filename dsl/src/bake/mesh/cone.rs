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

#[cfg(test)]
mod tests {
    use super::{cone, vector};
    use glam::DVec3;
    use proptest::prelude::*;
    use rastrum_core::format::Cone;

    /// The test as [`Cone`] states it.
    fn culls(cone: Cone, center: [i16; 3], eye: DVec3) -> bool {
        let axis = DVec3::from(cone.axis.map(f64::from)) / 127.0;
        let apex = vector(center) - axis * f64::from(cone.apex_distance) * 4.0;
        (apex - eye).dot(axis) > (apex - eye).length() * f64::from(cone.cutoff) / 255.0
    }

    fn faces_away(triangle: &[[i16; 3]; 3], eye: DVec3) -> bool {
        let [a, b, c] = triangle.map(vector);
        (b - a).cross(c - a).dot(a - eye) >= 0.0
    }

    /// Triangles that lean up to about 50 degrees from one tilted plane.
    fn patch() -> impl Strategy<Value = Vec<[[i16; 3]; 3]>> {
        let triangle = ([-900..900i16, -900..900, -900..900], [-40..40i16, -40..40]);
        let triangles = prop::collection::vec(triangle, 1..6);
        (triangles, -60..60i16).prop_map(|(triangles, tilt)| {
            let corners = |([x, y, z], [a, b]): ([i16; 3], [i16; 2])| {
                [[x, y, z], [x + 50, y, z + a + tilt], [x, y + 50, z + b]]
            };
            triangles.into_iter().map(corners).collect()
        })
    }

    proptest! {
        #![proptest_config(crate::seeded::cases(256))]

        #[test]
        fn no_front_face_is_ever_culled(triangles in patch()) {
            let center = [10, -20, 30];
            let Some(cone) = cone(&triangles, center) else { return Ok(()) };
            let steps = || (-9..=9).map(f64::from);
            let row = |x, y| steps().map(move |z| DVec3::new(x, y, z));
            for point in steps().flat_map(|x| steps().flat_map(move |y| row(x, y))) {
                for eye in [point * 100.0, point * 700.0, point * 1e6] {
                    let is_hidden = triangles.iter().all(|t| faces_away(t, eye));
                    prop_assert!(is_hidden || !culls(cone, center, eye), "{cone:?} from {eye}");
                }
            }
        }
    }

    #[test]
    fn a_flat_patch_is_culled_from_nearly_all_behind_it_despite_a_sliver() {
        let triangles = [
            [[0, 0, 0], [9, 0, 0], [0, 9, 0]],
            [[0, 0, 0], [0, 0, 9], [0, 0, 9]],
        ];
        let cone = cone(&triangles, [0; 3]).unwrap();
        assert!(culls(cone, [0; 3], DVec3::new(100.0, 0.0, -1.0)));
    }

    #[test]
    fn faces_that_look_both_ways_have_no_cone() {
        let triangles = [
            [[0, 0, 0], [9, 0, 0], [0, 9, 0]],
            [[0, 0, 0], [0, 9, 0], [9, 0, 0]],
        ];
        assert_eq!(cone(&triangles, [0; 3]), None);
    }
}

use super::{area_vector, frustum, volume};
use crate::geometry::{Corners, Extrusion, HeightField, Heights, Lathe, Shape, angle, positions};
use glam::{DVec2, DVec3};
use proptest::prelude::*;
use std::collections::HashMap;
use std::f64::consts::PI;

fn flat(points: &[(i32, i32)]) -> Vec<DVec2> {
    points
        .iter()
        .map(|&(x, y)| DVec2::new(x.into(), y.into()))
        .collect()
}

fn lathe(profile: Vec<DVec2>, around: u32) -> Vec<Corners> {
    let lathe = Lathe {
        profile,
        segments: [around, 1],
        crease: 40.0,
    };
    Shape::Lathe(lathe).tessellate().corners
}

fn area(triangles: &[Corners]) -> f64 {
    triangles
        .iter()
        .map(|each| area_vector(each).length())
        .sum()
}

#[track_caller]
fn assert_near(found: f64, exact: f64) {
    assert!((found - exact).abs() < 1e-9, "{found} is not {exact}");
}

/// Each edge is run once each way, normals are on the front, and no picture is mirrored.
#[track_caller]
fn assert_solid(triangles: &[Corners]) {
    let mut runs = HashMap::new();
    for triangle in triangles {
        let [a, b, c] = positions(triangle).map(|at| (at + 0.0).to_array().map(f64::to_bits));
        for edge in [(a, b), (b, c), (c, a)] {
            *runs.entry(edge).or_insert(0) += 1;
        }
        let front = area_vector(triangle);
        assert!(
            triangle
                .iter()
                .all(|v| v.normal.is_normalized() && v.normal.dot(front) > 0.0)
        );
        let [a, b, c] = triangle.map(|vertex| vertex.uv);
        assert!((b - a).perp_dot(c - a) > 0.0);
    }
    assert!(runs.keys().all(|&(a, b)| runs.get(&(b, a)) == Some(&1)));
}

#[test]
fn a_lathe_has_the_volume_of_pappus_in_either_direction() {
    // A cylinder, a cup and a ring, each with the integral of the radius over its profile.
    for (profile, moment) in [
        (flat(&[(0, 0), (2, 0), (2, 3), (0, 3)]), 6.0),
        (
            flat(&[(0, 0), (3, 0), (3, 4), (2, 4), (2, 1), (0, 1), (0, 0)]),
            12.0,
        ),
        (flat(&[(2, 0), (4, 0), (4, 1), (4, 1), (2, 1), (2, 0)]), 6.0),
    ] {
        let backward = profile.iter().rev().copied().collect();
        for triangles in [lathe(profile, 12), lathe(backward, 12)] {
            assert_solid(&triangles);
            assert_near(volume(&triangles), 12.0 * angle::sin(30.0) * moment);
        }
    }
}

#[test]
fn a_lathe_is_sharp_at_corners_and_smooth_along_curves() {
    let cylinder = lathe(flat(&[(0, 0), (2, 0), (2, 3), (0, 3)]), 12);
    assert_near(
        area(&cylinder),
        area(&frustum(2.0, [12, 1]).tessellate().corners),
    );
    assert!(
        cylinder
            .iter()
            .flatten()
            .all(|v| [0.0, 1.0].contains(&v.normal.y.abs()))
    );

    let arc = (0..=12).map(|step| f64::from(step) * 15.0);
    let ball = lathe(
        arc.map(|at| DVec2::new(angle::sin(at), -angle::cos(at)))
            .collect(),
        24,
    );
    for vertex in ball.iter().flatten() {
        assert!(vertex.normal.abs_diff_eq(vertex.position, 1e-9));
        assert_near(vertex.uv.y, libm::acos(-vertex.position.y) / PI);
    }
}

#[test]
fn an_extrusion_has_its_volume_and_area_from_any_corner_and_in_either_direction() {
    // A U with a point in the middle of a side, and two holes in a row.
    let mut outline = flat(&[
        (0, 0),
        (4, 0),
        (9, 0),
        (9, 6),
        (6, 6),
        (6, 3),
        (3, 3),
        (3, 6),
        (0, 6),
    ]);
    let holes = [1, 5].map(|x| flat(&[(x, 1), (x + 1, 1), (x + 1, 2), (x, 2)]));
    for turn in 0..2 * outline.len() {
        outline.rotate_left(1);
        if turn == outline.len() {
            outline.reverse();
        }
        let rings = [outline.clone()].into_iter().chain(holes.clone());
        let triangles = Extrusion::new(rings.collect(), 2.0, 40.0).triangles();
        assert_solid(&triangles);
        assert_near(volume(&triangles), 43.0 * 2.0);
        assert_near(area(&triangles), 2.0 * 43.0 + 2.0 * (36.0 + 8.0));
    }
}

#[test]
fn the_wall_of_a_round_extrusion_is_smooth_all_around() {
    let turns = (0..12).map(|step| f64::from(step) * 30.0);
    let circle = turns.map(|at| DVec2::new(angle::cos(at), angle::sin(at)));
    let triangles = Extrusion::new(vec![circle.collect()], 1.0, 40.0).triangles();
    let wall: Vec<_> = triangles
        .iter()
        .flatten()
        .filter(|v| v.normal.z == 0.0)
        .collect();
    assert_eq!(wall.len(), 12 * 6);
    assert!(
        wall.iter()
            .all(|v| v.normal.abs_diff_eq(v.position.with_z(0.0), 1e-9))
    );
}

proptest! {
    #![proptest_config(crate::seeded::cases(256))]

    #[test]
    fn a_skyline_with_a_window_under_each_roof_is_a_closed_solid(
        roofs in prop::collection::vec((4..7, 1..3), 1..8),
    ) {
        let width = 3 * roofs.len() as i32;
        let (mut outline, mut holes, mut exact) = (vec![(width, 0), (0, 0)], Vec::new(), 0);
        for (x, (roof, sill)) in (0..).step_by(3).zip(roofs) {
            outline.extend([(x, roof), (x + 3, roof)]);
            holes.push(flat(&[(x + 1, sill), (x + 2, sill), (x + 2, sill + 1), (x + 1, sill + 1)]));
            exact += 3 * roof - 1;
        }
        holes.insert(0, flat(&outline));
        let extrusion = Extrusion::new(holes, 1.0, 40.0);
        prop_assert!(extrusion.is_sound());
        assert_solid(&extrusion.triangles());
        assert_near(volume(&extrusion.triangles()), exact.into());
    }
}

#[test]
fn a_sloping_height_field_has_the_area_and_the_normal_of_its_plane() {
    let mut heights = Heights {
        columns: 5,
        values: vec![1.0; 5 * 4],
    };
    // y = x + 2z + 3, over 2 by 2.
    heights.multiply(&Heights {
        columns: 2,
        values: vec![0.0, 2.0, 4.0, 6.0],
    });
    let size = DVec2::splat(2.0);
    let triangles = HeightField {
        size,
        heights,
        crease: 180.0,
    }
    .triangles();
    let normal = DVec3::new(-1.0, 1.0, -2.0);
    assert!(
        triangles
            .iter()
            .map(area_vector)
            .sum::<DVec3>()
            .abs_diff_eq(4.0 * normal, 1e-9)
    );
    for vertex in triangles.iter().flatten() {
        let DVec3 { x, y, z } = vertex.position;
        assert_near(y, x + 2.0 * z + 3.0);
        assert!(vertex.normal.abs_diff_eq(normal.normalize(), 1e-9));
        assert!(vertex.uv.abs_diff_eq(DVec2::new(x, -z) / 2.0 + 0.5, 1e-9));
    }
}

#[test]
fn detail_that_is_finer_than_a_height_field_is_averaged() {
    let mut heights = Heights {
        columns: 5,
        values: vec![1.0; 10],
    };
    let stripes = (0..17).map(|x| f64::from(x % 2)).collect();
    heights.multiply(&Heights {
        columns: 17,
        values: stripes,
    });
    assert_eq!(heights.values[1..4], [0.5; 3]);
}

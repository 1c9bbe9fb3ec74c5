use super::*;
use crate::light::bvh::Ray;
use glam::dvec3;

fn world_at(script: &str, time: f64) -> World {
    let params = vec![("p".into(), 7.0)];
    World::new(
        &LoadedScene::of_script(script),
        &Pose { time, params },
        |_| true,
    )
}

/// How high the first surface under (x, 10, 0.1) is.
fn height(world: &World, x: f64) -> Option<f64> {
    let ray = Ray {
        origin: dvec3(x, 10.0, 0.1),
        direction: DVec3::NEG_Y,
        reach: f64::INFINITY,
    };
    let hit = world.nearest(&ray)?;
    assert!(hit.is_front);
    Some(((10.0 - hit.distance) * 1e6).round() / 1e6)
}

#[test]
fn nodes_are_where_the_time_and_the_parameters_put_them() {
    for (script, expected) in [
        ("plane { position: (0, time, 0) }", Some(1.5)),
        (
            "param p = 0 in 0..3; plane { position: (0, p, 0) }",
            Some(3.0),
        ),
        ("box { size: 2; scale: (-1, 2, 1) }", Some(2.0)),
        (
            "switch { index: time; box { size: 2 }; box { size: 4 } }",
            Some(2.0),
        ),
        ("plane { visible: time < 1 }", None),
        ("mask m { plane }", None),
        ("plane { material { opacity: 0.2 } }", None),
        (
            "plane; group { clip_plane { normal: (-1, 0, 0) }; box }",
            Some(0.0),
        ),
        ("box { size: 2; material { outline: 0.5 } }", Some(1.0)),
        (
            "camera { position: (0, 9, 0) }; billboard { box { size: (1, 1, 4) } }",
            Some(2.0),
        ),
        (
            "camera { position: (0, 0, 9) }; lod { distances: [5]; box { size: 2 }; box { size: 4 } }",
            Some(2.0),
        ),
    ] {
        assert_eq!(height(&world_at(script, 1.5), 0.2), expected, "{script}");
    }
}

#[test]
fn direct_light_is_attenuated_slanted_and_shadowed() {
    let light = |more: &str| {
        let lamp =
            "point_light { position: (3, 4, 0); attenuation: (0, 0, 0.1) }; plane { size: 9 }";
        world_at(&format!("{lamp}; {more}"), 0.0)
            .direct(DVec3::ZERO, DVec3::Y)
            .x
    };
    for (more, share) in [
        ("", 1.0),
        ("sphere { position: (1.5, 2, 0) }", 0.0),
        (
            "sphere { position: (1.5, 2, 0); casts_shadows: false }",
            1.0,
        ),
        (
            "plane { position: (1.5, 2, 0.1); material { opacity: 0.25 } }",
            0.75,
        ),
        ("plane { material { decal: 15 } }", 1.0),
    ] {
        assert!((light(more) - share * 0.8 / 2.5).abs() < 1e-6, "{more}");
    }
}

#[test]
fn the_fingerprint_follows_shapes_looks_and_lights_alone() {
    let print = |script: &str| world_at(&format!("point_light; {script}"), 0.0).fingerprint();
    assert_eq!(
        print("box"),
        print("camera { position: (1, 2, 3) }; group g { box b }")
    );
    for other in [
        "box { scale: 2 }",
        "box { material { color: red } }",
        "box { material { texture { pattern: noise } } }",
        "box { casts_shadows: false }",
        "box; point_light",
        "box; world { ambient: 0.3 }",
    ] {
        assert_ne!(print("box"), print(other), "{other}");
    }
}

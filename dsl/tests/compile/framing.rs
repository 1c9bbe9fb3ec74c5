//! The camera that the compiler chooses.

use crate::pose::Pose;
use crate::support::compile;
use glam::DVec2;
use rastrum_core::format::Projection;
use rastrum_dsl::{Compiled, Compiler};
use std::path::Path;

/// How far the scene reaches toward the picture's edges over a full turn; 1 touches them.
fn reach(compiled: &Compiled) -> f64 {
    let mut reach = 0.0;
    for time in 0..72 {
        let pose = Pose::new(compiled, time.into(), &[]);
        let scene = pose.sections.scene[0];
        let (eye, field) = (
            pose.vector(scene.camera.position),
            pose.number(scene.camera.field),
        );
        let forward = (pose.vector(scene.camera.look_at) - eye).normalize();
        let right = forward.cross(pose.vector(scene.camera.up)).normalize();
        let aspect = f64::from(scene.display.width) / f64::from(scene.display.height);
        for offset in pose.points().into_iter().map(|point| point - eye) {
            assert!(offset.dot(forward) > 0.0, "a point lies behind the camera");
            let half_height = match scene.camera.projection {
                Projection::Perspective => offset.dot(forward) * (field / 2.0).to_radians().tan(),
                Projection::Orthographic | Projection::Oblique => field / 2.0,
            };
            let beyond = offset.dot(forward) - eye.distance(pose.vector(scene.camera.look_at));
            let slant = DVec2::from(scene.camera.slant.map(|part| pose.number(part)));
            let seen =
                DVec2::new(offset.dot(right), offset.dot(right.cross(forward))) + slant * beyond;
            let seen = seen / DVec2::new(aspect, 1.0);
            reach = f64::max(reach, seen.abs().max_element() / half_height);
        }
    }
    reach
}

#[test]
fn the_scene_fills_the_picture_and_never_leaves_it() {
    for scene in [
        "torus",
        "sphere { radius: 0.001; position: (5, 5, 5) }",
        "plane { size: 4000 }",
        "box { size: (3, 1, 0.2); rotate: (0, 5 * time, 0) }",
        "group { rotate: (0, 5 * time, 20); cone { position: (4, 0, 0) } }",
        "cylinder { position: (0, 3 * sin(5 * time), 0) }",
        "repeat i in 0..100 { box { position: (i % 10, i / 10, 0) } }",
    ] {
        for camera in [
            "",
            "display { size: (100, 400) }",
            "camera { fov: 100; up: (0, 0, 1) }",
            "camera { look_at: (1, 0, 0) }",
            "camera { projection: orthographic }",
            "camera { oblique: cavalier; angle: 120 }",
            "camera { view: top }",
        ] {
            let reach = reach(&compile(&format!("{camera}\n{scene}")));
            assert!(
                (0.8..1.0).contains(&reach),
                "{scene} with {camera}: {reach}"
            );
        }
    }
}

#[test]
fn an_overridden_size_is_framed_too() {
    let with_size = |width| {
        Compiler::new()
            .size(width, 400)
            .compile_source("", "torus", Path::new(""))
    };
    assert!((0.8..1.0).contains(&reach(&with_size(100).unwrap())));
    assert!(with_size(0).is_err());
}

#[test]
fn a_given_camera_is_kept_and_only_omitted_planes_are_fitted() {
    let compiled =
        compile("camera { position: (1, 2, 3); near: 0.5 }\nbox { position: (1, 1, 1) }");
    let pose = Pose::new(&compiled, 0.0, &[]);
    let camera = pose.sections.scene[0].camera;
    assert_eq!(pose.vector(camera.position).to_array(), [1.0, 2.0, 3.0]);
    assert_eq!(pose.vector(camera.look_at).to_array(), [0.0; 3]);
    assert_eq!(
        (pose.number(camera.near), camera.fit_near, camera.fit_far),
        (0.5, false, true)
    );
}

//! The warning that nothing is in view.

use crate::seeded;
use crate::support::{assert_has, compile, draw, warnings};
use proptest::prelude::*;

const CAMERA: &str = "camera { position: (0, 0, 5) }";

#[test]
fn it_names_the_cause() {
    let cases = [
        (
            "box { position: (0, 0, 9); rotate: (0, time, 0) }",
            "is behind the camera",
        ),
        (
            "box { position: (9, 0, 0) }; box { position: (-9, 0, 0) }",
            "is outside the field",
        ),
        (
            "box { position: (0, 9 + sin(time), 0) }",
            "is outside the field",
        ),
        ("box { size: 20 }", "is seen only from inside"),
        (
            "plane; plane { position: (0, 1, 0) }",
            "is seen only from inside",
        ),
        ("sphere { radius: 0.001 }", "is too small"),
        (
            "group { visible: off; box { position: (time, 0, 0) } }",
            "is hidden",
        ),
        (
            "param on_air = 0 in -1..0; box { visible: on_air }",
            "is hidden",
        ),
        (
            "box { visible: off }; box { position: (0, 0, 9) }",
            "is behind the camera or hidden",
        ),
    ];
    let cameras = [
        ("position: (0, 0, 5); far: 4", "is beyond `far`"),
        ("position: (0, 0, 5); near: 6", "is closer than `near`"),
        ("position: (sin(time), 0, 50); far: 9", "is beyond `far`"),
        (
            "position: (sin(time), 0, 5); look_at: (0, 0, 9)",
            "is behind the camera",
        ),
        (
            "position: (0, 0, 5); look_at: (0, 0, 9); projection: orthographic",
            "is behind",
        ),
        ("position: (0, 9, 0); look_at: (0, 20, 0)", "is behind"),
    ];
    let cases = cases.map(|(nodes, cause)| (format!("{CAMERA}; {nodes}"), cause));
    let cameras = cameras.map(|(camera, cause)| (format!("camera {{ {camera} }}; box"), cause));
    for (script, cause) in cases.into_iter().chain(cameras) {
        let compiled = compile(&script);
        assert_has(
            &warnings(&compiled),
            &format!("nothing is in view: every shape and model {cause}"),
        );
        assert!(
            draw(&compiled).iter().all(|pixel| *pixel == [0; 3]),
            "{script}"
        );
    }
}

#[test]
fn it_is_silent_if_anything_can_come_into_view() {
    let nodes = [
        "box { position: (0, 0, 1000 - time) }",
        "param x = 90 in 0..90; box { position: (x, 0, 0) }",
        "param x = 90; box { position: (x, 0, 0) }",
        "param shown = 0 in 0..1; box { visible: shown }",
        "box { visible: time - 1e6 }",
        "box { scale: time / 1000 }",
        "group { rotate: (0, time, 0); box { position: (0, 0, 9) } }",
        "box { visible: off }; sphere",
        "box { size: 20; material { cull: front } }",
        "box { size: 20; material { two_sided: true } }",
        "plane { rotate: (time, 0, 0) }",
        "sphere { radius: 0.001; material { draw: points } }",
        "repeat i in 0..500 { box { size: 0.004; position: (i / 500, 0, 0) } }",
    ];
    let cameras = [
        "position: (0, 0, 5); look_at: (9 * sin(time), 0, 5 + 9 * cos(time))",
        "position: (0, 0, 5); far: 1 + time",
        "position: (0, 0, 900 - time); far: 9",
        "position: (0, 0, 5); look_at: (5, 0, 0); fov: 10 + time",
        "position: (0, 0, 5); look_at: (0, 0, 9); projection: orthographic; near: -9; far: 9",
    ];
    let nodes = nodes.map(|nodes| format!("{CAMERA}; {nodes}"));
    let cameras = cameras.map(|camera| format!("camera {{ {camera} }}; box"));
    for script in nodes.into_iter().chain(cameras) {
        assert_eq!(warnings(&compile(&script)), "", "{script}");
    }
}

proptest! {
    #![proptest_config(seeded::cases(400))]

    #[test]
    fn a_scene_that_it_warns_of_draws_nothing(
        [x, y, z, a, b, c] in prop::array::uniform6(-5..=5),
        far in 2..12,
        size in prop::sample::select(&[1, 1, 7]),
        lens in prop::sample::select(&[
            "fov: 20", "fov: 100; near: 1.5", "up: (1, 1, 0)", "projection: orthographic; height: 4",
            "projection: oblique; height: 4",
        ]),
    ) {
        let compiled = compile(&format!(
            "display {{ size: (48, 24) }}
            camera {{ position: ({x}, {y}, {z}); look_at: ({a}, {b}, {c} + 0.5); far: {far}; {lens} }}
            box {{ rotate: (20, 30, 0); size: {size}; material {{ shading: unlit }} }}"
        ));
        let is_blank = draw(&compiled).iter().all(|pixel| *pixel == [0; 3]);
        prop_assert!(is_blank || !warnings(&compiled).contains("nothing is in view"));
    }
}

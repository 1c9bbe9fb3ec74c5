//! Geometry and cameras with no extent or no direction.

use rastrum_core::Number;
use rastrum_tests::compare::{Likeness, drawn_pixels};
use rastrum_tests::scene::{Moment, Scene};

/// `zero` is a parameter, so that the renderer meets what the compiler would fold or refuse.
const START: &str = "display { size: (96, 72) }\nparam zero = 0 in 0..1\n";
const VIEW: &str = "camera { position: (1, 2, 5); look_at: (0, 0, 0); near: 1; far: 20 }\n";

#[track_caller]
fn assert_looks_like(expected: &str, actual: &Scene) {
    let expected = Scene::new(&format!("{START}{expected}")).picture();
    assert!(drawn_pixels(&expected) > 200);
    Likeness::SAME.assert(&expected, &actual.picture(), "the degenerate scene");
}

#[test]
fn zero_area_triangles_draw_nothing() {
    let slivers = "v -2 -1 1\nv 0 0.25 1.5\nv 2 1.5 2\nv 2 1.5 2\n\
                   f 1 2 3\nf 1 1 1\nf 1 3 3\nf 2 3 4\n";
    // A triangle with an area, out of view, keeps the model from being empty.
    let obj = format!("{slivers}v 0 0 9\nv 1 0 9\nv 0 1 9\nf 5 6 7\n");
    for shading in ["unlit", "flat", "gouraud"] {
        for degrees in -10..10 {
            let script = format!(
                "{START}{VIEW}sphere
                 material both {{ shading: {shading}; cull: off }}
                 model \"model.obj\" {{ material: both; rotate: (0, 0, {degrees}) }}"
            );
            assert_looks_like(&format!("{VIEW}sphere"), &Scene::with_model(&script, &obj));
        }
    }
}

#[test]
fn a_scale_of_zero_draws_nothing() {
    for scale in ["0", "zero", "(0, 1, 0)", "(zero, zero, 3)"] {
        for node in ["box {", "group { box { rotate: (10, 20 + time, 30) };"] {
            let script =
                format!("{START}{VIEW}torus\n{node} position: (0, 1, 1); scale: {scale} }}");
            assert_looks_like(&format!("{VIEW}torus"), &Scene::new(&script));
        }
    }
}

#[test]
fn a_box_scaled_to_no_height_shows_its_top() {
    let unlit = format!("{VIEW}material white {{ shading: unlit }}\n");
    let plane = Scene::new(&format!(
        "{START}{unlit}plane {{ size: (3, 3); material: white }}"
    ));
    assert!(drawn_pixels(&plane.picture()) > 200);
    for height in ["0", "zero"] {
        let flat = format!("box {{ size: (3, 3, 3); scale: (1, {height}, 1); material: white }}");
        let scene = Scene::new(&format!("{START}{unlit}{flat}"));
        Likeness::new(0.99, 0).assert(&plane.picture(), &scene.picture(), height);
    }
}

#[test]
fn a_camera_that_looks_along_up_still_sees() {
    // A white ball looks the same from every side, however the camera rolls.
    let ball = |camera: &str| {
        Scene::new(&format!(
            "{START}camera {{ look_at: (0, 0, 0); {camera} }}
             material white {{ shading: unlit }}
             sphere {{ radius: 1; segments: (64, 32); material: white }}"
        ))
    };
    let expected = ball("position: (0, 0, 4)").picture();
    assert!(drawn_pixels(&expected) > 1000);
    for camera in [
        "position: (0, 4, 0)",
        "position: (0, -4, 0)",
        "position: (zero, 4, 0)",
        "position: (0, 0, 4); up: (0, 0, 1)",
        "position: (4, 0, 0); up: (-1, zero, 0)",
        "position: (0, 0, 4); up: (0, zero, 0)",
    ] {
        Likeness::new(0.98, 0).assert(&expected, &ball(camera).picture(), camera);
    }
}

#[test]
fn a_camera_that_looks_at_its_own_position_still_sees() {
    // From inside a closed room, any direction fills the screen.
    let scene = Scene::new(&format!(
        "{START}camera {{ position: (0, 0, zero); look_at: (0, 0, 0) }}
         material walls {{ cull: front }}
         box {{ size: (8, 8, 8); material: walls }}"
    ));
    for params in [[Number::ZERO], [Number::DELTA]] {
        let picture = scene.picture_at(Moment {
            params: &params,
            ..Moment::default()
        });
        assert_eq!(drawn_pixels(&picture), 96 * 72);
    }
}

//! Clips that move nodes.

use super::writer::{Gltf, turn};
use super::{draw_at, pick, pixel_at, refusal, shown, square, try_with};
use crate::support::assert_has;
use glam::DVec3;
use rastrum_core::Feature;
use rastrum_dsl::Compiled;

/// The square comes nearer in three ways, and turns in a fourth. Each clip takes two seconds.
fn moving() -> Gltf {
    let mut file = square();
    let times = file.floats([[0.0], [1.0], [2.0]]);
    let along_z = |z| [0.0, 0.0, z];
    let plain = [times, file.floats([0.0, 2.0, 3.0].map(along_z))];
    let curved = [
        times,
        file.floats([9., 0., 4., -2., 2., 0., 0., 3., 9.].map(along_z)),
    ];
    // The last is the quaternion of 200°, with the sign that would lead the long way round.
    let turns = [
        times,
        file.floats([turn(2, 0.0), turn(2, 170.0), turn(2, 560.0)]),
    ];
    file.clip("Glide", &[(0, "translation", "LINEAR", plain)]);
    file.clip("Hop", &[(0, "translation", "STEP", plain)]);
    file.clip("Swoop", &[(0, "translation", "CUBICSPLINE", curved)]);
    file.clip("Spin", &[(0, "rotation", "LINEAR", turns)]);
    file
}

fn height(compiled: &Compiled, time: f64) -> f64 {
    pick(compiled, time, [pixel_at([0.0; 2])])[0]
        .as_ref()
        .unwrap()
        .position
        .z
}

#[test]
fn the_script_chooses_the_clip_and_its_time() {
    let cases = [
        ("", 0.25, 0.5),
        ("", 3.5, 2.5),
        ("animation: \"Hop\"", 0.99, 0.0),
        ("animation: 1", 1.0, 2.0),
        // Halfway, a Hermite spline is at the mean of its ends plus an eighth of its slopes' gap.
        ("animation: \"Swoop\"", 0.5, 1.0 + (4.0 + 2.0) / 8.0),
        ("animation: off", 1.0, 0.0),
        ("animation_time: 1.5", 0.0, 2.5),
        ("animation_time: -time / 2", 1.0, 2.5),
        ("animation_loop: false", 7.5, 3.0),
        ("part Square { position: (0, 0, time) }", 0.5, 1.5),
    ];
    for (items, time, expected) in cases {
        let found = height(&shown(&moving(), items), time);
        assert!((found - expected).abs() < 1e-4, "{items}: {found}");
    }
}

#[test]
fn a_turn_goes_evenly_and_the_short_way() {
    let compiled = shown(&moving(), "animation: \"Spin\"; part Square");
    for step in 0..40 {
        let time = f64::from(step) / 20.0;
        let hit = pick(&compiled, time, [pixel_at([0.9, 0.0])])
            .remove(0)
            .unwrap();
        let expected = 170.0 * time.min(1.0) + 30.0 * (time - 1.0).max(0.0);
        let turned: DVec3 = hit.local.rotate_z(expected.to_radians());
        assert!(
            turned.angle_between(hit.position).to_degrees() < 0.02,
            "at {time} s"
        );
    }
}

#[test]
fn a_clip_is_exact_after_a_year() {
    for items in [
        "animation: \"Spin\"",
        "animation: \"Spin\"; animation_time: 1000 * time",
    ] {
        let compiled = shown(&moving(), items);
        let early = draw_at(&compiled, 0.3125);
        assert_eq!(early, draw_at(&compiled, 31_536_000.312_5));
        assert_ne!(early, draw_at(&compiled, 0.0));
    }
}

#[test]
fn a_model_that_stands_still_needs_no_keys() {
    let needs_keys = |items| {
        shown(&moving(), items)
            .pack()
            .features()
            .any(|it| it == Feature::Keyframes)
    };
    assert_eq!(
        ["", "animation: off", "animation_time: 1"].map(needs_keys),
        [true, false, false]
    );
}

#[test]
fn framing_follows_the_poses_of_the_clip() {
    let compiled = try_with(
        &super::writer::arm(),
        "display { size: (60, 60) }\nmodel \"m.glb\"",
    )
    .unwrap();
    let mut rows = std::collections::BTreeSet::new();
    for step in 0..8 {
        let pixels = draw_at(&compiled, f64::from(step) / 4.0);
        for at in (0..3600).filter(|&at| pixels[at] != [0; 3]) {
            assert!([at % 60, at / 60].iter().all(|it| (1..59).contains(it)));
            rows.insert(at / 60);
        }
    }
    assert!(rows.len() > 36, "{} rows", rows.len());
}

#[test]
fn a_wrong_clip_is_an_error_with_advice() {
    assert_has(
        &refusal(&moving(), "animation: \"swoop\""),
        "did you mean `Swoop`?",
    );
    assert_has(
        &refusal(&moving(), "animation: 4"),
        "use `Glide`, `Hop`, `Swoop` or `Spin` (or give a number from 0 to 3)",
    );
    assert_has(
        &refusal(&square(), "animation_time: time"),
        "has no animations",
    );
}

//! Skins and morph targets, against the same poses worked out in `f64`.

use super::writer::{arm, arm_triangles, arm_vertices};
use super::{draw_at, draw_with, pick, refusal, try_with};
use crate::support::{Folder, assert_has, warnings};
use glam::{DAffine3, DVec3};
use rastrum_core::{Feature, MemoryPlan};
use rastrum_dsl::Compiled;
use serde_json::json;
use std::fmt::Write;

const SIDE: i32 = 120;
const VIEW: &str = "display { size: (120, 120); format: rgb888 }
    camera { position: (1, 2.5, 6); look_at: (-0.3, 1.4, 0) }
    directional_light { direction: (-1, -1, -1) }";

/// The positions and normals of the arm, this `share` of the way to its full pose.
fn posed(share: f64) -> Vec<[DVec3; 2]> {
    let up = |y: f64| DAffine3::from_translation(DVec3::Y * y);
    let shoulder = DAffine3::from_translation(DVec3::X * 0.5 * share);
    let elbow = shoulder * up(1.0) * DAffine3::from_rotation_z((90.0 * share).to_radians());
    let stretch = DAffine3::from_scale(DVec3::new(1.0 + share, 1.0, 1.0));
    let wrist = elbow * up(1.0) * DAffine3::from_rotation_x((-60.0 * share).to_radians()) * stretch;
    let bones = [shoulder, elbow * up(-1.0), wrist * up(-2.0)];
    let vertices = arm_vertices().into_iter().map(|vertex| {
        let position = DVec3::from(vertex.position) + DVec3::from(vertex.bulge) * share;
        let normal = DVec3::from(vertex.normal) + DVec3::from(vertex.tilt) * share;
        let mut sums = [DVec3::ZERO; 2];
        for (bone, weight) in bones.iter().zip(vertex.shares) {
            sums[0] += bone.transform_point3(position) * weight;
            sums[1] += (bone.matrix3.inverse().transpose() * normal).normalize() * weight;
        }
        sums
    });
    vertices.collect()
}

/// That pose as a rigid model.
fn reference(share: f64, settings: &str, items: &str) -> Compiled {
    let (mut text, folder) = (String::new(), Folder::new());
    for [at, normal] in posed(share) {
        writeln!(
            text,
            "v {} {} {}\nvn {} {} {}",
            at.x, at.y, at.z, normal.x, normal.y, normal.z
        )
        .unwrap();
    }
    for [a, b, c] in arm_triangles().iter().map(|it| it.map(|index| index + 1)) {
        writeln!(text, "f {a}//{a} {b}//{b} {c}//{c}").unwrap();
    }
    folder.write("m.obj", text);
    folder
        .compile(&format!(
            "{VIEW}\n{settings}\nmodel \"m.obj\" {{ {items} }}"
        ))
        .unwrap()
}

fn played(settings: &str, items: &str) -> Compiled {
    try_with(
        &arm(),
        &format!("{VIEW}\n{settings}\nmodel \"m.glb\" {{ {items} }}"),
    )
    .unwrap()
}

/// Allows one drawn pixel in a hundred to lie across an edge, but none to be a hole.
#[track_caller]
fn assert_alike(found: &[[u8; 3]], expected: &[[u8; 3]]) {
    let is_drawn = |at: usize| expected[at] != [0; 3];
    let drawn = (0..expected.len()).filter(|&at| is_drawn(at)).count();
    let differs =
        |&at: &usize| (0..3).any(|channel| found[at][channel].abs_diff(expected[at][channel]) > 6);
    let wrong: Vec<_> = (0..expected.len()).filter(differs).collect();
    assert!(
        drawn > 500 && wrong.len() * 100 <= drawn,
        "{} of {drawn} pixels differ",
        wrong.len()
    );
    let is_inside = |at: usize| {
        [at - 1, at + 1, at - SIDE as usize, at + SIDE as usize]
            .into_iter()
            .all(is_drawn)
    };
    assert!(!wrong.iter().any(|&at| found[at] == [0; 3] && is_inside(at)));
}

#[test]
fn poses_are_drawn_and_lit_as_the_exact_ones() {
    for look in [
        "shading: gouraud",
        "shading: flat",
        "shading: phong; cull: off",
        "opacity: 0.5",
    ] {
        let items = format!("material {{ {look} }}");
        let compiled = played("", &items);
        for (time, share) in [(0.0, 0.0), (0.4, 0.4), (1.0, 1.0), (1.25, 0.75)] {
            assert_alike(
                &draw_at(&compiled, time),
                &draw_at(&reference(share, "", &items), 0.0),
            );
        }
    }
}

#[test]
fn picking_finds_each_drawn_pixel_on_the_exact_pose() {
    let (compiled, triangles) = (played("", "part Skin"), arm_triangles());
    for share in [0.3, 1.0] {
        let (pixels, exact) = (draw_at(&compiled, share), posed(share));
        let hits = pick(
            &compiled,
            share,
            (0..SIDE * SIDE).map(|at| [at % SIDE, at / SIDE]),
        );
        let disagree = hits
            .iter()
            .zip(&pixels)
            .filter(|&(hit, &pixel)| hit.is_some() == (pixel == [0; 3]));
        // Drawing snaps vertices to a sixteenth of a pixel, and picking does not.
        assert!(disagree.count() <= 8);
        for hit in hits.into_iter().flatten() {
            let corners = triangles[hit.triangle].map(|index| exact[usize::from(index)][0]);
            let expected: DVec3 = corners
                .iter()
                .zip(hit.shares)
                .map(|(&at, share)| at * share)
                .sum();
            assert!(
                hit.position.distance(expected) < 0.003,
                "{} is not {expected}",
                hit.position
            );
            assert_eq!(hit.name, "Skin");
        }
    }
}

#[test]
fn the_pixels_are_the_same_in_any_memory_and_after_a_year() {
    let compiled = played("", "");
    let (pack, expected) = (compiled.pack(), draw_at(&compiled, 0.75));
    let least = MemoryPlan::least(&pack);
    for extra in [0, 500, 4000, 1 << 20] {
        let plan = MemoryPlan::within(&pack, least.bytes() + extra).unwrap();
        assert_eq!(draw_with(&compiled, plan, 0.75), expected);
    }
    assert_eq!(draw_at(&compiled, 31_536_000.75), expected);
}

#[test]
fn every_visibility_method_but_bsp_draws_a_skin() {
    for method in ["zbuffer", "hierarchical", "painter", "warnock"] {
        let world = format!("world {{ visibility: {method} }}");
        assert_alike(
            &draw_at(&played(&world, ""), 0.8),
            &draw_at(&reference(0.8, &world, ""), 0.0),
        );
    }
    let error = try_with(&arm(), "world { visibility: bsp }\nmodel \"m.glb\"")
        .map(drop)
        .unwrap_err();
    assert_has(
        &error.to_string(),
        "`visibility: bsp` cannot draw the moving skin or morph targets",
    );
}

#[test]
fn a_pose_that_never_changes_costs_the_device_nothing() {
    let compiled = played("", "animation_time: 0.6");
    assert!(
        compiled
            .pack()
            .features()
            .all(|it| it != Feature::Deformation)
    );
    assert_alike(
        &draw_at(&compiled, 0.0),
        &draw_at(&reference(0.6, "", ""), 0.0),
    );
}

#[test]
fn the_script_can_pose_joints_and_weights() {
    let items = "animation: off
        part Skin { weights: share }
        part Shoulder { position: (share / 2, 0, 0) }
        part Elbow { rotate: (0, 0, 90 * share) }
        part Wrist { rotate: (-60 * share, 0, 0); scale: (1 + share, 1, 1) }";
    let compiled = played("param share = 0.9 in 0..1", items);
    assert_alike(
        &draw_at(&compiled, 0.0),
        &draw_at(&reference(0.9, "", ""), 0.0),
    );
    assert_has(
        &refusal(&arm(), "part Elbow { position: (time, 0, 0) }"),
        "moves without limit",
    );
    assert_has(
        &warnings(&played("", "part Skin { scale: 2 }")),
        "only its joints move it",
    );
}

#[test]
fn a_skin_hides_with_its_part() {
    let compiled = played("", "part Skin { visible: time - 1 }");
    assert!(draw_at(&compiled, 0.5).iter().all(|&pixel| pixel == [0; 3]));
    assert_eq!(draw_at(&compiled, 1.5), draw_at(&played("", ""), 1.5));
}

#[test]
fn a_skin_plays_in_any_unit_and_in_a_mirror() {
    for scale in [[1e-3; 3], [1e4; 3], [-1.0, 1.0, 1.0]] {
        let mut file = arm();
        file.add("nodes", json!({ "children": [0, 3], "scale": scale }));
        let [x, y, z] = scale.map(|factor| 1.0 / factor);
        let script = format!("{VIEW}\nmodel \"m.glb\" {{ scale: ({x}, {y}, {z}) }}");
        assert_alike(
            &draw_at(&try_with(&file, &script).unwrap(), 0.7),
            &draw_at(&reference(0.7, "", ""), 0.0),
        );
    }
}

#[test]
fn a_morph_target_needs_no_skin_and_can_open_a_face_that_has_no_area() {
    let mut file = super::square();
    let (point, shifts) = (file.floats([[0.0; 3]; 4]), file.floats(super::SQUARE));
    super::primitive(&mut file)["attributes"]["POSITION"] = point.into();
    super::primitive(&mut file)["targets"] = json!([{ "POSITION": shifts }]);
    file.json["nodes"][0]["translation"] = json!([1, 0, 0]);
    let compiled = super::shown(&file, "part Square { weights: 2 * sin(time) }");
    assert_eq!(super::drawn_box(&compiled, 30.0), [0.0, -1.0, 2.0, 1.0]);
    assert_eq!(super::drawn_box(&compiled, 270.0), [-1.0, -2.0, 3.0, 2.0]);
}

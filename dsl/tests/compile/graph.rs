//! Placements, bounds, lights and units.

use crate::pose::{Pose, grid, rotation};
use crate::support::compile;
use glam::{DAffine3, DVec3};
use proptest::prelude::*;
use rastrum_core::format::{GridBox, LightKind, Link, Node, NodeKind, PlacementKind, Visibility};

#[test]
fn transforms_apply_as_scale_then_rotation_then_position() {
    let inner = |p: DVec3| {
        rotation(DVec3::new(10.0, 20.0, 30.0)) * (p * DVec3::new(1.0, -2.0, 3.0)) + DVec3::X
    };
    let outer = |p: DVec3| rotation(DVec3::new(0.0, 50.0, 60.0)) * (p * 0.5) + DVec3::Y;
    for (one, other) in [("1", "1"), ("time", "1"), ("1", "time"), ("time", "time")] {
        let compiled = compile(&format!(
            "group {{ scale: 0.5; rotate: (0, 50, 60); position: (0, {one}, 0)
               line {{ from: (1, 1, 1); to: (2, 0, 1)
                 scale: (1, -2, 3); rotate: (10, 20, 30); position: ({other}, 0, 0) }} }}"
        ));
        let start = Pose::new(&compiled, 1.0, &[]).points()[0];
        assert!(
            start.abs_diff_eq(outer(inner(DVec3::ONE)), 1e-6),
            "{one}, {other}: {start}"
        );
    }
}

/// In their own order, and those in world space last.
fn mesh_placements(nodes: &[Node]) -> Vec<Option<usize>> {
    let meshes = nodes.iter().filter(|node| node.kind == NodeKind::Mesh);
    let mut placements: Vec<_> = meshes.map(|node| node.placement.get()).collect();
    placements.sort_by_key(|placement| placement.unwrap_or(usize::MAX));
    placements
}

#[test]
fn constant_transforms_fold_and_instances_share_a_mesh() {
    let compiled = compile(
        "group { position: (1, 0, 0); group { scale: 2; box { rotate: (0, 45, 0) } } }
         group { position: (1, 0, 0); box { position: (-1, 0, 0) } }
         box { position: (0, 3, 0); rotate: (0, time, 0) }",
    );
    let sections = *compiled.pack().sections();
    let kinds: Vec<_> = sections
        .placements
        .iter()
        .map(|p| (p.kind, p.parent))
        .collect();
    assert_eq!(
        kinds,
        [
            (PlacementKind::Fixed, Link::NONE),
            (PlacementKind::Moving, Link::NONE)
        ]
    );
    assert_eq!(mesh_placements(sections.nodes), [Some(0), Some(1), None]);
    assert_eq!(
        (sections.meshes.len(), sections.scene[0].joint_count),
        (1, 0)
    );
}

#[test]
fn parents_and_shared_placements_come_first() {
    let compiled = compile(
        "box { position: (5, 0, 0) }
         group { rotate: (time, 0, 0); box { position: (1, 0, 0) } }
         box { position: (0, 2, 0) }; sphere { position: (0, 2, 0) }",
    );
    let sections = *compiled.pack().sections();
    assert_eq!(mesh_placements(sections.nodes), [1, 1, 2, 3].map(Some));
    assert_eq!(
        (sections.scene[0].joint_count, sections.placements[3].parent),
        (2, Link::to(0))
    );
}

#[test]
fn a_mesh_gets_the_finest_grid_with_its_centre_on_a_step() {
    let compiled = compile("torus { segments: (48, 24) }");
    let bounds = compiled.pack().sections().bounds[0];
    assert_eq!(
        (bounds.step_exponent, bounds.half_size),
        (-14, [22938, 6554, 22938])
    );
    assert_eq!(grid(&bounds).translation, DVec3::ZERO);

    let compiled = compile("line { from: (100.1, 0, 0); to: (101, 0.3, 0) }");
    let bounds = compiled.pack().sections().bounds[0];
    assert_eq!(bounds.step_exponent, -16);
    assert_eq!((grid(&bounds).translation * 65536.0).fract(), DVec3::ZERO);
}

#[test]
fn endless_motion_leaves_a_group_without_bounds() {
    let compiled = compile("box { position: (time, 0, 0) }\nbox");
    let root = compiled.pack().sections().nodes[0];
    assert_eq!(
        (root.kind, root.bounds, root.has_extent),
        (NodeKind::Group, Link::NONE, false)
    );
}

fn transform() -> impl Strategy<Value = String> {
    let number = || {
        prop::sample::select(vec![
            "1",
            "-2",
            "0.5",
            "p",
            "2 * sin(70 * time)",
            "time % 3 - 1",
        ])
    };
    let angle = || prop::sample::select(vec!["0", "0", "33", "40 * time", "20 * p"]);
    let numbers = || [number(), number(), number()].prop_map(|n| n.join(", "));
    (numbers(), [angle(), angle(), angle()], numbers()).prop_map(|(scale, rotate, position)| {
        format!(
            "scale: ({scale}); rotate: ({}); position: ({position})",
            rotate.join(", ")
        )
    })
}

proptest! {
    #![proptest_config(crate::seeded::cases(64))]

    #[test]
    fn a_group_holds_its_descendants_at_all_times(
        [a, b, c] in [transform(), transform(), transform()],
        moments in prop::collection::vec((0.0..100.0, -3.0..2.0), 8),
    ) {
        let compiled = compile(&format!(
            "param p = 1 in -3..2
             group {{ {a}; cone {{ segments: (5, 1) }}
               group {{ rotate: (20, 0, 70); position: (1, 2, 3); box {{ {b} }}; line {{ {c} }} }} }}
             box"
        ));
        for (time, p) in moments {
            let pose = Pose::new(&compiled, time, &[p]);
            let nodes = pose.sections.nodes;
            let world = pose.sections.bounds[pose.sections.scene[0].world.get().unwrap()];
            for (index, node) in nodes.iter().enumerate() {
                let inside = pose.triangles(&nodes[index..=index + node.descendants as usize]).into_flattened();
                prop_assert!(node.has_extent && holds(grid(&world), node.extent, &inside));
                let matrix = pose.matrix(node.placement);
                if let Some(bounds) = node.bounds.get().filter(|_| node.kind == NodeKind::Group) {
                    let bounds = pose.sections.bounds[bounds];
                    prop_assume!(matrix.matrix3.determinant().abs() > 1e-6);
                    prop_assert!(holds(matrix * grid(&bounds), bounds.extent(), &inside));
                }
            }
        }
    }
}

fn holds(grid: DAffine3, extent: GridBox, points: &[DVec3]) -> bool {
    let center = DVec3::from(extent.center.map(f64::from));
    let half_size = DVec3::from(extent.half_size.map(f64::from));
    let mut steps = points
        .iter()
        .map(|&point| grid.inverse().transform_point3(point));
    steps.all(|steps| (steps - center).abs().cmple(half_size).all())
}

#[test]
fn any_unit_gives_the_same_scene() {
    let lengths = |unit: f64| {
        let compiled = compile(&format!(
            "let u = {unit}
             camera {{ position: (0, 1, 5) * u; near: u; far: 9 * u; projection: orthographic; height: 3 * u }}
             box {{ size: u; position: (2 * u * sin(time), 0, 0) }}
             group {{ position: (0, u, 0); box {{ size: 2 * u }} }}"
        ));
        let pose = Pose::new(&compiled, 30.0, &[]);
        let scene = pose.sections.scene[0];
        let camera = scene.camera;
        let mut lengths = pose.points();
        lengths.extend(
            [camera.position, [camera.near, camera.far, camera.field]].map(|v| pose.vector(v)),
        );
        let scale = unit * 2f64.powi(scene.unit_exponent.into());
        assert!(
            (1.0 / 32.0..32.0).contains(&scale),
            "{unit} is stored as {scale}"
        );
        lengths
            .iter()
            .map(|length| length / scale)
            .collect::<Vec<_>>()
    };
    let plain = lengths(1.0);
    for unit in [1e-9, 0.002, 300.0, 1e8] {
        let mut pairs = lengths(unit).into_iter().zip(&plain);
        assert!(pairs.all(|(a, b)| a.abs_diff_eq(*b, 1e-4)), "{unit}");
    }
}

#[test]
fn a_light_turns_and_hides_with_its_groups() {
    let compiled = compile(
        "param lit = 1 in 0..1
         group { rotate: (0, 45 * time, 0); visible: lit
           group { rotate: (0, 0, 90); directional_light { direction: (0, -1, 0); visible: 5 - time } } }",
    );
    for (time, lit, shines) in [(2.0, 1.0, true), (2.0, 0.0, false), (10.0, 1.0, false)] {
        let pose = Pose::new(&compiled, time, &[lit]);
        let [light] = pose.sections.lights else {
            panic!("one light")
        };
        let direction = pose
            .matrix(light.placement)
            .transform_vector3(pose.vector(light.direction));
        assert!(direction.abs_diff_eq(DVec3::NEG_Z, 1e-9));
        assert_eq!(pose.number(light.visible) > 0.0, shines);
    }
    assert_eq!(
        compile("box").pack().sections().lights[0].kind,
        LightKind::Headlight
    );
}

#[test]
fn the_depth_buffer_goes_only_when_order_cannot_matter() {
    use Visibility::{Hierarchical, Unordered, ZBuffer};
    for (script, expected) in [
        ("box", Unordered),
        ("cone { scale: (1, -2, 1) }", Unordered),
        ("material { shading: unlit }; torus; box; line", Unordered),
        ("world { visibility: zbuffer }; box", ZBuffer),
        ("torus", ZBuffer),
        ("box; sphere", ZBuffer),
        ("repeat i in 0..4 { torus }", Hierarchical),
        (
            "repeat i in 0..4 { torus { material { opacity: 0.5 } } }",
            ZBuffer,
        ),
        ("box { material { cull: off } }", ZBuffer),
        ("box { material { draw: wireframe } }", ZBuffer),
        (
            "repeat i in 0..2 { box { material { shading: unlit; color: i } } }",
            ZBuffer,
        ),
    ] {
        assert_eq!(
            compile(script).pack().sections().scene[0].visibility,
            expected,
            "{script}"
        );
    }
}

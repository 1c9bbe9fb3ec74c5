//! The hierarchy, simplified meshes, and what cells, portals and levels of detail refuse.

use crate::pose::Pose;
use crate::support::{Folder, assert_has, compile, errors, warnings};
use rastrum_core::format::{Link, MAX_NODE_DEPTH, Node, NodeKind};
use rastrum_dsl::Compiler;
use std::path::Path;

fn depth(nodes: &[Node]) -> usize {
    let mut ends = Vec::new();
    let depths = nodes.iter().enumerate().map(|(index, node)| {
        ends.retain(|&end| end >= index);
        ends.push(index + node.descendants as usize);
        ends.len()
    });
    depths.max().unwrap()
}

#[test]
fn many_nodes_make_a_shallow_binary_tree_with_the_floor_apart() {
    let compiled = compile(
        "plane floor { size: 600 }
         repeat i in 0..150 { repeat j in 0..150 { box { position: (2 * i - 150, 1, 2 * j - 150) } } }",
    );
    let nodes = compiled.pack().sections().nodes;
    assert_eq!(nodes.len(), 2 * (150 * 150 + 1) - 1);
    assert!(depth(nodes) <= 20, "{}", depth(nodes));
    assert_eq!(nodes[1].name.length, 5);
    let mut groups = nodes.iter().filter(|node| node.kind == NodeKind::Group);
    assert!(groups.all(|group| group.has_extent && group.bounds == Link::NONE));
    assert_eq!(
        compile("torus").pack().sections().scene[0].world,
        Link::NONE
    );
}

#[test]
fn deep_nesting_leaves_the_tree_within_its_limit() {
    let level = "group g { repeat i in 0..30 { box { position: (i, 0, 0) } }\n";
    let compiled = compile(&(level.repeat(58) + &"}".repeat(58)));
    assert!(depth(compiled.pack().sections().nodes) <= MAX_NODE_DEPTH);
}

#[test]
fn equal_boxes_keep_the_order_of_the_script() {
    let compiled = compile(
        "repeat i in 0..40 { box { position: (-3 * (i % 4), 0, 0); material { color: i / 40 } } }",
    );
    let meshes = compiled
        .pack()
        .sections()
        .nodes
        .iter()
        .filter(|node| node.kind == NodeKind::Mesh);
    let order = Vec::from_iter(meshes.map(|node| node.material));
    assert!(
        order
            .chunks(10)
            .all(|equal| equal.is_sorted_by(|a, b| a + 4 == *b)),
        "{order:?}"
    );
}

#[test]
fn primitives_are_numbered_under_a_name_or_on_request() {
    let numbers = |script, for_all| {
        let compiler = Compiler::new().number_primitives(for_all);
        let compiled = compiler
            .compile_source("test.scene", script, Path::new(""))
            .unwrap();
        let mut numbers = compiled.pack().sections().primitive_numbers.to_vec();
        numbers.sort();
        numbers
    };
    let all = Vec::from_iter(0..2 * 80 * 40);
    assert_eq!(numbers("torus { segments: (80, 40) }", false).len(), 0);
    assert_eq!(numbers("torus { segments: (80, 40) }", true), all);
    assert_eq!(
        numbers("group ring { torus { segments: (80, 40) } }", false),
        all
    );
}

#[test]
fn each_made_level_has_a_quarter_of_the_triangles() {
    let compiled = compile("lod { levels: 3; torus }");
    let meshes = compiled.pack().sections().meshes.iter();
    assert_eq!(
        Vec::from_iter(meshes.map(|mesh| mesh.primitive_count)),
        [1024, 256, 64]
    );
}

#[test]
fn max_triangles_keeps_the_border_and_the_seams() {
    // A flat grid of 8 × 8 squares, whose right half lies elsewhere in the picture.
    let mut obj = String::new();
    for (x, y) in (0..64).map(|index| (index % 8, index / 8)) {
        for (px, py) in [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)] {
            let u = f64::from(px + 8 * (x / 4)) / 16.0;
            obj += &format!("v {px} {py} 0\nvt {u} {}\n", f64::from(py) / 8.0);
        }
        obj += "f -4/-4 -3/-3 -2/-2 -1/-1\n";
    }
    let folder = Folder::new();
    folder.write("grid.obj", obj);
    let compiled = folder
        .compile("model \"grid.obj\" { max_triangles: 8 }")
        .unwrap();
    let pose = Pose::new(&compiled, 0.0, &[]);
    let triangles = pose.triangles(pose.sections.nodes);
    let area: f64 = triangles
        .iter()
        .map(|[a, b, c]| (b - a).cross(c - a).z / 2.0)
        .sum();
    assert!(triangles.len() <= 8 && area == 64.0, "{triangles:?}");
    assert!(triangles.iter().all(|corners| corners.iter().all(|p| p.x <= 4.0) || corners.iter().all(|p| p.x >= 4.0)));
}

#[test]
fn each_fault_is_named() {
    let rooms = "cell hall { box }; cell study { box { position: (0, 0, 1) } }";
    for (script, expected) in [
        (
            "portal { between: (hall, stdy); size: 1 }",
            "unknown cell `stdy`",
        ),
        (
            "portal { between: (hall, hall); size: 1 }",
            "two different cells",
        ),
        ("portal { between: (hall, study) }", "`portal` needs `size`"),
        (
            "portal { size: 1; position: (9, 0, 0.5) }",
            "a cell on each side",
        ),
        (
            "portal { points: [(0, 0, 0), (1, 0, 0)] }",
            "at least three points",
        ),
        (
            "portal { points: [(0, 0, 0), (1, 0, 0), (1, 1, 1), (0, 1, 0)] }",
            "one plane",
        ),
        (
            "portal { size: 1; position: (0, time, 0) }",
            "a `portal` cannot move",
        ),
        (
            "group { rotate: (0, time, 0); cell { box } }",
            "a `cell` cannot move",
        ),
        ("cell { cell { box } }", "cannot hold another cell"),
        ("cell { box { position: (time, 0, 0) } }", "no `size`"),
        ("lod { box; box }", "`lod` needs `distances`"),
        ("lod { distances: [1, 2, 3]; box; box }", "give 1, or 2"),
        ("lod { distances: [2, 1]; box; box }", "must grow"),
        ("lod { levels: 2; box; box }", "one child"),
        ("lod { distances: [1]; point_light }", "cannot hold a light"),
        ("switch { box }", "`switch` needs `index`"),
        ("sequence { rate: 0; box }", "above 0"),
        ("box { material { decal: 16 } }", "from 0 to 15"),
    ] {
        assert_has(&errors(&format!("{rooms}; {script}")), expected);
    }
    let astray = "portal { between: (hall, study); size: 1; position: (0, 0, -0.5) }";
    let compiled = compile(&format!("{rooms}; {astray}"));
    assert_has(&warnings(&compiled), "does not touch the cell `study`");
}

#[test]
fn a_wasted_depth_range_is_a_warning() {
    for (camera, expected) in [
        (
            "near: 0.001",
            "so small a `near` wastes the depth range: surfaces less than 1.5 apart",
        ),
        ("near: 0.1; far: 100000", ""),
        (
            "projection: orthographic; far: 10000",
            "`far` lies so far from the scene",
        ),
        (
            "projection: orthographic; near: -10000",
            "`near` lies so far from the scene",
        ),
        ("projection: orthographic; near: 0.001; far: 100", ""),
    ] {
        let said = warnings(&compile(&format!(
            "torus; camera {{ position: (0, 0, 10); {camera} }}"
        )));
        assert_has(&said, expected);
        assert_eq!(said.is_empty(), expected.is_empty(), "{said}");
    }
}

#[test]
fn what_a_method_cannot_draw_is_an_error_that_names_the_node() {
    let said = errors(
        "world { visibility: warnock }; group rim { torus { material { draw: wireframe } } }",
    );
    assert_has(
        &said,
        "`visibility: warnock` cannot draw the wireframe of `rim`",
    );
}

//! `mesh`, `lathe`, `extrude` and `height_field`, as a script gives them.

use crate::pose::Pose;
use crate::support::{Folder, assert_has, assert_same_pack, compile, errors};
use image::{ImageBuffer, Luma};
use rastrum_dsl::Compiled;

fn volume(script: &str) -> f64 {
    let compiled = compile(script);
    let pose = Pose::new(&compiled, 0.0, &[]);
    let cones = pose.triangles(pose.sections.nodes).into_iter();
    cones.map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
}

#[track_caller]
fn assert_heights(compiled: &Compiled, triangles: u64, height: fn(f64, f64) -> f64) {
    assert_eq!(compiled.pack().triangle_count(), triangles);
    for point in Pose::new(compiled, 0.0, &[]).points() {
        assert!((point.y - height(point.x, point.z)).abs() < 2e-3, "{point}");
    }
}

#[test]
fn solids_have_their_volume() {
    let square = "points: [(0, 0), (4, 0), (4, 4), (0, 4)]";
    let [hole, other] = ["[(1, 1), (2, 1), (1, 2)]", "[(3, 3), (2, 3), (3, 2)]"];
    let pyramid = "points: [(0, 0, 0), (0, 0, 2), (2, 0, 2), (2, 0, 0), (1, 3, 1)]
        faces: [(3, 2, 1, 0), (0, 1, 4), (1, 2, 4), [2, 3, 4], [3, 0, 4]]";
    for (script, exact) in [
        (format!("mesh {{ {pyramid} }}"), 4.0),
        (format!("extrude {{ {square} }}"), 16.0),
        (
            format!("extrude {{ {square}; depth: 2; holes: {hole} }}"),
            31.0,
        ),
        (
            format!("let a = {hole}\nextrude {{ {square}; holes: [a, {other}] }}"),
            15.0,
        ),
        (
            "lathe { points: [(0, 0), (2, 0), (0, 3)]; segments: 4 }".into(),
            8.0,
        ),
        (
            "lathe { points: [(0, 3), (2, 0), (0, 0)]; segments: (4, 3) }".into(),
            8.0,
        ),
    ] {
        assert!((volume(&script) - exact).abs() < 0.01, "{script}");
    }
}

#[test]
fn a_mesh_gives_the_pack_of_the_same_obj_file() {
    let folder = Folder::new();
    folder.write(
        "m.obj",
        "v 0 0 0 1 0 0\nv 2 0 0 0 1 0\nv 0 2 0 0 0 1\nvt 0 0\nvt 1 0\nvt 0 2\nvn 1 0 1\nvn 0 0 1\nf 1/1/1 2/2/2 3/3/2",
    );
    let look = "material { texture { pattern: checker } }";
    let mesh = format!(
        "mesh {{ points: [(0, 0, 0), (2, 0, 0), (0, 2, 0)]; faces: [(0, 1, 2)]; {look}
          colors: [#f00, #0f0, #00f]; uvs: [(0, 0), (1, 0), (0, 2)]
          normals: [(1, 0, 1), (0, 0, 1), (0, 0, 1)] }}"
    );
    let model = folder.compile(&format!("model \"m.obj\" {{ {look} }}"));
    assert_same_pack(&compile(&mesh), &model.unwrap());
}

#[test]
fn a_height_field_follows_a_formula_a_list_or_a_picture() {
    let formula =
        "let k = 0.5\nheight_field { size: (4, 2); segments: (8, 4); height: k * x * x - z }";
    assert_heights(&compile(formula), 64, |x, z| 0.5 * x * x - z);
    let list = "height_field { size: 2; heights: [(0, 1, 2), (4, 5, 6)]; height: 0.5 }";
    assert_heights(&compile(list), 4, |x, z| (x + 2.0 * z + 3.0) / 2.0);

    // Only 16 bits tell these levels apart.
    let folder = Folder::new();
    let ramp = ImageBuffer::from_fn(9, 5, |x, y| Luma([(x + 4 * y) as u16]));
    ramp.save(folder.path("ramp.png")).unwrap();
    let script = "height_field \"ramp.png\" { size: 2; segments: 4; height: 65535 / 4 }";
    assert_heights(&folder.compile(script).unwrap(), 32, |x, z| {
        x + 2.0 * z + 3.0
    });
}

#[test]
fn a_fault_is_one_error_at_its_place() {
    let mesh = |rest| format!("mesh {{ points: [(0, 0, 0), (1, 0, 0), (0, 1, 0)]\n{rest} }}");
    let square = |rest| format!("extrude {{ points: [(0, 0), (4, 0), (4, 4), (0, 4)]\n{rest} }}");
    for (script, expected) in [
        (
            mesh("faces: [(0, 1, 2), (1, 2, 3)]"),
            "2:20: there is no point 3",
        ),
        (mesh("faces: [(0, 1)]"), "2:9: a face needs at least three"),
        (
            mesh("faces: [0, 1, 2]"),
            "2:9: `faces` needs a list of tuples",
        ),
        (mesh("faces: []"), "2:8: `faces` cannot be empty"),
        (
            mesh("uvs: [(0, 0)]; faces: [(0, 1, 2)]"),
            "2:6: `uvs` needs one for each of the 3",
        ),
        (mesh("uv_scale: 2"), "`mesh` needs `faces`"),
        (
            square("holes: [[(5, 5), (6, 5), (5, 6)]]"),
            "2:9: a hole must lie inside",
        ),
        (
            square("holes: [(1, 1), (2, 2), (3, 3)]"),
            "2:8: an outline needs three points",
        ),
        (
            "extrude { points: [(0, 0), (2, 2), (2, 0), (0, 2)] }".into(),
            "crosses itself",
        ),
        (
            "lathe { points: [(1, 0), (-1, 1)] }".into(),
            "a radius cannot be -1",
        ),
        ("lathe { points: [(0, 0), (0, 1)] }".into(), "off the axis"),
        (
            "lathe { points: [(1, 0), (1, time)] }".into(),
            "cannot be animated",
        ),
        (
            "height_field { height: x * time }".into(),
            "cannot be animated",
        ),
        (
            "height_field { heights: [(0, 0), (1, 1, 1)] }".into(),
            "1:34: this row has 3",
        ),
        (
            "height_field \"gone.png\"".into(),
            "`gone.png`: there is no such file",
        ),
    ] {
        let said = errors(&script);
        assert_has(&said, expected);
        assert_eq!(said.lines().count(), 1, "{said}");
    }
}

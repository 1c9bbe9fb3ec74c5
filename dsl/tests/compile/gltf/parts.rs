//! The `part` block.

use super::writer::{Gltf, turn};
use super::{FRONT, draw_at, drawn_box, pick, pixel_at, refusal, shown, square};
use crate::support::{Folder, assert_has, errors};
use rastrum_dsl::Compiled;
use serde_json::json;

/// A square body, with a wheel on its right that is 2 high and 1 wide.
fn cart() -> Gltf {
    let mut file = square();
    file.json["nodes"] = json!([
        { "name": "Body", "mesh": 0, "children": [1], "translation": [-1, 0, 0] },
        { "name": "Front wheel", "mesh": 0, "translation": [3, 0, 0], "rotation": turn(2, 90.0), "scale": [1, 0.5, 1] },
    ]);
    file
}

/// The same as an object with two groups.
fn obj_cart(items: &str) -> Compiled {
    let folder = Folder::new();
    let body = "v -2 -1 0\nv 0 -1 0\nv 0 1 0\nv -2 1 0\no Body\ng Hull\nf 1 2 3 4";
    let wheel = "v 1.5 -1 0\nv 2.5 -1 0\nv 2.5 1 0\nv 1.5 1 0\ng Front wheel\nf 5 6 7 8";
    folder.write("m.obj", format!("{body}\n{wheel}"));
    folder
        .compile(&format!("{FRONT}\nmodel \"m.obj\" {{ {items} }}"))
        .unwrap()
}

fn both(items: &str) -> [Compiled; 2] {
    [shown(&cart(), items), obj_cart(items)]
}

const ON_BODY_AND_WHEEL: [[f64; 2]; 2] = [[-1.0, 0.0], [2.0, 0.0]];

#[test]
fn a_part_turns_about_its_own_middle_and_keeps_its_shape() {
    for compiled in both("part \"Front wheel\" { rotate: (0, 0, 90 * time) }") {
        assert_eq!(drawn_box(&compiled, 0.0), [-2.0, -1.0, 2.5, 1.0]);
        assert_eq!(drawn_box(&compiled, 1.0), [-2.0, -1.0, 3.0, 1.0]);
    }
}

#[test]
fn a_part_carries_those_inside_it_about_its_pivot() {
    let turned = |pivot| {
        format!(
            "part Body {{ pivot: {pivot}; rotate: (0, 0, 90) }}\npart \"Front wheel\" {{ scale: 0.4 }}"
        )
    };
    assert_eq!(
        drawn_box(&shown(&cart(), &turned("(1, 0, 0)")), 0.0),
        [-1.0, -2.0, 1.0, 2.2]
    );
    assert_eq!(
        drawn_box(&obj_cart(&turned("(0, 0, 0)")), 0.0),
        [-1.0, -2.0, 1.0, 2.2]
    );
}

#[test]
fn a_part_hides_for_good_or_for_a_while() {
    for compiled in both("fit: 4.5; part \"Front wheel\" { visible: false }") {
        assert_eq!(compiled.pack().triangle_count(), 2);
    }
    for compiled in both("part \"Front wheel\" { visible: time - 1 }") {
        assert_eq!(
            [0.0, 2.0].map(|time| drawn_box(&compiled, time)[2]),
            [0.0, 2.5]
        );
    }
}

#[test]
fn only_the_parts_that_the_script_names_are_picked_by_name() {
    let names = |compiled: &Compiled| -> Vec<_> {
        let hits = pick(compiled, 0.0, ON_BODY_AND_WHEEL.map(pixel_at));
        hits.into_iter().map(|hit| hit.unwrap().name).collect()
    };
    for compiled in both("part \"Front wheel\"") {
        assert_eq!(names(&compiled), ["", "Front wheel"]);
    }
    for compiled in both("part Body { part wheel \"Front wheel\" }") {
        assert_eq!(names(&compiled), ["Body", "wheel"]);
    }
}

#[test]
fn a_material_holds_for_all_inside_a_part() {
    let paint = |color| format!("material {{ color: {color}; shading: unlit }}");
    let (red, blue) = (paint("#ff0000"), paint("#0000ff"));
    let cases = [
        (
            format!("{red}\npart \"Front wheel\" {{ {blue} }}"),
            [[255, 0, 0], [0, 0, 255]],
        ),
        (
            format!("{red}\npart Body {{ {blue} }}\npart \"Front wheel\""),
            [[0, 0, 255]; 2],
        ),
    ];
    for (items, expected) in cases {
        for pixels in both(&items).map(|compiled| draw_at(&compiled, 0.0)) {
            let colors = ON_BODY_AND_WHEEL
                .map(pixel_at)
                .map(|[x, y]| pixels[(80 * y + x) as usize]);
            assert_eq!(colors, expected);
        }
    }
}

#[test]
fn a_block_inside_a_part_moves_with_it() {
    let compiled = shown(
        &cart(),
        "part \"Front wheel\" { box { position: (3, 0, 0) } }",
    );
    assert_eq!(drawn_box(&compiled, 0.0), [-2.0, -1.0, 2.5, 3.5]);
}

#[test]
fn a_wrong_part_is_an_error_with_advice() {
    assert_has(
        &refusal(&cart(), "part \"front_wheel\""),
        "did you mean `Front wheel`?",
    );
    assert_has(
        &refusal(&cart(), "part \"Mast\""),
        "use `Body` or `Front wheel`",
    );
    assert_has(
        &refusal(&cart(), "part Body\npart \"Body\""),
        "two blocks for the part `Body`",
    );
    assert_has(
        &refusal(&cart(), "part Body { weights: 1 }"),
        "`Body` has 0 morph targets",
    );
    assert_has(&refusal(&cart(), "part"), "`part` needs the name of a part");
    assert_has(
        &refusal(&cart(), "part Body { text \"Hi\" }"),
        "cannot hold a `text`",
    );
    assert_has(
        &errors("box { part \"Lid\" }"),
        "a `part` belongs directly inside a `model`",
    );
}

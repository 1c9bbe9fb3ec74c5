use rastrum_tests::desk;
use rastrum_tests::desk::Desk;
use serde_json::{Value, json};

/// Each pixel is a unit square, and the display's middle is at zero.
const SHELF: &str = "display { size: (8, 6) }
camera { position: (0, 0, 5); projection: orthographic; height: 6 }
param lift = 0 in 0..4
polygon flag { points: [(0, 0, 0), (4, 0, 0), (0, 2, 0)]; position: (time, lift, 1) }
box { position: (-2.5, -1.5, 0) }
";

fn shelf() -> Desk {
    let desk = desk!();
    desk.write("shelf.scene", SHELF);
    desk
}

#[track_caller]
fn assert_near(got: &Value, expected: [f64; 3]) {
    let is_near = |i: usize| (got[i].as_f64().unwrap() - expected[i]).abs() < 1e-6;
    assert!((0..3).all(is_near), "{got} is not {expected:?}");
}

#[test]
fn a_hit_gives_the_node_the_triangle_and_the_point() {
    let desk = shelf();
    let json = desk.json("pick shelf.scene 5 2");
    assert_eq!(
        (&json["hit"], &json["node"]),
        (&json!(true), &json!("flag"))
    );
    assert_eq!(json["triangle"], 0);
    assert_near(&json["position"], [1.5, 0.5, 1.0]);
    assert_near(&json["local_position"], [1.5, 0.5, 0.0]);
    assert_near(&json["barycentric"], [0.375, 0.375, 0.25]);
    assert_eq!(
        desk.run("pick shelf.scene 5 2"),
        "(5, 2): flag, triangle 0, position (1.5, 0.5, 1), local (1.5, 0.5, 0), \
         barycentric (0.375, 0.375, 0.25)\n"
    );
}

#[test]
fn time_params_and_size_move_what_is_under_a_pixel() {
    let json = shelf().json("pick shelf.scene 4 3 --time -2 --set lift=1 --size 16x12 --ram 32K");
    assert_near(&json["position"], [-1.75, 1.25, 1.0]);
    assert_near(&json["local_position"], [0.25, 0.25, 0.0]);
}

#[test]
fn a_miss_is_null_and_an_unnamed_node_is_empty() {
    let desk = shelf();
    let miss = json!({
        "hit": false, "node": null, "triangle": null,
        "position": null, "local_position": null, "barycentric": null,
    });
    assert_eq!(desk.json("pick shelf.scene 0 0"), miss);
    assert_eq!(desk.run("pick shelf.scene 0 0"), "(0, 0): nothing\n");
    desk.run("build shelf.scene -o shelf.rpak");
    let json = desk.json("pick shelf.rpak 1 4");
    assert_eq!((&json["hit"], &json["node"]), (&json!(true), &json!("")));
}

#[test]
fn a_pixel_off_the_display_is_an_error() {
    let desk = shelf();
    for pixel in ["8 0", "0 6", "-1 0"] {
        desk.fails(
            &format!("pick shelf.scene {pixel}"),
            1,
            &["off the 8x6 display"],
        );
    }
    desk.fails("pick shelf.scene 1.5 0", 2, &["1.5"]);
}

#[test]
fn triangles_have_the_numbers_of_the_file_however_they_are_stored() {
    const COUNT: usize = 200;
    let column = |face: usize| face * 37 % COUNT;
    let face = |x| format!("v {x} -9 0\nv {x}.9 -9 0\nv {x}.5 9 0\nf -3 -2 -1\n");
    let desk = desk!();
    desk.write(
        "comb.obj",
        String::from_iter((0..COUNT).map(column).map(face)),
    );
    let script = "display { size: (200, 1) }
        camera { position: (100, 0, 5); look_at: (100, 0, 0); projection: orthographic; height: 1 }
        model \"comb.obj\"";
    desk.write("comb.scene", script);
    for face in [0, 1, 77, 199] {
        let json = desk.json(&format!("pick comb.scene {} 0", column(face)));
        assert_eq!(json["triangle"], face);
    }
}

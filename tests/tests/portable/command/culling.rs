//! What `render --json` tells of culling and overdraw.

use rastrum_tests::desk;
use serde_json::{Value, json};

/// Each pixel is a unit square, and the display's middle is at zero.
const VIEW: &str = "display { size: (64, 48) }
camera { position: (0, 0, 50); projection: orthographic; height: 48; near: 1; far: 99 }\n";

fn report(nodes: &str, options: &str) -> Value {
    let desk = desk!();
    desk.write("a.scene", [VIEW, nodes].concat());
    desk.json(&format!("render a.scene -o a.png {options}"))
}

#[test]
fn each_triangle_is_counted_once_whatever_the_bands() {
    let nodes = "box { size: 8; rotate: (20, 30, 0) }
        box { visible: time; position: (20, 0, 0) }
        box { position: (90, 0, 0) }
        plane { size: (0.4, 9); rotate: (90, 0, 0); position: (-20, 0, 0) }
        plane { size: 4; rotate: (-90, 0, 0); position: (0, 15, 0) }";
    let culled = json!({
        "hidden": 12, "frustum": 12, "small": 2, "portal": 0, "occluded": 0,
        "cone": 2, "back_face": 6,
    });
    for options in ["", "--band-rows 3"] {
        let json = report(nodes, options);
        assert_eq!(json["culled"], culled);
        assert_eq!(
            (&json["drawn"], &json["triangles"]),
            (&json!(6), &json!(40))
        );
    }
}

#[test]
fn overdraw_is_the_pixels_covered_over_the_distinct_ones() {
    let sheet = |x| format!("plane {{ size: 8; rotate: (90, 0, 0); position: ({x}, 0, {x}) }}\n");
    let overdraw = |nodes: &[String]| report(&nodes.concat(), "")["overdraw"].clone();
    assert_eq!(overdraw(&[sheet(0)]), 1.0);
    assert_eq!(overdraw(&[sheet(0), sheet(2)]), 128.0 / 80.0);
    assert_eq!(overdraw(&[sheet(40)]), 0.0);
}

#[test]
fn sides_passes_clipping_and_lines_do_not_upset_the_count() {
    const BOX: &str = "box { size: 8; rotate: (20, 30, 0)";
    let cases = [
        (
            format!("{BOX}; material {{ two_sided: true }} }}"),
            12,
            "back_face",
            0,
        ),
        (
            format!("{BOX}; material {{ opacity: 0.5; cull: off }} }}"),
            12,
            "back_face",
            0,
        ),
        (
            format!("{BOX}; visible: time; material {{ opacity: 0.5 }} }}"),
            0,
            "hidden",
            12,
        ),
        (
            format!("{BOX} }}\nclip_plane {{ position: (0, 0, 9); normal: (0, 0, 1) }}"),
            0,
            "frustum",
            12,
        ),
        ("box { size: 8 }".into(), 2, "small", 8),
        (
            "group { line { from: (0, 0, 0); to: (1, 0, 0) }; visible: time }".into(),
            0,
            "hidden",
            0,
        ),
    ];
    for (nodes, drawn, stage, culled) in cases {
        let json = report(&nodes, "");
        let counts = (&json["drawn"], &json["culled"][stage]);
        assert_eq!(counts, (&json!(drawn), &json!(culled)), "{nodes}: {json}");
    }
}

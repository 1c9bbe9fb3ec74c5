//! Each view against a closed form, and the camera against the script that it prints.

use super::legend::color_of_step;
use super::*;
use crate::command::view::load::Loaded;

const SIDE: usize = 64;
const DISPLAY: &str = "display { size: (64, 64) }\n";

/// One unit is 16 pixels, and the origin is in the middle.
const FRONT: &str = "camera { position: (0, 0, 10); projection: orthographic; height: 4 }\n";

fn load(script: &str) -> Loaded {
    let display = if script.contains("display") {
        ""
    } else {
        DISPLAY
    };
    Loaded::of_script(&format!("{display}{script}"), None).unwrap()
}

fn view(mode: Mode, script: &str) -> Drawing {
    let sight = Sight {
        mode,
        ..Sight::default()
    };
    sight.draw(load(script).open().pack).unwrap()
}

/// Each pixel with its centre, in the units of [`FRONT`].
fn points(picture: &Picture) -> impl Iterator<Item = ([f64; 2], [u8; 3])> {
    let along = |pixel: usize| (pixel as f64 + 0.5 - 32.0) / 16.0;
    let pixels = picture.pixels.iter().enumerate();
    pixels.map(move |(index, &color)| ([along(index % SIDE), -along(index / SIDE)], color))
}

#[test]
fn the_wireframe_of_a_triangle_is_its_three_edges_by_any_visibility() {
    for visibility in ["zbuffer", "painter", "bsp", "warnock"] {
        let script = format!(
            "{FRONT}world {{ visibility: {visibility}; background: #345678 }}
            let low = -1 - 1 / 32
            polygon {{ points: [(low, low, 0), (-low, low, 0), (low, -low, 0)] }}"
        );
        let low = -1.0 - 1.0 / 32.0;
        for ([x, y], color) in points(&view(Mode::Wireframe, &script).picture) {
            let is_within = x >= low && y >= low && x + y <= 0.0;
            let edges = [x == low, y == low, x + y == 0.0];
            // A line leaves out its last pixel, so a corner may stay dark.
            if edges.iter().filter(|&&is_on| is_on).count() < 2 {
                let level = 255 * u8::from(is_within && edges.contains(&true));
                assert_eq!(color, [level; 3], "{visibility} at {x}, {y}");
            }
        }
    }
}

#[test]
fn depth_is_linear_in_the_distance_between_the_legends_ends() {
    // The plane z = -y, seen from z = 10 through a picture that is 0.4 high at distance 1.
    let slope = "plane { size: 3; rotate: (45, 0, 0); material { color: #ff0000; opacity: 0.5 } }";
    let perspective = "camera { position: (0, 0, 10); fov: 22.619865 }\n";
    let distances: [fn(f64) -> f64; 2] = [|y| 10.0 + y, |y| 10.0 / (1.0 - y / 10.0)];
    for (camera, distance) in [FRONT, perspective].into_iter().zip(distances) {
        let Drawing { picture, legend } = view(Mode::Depth, &format!("{camera}{slope}"));
        let [near, far] = [0, 1].map(|end| legend[end].1.parse::<f64>().unwrap());
        assert!((8.8..8.95).contains(&near) && (11.05..11.2).contains(&far));
        assert_eq!(picture.pixels[0], [0; 3]);
        let inside = |([x, y], _): &([f64; 2], _)| x.abs() < 1.2 && y.abs() < 0.9;
        for ([_, y], color) in points(&picture).filter(inside) {
            let exact = 255.0 - 223.0 * (distance(y) - near) / (far - near);
            assert!(
                (f64::from(color[1]) - exact).abs() < 2.0,
                "{color:?} {exact}"
            );
            assert_eq!(color, [color[0]; 3]);
        }
    }
}

#[test]
fn the_normals_of_a_sphere_are_its_points_also_on_a_mono_panel() {
    for shading in ["gouraud", "phong"] {
        let script = format!(
            "display {{ size: (64, 64); format: mono }}
            {FRONT}point_light {{ position: (3, 3, 3) }}
            sphere {{ radius: 1.5; segments: (96, 48); rotate: (20, 30, 40)
              material {{ color: #204080; specular: 1; shading: {shading} }} }}"
        );
        for ([x, y], color) in points(&view(Mode::Normals, &script).picture) {
            let [x, y] = [x / 1.5, y / 1.5];
            match x.hypot(y) {
                ..0.9 => {
                    let normal = [x, y, (1.0 - x * x - y * y).sqrt()];
                    for (channel, part) in color.into_iter().zip(normal) {
                        let error = f64::from(channel) - 127.5 * (1.0 + part);
                        assert!(error.abs() < 2.0, "{color:?} for {normal:?}");
                    }
                }
                // Corners snap to a sixteenth of a pixel.
                1.003.. => assert_eq!(color, [0; 3]),
                _ => {}
            }
        }
    }
}

#[test]
fn a_cut_out_keeps_its_holes_and_loses_its_colour() {
    for format in ["rgba8888", "palette4", "palette8"] {
        let script = format!(
            "{FRONT}plane {{ size: 4; rotate: (90, 0, 0); material {{ alpha_cutoff: 0.5
              texture {{ pattern: checker; scale: 2; colors: [(1, 0, 0, 1), (0, 1, 0, 0)]
                format: {format} }} }} }}"
        );
        let [shaded, normals] = [Mode::Shaded, Mode::Normals].map(|mode| view(mode, &script));
        let is_hole = |color: &[u8; 3]| *color == [0; 3];
        let holes = normals.picture.pixels.iter().filter(|color| is_hole(color));
        assert_eq!(holes.count(), SIDE * SIDE / 2);
        for (shaded, normal) in shaded.picture.pixels.iter().zip(normals.picture.pixels) {
            let facing = if is_hole(shaded) {
                [0; 3]
            } else {
                [128, 128, 255]
            };
            assert_eq!(normal, facing, "{format}");
        }
    }
}

#[test]
fn overdraw_counts_the_squares_over_each_pixel() {
    let script = format!(
        "{FRONT}world {{ visibility: zbuffer }}
        repeat i in 1..11 {{ plane {{ size: i * 3 / 8; rotate: (90, 0, 0); position: (0, 0, -i) }} }}"
    );
    for ([x, y], color) in points(&view(Mode::Overdraw, &script).picture) {
        let covers = (1..11).filter(|&i| x.abs().max(y.abs()) < f64::from(i) * 3.0 / 16.0);
        let step = covers.count().checked_sub(1);
        assert_eq!(color, step.map_or([0; 3], color_of_step), "{x}, {y}");
    }
}

#[test]
fn the_mip_level_is_the_logarithm_of_the_texels_for_a_pixel() {
    for (display, format) in [("rgb565", "rgb565"), ("mono", "palette4")] {
        for level in 0..8 {
            let script = format!(
                "display {{ size: (64, 64); format: {display} }}
                {FRONT}fog {{ start: 0; end: 12 }}
                plane {{ size: 4; uv_scale: {} / 2; rotate: (90, 0, 0)
                  material {{ color: #800000
                    texture {{ pattern: checker; size: 128; format: {format} }} }} }}",
                1 << level
            );
            let without_fog = script.replace("fog { start: 0; end: 12 }", "");
            for script in [script, without_fog] {
                for color in view(Mode::MipLevel, &script).picture.pixels {
                    assert_eq!(color, color_of_step(level), "{script}");
                }
            }
        }
    }
}

#[test]
fn text_is_in_no_view_but_the_shaded_one() {
    use Mode::*;
    for mode in [Shaded, Wireframe, Depth, Normals, Overdraw, MipLevel] {
        let [plain, lettered] = ["box", "box\ntext \"Hello\""].map(|it| view(mode, it).picture);
        assert_eq!(plain == lettered, mode != Shaded, "{mode:?}");
    }
}

const THINGS: &str = "torus { rotate: (40, 0, 0) }\nbox { size: 0.5; position: (1, 0.5, 0) }\n";

#[test]
fn the_printed_camera_gives_the_same_picture() {
    let scaled = |scale| format!("group {{ scale: {scale}\n{THINGS}}}");
    let scenes = [
        ("", THINGS.to_owned()),
        ("", scaled(0.0001)),
        ("", scaled(30_000.0)),
        ("camera { position: (0, 6, 0) }", THINGS.into()),
        (
            "camera { position: (1, 2, 5); near: 4; far: 7 }",
            THINGS.into(),
        ),
        ("camera { up: (0, 1, 3); fov: 20 }", THINGS.into()),
        (
            "camera { position: (5 * sin(40 * time), 1, 4); fov: 40 + time }",
            THINGS.into(),
        ),
        ("camera { view: top }", THINGS.into()),
        ("camera { view: isometric }", scaled(2000.0)),
        ("camera { oblique: cavalier; angle: 120 }", THINGS.into()),
    ];
    for (camera, things) in scenes {
        let things = format!("display {{ size: (320, 240) }}\n{things}");
        let loaded = load(&format!("{camera}\n{things}"));
        let pack = loaded.open().pack;
        let mut sight = Sight {
            time: Number::from(2),
            ..Sight::default()
        };
        let scripted = sight.clone();
        let mut seen = Vec::new();
        let moves: [fn(&mut Pose); 3] = [
            |pose| pose.orbit([33.0, -21.0]),
            |pose| pose.pan([0.1, -0.05]),
            |pose| pose.zoom(1.4),
        ];
        for change in [None].into_iter().chain(moves.map(Some)) {
            if let Some(change) = change {
                let pose = sight.pose(pack).unwrap();
                change(sight.camera.insert(pose));
            }
            let pose = sight.camera_script(pack).unwrap();
            let picture = sight.draw(pack).unwrap().picture;
            let pasted = load(&format!("{pose}\n{things}"));
            let from_script = scripted.draw(pasted.open().pack).unwrap().picture;
            assert_eq!(picture, from_script, "{camera} became {pose}");
            assert!(!seen.contains(&picture), "{camera} became {pose}");
            seen.push(picture);
        }
    }
}

fn moved(camera: &str, change: impl FnOnce(&mut Pose)) -> String {
    let loaded = load(&format!("camera {{ {camera} }}\nbox"));
    let mut pose = Sight::default().pose(loaded.open().pack).unwrap();
    change(&mut pose);
    let script = pose.to_string().replace("camera { ", "");
    script.replace(" }", "").replace("; look_at: (0, 0, 0)", "")
}

#[test]
fn the_scene_follows_the_hand() {
    let (front, parallel) = (
        "position: (0, 0, 4); fov: 90",
        "position: (0, 0, 4); projection: orthographic; height: 3",
    );
    let quarter_turn = moved(front, |pose| pose.orbit([90.0, 0.0]));
    assert_eq!(quarter_turn, "position: (-4, 0, 0); fov: 90");
    let from_above = moved(front, |pose| pose.orbit([0.0, 30.0]));
    assert_eq!(from_above, "position: (0, 2, 3.4641); fov: 90");
    let at_the_pole = moved(front, |pose| pose.orbit([0.0, 500.0]));
    assert_eq!(at_the_pole, "position: (0, 3.9994, 0.0698); fov: 90");
    let slid = moved(front, |pose| pose.pan([0.25, 0.5]));
    assert_eq!(slid, "position: (-2, 4, 4); look_at: (-2, 4, 0); fov: 90");
    let closer = moved(front, |pose| pose.zoom(2.0));
    assert_eq!(closer, "position: (0, 0, 2); fov: 90");
    let closest = moved(front, |pose| pose.zoom(1e30));
    assert_eq!(closest, "position: (0, 0, 0.004); fov: 90");
    let larger = moved(parallel, |pose| pose.zoom(2.0));
    assert_eq!(larger, parallel.replace('3', "1.5"));
}

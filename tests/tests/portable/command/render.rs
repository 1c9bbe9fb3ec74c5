use rastrum_tests::desk;
use rastrum_tests::desk::{PAINTED_WALL, TURNING_BOX, shows_something};

#[test]
fn a_square_covers_the_pixels_that_its_corners_enclose() {
    let desk = desk!();
    let script = "display { size: (8, 6); format: rgb888 }
        world { background: #102030 }
        camera { position: (0, 0, 5); look_at: (0, 0, 0); projection: orthographic; height: 6 }
        material red { color: #ff0000; shading: unlit }
        polygon { points: [(-3, 0, 0), (0, 0, 0), (0, 2, 0), (-3, 2, 0)]; material: red }";
    desk.write("square.scene", script);
    let expected = [
        "........", ".###....", ".###....", "........", "........", "........",
    ];
    let color = |mark| {
        if mark == '#' {
            [255, 0, 0]
        } else {
            [16, 32, 48]
        }
    };

    let picture = desk.picture("render square.scene");

    assert_eq!((picture.width, picture.height), (8, 6));
    assert_eq!(
        picture.pixels,
        Vec::from_iter(expected.concat().chars().map(color))
    );
}

#[test]
fn json_gives_the_size_and_the_triangles() {
    let json = desk!().json("render box.scene -o out.png --size 33x17 --band-rows 5");
    let expected = serde_json::json!({
        "width": 33, "height": 17, "triangles": 12, "frames": 1, "band_rows": 5,
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&json[key], value, "{key}");
    }
}

#[test]
fn time_and_params_mean_what_the_same_numbers_mean_in_the_script() {
    let desk = desk!();
    let shifted = TURNING_BOX.replace("45 * time", "45 * (time - 1.5)");
    let edited = shifted
        .replace("tilt = 20", "tilt = -35.25")
        .replace("reach = 0", "reach = 1");
    desk.write("edited.scene", edited);

    let set = desk.picture("render box.scene --time -1.5 --set tilt=-35.25 --set reach=7");

    assert_eq!(set, desk.picture("render edited.scene"));
    assert_ne!(set, desk.picture("render box.scene --time -1.5"));
    assert_ne!(
        set,
        desk.picture("render box.scene --set tilt=-35.25 --set reach=7")
    );
}

#[test]
fn ram_and_band_rows_change_no_pixel() {
    let desk = desk!();
    let expected = desk.picture("render box.scene");
    assert!(shows_something(&expected));
    for options in [
        "--band-rows 1",
        "--band-rows 999",
        "--ram 8K",
        "--ram 8000M --band-rows 7",
    ] {
        assert_eq!(
            desk.picture(&format!("render box.scene {options}")),
            expected,
            "{options}"
        );
    }
}

#[test]
fn a_model_is_framed_and_lit() {
    let desk = desk!();
    desk.write("Far.OBJ", "v 900 0 0\nv 910 0 0\nv 905 10 0\nf 1 2 3\n");
    let picture = desk.picture("render Far.OBJ");
    assert_eq!((picture.width, picture.height), (320, 240));
    assert_ne!(picture.pixels[120 * 320 + 160], picture.pixels[0]);
}

fn gif_frames(file: &[u8]) -> Vec<gif::Frame<'static>> {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let frames = options.read_info(file).unwrap().into_iter();
    frames.map(Result::unwrap).collect()
}

#[test]
fn a_gif_keeps_the_shades_of_small_things_on_a_wide_background() {
    let desk = desk!();
    desk.write(
        "beads.scene",
        "world { background: #1a1c28 } camera { position: (0, 0, 14) }
         repeat i in 0..3 {
           sphere { position: (2.2 * i - 2.2, 0, 0); material { color: hsl(130 * i + 40, 0.8, 0.5); specular: 0.8 } }
         }",
    );
    desk.run("render beads.scene -o out.gif");
    let (frames, exact) = (
        gif_frames(&desk.read("out.gif")),
        desk.picture("render beads.scene").pixels,
    );
    assert!(std::collections::HashSet::<_>::from_iter(&exact).len() > 400);
    for (shown, exact) in frames[0].buffer.chunks(4).zip(exact) {
        // Two steps of RGB565.
        assert!(
            (0..3).all(|i| shown[i].abs_diff(exact[i]) <= 17),
            "{shown:?} for {exact:?}"
        );
    }
}

#[test]
fn a_gif_holds_the_frames_of_its_duration() {
    let desk = desk!();
    desk.run("render box.scene -o out.gif --time 1 --duration 0.5 --fps 8");
    let frames = gif_frames(&desk.read("out.gif"));
    assert_eq!(
        Vec::from_iter(frames.iter().map(|frame| frame.delay)),
        [12, 13, 12, 13]
    );
    for (frame, time) in frames.iter().zip(["1", "1.125", "1.25", "1.375"]) {
        let colors = frame
            .buffer
            .as_chunks()
            .0
            .iter()
            .map(|&[r, g, b, _]| [r, g, b]);
        let still = desk.picture(&format!("render box.scene --time {time}"));
        assert!(colors.eq(still.pixels), "the frame at {time} s differs");
    }
}

#[test]
fn an_asset_of_the_scene_is_not_overwritten() {
    let desk = desk!();
    desk.write("wall.scene", PAINTED_WALL);
    desk.write_swatch("paint.png", [255, 0, 0]);
    let paint = desk.read("paint.png");
    desk.fails(
        "render wall.scene -o ./paint.png",
        1,
        &["paint.png is an input"],
    );
    assert_eq!(desk.read("paint.png"), paint);
}

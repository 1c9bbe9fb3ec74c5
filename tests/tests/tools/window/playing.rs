//! The keys and the mouse.

use super::STILL;
use super::viewer::{Viewer, panel};
use rastrum_tests::desk;
use rastrum_tests::desk::{TURNING_BOX, decode_png};

#[test]
fn the_scene_moves_until_keys_set_its_time_and_params() {
    let desk = desk!();
    desk.write("live.scene", TURNING_BOX);
    let like = desk.picture("render live.scene");
    let mut viewer = Viewer::open(&desk, "--time 2 --set reach=0.5");
    let mut seen = Vec::new();
    viewer.wait_until("three different frames", |viewer| {
        seen.extend(viewer.screenshot().and_then(|it| panel(&it, &like)));
        seen.dedup();
        seen.len() > 3
    });

    for (keys, options) in [
        ("space Home", "--time 2 --set reach=0.5"),
        ("shift+Right Left Left", "--time 2.92 --set reach=0.5"),
        (
            "Home shift+Up Tab Down",
            "--time 2 --set tilt=30 --set reach=0.4",
        ),
        ("BackSpace", "--time 2 --set reach=0.5"),
    ] {
        viewer.act(&like, [0, 0], &format!("key {keys}"));
        viewer.expect_render(options);
    }
    viewer.act(&like, [0, 0], "key Escape");
    viewer.expect_success();
}

#[test]
fn each_short_click_prints_what_pick_prints() {
    let desk = desk!();
    desk.write("live.scene", STILL.replace("torus", "sphere ball"));
    let mut viewer = Viewer::open(&desk, "");
    let still = viewer.expect_render("");

    let mut expected = Vec::new();
    for [x, y] in [[0, 59], [43, 25]] {
        let clicks = "click --repeat 5 --delay 0 1 mousemove_relative 50 50";
        viewer.act(&still, [x, y], clicks);
        let answer = desk.run(&format!("pick live.scene {x} {y}"));
        expected.extend(std::iter::repeat_n(answer.trim_end().to_owned(), 5));
    }
    assert_eq!(viewer.results(10), expected);
    viewer.wait_until("the answer in the title", |viewer| {
        viewer.window("ball, triangle").is_some()
    });
}

#[test]
fn the_mouse_moves_the_camera_and_the_printed_one_gives_the_same_picture() {
    let desk = desk!();
    desk.write("live.scene", STILL);
    let mut viewer = Viewer::open(&desk, "");
    let mut seen = vec![viewer.expect_render("")];
    for (index, gesture) in [
        "mousedown 1 mousemove_relative 60 25 mouseup 1",
        "mousedown 3 mousemove_relative 20 9 mouseup 3",
        "keydown shift mousedown 1 mousemove_relative 0 15 mouseup 1 keyup shift",
        "click 5 click 5",
    ]
    .into_iter()
    .enumerate()
    {
        viewer.act(&seen[0], [9, 9], &format!("{gesture} key c"));
        let camera = &viewer.results(index + 1)[index];
        desk.write("pasted.scene", format!("{STILL}{camera}"));
        let pasted = desk.picture("render pasted.scene");
        assert!(!seen.contains(&pasted), "{gesture} gave {camera}");
        viewer.expect_window(camera, |it| panel(it, &pasted).as_ref() == Some(&pasted));
        seen.push(pasted);
    }
    viewer.act(&seen[0], [9, 9], "key r");
    viewer.expect_render("");
    assert!(!viewer.log().contains("Reloaded"));
}

#[test]
fn each_view_has_its_key_and_a_screenshot_holds_what_is_shown() {
    let desk = desk!();
    desk.write("live.scene", STILL);
    desk.write("live-001.png", "precious");
    let mut viewer = Viewer::open(&desk, "");
    let mut seen = vec![viewer.expect_render("")];
    for (index, key) in ["w", "d", "n", "o", "m"].into_iter().enumerate() {
        viewer.act(&seen[0], [0, 0], &format!("key {key} s"));
        let name = format!("live-00{}.png", index + 2);
        assert_eq!(viewer.results(index + 1)[index], format!("Saved {name}"));
        let saved = decode_png(&desk.read(&name));
        assert!(!seen.contains(&saved), "{key}");
        viewer.expect_window(key, |it| panel(it, &saved).as_ref() == Some(&saved));
        seen.push(saved);
    }
    assert_eq!(desk.read("live-001.png"), b"precious");
    viewer.act(&seen[0], [0, 0], "key m");
    viewer.expect_render("");
}

#[test]
fn a_board_gives_its_panel_and_the_help_lies_over_that() {
    let desk = desk!();
    desk.write("live.scene", STILL);
    let mut viewer = Viewer::open(&desk, "--board pico-ssd1306");
    let mono = viewer.expect_render("--board pico-ssd1306");
    assert_eq!((mono.width, mono.height), (128, 64));

    viewer.act(&mono, [0, 0], "key h");
    viewer.expect_window("letters finer than the panel's pixels", |window| {
        panel(window, &mono).is_none()
    });
    viewer.act(&mono, [0, 0], "key Escape");
    viewer.expect_render("--board pico-ssd1306");
}

#[test]
fn a_digit_holds_a_boards_button() {
    let desk = desk!();
    let script = "param button_b = 0 in 0..1\nworld { background: button_b }\nbox";
    desk.write("live.scene", script);
    let mut viewer = Viewer::open(&desk, "--board pico-lcd-1.3");
    let dark = viewer.expect_render("--board pico-lcd-1.3");
    viewer.act(&dark, [0, 0], "keydown 2");
    viewer.expect_render("--board pico-lcd-1.3 --set button_b=1");
    viewer.act(&dark, [0, 0], "keyup 2");
    viewer.expect_render("--board pico-lcd-1.3");
}

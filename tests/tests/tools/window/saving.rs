//! Editing, breaking and mending a scene.

use super::STILL;
use super::viewer::{Viewer, panel};
use rastrum::Picture;
use rastrum_tests::desk;
use rastrum_tests::desk::{PAINTED_WALL, exits_with};
use std::process::Command;
use std::{fs, thread};

/// Whether letters in the colour of errors stand at the top of the window.
fn shows_an_error(window: &Picture) -> bool {
    window.pixels[..usize::from(window.width) * 28].contains(&[255, 112, 106])
}

#[test]
fn the_window_shows_renders_pixels_and_follows_each_save() {
    let desk = desk!();
    desk.write("live.scene", STILL);
    let mut viewer = Viewer::open(&desk, "");
    let first = viewer.expect_render("");

    desk.write("live.scene", STILL.replace("torus", "box"));
    assert_ne!(viewer.expect_render(""), first);

    desk.write("saving", STILL.replace("(80, 60)", "(251, 177)"));
    fs::rename(desk.path("saving"), desk.path("live.scene")).unwrap();
    let larger = viewer.expect_render("");
    viewer.act(&larger, [0, 0], "click 1");
    assert_eq!(viewer.results(1), ["(0, 0): nothing"]);
}

#[test]
fn an_error_lies_over_the_last_good_picture_until_an_asset_mends_it() {
    let desk = desk!();
    desk.write("live.scene", STILL.replace("60", "120"));
    let mut viewer = Viewer::open(&desk, "");
    let good = viewer.expect_render("");

    let broken = PAINTED_WALL.replace("texture paint", "texture paint paint");
    desk.write("live.scene", broken);
    let window = viewer.expect_window("the error", shows_an_error);
    assert!(viewer.log().contains("live.scene:3:"), "{}", viewer.log());
    assert!(viewer.window("error").is_some());
    assert_ne!(panel(&window, &good).as_ref(), Some(&good));
    let middle = Picture {
        height: 20,
        pixels: good.pixels[80 * 50..80 * 70].to_vec(),
        ..good
    };
    assert_eq!(panel(&window, &middle), Some(middle));

    desk.write("live.scene", PAINTED_WALL.replace("paint.png", "late.png"));
    viewer.wait_until("the missing image's name", |viewer| {
        viewer.log().contains("late.png")
    });
    for color in [[255, 0, 0], [0, 0, 255]] {
        desk.write_swatch("late.png", color);
        assert_eq!(viewer.expect_render("").pixels[0], color);
    }
    assert!(!shows_an_error(&viewer.screenshot().unwrap()));
    assert_eq!(viewer.window("error"), None);
}

#[test]
fn an_error_in_the_first_load_waits_for_the_mend() {
    let desk = desk!();
    desk.write("live.scene", STILL.replace("torus", "toros"));
    let mut viewer = Viewer::open(&desk, "");
    viewer.expect_window("the error", shows_an_error);
    desk.write("live.scene", STILL);
    viewer.expect_render("");
}

#[test]
fn the_window_answers_and_closes_during_a_compile_that_never_ends() {
    let desk = desk!();
    desk.write("live.scene", STILL);
    let mut viewer = Viewer::open(&desk, "");
    let still = viewer.expect_render("");

    // Opening a pipe waits for its reader, which then waits for text that never comes.
    let pipe = desk.path("pipe");
    exits_with(0, Command::new("mkfifo").arg(&pipe));
    fs::rename(pipe, desk.path("live.scene")).unwrap();
    let script = desk.path("live.scene");
    let writer = thread::spawn(|| fs::File::options().write(true).open(script));
    viewer.wait_until("the compiler at the pipe", |_| writer.is_finished());
    viewer.act(&still, [0, 0], "click 1 key q");
    viewer.expect_success();
    assert_eq!(viewer.results(1), ["(0, 0): nothing"]);
    drop(writer.join().unwrap().unwrap());
}

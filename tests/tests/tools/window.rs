//! `rastrum view` in a real window, under Xvfb.

use rastrum::Picture;
use rastrum_tests::desk;
use rastrum_tests::desk::{Desk, PAINTED_WALL, decode_png, exits_with};
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

const ZOOM: u16 = 3;
const STILL: &str = "display { size: (80, 60) }\ntorus { rotate: (50, 0, 20) }\n";

/// A process that ends with the test.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// `rastrum view live.scene` on an X server of its own.
struct Viewer<'a> {
    desk: &'a Desk,
    view: Process,
    _server: Process,
    display: String,
}

impl<'a> Viewer<'a> {
    fn open(desk: &'a Desk) -> Self {
        let server = Command::new("Xvfb")
            .args([
                "-displayfd",
                "1",
                "-screen",
                "0",
                "640x480x24",
                "-nolisten",
                "tcp",
                "-noreset",
            ])
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn();
        let mut server = Process(server.expect("cannot run Xvfb: install xvfb"));
        let mut lines = BufReader::new(server.0.stdout.as_mut().unwrap()).lines();
        let display = format!(":{}", lines.next().expect("Xvfb did not start").unwrap());
        let view = (desk.command(&format!("view live.scene --zoom {ZOOM}")))
            .env("DISPLAY", &display)
            .stdout(File::create(desk.path("results")).unwrap())
            .stderr(File::create(desk.path("log")).unwrap())
            .spawn();
        Self {
            desk,
            view: Process(view.unwrap()),
            _server: server,
            display,
        }
    }

    fn tool(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.env("DISPLAY", &self.display);
        command
    }

    /// The id of the window whose title matches `pattern`.
    fn window(&self, pattern: &str) -> Option<String> {
        let found = self
            .tool("xdotool")
            .args(["search", "--name", pattern])
            .output();
        let found = String::from_utf8(found.expect("cannot run xdotool").stdout).unwrap();
        found.lines().next().map(str::to_owned)
    }

    /// None if there is no window, as for a moment after a change of size. ImageMagick's own
    /// `import` would then wait for a click.
    fn screenshot(&self) -> Option<Picture> {
        let (window, dump) = (self.window("live.scene")?, self.desk.path("window.xwd"));
        let dumped = self
            .tool("xwd")
            .args(["-silent", "-id", &window, "-out"])
            .arg(&dump)
            .output();
        let dumped = dumped.expect("cannot run xwd: install x11-apps");
        dumped.status.success().then(|| {
            decode_png(&exits_with(0, Command::new("convert").arg(dump).arg("png24:-")).stdout)
        })
    }

    fn log(&self) -> String {
        fs::read_to_string(self.desk.path("log")).unwrap()
    }

    /// The deadline only ends a test that has failed.
    #[track_caller]
    fn wait_until(&mut self, what: &str, mut holds: impl FnMut(&mut Self) -> bool) {
        let deadline = Instant::now() + Duration::from_secs(60);
        while !holds(self) {
            assert!(
                Instant::now() < deadline,
                "never saw {what}:\n{}",
                self.log()
            );
            thread::sleep(Duration::from_millis(50));
        }
    }

    /// Waits for the window to show what `render` makes of the script as it is now.
    #[track_caller]
    fn expect_render(&mut self) -> Picture {
        let expected = zoomed(&self.desk.picture("render live.scene"));
        self.wait_until("render's pixels", |viewer| {
            viewer.screenshot().as_ref() == Some(&expected)
        });
        expected
    }
}

fn zoomed(picture: &Picture) -> Picture {
    let (width, height) = (picture.width * ZOOM, picture.height * ZOOM);
    let pixel = |x: u16, y: u16| picture.pixels[usize::from(y / ZOOM * picture.width + x / ZOOM)];
    let pixels = (0..height).flat_map(|y| (0..width).map(move |x| pixel(x, y)));
    Picture {
        width,
        height,
        pixels: pixels.collect(),
    }
}

#[test]
fn the_window_shows_renders_pixels_and_follows_each_save() {
    let desk = desk!();
    desk.write("live.scene", STILL);
    let mut viewer = Viewer::open(&desk);
    let first = viewer.expect_render();

    desk.write("live.scene", STILL.replace("torus", "box"));
    assert_ne!(viewer.expect_render(), first);

    desk.write("saving", STILL.replace("(80, 60)", "(51, 77)"));
    fs::rename(desk.path("saving"), desk.path("live.scene")).unwrap();
    assert_eq!(viewer.expect_render().width, 51 * ZOOM);
}

#[test]
fn an_error_leaves_the_last_good_picture_until_an_asset_mends_it() {
    let desk = desk!();
    desk.write("live.scene", STILL);
    let mut viewer = Viewer::open(&desk);
    let good = viewer.expect_render();

    desk.write(
        "live.scene",
        PAINTED_WALL.replace("texture paint", "texture paint paint"),
    );
    viewer.wait_until("an error in the title", |viewer| {
        viewer.window("error").is_some()
    });
    assert!(viewer.log().contains("live.scene:3:"), "{}", viewer.log());
    assert_eq!(viewer.screenshot(), Some(good));

    desk.write("live.scene", PAINTED_WALL.replace("paint.png", "late.png"));
    viewer.wait_until("the missing image's name", |viewer| {
        viewer.log().contains("late.png")
    });
    for color in [[255, 0, 0], [0, 0, 255]] {
        desk.write_swatch("late.png", color);
        assert_eq!(viewer.expect_render().pixels[0], color);
    }
    assert_eq!(viewer.window("error"), None);
}

#[test]
fn the_scene_moves_until_escape_closes_the_window() {
    let desk = desk!();
    desk.write("live.scene", STILL.replace("50", "50 * time"));
    let mut viewer = Viewer::open(&desk);
    let mut seen = Vec::new();
    viewer.wait_until("three different frames", |viewer| {
        seen.extend(viewer.screenshot());
        seen.dedup();
        seen.len() == 3
    });

    // With no window manager, keys go to the window under the pointer.
    let window = viewer.window("live.scene").unwrap();
    let press = ["mousemove", "--window", &window, "9", "9", "key", "Escape"];
    exits_with(0, viewer.tool("xdotool").args(press));
    viewer.wait_until("the end", |viewer| {
        viewer.view.0.try_wait().unwrap().is_some()
    });
    assert!(viewer.view.0.wait().unwrap().success());
}

#[test]
fn a_click_prints_what_pick_prints_and_shows_it_in_the_title() {
    let desk = desk!();
    desk.write("live.scene", STILL.replace("torus", "sphere ball"));
    let mut viewer = Viewer::open(&desk);
    viewer.expect_render();
    let window = viewer.window("live.scene").unwrap();

    let mut expected = String::new();
    for ([x, y], title) in [([43, 25], "ball, triangle"), ([0, 59], "nothing")] {
        let [left, top] = [x, y].map(|pixel| (pixel * ZOOM + ZOOM - 1).to_string());
        let press = ["mousemove", "--window", &window, &left, &top];
        exits_with(0, viewer.tool("xdotool").args(press));
        // The button is read once in a frame, so a release can be missed.
        viewer.wait_until("the answer in the title", |viewer| {
            let click = [
                "mouseup",
                "1",
                "sleep",
                "0.2",
                "mousedown",
                "1",
                "sleep",
                "0.2",
            ];
            exits_with(0, viewer.tool("xdotool").args(click));
            viewer.window(title).is_some()
        });
        exits_with(0, viewer.tool("xdotool").args(["mouseup", "1"]));
        expected += &desk.run(&format!("pick live.scene {x} {y}"));
    }

    let results = String::from_utf8(desk.read("results")).unwrap();
    let mut lines = Vec::from_iter(results.lines());
    lines.dedup();
    assert_eq!(lines, Vec::from_iter(expected.lines()));
}

//! The command on an X server of its own, with hands and eyes.

use rastrum::Picture;
use rastrum_tests::desk::{Desk, decode_png, exits_with};
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

const ZOOM: u16 = 3;

/// The rows of the window below the stage, in whose middle the picture lies.
const BAR_HEIGHT: u16 = 69;

/// A process that ends with the test.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// `rastrum view live.scene` on an X server of its own.
pub struct Viewer<'a> {
    desk: &'a Desk,
    view: Process,
    _server: Process,
    display: String,
}

impl<'a> Viewer<'a> {
    pub fn open(desk: &'a Desk, options: &str) -> Self {
        let server = Command::new("Xvfb")
            .args([
                "-displayfd",
                "1",
                "-screen",
                "0",
                "1024x900x24",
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
        let view = (desk.command(&format!("view live.scene --zoom {ZOOM} {options}")))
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
    pub fn window(&self, pattern: &str) -> Option<String> {
        let found = self
            .tool("xdotool")
            .args(["search", "--name", pattern])
            .output();
        let found = String::from_utf8(found.expect("cannot run xdotool").stdout).unwrap();
        found.lines().next().map(str::to_owned)
    }

    /// None if there is no window, as for a moment after a change of size. ImageMagick's own
    /// `import` would then wait for a click.
    pub fn screenshot(&self) -> Option<Picture> {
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

    pub fn log(&self) -> String {
        fs::read_to_string(self.desk.path("log")).unwrap()
    }

    /// The deadline only ends a test that has failed.
    #[track_caller]
    pub fn wait_until(&mut self, what: &str, mut holds: impl FnMut(&mut Self) -> bool) {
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

    /// The lines of its standard output, once there are `count`.
    #[track_caller]
    pub fn results(&mut self, count: usize) -> Vec<String> {
        let path = self.desk.path("results");
        let read = || fs::read_to_string(&path).unwrap();
        self.wait_until("results", |_| read().matches('\n').count() >= count);
        read().lines().map(str::to_owned).collect()
    }

    #[track_caller]
    pub fn expect_window(&mut self, what: &str, holds: impl Fn(&Picture) -> bool) -> Picture {
        let mut found = None;
        self.wait_until(what, |viewer| {
            found = viewer.screenshot().filter(&holds);
            found.is_some()
        });
        found.unwrap()
    }

    /// Waits for the window to show what `render` makes of the script as it is now.
    #[track_caller]
    pub fn expect_render(&mut self, options: &str) -> Picture {
        let expected = self.desk.picture(&format!("render live.scene {options}"));
        self.expect_window("render's pixels", |window| {
            panel(window, &expected).as_ref() == Some(&expected)
        });
        expected
    }

    /// Gives xdotool's `commands` with the pointer on a `pixel` of the panel that shows `picture`.
    /// With no window manager, keys go to the window under the pointer.
    pub fn act(&mut self, picture: &Picture, pixel: [u16; 2], commands: &str) {
        let corner = corner(&self.expect_window("a window", |_| true), picture).unwrap();
        let [x, y] = [0, 1].map(|axis| corner[axis] + pixel[axis] * ZOOM + ZOOM - 1);
        let window = self.window("live.scene").unwrap();
        let commands = format!("mousemove --window {window} {x} {y} {commands}");
        exits_with(0, self.tool("xdotool").args(commands.split_whitespace()));
    }

    #[track_caller]
    pub fn expect_success(&mut self) {
        self.wait_until("the end", |it| it.view.0.try_wait().unwrap().is_some());
        assert!(self.view.0.wait().unwrap().success(), "{}", self.log());
    }
}

/// Where a panel of the size of `like` starts.
fn corner(window: &Picture, like: &Picture) -> Option<[u16; 2]> {
    let left = window.width.checked_sub(like.width * ZOOM)?;
    let top = window.height.checked_sub(like.height * ZOOM + BAR_HEIGHT)?;
    Some([left / 2, top / 2])
}

/// The pixels of a panel of the size of `like`. None unless each is a square of one colour.
pub fn panel(window: &Picture, like: &Picture) -> Option<Picture> {
    let [left, top] = corner(window, like)?.map(usize::from);
    let [width, height, zoom] = [like.width, like.height, ZOOM].map(usize::from);
    let pixel = |index| {
        let [x, y] = [left + index % width * zoom, top + index / width * zoom];
        let rows = window.pixels.chunks(window.width.into()).skip(y).take(zoom);
        let mut square = rows.flat_map(|row| &row[x..x + zoom]);
        let color = square.next()?;
        square.all(|other| other == color).then_some(*color)
    };
    let pixels = (0..width * height).map(pixel).collect::<Option<_>>()?;
    Some(Picture { pixels, ..*like })
}

//! Runs the `rastrum` command as a user would, in a folder of its own.

use crate::checkout::firmware_cache;
use rastrum::Picture;
use rastrum::firmware::CACHE_VARIABLE;
use serde_json::Value;
use std::path::PathBuf;
use std::process::{Command, Output};
use std::{fs, io};
use tempfile::TempDir;

/// A small animated scene with two params, `tilt` and `reach`.
pub const TURNING_BOX: &str = "display { size: (64, 48) }
camera { position: (0, 0, 4); look_at: (0, 0, 0) }
param tilt = 20 in -90..90
param reach = 0 in -1..1
box { rotate: (tilt, 30 + 45 * time, 0); position: (reach, 0, 0) }
";

/// A scene that shows nothing but the image `paint.png`.
pub const PAINTED_WALL: &str = "display { size: (64, 48); format: rgb888 }
camera { position: (0, 0, 2); look_at: (0, 0, 0) }
texture paint \"paint.png\"
material wall { texture: paint; shading: unlit }
plane { size: (10, 10); rotate: (90, 0, 0); material: wall }
";

/// A temporary folder that holds [`TURNING_BOX`] as `box.scene`.
pub struct Desk {
    program: &'static str,
    folder: TempDir,
}

/// A [`Desk`] for the command that cargo built for this test.
#[macro_export]
macro_rules! desk {
    () => {
        $crate::desk::Desk::new(env!("CARGO_BIN_EXE_rastrum-under-test"))
    };
}

impl Desk {
    /// A desk on which `program` is the command.
    pub fn new(program: &'static str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let desk = Self { program, folder };
        desk.write("box.scene", TURNING_BOX);
        desk
    }

    /// The path of a file on the desk.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// The names of the files on the desk, in order.
    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.folder).unwrap().flatten();
        let mut names = Vec::from_iter(entries.map(|file| file.file_name().into_string().unwrap()));
        names.sort();
        names
    }

    /// Writes a file in place.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    /// Writes a PNG of one colour.
    pub fn write_swatch(&self, name: &str, color: [u8; 3]) {
        let swatch = Picture {
            width: 2,
            height: 2,
            pixels: vec![color; 4],
        };
        self.write(name, swatch.to_png().unwrap());
    }

    /// Reads a file.
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The command with `arguments`, which are split at spaces. It has no display.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(self.program);
        command
            .args(arguments.split_whitespace())
            .current_dir(&self.folder)
            .env(CACHE_VARIABLE, firmware_cache())
            .env_remove("DISPLAY");
        command
    }

    /// Runs a command that must succeed, and returns its standard output.
    #[track_caller]
    pub fn run(&self, arguments: &str) -> String {
        String::from_utf8(exits_with(0, &mut self.command(arguments)).stdout).unwrap()
    }

    /// Runs a command with `--json`, and returns the one object that it must print.
    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json"))).unwrap()
    }

    /// Runs a command that must end with `status`, and mention each of `phrases`.
    #[track_caller]
    pub fn fails(&self, arguments: &str, status: i32, phrases: &[&str]) {
        assert_fails(&mut self.command(arguments), status, phrases);
    }

    /// Runs a command that writes a PNG, and returns the picture.
    #[track_caller]
    pub fn picture(&self, arguments: &str) -> Picture {
        self.run(&format!("{arguments} -o picture.png"));
        decode_png(&self.read("picture.png"))
    }
}

/// Whether `command` ends on bad input. `view` waits for a mend wherever it finds a display, and
/// only X11's can be taken away.
pub fn ends_on_errors(command: &&str) -> bool {
    *command != "view" || cfg!(target_os = "linux")
}

/// Runs `command`, which must end with `status`.
#[track_caller]
pub fn exits_with(status: i32, command: &mut Command) -> Output {
    let output = command.output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let errors = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{command:?}\n{errors}");
    output
}

/// Runs `command`, which must end with `status`, print no result, and mention each of `phrases`.
#[track_caller]
pub fn assert_fails(command: &mut Command, status: i32, phrases: &[&str]) {
    let output = exits_with(status, command);
    assert_eq!(output.stdout, b"");
    let errors = String::from_utf8_lossy(&output.stderr);
    for phrase in phrases {
        assert!(errors.contains(phrase), "no `{phrase}` in:\n{errors}");
    }
}

/// Reads a PNG of 8-bit red, green and blue.
pub fn decode_png(file: &[u8]) -> Picture {
    let mut reader = png::Decoder::new(io::Cursor::new(file))
        .read_info()
        .unwrap();
    let expected = (png::ColorType::Rgb, png::BitDepth::Eight);
    assert_eq!(reader.output_color_type(), expected);
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut bytes).unwrap();
    Picture {
        width: frame.width.try_into().unwrap(),
        height: frame.height.try_into().unwrap(),
        pixels: bytes.as_chunks().0.to_vec(),
    }
}

/// Whether the picture shows more than one colour.
pub fn shows_something(picture: &Picture) -> bool {
    picture
        .pixels
        .iter()
        .any(|pixel| *pixel != picture.pixels[0])
}

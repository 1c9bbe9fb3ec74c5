//! A board on a desk.

use image::{RgbImage, imageops};
use rastrum_tests::board::Board;
use rastrum_tests::board::hardware::{self, Hardware};
use rastrum_tests::compare::{BLACK, Likeness};
use rastrum_tests::desk;
use rastrum_tests::desk::Desk;

/// A still scene with no symmetry, in colours that all change when red and blue are swapped.
pub const STILL_LIFE: &str = "world { background: #102048 }
camera { position: (0, 0, 5); look_at: (0, 0, 0) }
material warm { color: #ff6010 }
material cool { color: #20e0a0 }
box { position: (-0.3, 0.6, 0); rotate: (20, 30, 10); material: warm }
cone { position: (0.5, -0.8, 0); scale: 0.8; material: cool }
";

/// A board as the command is told of it, and as it really is.
pub struct Rig {
    pub desk: Desk,
    pub hardware: Hardware,
    /// What `--board` is given.
    board: &'static str,
    /// The panel's pixel format.
    format: &'static str,
    /// How far clockwise the picture should lie on the glass, in degrees.
    rotation: u32,
}

impl Rig {
    /// A ready board, which should be upright as its vendor holds it.
    pub fn ready(board: &'static str) -> Self {
        let (hardware, format) = match board {
            "pico-display-2" => (hardware::PICO_DISPLAY_2, "rgb565"),
            "pico-lcd-1.3" => (hardware::PICO_LCD_1_3, "rgb565"),
            "rp2040-lcd-1.28" => (hardware::RP2040_LCD_1_28, "rgb565"),
            "pico-ssd1306" => (hardware::PICO_SSD1306, "mono"),
            _ => panic!("there is no model of {board}"),
        };
        Self {
            desk: desk!(),
            hardware,
            board,
            format,
            rotation: hardware.upright,
        }
    }

    /// A board that `file` describes.
    pub fn own(file: &str, hardware: Hardware, format: &'static str, rotation: u32) -> Self {
        let desk = desk!();
        desk.write("own.toml", file);
        Self {
            desk,
            hardware,
            board: "own.toml",
            format,
            rotation,
        }
    }

    /// The same board with `settings` in a board file, which should leave it at `rotation`.
    pub fn with(&self, settings: &str, rotation: u32) -> Self {
        let file = format!("base = \"{}\"\n{settings}\n", self.board);
        Self::own(&file, self.hardware, self.format, rotation)
    }

    /// Writes `out.uf2` from a file, or `--test-card`.
    pub fn flash(&self, what: &str) {
        let board = self.board;
        (self.desk).run(&format!(
            "flash {what} --board {board} --one-core -o out.uf2"
        ));
    }

    /// Powers the board, with `out.uf2` in it.
    pub fn boot(&self) -> Board {
        Board::boot(&self.hardware, &self.desk.path("out.uf2")).unwrap()
    }

    /// Flashes a script, and boots.
    pub fn play(&self, script: &str) -> Board {
        self.desk.write("played.scene", script);
        self.flash("played.scene");
        self.boot()
    }

    /// What someone sees of the glass, who holds it so that the picture should be upright.
    pub fn upright(&self, glass: &RgbImage) -> RgbImage {
        turned(glass, (360 - self.rotation) % 360)
    }

    /// Fails unless `glass` shows what `rastrum render` draws of `script`, given `options`.
    #[track_caller]
    pub fn assert_shows(&self, glass: &RgbImage, script: &str, options: &str) {
        let (size, format) = (self.upright(glass).dimensions(), self.format);
        let display = format!("display {{ size: {size:?}; format: {format} }}");
        self.desk
            .write("sized.scene", format!("{display}\n{script}"));
        let render = self.desk.picture(&format!("render sized.scene {options}"));
        let render = RgbImage::from_raw(size.0, size.1, render.pixels.concat()).unwrap();
        let mut expected = turned(&render, self.rotation);
        for (x, y, pixel) in expected.enumerate_pixels_mut() {
            if !self.hardware.glass.has(x, y) {
                *pixel = BLACK;
            }
        }
        let case = format!("{} at {} degrees {options}", self.board, self.rotation);
        Likeness::SAME.assert(&expected, glass, &case);
    }

    /// Plays [`STILL_LIFE`] until the bus falls silent, and checks the picture.
    #[track_caller]
    pub fn show_still_life(&self) -> Board {
        let mut board = self.play(STILL_LIFE);
        let glass = board.settle().unwrap();
        self.assert_shows(&glass, STILL_LIFE, "");
        assert_ne!(glass, imageops::flip_horizontal(&glass), "it is blank");
        board
    }
}

fn turned(picture: &RgbImage, clockwise_degrees: u32) -> RgbImage {
    (0..clockwise_degrees / 90).fold(picture.clone(), |picture, _| imageops::rotate90(&picture))
}

//! A player, its mock board, and a panel to look at.

use super::mock::{BACKLIGHT, COMMAND, Mock, PANEL_ADDRESS, RESET, SELECT, Signal};
use image::{RgbImage, imageops};
use rastrum_core::{Number, PixelFormat};
use rastrum_firmware::chip::Chip;
use rastrum_firmware::player::{Player, Setup};
use rastrum_firmware::wiring::{self, Bus, BusKind, Button, Panel, Pin, Rotation, Touch, Wiring};
use rastrum_tests::compare::{BLACK, Likeness};
use rastrum_tests::panel::{Commons, Controller, Dcs, Glass, Sheet, Ssd1306};
use rastrum_tests::scene::{Moment, Scene};
use std::time::Duration;
use wiring::Controller::{Gc9a01, Ili9341, St7735, St7789};

pub const ROTATIONS: [Rotation; 4] = [
    Rotation::Upright,
    Rotation::Right,
    Rotation::UpsideDown,
    Rotation::Left,
];

/// Moves, has no symmetry, and reaches most rows.
pub const TUMBLING: &str = "world { background: #102048 }
camera { position: (0, 0, 4); look_at: (0, 0, 0) }
material warm { color: #ff9040; specular: 0.5 }
torus { segments: (12, 8); position: (0.3, 0.2, 0); rotate: (60, 45 * time, 20); material: warm }
box { position: (-0.5, -0.9, 0); rotate: (30 * time, 30, 0) }";

/// A plain panel on SPI, with no inputs.
pub const fn wired(controller: wiring::Controller, size: [u16; 2]) -> Wiring {
    Wiring {
        bus: Bus {
            hertz: 1_000_000,
            kind: BusKind::Spi,
            address: PANEL_ADDRESS,
            clock: Pin(20),
            data: Pin(21),
            select: SELECT,
            command: COMMAND,
            reset: RESET,
            backlight: BACKLIGHT,
        },
        flash_bytes: 2 << 20,
        panel: Panel {
            size,
            offset: [0; 2],
            controller,
            rotation: Rotation::Upright,
            is_mirrored: false,
            is_inverted: false,
            is_bgr: false,
            is_round: false,
        },
        buttons: [Button {
            pin: Pin::NONE,
            name: [0; _],
        }; _],
        touch: Touch {
            clock: Pin::NONE,
            data: Pin::NONE,
            reset: Pin::NONE,
        },
        shows_test_card: false,
        reserved: [0; _],
    }
}

pub const COLOR: Wiring = wired(St7789, [240, 320]);

pub const ROUND: Wiring = {
    let mut wiring = wired(Gc9a01, [240, 240]);
    wiring.panel.is_round = true;
    wiring
};

/// An SSD1306 on I2C.
pub const fn oled(size: [u16; 2]) -> Wiring {
    let mut wiring = wired(wiring::Controller::Ssd1306, size);
    wiring.bus.kind = BusKind::I2c;
    wiring
}

/// `script`, compiled for a board's panel.
pub fn scene_for(wiring: &Wiring, script: &str) -> Scene {
    let display = wiring.panel.display();
    let format = match display.format {
        PixelFormat::Mono => "mono",
        _ => "rgb565",
    };
    let size = (display.width, display.height);
    let display = format!("display {{ size: {size:?}; format: {format} }}");
    Scene::new(&format!("{display}\n{script}"))
}

/// An arena whose content is not zero, as a chip's need not be.
pub fn arena(bytes: usize) -> &'static mut [u32] {
    vec![0xa5c3_5a3c; bytes / 4].leak()
}

/// One core of an RP2040.
pub fn setup<'a>(wiring: &'a Wiring, flash: &'a [u8]) -> Setup<'a> {
    Setup {
        wiring,
        flash,
        arena: arena(Chip::Rp2040.arena_bytes()),
        second_core: None,
        crash: None,
    }
}

pub struct Rig<'a> {
    pub board: Mock,
    player: Player<'a, Mock>,
    panel: Panel,
    controller: Box<dyn Controller>,
    glass: Glass,
    /// When the player had started.
    epoch: Duration,
    pub is_lit: bool,
}

impl<'a> Rig<'a> {
    pub fn playing(wiring: &'a Wiring, scene: &'a Scene) -> Self {
        Self::start(setup(wiring, scene.bytes()))
    }

    /// With just the panel that the wiring describes.
    pub fn start(setup: Setup<'a>) -> Self {
        let (board, panel) = (Mock::default(), setup.wiring.panel);
        let dcs = |sheet| Box::new(Dcs::new(sheet));
        let (controller, is_reversed): (Box<dyn Controller>, _) = match panel.controller {
            St7789 => (dcs(Sheet::ST7789), [false; 2]),
            Ili9341 => (dcs(Sheet::ILI9341), [false; 2]),
            St7735 => (dcs(Sheet::ST7735), [false; 2]),
            Gc9a01 => (dcs(Sheet::GC9A01), [true, false]),
            _ if panel.size[1] > 32 => (Box::new(Ssd1306::new(Commons::Alternating)), [true; 2]),
            _ => (Box::new(Ssd1306::new(Commons::Sequential)), [true; 2]),
        };
        let mut offset = panel.offset.map(u32::from);
        if is_reversed[0] {
            // These modules count their columns from the far end of the controller.
            let columns = if panel.controller == Gc9a01 { 240 } else { 128 };
            offset[0] = columns - u32::from(panel.size[0] + panel.offset[0]);
        }
        let glass = Glass {
            size: panel.size.map(u32::from),
            offset,
            is_reversed: [is_reversed[0] ^ panel.is_mirrored, is_reversed[1]],
            is_negative: panel.is_inverted,
            is_bgr: panel.is_bgr,
            is_round: panel.is_round,
        };
        let player = Player::start(board.clone(), setup);
        let epoch = board.state().now;
        let mut rig = Self {
            board,
            player,
            panel,
            controller,
            glass,
            epoch,
            is_lit: false,
        };
        rig.deliver();
        rig
    }

    /// Plays a frame so long after the start, and returns how many pixels were sent.
    pub fn frame_at(&mut self, time: Duration) -> usize {
        self.board.state().now = self.epoch + time;
        let before = self.controller.pixels_received();
        self.player.next_frame();
        self.deliver();
        self.controller.pixels_received() - before
    }

    fn deliver(&mut self) {
        for (at, signal) in self.board.state().signals.drain(..) {
            let controller = &mut *self.controller;
            let heard = match signal {
                Signal::Reset { is_low } => controller.set_reset(at, is_low),
                Signal::I2c(message) => controller.receive_i2c(at, &message),
                Signal::Spi(role, bytes) => {
                    (bytes.into_iter()).try_for_each(|byte| controller.receive(at, role, byte))
                }
                Signal::Backlight => {
                    self.is_lit = true;
                    self.glass.picture(controller).map(drop)
                }
            };
            heard.unwrap();
        }
    }

    /// Fails unless the glass is lit, and shows `picture`, turned clockwise by the rotation.
    #[track_caller]
    pub fn assert_shows(&self, picture: &RgbImage) {
        assert!(self.is_lit);
        let mut expected = picture.clone();
        for _ in 0..self.panel.rotation as u8 {
            expected = imageops::rotate90(&expected);
        }
        for (x, y, pixel) in expected.enumerate_pixels_mut() {
            if !self.glass.has(x, y) {
                *pixel = BLACK;
            }
        }
        let shown = self.glass.picture(&*self.controller).unwrap();
        Likeness::SAME.assert(&expected, &shown, &format!("{:?}", self.panel));
    }

    /// Plays the frame at a whole second, and fails unless it is the renderer's.
    #[track_caller]
    pub fn check_frame(&mut self, scene: &Scene, second: u32) -> usize {
        let pixels = self.frame_at(Duration::from_secs(second.into()));
        let (time, params) = (Number::from_num(second), &[]);
        self.assert_shows(&scene.picture_at(Moment { time, params }));
        pixels
    }
}

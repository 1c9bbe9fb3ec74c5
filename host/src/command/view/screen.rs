//! The window.

use crate::Picture;
use anyhow::{Result, anyhow};
use minifb::{InputCallback, Key, MouseButton, MouseMode, ScaleMode, Window, WindowOptions};
use std::cell::Cell;
use std::iter::repeat_n;
use std::rc::Rc;

/// The default zoom is the greatest that keeps the window within this size.
const ROOMY_SIZE: (usize, usize) = (960, 720);

/// Whether Escape has been pressed. Polling would miss a tap that falls between two frames.
#[derive(Clone, Default)]
struct Escape(Rc<Cell<bool>>);

impl InputCallback for Escape {
    fn add_char(&mut self, _: u32) {}

    fn set_key_state(&mut self, key: Key, is_down: bool) {
        if key == Key::Escape && is_down {
            self.0.set(true);
        }
    }
}

/// A window that shows pictures of one size, each pixel as a square of whole pixels.
pub struct Screen {
    window: Window,
    escape: Escape,
    was_pressed: bool,
    picture_size: (u16, u16),
    zoom: usize,
    buffer: Vec<u32>,
}

impl Screen {
    /// Opens a window for pictures of `picture_size`.
    pub fn open(picture_size: (u16, u16), zoom: Option<u8>) -> Result<Self> {
        let (width, height) = (usize::from(picture_size.0), usize::from(picture_size.1));
        let fitting = (ROOMY_SIZE.0 / width).min(ROOMY_SIZE.1 / height).max(1);
        let zoom = zoom.map_or(fitting, usize::from);
        let options = WindowOptions {
            // A tiling window manager may force another size; stretching would blur the pixels.
            scale_mode: ScaleMode::Center,
            ..WindowOptions::default()
        };
        let window = Window::new("Rastrum", width * zoom, height * zoom, options);
        let mut window = window.map_err(|error| {
            let cause = match error {
                minifb::Error::WindowCreate(cause) => cause,
                other => other.to_string(),
            };
            anyhow!(
                "there is no display to open a window on ({cause})\n\
                 `rastrum render FILE -o out.png` draws without one."
            )
        })?;
        window.set_target_fps(60);
        let escape = Escape::default();
        window.set_input_callback(Box::new(escape.clone()));
        Ok(Self {
            window,
            escape,
            was_pressed: false,
            picture_size,
            zoom,
            buffer: Vec::new(),
        })
    }

    /// The size of the pictures that it shows.
    pub fn picture_size(&self) -> (u16, u16) {
        self.picture_size
    }

    /// Whether the user has yet to close it.
    pub fn is_open(&self) -> bool {
        self.window.is_open() && !self.escape.0.get()
    }

    /// The pixel of the picture on which the left button has gone down since the last call.
    pub fn take_click(&mut self) -> Option<[i32; 2]> {
        let is_pressed = self.window.get_mouse_down(MouseButton::Left);
        if std::mem::replace(&mut self.was_pressed, is_pressed) || !is_pressed {
            return None;
        }
        let (x, y) = self.window.get_unscaled_mouse_pos(MouseMode::Discard)?;
        let (window, picture, zoom) = (self.window.get_size(), self.picture_size, self.zoom as i32);
        let pixel = |at: f32, window: usize, picture: u16| {
            // In a window of another size, the picture is centred.
            let margin = (window as i32 - i32::from(picture) * zoom) / 2;
            let pixel = (at as i32 - margin).div_euclid(zoom);
            (0..picture.into()).contains(&pixel).then_some(pixel)
        };
        Some([
            pixel(x, window.0, picture.0)?,
            pixel(y, window.1, picture.1)?,
        ])
    }

    /// Names the window.
    pub fn set_title(&mut self, title: &str) {
        self.window.set_title(title);
    }

    /// Shows `picture`, and waits until the next frame is due.
    pub fn show(&mut self, picture: &Picture) -> Result<()> {
        let (width, height) = (usize::from(picture.width), usize::from(picture.height));
        let zoom = self.zoom;
        self.buffer.clear();
        for row in picture.pixels.chunks(width) {
            let start = self.buffer.len();
            let colors = row
                .iter()
                .map(|&[r, g, b]| u32::from_be_bytes([0, r, g, b]));
            self.buffer
                .extend(colors.flat_map(|color| repeat_n(color, zoom)));
            for _ in 1..zoom {
                self.buffer.extend_from_within(start..start + width * zoom);
            }
        }
        let shown = self
            .window
            .update_with_buffer(&self.buffer, width * zoom, height * zoom);
        shown.map_err(|error| anyhow!("cannot draw in the window: {error:?}"))
    }
}

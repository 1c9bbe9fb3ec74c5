//! The window: it shows screens, and turns keys and the mouse into inputs.

mod keyboard;
#[cfg_attr(all(unix, not(target_os = "macos")), path = "x11_mouse.rs")]
#[cfg_attr(not(all(unix, not(target_os = "macos"))), path = "polled_mouse.rs")]
mod mouse;

use super::chrome::Screen;
use super::input::Input;
use anyhow::{Result, anyhow};
use keyboard::Keyboard;
use minifb::{ScaleMode, WindowOptions};
use mouse::Mouse;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;

/// The most time between two looks at the keys and the mouse, however long drawing takes.
const POLL: Duration = Duration::from_millis(4);

/// Shows each screen and tells of each input, until the screens end or the window is closed.
pub fn show(screens: Receiver<Screen>, tell: impl Fn(Input)) -> Result<()> {
    let Ok(first) = screens.recv() else {
        return Ok(());
    };
    let mut window = Window::open(&first)?;
    while window.native.is_open() {
        match screens.recv_timeout(POLL) {
            Ok(screen) if screen.size == window.size => window.show(&screen)?,
            Ok(screen) => {
                // What is held now will be let go in another window.
                window.keyboard.let_go().into_iter().for_each(&tell);
                tell(Input::Release);
                window = Window::open(&screen)?;
            }
            Err(RecvTimeoutError::Timeout) => window.native.update(),
            Err(RecvTimeoutError::Disconnected) => break,
        }
        window.inputs()?.into_iter().for_each(&tell);
    }
    Ok(())
}

/// A window for screens of one size.
struct Window {
    mouse: Mouse,
    keyboard: Keyboard,
    native: minifb::Window,
    size: (usize, usize),
    title: String,
    had_focus: bool,
}

impl Window {
    fn open(screen: &Screen) -> Result<Self> {
        let options = WindowOptions {
            // A tiling window manager may force another size; stretching would blur the pixels.
            scale_mode: ScaleMode::Center,
            ..WindowOptions::default()
        };
        let native = minifb::Window::new("Rastrum", screen.size.0, screen.size.1, options);
        let mut native = native.map_err(|error| {
            let cause = match error {
                minifb::Error::WindowCreate(cause) => cause,
                other => other.to_string(),
            };
            anyhow!(
                "there is no display to open a window on ({cause})\n\
                 `rastrum render FILE -o out.png` draws without one."
            )
        })?;
        // The screens set the pace.
        native.set_target_fps(0);
        let mut window = Self {
            mouse: Mouse::of(&native)?,
            keyboard: Keyboard::of(&mut native),
            native,
            size: screen.size,
            title: String::new(),
            had_focus: false,
        };
        window.show(screen)?;
        Ok(window)
    }

    fn show(&mut self, screen: &Screen) -> Result<()> {
        if self.title != screen.title {
            self.title.clone_from(&screen.title);
            self.native.set_title(&self.title);
        }
        let (width, height) = self.size;
        let shown = (self.native).update_with_buffer(&screen.pixels, width, height);
        shown.map_err(|error| anyhow!("cannot draw in the window: {error:?}"))
    }

    fn inputs(&mut self) -> Result<Vec<Input>> {
        // The mouse comes first, so that a key acts on the result of a drag just before it.
        let mut inputs = self.mouse.inputs(&self.native)?;
        inputs.extend(self.keyboard.inputs());
        let has_focus = self.native.is_active();
        if std::mem::replace(&mut self.had_focus, has_focus) && !has_focus {
            inputs.extend(self.keyboard.let_go());
        }
        // In a window of another size, the screen is centred.
        let (width, height) = self.native.get_size();
        for input in &mut inputs {
            if let Input::Press(_, [x, y]) | Input::Move([x, y]) = input {
                *x -= (width as i32 - self.size.0 as i32) / 2;
                *y -= (height as i32 - self.size.1 as i32) / 2;
            }
        }
        Ok(inputs)
    }
}

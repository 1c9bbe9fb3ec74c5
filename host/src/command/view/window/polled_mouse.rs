//! The mouse on Windows and macOS, as minifb last saw it.

use crate::command::view::input::{Grip, Input, Place};
use anyhow::Result;
use minifb::{Key, MouseButton, MouseMode, Window};

#[derive(Default)]
pub struct Mouse {
    is_down: bool,
    place: Place,
}

impl Mouse {
    pub fn of(_: &Window) -> Result<Self> {
        Ok(Self::default())
    }

    pub fn inputs(&mut self, window: &Window) -> Result<Vec<Input>> {
        let mut inputs = Vec::new();
        let place = window.get_unscaled_mouse_pos(MouseMode::Pass);
        let place = place.map_or(self.place, |(x, y)| [x as i32, y as i32]);
        if std::mem::replace(&mut self.place, place) != place && self.is_down {
            inputs.push(Input::Move(place));
        }
        let buttons = [MouseButton::Left, MouseButton::Middle, MouseButton::Right];
        let buttons = buttons.map(|button| window.get_mouse_down(button));
        let is_shifted = window.is_key_down(Key::LeftShift) || window.is_key_down(Key::RightShift);
        let is_down = buttons.contains(&true);
        match (std::mem::replace(&mut self.is_down, is_down), is_down) {
            (false, true) if buttons[0] && !is_shifted => {
                inputs.push(Input::Press(Grip::Orbit, place));
            }
            (false, true) => inputs.push(Input::Press(Grip::Pan, place)),
            (true, false) => inputs.push(Input::Release),
            _ => {}
        }
        // Each system has its own measure of a notch.
        let wheel = window.get_scroll_wheel().map(|(_, away)| f64::from(away));
        let notches = wheel.filter(|&away| away != 0.0);
        inputs.extend(notches.map(|away| Input::Scroll(away.clamp(-1.0, 1.0))));
        Ok(inputs)
    }
}

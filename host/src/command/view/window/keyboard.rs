//! What each key does.

use crate::command::view::input::{Command, Input};
use crate::command::view::sight::Mode;
use minifb::{InputCallback, Key, Window};
use rastrum_firmware::wiring::MAX_BUTTONS;
use std::sync::mpsc::{Receiver, Sender, channel};

/// One frame of a GIF at its usual rate.
const STEP_MILLISECONDS: i32 = 40;

const BUTTON_KEYS: [Key; MAX_BUTTONS] = {
    use Key::*;
    [
        Key1, Key2, Key3, Key4, Key5, Key6, Key7, Key8, Key9, Key0, Minus, Equal,
    ]
};

/// With one of these, a key is meant for the window manager.
const FOREIGN_MODIFIERS: [Key; 6] = {
    use Key::*;
    [
        LeftCtrl, RightCtrl, LeftAlt, RightAlt, LeftSuper, RightSuper,
    ]
};

/// Queues each key that goes down or up. Polling would miss a short tap.
struct Listener(Sender<(Key, bool)>);

impl InputCallback for Listener {
    fn add_char(&mut self, _: u32) {}

    fn set_key_state(&mut self, key: Key, is_down: bool) {
        let _ = self.0.send((key, is_down));
    }
}

pub struct Keyboard {
    changes: Receiver<(Key, bool)>,
    held: Vec<Key>,
}

impl Keyboard {
    pub fn of(window: &mut Window) -> Self {
        let (sender, changes) = channel();
        window.set_input_callback(Box::new(Listener(sender)));
        let held = Vec::new();
        Self { changes, held }
    }

    pub fn inputs(&mut self) -> Vec<Input> {
        let changes = self.changes.try_iter();
        Vec::from_iter(changes.filter_map(|(key, is_down)| input(&mut self.held, key, is_down)))
    }

    /// Releases every key, for a window that will not hear of it.
    pub fn let_go(&mut self) -> Vec<Input> {
        let keys = self.held.clone().into_iter();
        Vec::from_iter(keys.filter_map(|key| input(&mut self.held, key, false)))
    }
}

fn input(held: &mut Vec<Key>, key: Key, is_down: bool) -> Option<Input> {
    let is_repeat = held.contains(&key);
    held.retain(|&each| each != key);
    held.extend(is_down.then_some(key));
    if let Some(index) = BUTTON_KEYS.iter().position(|&each| each == key) {
        return Some(Input::BoardButton(index, is_down));
    }
    let holds_any = |keys: &[Key]| keys.iter().any(|key| held.contains(key));
    let command = command(key, holds_any(&[Key::LeftShift, Key::RightShift]))?;
    let may_repeat = matches!(key, Key::Left | Key::Right | Key::Up | Key::Down);
    let counts = is_down && (may_repeat || !is_repeat) && !holds_any(&FOREIGN_MODIFIERS);
    counts.then_some(Input::Command(command))
}

fn command(key: Key, is_shifted: bool) -> Option<Command> {
    let (milliseconds, steps, further) = match is_shifted {
        true => (1000, 10, -1),
        false => (STEP_MILLISECONDS, 1, 1),
    };
    Some(match key {
        Key::Space => Command::Pause,
        Key::Right => Command::StepTime { milliseconds },
        Key::Left => Command::StepTime {
            milliseconds: -milliseconds,
        },
        Key::Home => Command::Rewind,
        Key::Tab => Command::SelectParam(further),
        Key::Up => Command::AdjustParam { steps },
        Key::Down => Command::AdjustParam { steps: -steps },
        Key::Backspace => Command::ResetParams,
        Key::C => Command::PrintCamera,
        Key::R => Command::ResetCamera,
        Key::W => Command::Toggle(Mode::Wireframe),
        Key::D => Command::Toggle(Mode::Depth),
        Key::N => Command::Toggle(Mode::Normals),
        Key::O => Command::Toggle(Mode::Overdraw),
        Key::M => Command::Toggle(Mode::MipLevel),
        Key::T => Command::ToggleTouch,
        Key::S => Command::Screenshot,
        Key::H | Key::F1 | Key::Slash => Command::Help,
        Key::Escape => Command::Dismiss,
        Key::Q => Command::Quit,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn typed(changes: &[(Key, bool)]) -> Vec<Input> {
        let mut held = Vec::new();
        let changes = changes.iter();
        Vec::from_iter(changes.filter_map(|&(key, is_down)| input(&mut held, key, is_down)))
    }

    #[test]
    fn only_arrows_repeat_while_they_are_held() {
        let held = |key| typed(&[(key, true), (key, true), (key, true), (key, false)]);
        assert_eq!(held(Key::S), [Input::Command(Command::Screenshot)]);
        let step = Input::Command(Command::AdjustParam { steps: 1 });
        assert_eq!(held(Key::Up), [step; 3]);
    }

    #[test]
    fn a_shortcut_of_the_window_manager_is_no_command() {
        assert_eq!(typed(&[(Key::LeftAlt, true), (Key::Tab, true)]), []);
    }
}

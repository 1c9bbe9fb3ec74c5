//! What a user can do, in no window system's terms.

use super::sight::Mode;

/// A pixel of the window, from its top left corner.
pub type Place = [i32; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Input {
    Command(Command),
    /// The key for the board's button with this index goes down or up.
    BoardButton(usize, bool),
    Press(Grip, Place),
    Move(Place),
    Release,
    /// Notches of the wheel, away from the user.
    Scroll(f64),
}

/// What dragging with a mouse button does to the camera.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grip {
    Orbit,
    Pan,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Pause,
    StepTime {
        milliseconds: i32,
    },
    Rewind,
    /// Selects the param that lies this many further on.
    SelectParam(i32),
    AdjustParam {
        steps: i32,
    },
    ResetParams,
    PrintCamera,
    ResetCamera,
    /// Changes to this view, or back from it.
    Toggle(Mode),
    ToggleTouch,
    Screenshot,
    Help,
    /// Closes the help, or else the window.
    Dismiss,
    Quit,
}

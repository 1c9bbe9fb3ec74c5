//! A switch to ground.

use crate::player::board::seconds;
use embedded_hal::digital::InputPin;
use rastrum_core::Number;

/// What follows the button's name in its params, in the order of `Button::values`.
pub const PARAM_ENDINGS: [&str; 3] = ["", "_presses", "_seconds"];

/// A change counts at once, and then the contacts are given this long to stop bouncing.
const SETTLING_MICROSECONDS: u64 = 20_000;

pub(super) struct Button<Pin> {
    pin: Pin,
    held_since: Option<u64>,
    settled_at: u64,
    presses: u32,
    /// Of the presses that have ended.
    held_microseconds: u64,
}

impl<Pin: InputPin> Button<Pin> {
    pub fn new(pin: Pin) -> Self {
        Self {
            pin,
            held_since: None,
            settled_at: 0,
            presses: 0,
            held_microseconds: 0,
        }
    }

    pub fn read(&mut self, now: u64) {
        let is_held = self.pin.is_low().unwrap_or(false);
        if now < self.settled_at || is_held == self.held_since.is_some() {
            return;
        }
        self.settled_at = now + SETTLING_MICROSECONDS;
        self.held_microseconds = self.held_until(now);
        self.held_since = is_held.then_some(now);
        self.presses = self.presses.saturating_add(is_held.into());
    }

    fn held_until(&self, now: u64) -> u64 {
        self.held_microseconds + self.held_since.map_or(0, |since| now - since)
    }

    pub fn values(&self, now: u64) -> [Number; 3] {
        [
            self.held_since.is_some().into(),
            Number::saturating_from_num(self.presses),
            seconds(self.held_until(now)),
        ]
    }
}

//! The scene's time.

use rastrum_core::Number;
use std::time::Duration;

/// It counts whole milliseconds, so that the time that is shown gives `render` the same frame.
pub struct Clock {
    start: Number,
    milliseconds: i64,
    last_tick: Duration,
    pub is_paused: bool,
}

impl Clock {
    pub fn new(start: Number) -> Self {
        Self {
            start,
            milliseconds: 0,
            last_tick: Duration::ZERO,
            is_paused: false,
        }
    }

    /// Runs on to `now`, which is a time in the user's world.
    pub fn tick(&mut self, now: Duration, may_run: bool) {
        let before = std::mem::replace(&mut self.last_tick, now);
        if may_run && !self.is_paused {
            self.milliseconds += (now.as_millis() - before.as_millis()) as i64;
        }
    }

    pub fn step(&mut self, milliseconds: i32) {
        self.is_paused = true;
        self.milliseconds += i64::from(milliseconds);
    }

    pub fn rewind(&mut self) {
        self.milliseconds = 0;
    }

    pub fn time(&self) -> Number {
        let nearest = ((i128::from(self.milliseconds) << 32) + 500).div_euclid(1000);
        self.start.saturating_add(Number::from_bits(nearest as i64))
    }
}

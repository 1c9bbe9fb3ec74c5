//! Counts instructions by the board's clock.

use crate::clock::{Instant, instructions_between, read_clock};

/// Counts instructions, exactly.
pub struct Stopwatch {
    started: Instant,
    instructions: u64,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self {
            started: read_clock(),
            instructions: 0,
        }
    }

    /// Does `work` without counting it.
    pub fn paused(&mut self, work: impl FnOnce()) {
        self.instructions = self.stop();
        work();
        self.started = read_clock();
    }

    pub fn stop(&self) -> u64 {
        self.instructions + instructions_between(self.started, read_clock())
    }
}

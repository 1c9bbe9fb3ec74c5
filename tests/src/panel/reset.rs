//! A controller's reset pin.

use anyhow::{Result, ensure};
use std::time::Duration;

/// A pin that resets its chip when it has been low for long enough.
pub(super) struct ResetPin {
    least_pulse: Duration,
    low_since: Option<Duration>,
}

impl ResetPin {
    pub(super) fn new(least_pulse: Duration) -> Self {
        Self {
            least_pulse,
            low_since: None,
        }
    }

    /// Takes the pin's level, and tells whether a reset has just ended.
    pub(super) fn set(&mut self, at: Duration, is_low: bool) -> Result<bool> {
        if is_low {
            self.low_since.get_or_insert(at);
            return Ok(false);
        }
        let Some(since) = self.low_since.take() else {
            return Ok(false);
        };
        let (pulse, least) = (at - since, self.least_pulse);
        ensure!(
            pulse >= least,
            "a reset pulse of {pulse:?} is shorter than {least:?}"
        );
        Ok(true)
    }

    pub(super) fn check_high(&self) -> Result<()> {
        ensure!(self.low_since.is_none(), "the controller is held in reset");
        Ok(())
    }
}

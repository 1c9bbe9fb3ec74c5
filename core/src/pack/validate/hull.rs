//! The checks of the hulls that cast shadow volumes.

use super::{Checker, PackError};

impl Checker<'_> {
    pub(super) fn hulls(&self) -> Result<(), PackError> {
        Ok(())
    }
}

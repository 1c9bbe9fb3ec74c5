//! Gives what stands still its baked light.

use super::Workshop;
use crate::diagnostic::Report;
use crate::import::LoadedScene;

pub fn apply(_: &mut LoadedScene, _: &Workshop, _: &mut Report) {}

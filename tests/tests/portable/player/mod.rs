//! The player, on a mock board that is wired to the model of a panel.

mod cores;
mod inputs;
mod memory;
mod mock;
mod panels;
mod rig;
mod skipping;
mod stills;

//! The part of Rastrum's firmware that is the same on every board.
//!
//! The boards are this package's binaries. The `rastrum` command builds them, and links this
//! library too, so that both sides share one definition of what they exchange.

#![no_std]
#![forbid(unsafe_code)]

pub mod chip;
pub mod emulated;
pub mod job;
pub mod player;
pub mod wiring;

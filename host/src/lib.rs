//! The `rastrum` command: a window, image files, an emulator and boards around the renderer.
//!
//! This library serves the command, its tests and the benchmark, and may change in any release.
//! Programs should use `rastrum-core` and `rastrum-dsl`.

mod board;
mod command;
mod compiler;
mod culling;
pub mod emulator;
pub mod firmware;
mod flash;
mod output;
mod picture;
mod ram;
mod scene;
mod shot;

pub use command::run;
pub use picture::Picture;
pub use ram::{DEFAULT_RAM_BYTES, RamOptions};
pub use scene::{Scene, print_error};
pub use shot::{Shot, parse_number};

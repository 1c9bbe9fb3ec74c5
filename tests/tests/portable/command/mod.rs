//! The `rastrum` command, run as a process.

mod board_files;
mod boards;
mod build;
mod check;
mod completions;
mod culling;
mod errors;
mod flash;
mod fmt;
mod new;
mod on_board;
mod pick;
mod render;

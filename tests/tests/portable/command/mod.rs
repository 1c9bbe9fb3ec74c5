//! The `rastrum` command, run as a process.

mod board_files;
mod boards;
mod build;
mod check;
mod culling;
mod errors;
mod flash;
mod on_board;
mod pick;
mod render;

//! The `rastrum` command, run as a process.

mod build;
mod check;
mod errors;
mod render;

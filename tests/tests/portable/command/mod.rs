//! The `rastrum` command, run as a process.

mod build;
mod check;
mod culling;
mod errors;
mod pick;
mod render;

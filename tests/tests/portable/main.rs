//! End-to-end tests that need only Rust.

mod bands;
mod clipping;
mod command;
mod coverage;
mod degenerate;
mod extremes;
mod long_runs;
mod memory;

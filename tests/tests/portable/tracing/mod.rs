//! `rastrum trace`, and the cube maps that are captured by the same rays.

mod agreement;
mod captures;
mod command;

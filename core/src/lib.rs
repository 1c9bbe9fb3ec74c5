//! Draws a compiled Rastrum scene, a band of rows at a time, with integers only and no heap.

#![cfg_attr(not(test), no_std)]
#![forbid(unsafe_code)]

#[cfg(target_endian = "big")]
compile_error!("packs are little-endian and are read in place");

pub mod format;
mod geometry;
mod math;
mod pack;
mod paint;
mod raster;
mod render;
mod scene;
mod shade;
mod target;

pub use format::{Display, PixelFormat};
pub use pack::{Pack, PackError};
pub use render::{Bands, Frame, MemoryError, MemoryPlan, Renderer, STACK_BYTES, Stage};
pub use target::{Band, ByteOrder};

/// A number of the scene language: a time in seconds, a parameter, a length or an angle.
///
/// It spans ±2.1 billion in steps of 2⁻³².
pub type Number = fixed::types::I32F32;

//! Draws a compiled Rastrum scene, a band of rows at a time, with integers only and no heap.

#![cfg_attr(not(test), no_std)]
#![forbid(unsafe_code)]

#[cfg(target_endian = "big")]
compile_error!("packs are little-endian and are read in place");

pub mod format;
mod pack;

pub use format::{Display, PixelFormat};
pub use pack::{Pack, PackError};

/// A number of the scene language: a time in seconds, a parameter, a length or an angle.
///
/// It spans ±2.1 billion in steps of 2⁻³².
pub type Number = fixed::types::I32F32;

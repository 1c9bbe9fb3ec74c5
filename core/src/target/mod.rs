//! The band's pixels: while the scene is drawn into them, and on their way to the panel.

mod band;
mod canvas;
mod mixing;
mod panel;
mod samples;

pub use band::{Band, ByteOrder};
pub(crate) use canvas::{
    BLOCKED, Canvas, depth_words, is_nearer, passes_depth, pixel_words, store_depth,
};
pub(crate) use mixing::Sums;
pub(crate) use samples::{cleared_for, resolve, samples_of};

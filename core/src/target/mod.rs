//! The band's pixels: while the scene is drawn into them, and on their way to the panel.

mod band;
mod canvas;
mod line_layer;
mod mixing;
mod panel;
mod resolve;
mod samples;

pub use band::{Band, ByteOrder};
pub(crate) use canvas::{
    BLOCKED, Canvas, depth_words, even_word, is_nearer, passes_depth, pixel_words, store_depth,
};
pub(crate) use line_layer::LineLayer;
pub(crate) use mixing::Sums;
pub(crate) use resolve::{Touched, cleared_for, resolve, resolve_touched};
pub(crate) use samples::{Entry, Quad, samples_of};

//! The band's pixels: while the scene is drawn into them, and on their way to the panel.

mod band;
mod canvas;
mod panel;

pub use band::{Band, ByteOrder};
pub(crate) use canvas::{Canvas, depth_words, is_nearer, passes_depth, pixel_words, store_depth};

//! The band's pixels: while the scene is drawn into them, and on their way to the panel.

mod band;
mod canvas;

pub use band::{Band, ByteOrder};
pub(crate) use canvas::{Canvas, depth_words, passes_depth, pixel_words};

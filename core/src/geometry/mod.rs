//! From a mesh's grid to the screen: projection, culling and clipping.

mod clip;
mod lens;
mod orientation;
mod projector;
mod reach;
mod screen;

pub(crate) use clip::{Weights, clip_line, clip_triangle};
pub(crate) use lens::{Lens, PIXELS_PER_UNIT_LOG2};
pub(crate) use orientation::Orientation;
pub(crate) use projector::{ClipPoint, Projector};
pub(crate) use screen::{Depth, Outcode, Region, SUBPIXELS, ScreenPoint, Window, first_pixel};

//! From a mesh's grid to the screen: projection, culling and clipping.

mod clip;
mod cut;
mod lens;
mod orientation;
mod projector;
mod reach;
mod screen;
mod sight;
mod sweep;

pub(crate) use clip::{Polygon, Weights, clip_line};
pub(crate) use cut::{Cut, Cuts};
pub(crate) use lens::{DepthScale, Lens, PIXELS_PER_UNIT_LOG2};
pub(crate) use orientation::Orientation;
pub(crate) use projector::{ClipPoint, Projector};
pub(crate) use reach::Reach;
pub(crate) use screen::{CoarseRow, Depth, Outcode, Region, SUBPIXELS, ScreenPoint, first_pixel};
pub(crate) use sweep::{Projective, Source, Spot, Sweep};

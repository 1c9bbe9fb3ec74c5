//! The colour of each covered pixel.
//!
//! The common materials have loops of their own on an RGB565 canvas. Everything else goes through
//! the stages of the general loop.

mod brush;
mod general;
mod kernel;
mod lighting;
mod loops;
mod ramp;
mod rgba;
mod texture;

pub(crate) use brush::{Brush, Technique, has_own_loop};
pub(crate) use general::{Fog, Fragments, general_run, general_spans};
pub(crate) use kernel::{Gouraud, Kernel, Lanes, Solid, Textured, Tint};
pub(crate) use lighting::{Lamp, Levels, Lighting, SurfacePoint};
pub(crate) use loops::{SmallCorners, line_run, small_spans, solid_color, solid_line, wide_spans};
pub(crate) use rgba::Rgba;
pub(crate) use texture::Sampler;

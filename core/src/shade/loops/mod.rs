//! The RGB565 loops. Each is compiled once for each kernel.

mod kernel;
mod lone;
mod ramp;
mod samples;
mod small;
mod small_samples;
mod stroke;
mod wide;

pub(crate) use kernel::{Gouraud, Kernel, Phong, Solid, Textured, Tint, solid_color};
pub(crate) use lone::{line_colors, lone_pixel};
pub(crate) use ramp::ramp_spans;
pub(crate) use samples::is_light;
pub(crate) use small::{SmallCorners, SmallJob};
pub(crate) use small_samples::SampledLanes;
pub(crate) use stroke::{line_run, solid_edges, solid_line};
pub(crate) use wide::{takes_level_planes, wide_spans};

//! The RGB565 loops. Each is compiled once for each kernel.

mod kernel;
mod lone;
mod samples;
mod small;
mod stroke;
mod wide;

pub(crate) use kernel::{Gouraud, Kernel, Phong, Solid, Textured, Tint, solid_color};
pub(crate) use lone::{line_colors, lone_pixel};
pub(crate) use small::{SmallCorners, SmallJob};
pub(crate) use stroke::{line_run, solid_edges, solid_line};
pub(crate) use wide::{takes_level_planes, wide_spans};

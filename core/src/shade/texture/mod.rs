//! Reads textures.

mod environment;
mod level;
mod rgb565;
mod sampler;

pub(super) use environment::Environment;
pub(crate) use rgb565::Rgb565Level;
pub(crate) use sampler::Sampler;

/// Texture coordinates have this many fraction bits, whether they count images or texels.
pub(super) const UV_BITS: u32 = 20;

//! The ways to draw a pack, and the memory that they take.

mod effects;
mod memory;
mod passes;
mod renderer;
mod sampled;
mod stage;
mod worker;

pub(crate) use effects::takes_passes;
pub use memory::{MemoryError, MemoryPlan};
pub(crate) use passes::{Easel, sort_room};
pub use renderer::{Bands, Renderer};
pub use stage::{Frame, Stage};
pub use worker::Worker;

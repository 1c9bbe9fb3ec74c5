//! The ways to draw a pack, and the memory that they take.

mod memory;
mod renderer;
mod stage;

pub use memory::{MemoryError, MemoryPlan, STACK_BYTES};
pub use renderer::{Bands, Renderer};
pub use stage::{Frame, Stage};

//! Text over the picture: what a `text` block means, and the fonts that it is set in.

mod font;
mod template;

pub use font::{FONTS, Font};
pub use template::{Segment, segments};

use crate::signal::{Signal, Triple};
use rastrum_core::format::{Align, NumberStyle};

/// A `text` block.
#[derive(Clone, Debug, PartialEq)]
pub struct Overlay {
    pub lines: Vec<Vec<Piece>>,
    /// An index into [`FONTS`].
    pub font: usize,
    pub scale: u8,
    pub align: Align,
    /// How many rows of dots of the first line lie above `position`.
    pub rise: u8,
    pub position: [Signal; 2],
    pub color: Triple,
    pub background: Option<Triple>,
    pub visible: Signal,
}

/// Letters, and the number that follows them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Piece {
    pub letters: String,
    pub number: Option<(Signal, NumberStyle)>,
}

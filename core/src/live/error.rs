//! Why a mesh cannot be made.

use super::surface::MAX_SIDE;
use crate::PackError;
use core::fmt;
use embedded_graphics::pixelcolor::Rgb888;

/// Why a [`LiveScene`](super::LiveScene) cannot make a pack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LiveError {
    /// The storage is too small.
    Storage {
        /// The least that would do.
        needed_words: usize,
        /// What there was.
        given_words: usize,
    },
    /// A corner of a triangle lies beyond the last position.
    Index {
        /// The first such triangle, counted from 0.
        triangle: usize,
        /// The corner's index.
        index: u16,
    },
    /// There are colours, but not one for each vertex.
    ColorCount {
        /// How many colours there are.
        colors: usize,
        /// How many positions or heights there are.
        vertices: usize,
    },
    /// The heights are not whole rows, or a side has fewer than 2 or more than 32,768 of them.
    SurfaceSize {
        /// How many heights there are.
        heights: usize,
        /// How many of them a row should have.
        columns: usize,
    },
    /// The spacing of a surface is zero.
    ZeroSpacing,
    /// The display's size is out of range, or this build lacks a feature.
    Pack(PackError),
}

impl LiveError {
    pub(super) fn check_colors(colors: &[Rgb888], vertices: usize) -> Result<(), Self> {
        match colors.len() {
            colors if colors == 0 || colors == vertices => Ok(()),
            colors => Err(Self::ColorCount { colors, vertices }),
        }
    }
}

impl fmt::Display for LiveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Storage {
                needed_words,
                given_words,
            } => write!(
                f,
                "the mesh needs {needed_words} words of storage, but has {given_words}"
            ),
            Self::Index { triangle, index } => write!(
                f,
                "triangle {triangle} has the index {index}, but there is no such position"
            ),
            Self::ColorCount { colors, vertices } => write!(
                f,
                "{vertices} vertices need a colour each or none at all, but have {colors}"
            ),
            Self::SurfaceSize { heights, columns } => write!(
                f,
                "{heights} heights in rows of {columns} make no surface: \
                 it needs whole rows, and 2 to {MAX_SIDE} heights on a side"
            ),
            Self::ZeroSpacing => f.write_str("the spacing of a surface must not be zero"),
            Self::Pack(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for LiveError {}

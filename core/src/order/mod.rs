//! Drawing from back to front, in the same order however little memory there is.

mod sorter;

pub(crate) use sorter::{Key, Sorter};

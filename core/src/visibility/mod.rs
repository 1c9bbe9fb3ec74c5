//! What is drawn in a band, and in which order. Neither depends on how much memory there is.

mod cache;
mod sorter;
mod walk;

pub(crate) use cache::{CachedDraw, ClusterVisit, Clusters, DrawCache};
pub(crate) use sorter::{Key, Sorter};
pub(crate) use walk::{Level, Walk, Wanted};

//! What is drawn in a band, and in which order. Neither depends on how much memory there is.

mod bsp;
mod cache;
mod newell;
mod pieces;
mod portals;
mod pyramid;
mod sorter;
mod walk;
mod warnock;

pub(crate) use cache::{CachedDraw, ClusterVisit, Clusters, DrawCache};
pub(crate) use pieces::{Source, piece_room};
pub(crate) use portals::{CellView, look_through_portals};
pub(crate) use pyramid::Pyramid;
pub(crate) use sorter::{Key, Sorter};
pub(crate) use walk::{Found, Level, Walker, Wanted};

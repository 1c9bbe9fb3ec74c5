//! Rooms, and the openings between them. Both are on the grid of the scene's `world` bounds.

use super::{GridBox, Value, record};

record! {
    /// A room. Its nodes are drawn only where the eye can look into it through portals.
    ///
    /// When the eye is in no cell, or the view is parallel, all cells are seen.
    pub struct Cell {
        /// The eye is in the cell while it is in this box. Cells may overlap.
        pub extent: GridBox,
        /// The index of the first portal that leads out of it.
        pub first_portal: u32,
        /// How many do.
        pub portal_count: u32,
    }
}

record! {
    /// An opening, seen from one of the two cells that it joins.
    pub struct Portal {
        /// The cell that it leads to.
        pub to: u32,
        /// The index in `positions` of its first corner.
        pub first_corner: u32,
        /// How many corners it has, in order around a convex polygon: at least three.
        pub corner_count: u32,
        /// It can be seen through while this is above zero.
        pub open: Value,
    }
}

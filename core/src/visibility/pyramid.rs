//! The z-pyramid: tells when all of a region is nearer than some depth.
//!
//! Above the pixels are tiles of 8 × 8, and above those blocks of 4 × 4 tiles. Each holds a depth
//! that none of its pixels is behind. Pixels only ever come nearer, so an old value stays true,
//! and drawing need not keep the pyramid up: a query renews the values that it finds too weak.

use crate::Feature;
use crate::geometry::{Depth, Region};
use crate::math::keep_rolled;
use crate::raster::stored_depth;
use crate::target::Canvas;

/// The side of a tile and of a block is two to these powers.
const SIDES_LOG2: [u32; 2] = [3, 5];

/// One worker's pyramid for the band at hand. It is empty, and hides nothing, unless the scene's
/// visibility is hierarchical.
pub(crate) struct Pyramid<'a> {
    /// The tiles and the blocks, row by row.
    levels: [&'a mut [u16]; 2],
    /// How much nearer than its vertices a pixel can be drawn, in steps of the depth buffer.
    lead: u32,
    /// The rows of the band.
    top: i16,
    bottom: i16,
}

fn cells(width: usize, rows: usize, level: usize) -> usize {
    let side = 1 << SIDES_LOG2[level];
    width.div_ceil(side) * rows.div_ceil(side)
}

impl<'a> Pyramid<'a> {
    /// The room for a band of this size.
    pub fn words(width: u16, rows: u16) -> usize {
        let count = |level| cells(width.into(), rows.into(), level);
        (count(0) + count(1)).div_ceil(2)
    }

    /// For a canvas that was just cleared.
    pub fn new(room: &'a mut [u32], canvas: &Canvas<'_>, lead: u32) -> Self {
        let room = if Feature::Hierarchical.is_built() {
            room
        } else {
            &mut []
        };
        room.fill(0);
        let rows = (canvas.region.bottom - canvas.region.top) as usize;
        let room: &mut [u16] = bytemuck::cast_slice_mut(room);
        let levels = room.split_at_mut(cells(canvas.width(), rows, 0).min(room.len()));
        Self {
            levels: levels.into(),
            lead,
            top: canvas.region.top,
            bottom: canvas.region.bottom,
        }
    }

    #[inline(always)]
    pub fn is_on(&self) -> bool {
        Feature::Hierarchical.is_built() && !self.levels[0].is_empty()
    }

    /// Whether nothing at `nearest` or behind it can pass the depth test in `region`. That is
    /// not empty, and lies within `canvas`, which has some or all rows of the band.
    #[inline(never)]
    pub fn hides(&mut self, canvas: &Canvas<'_>, region: &Region, nearest: Depth) -> bool {
        let depth = stored_depth(nearest);
        // Interpolation errs by up to a 2,000th.
        let depth = depth + (depth >> 11) + self.lead;
        self.least_in::<1>(canvas, region, depth).is_some()
    }

    /// A depth that no pixel of `region` is behind, if there is one that is at least `depth`.
    fn least_in<const LEVEL: usize>(
        &mut self,
        canvas: &Canvas<'_>,
        region: &Region,
        depth: u32,
    ) -> Option<u16> {
        let side = SIDES_LOG2[LEVEL];
        let stride = canvas.width().div_ceil(1 << side);
        let mut least = u16::MAX;
        for y in (region.top - self.top) >> side..=(region.bottom - 1 - self.top) >> side {
            for x in region.left >> side..=(region.right - 1) >> side {
                let index = y as usize * stride + x as usize;
                let mut known = self.levels[LEVEL][index];
                if u32::from(known) < depth {
                    let cell = Region {
                        left: x << side,
                        top: self.top + (y << side),
                        right: ((x + 1) << side).min(canvas.region.right),
                        bottom: (self.top + ((y + 1) << side)).min(self.bottom),
                    };
                    let part = cell.within(region);
                    // A tile is small enough to try whole, which later queries gain from.
                    let whole = match LEVEL {
                        0 if cell.within(&canvas.region) == cell => {
                            least_pixel(canvas, &cell, depth)
                        }
                        _ => None,
                    };
                    known = match (whole, LEVEL) {
                        (Some(whole), _) => whole,
                        (None, 0) => least_pixel(canvas, &part, depth)?,
                        (None, _) => self.least_in::<0>(canvas, &part, depth)?,
                    };
                    if whole.is_some() || part == cell {
                        self.levels[LEVEL][index] = known;
                    }
                }
                least = least.min(known);
            }
        }
        Some(least)
    }
}

/// The farthest depth in `region`, unless it is behind `depth`.
#[inline(never)]
fn least_pixel(canvas: &Canvas<'_>, region: &Region, depth: u32) -> Option<u16> {
    let mut least = u16::MAX;
    let [left, right, width] =
        [region.left, region.right, canvas.region.right].map(|x| x as usize * canvas.samples());
    for row in region.top..region.bottom {
        let first = (row - canvas.region.top) as usize * width;
        for &stored in &canvas.depths[first + left..first + right] {
            least = least.min(stored);
            keep_rolled();
        }
        if u32::from(least) < depth {
            return None;
        }
    }
    Some(least)
}

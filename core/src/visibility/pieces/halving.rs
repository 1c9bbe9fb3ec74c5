//! Halves regions without recursion.

use crate::format::MAX_DISPLAY_SIDE;
use crate::geometry::Region;
use bytemuck::{Pod, Zeroable};

/// How often a region can be halved before it is one pixel.
const MAX_HALVINGS: usize = 2 * MAX_DISPLAY_SIDE.ilog2() as usize;

/// A region's width and height.
pub(crate) fn size(region: &Region) -> [i32; 2] {
    [region.right - region.left, region.bottom - region.top].map(i32::from)
}

/// The halves that are put off. Each is from a later halving than the one before it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Pending {
    halves: [Region; MAX_HALVINGS],
    /// How many pieces each may have.
    piece_counts: [u16; MAX_HALVINGS],
    count: u32,
}

impl Pending {
    pub fn clear(&mut self) {
        self.count = 0;
    }

    /// Cuts `region` across its longer side and puts one half off, unless it is one pixel.
    #[inline(never)]
    pub fn halve(&mut self, region: &mut Region, piece_count: usize) -> bool {
        let (mut other, place) = (*region, self.count as usize);
        match size(region) {
            [..=1, ..=1] => return false,
            [width, height] if width >= height => {
                region.right -= (width / 2) as i16;
                other.left = region.right;
            }
            [_, height] => {
                region.bottom -= (height / 2) as i16;
                other.top = region.bottom;
            }
        }
        (self.halves[place], self.piece_counts[place]) = (other, piece_count as u16);
        self.count += 1;
        true
    }

    /// The last half that was put off, and its count of pieces.
    pub fn pop(&mut self) -> Option<(Region, usize)> {
        self.count = self.count.checked_sub(1)?;
        let place = self.count as usize;
        Some((self.halves[place], self.piece_counts[place].into()))
    }
}

//! Frustum culling: which pixels a box may touch.

use super::projector::Row;
use super::{PIXELS_PER_UNIT_LOG2, Projector, Region, SUBPIXELS, ScreenPoint, first_pixel};
use crate::Feature;
use crate::format::GridBox;
use crate::inspect::Culled;
use crate::math::{Reciprocal, mul_q16, product};

/// What rounding may add to a box on the screen, in subpixels.
const MARGIN: i32 = 4;

/// What a box may touch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reach {
    /// Not empty.
    pub region: Region,
    /// The least `distance` in it.
    pub nearest: i32,
}

/// A ray's slope `x / w` has this many fraction bits when it is given in subpixels.
const SLOPE_BITS: i32 = PIXELS_PER_UNIT_LOG2 + 4;

/// How far `coefficients` can move a point within `half_size`, if each may be off by its `slack`.
/// `u32::MAX` means too far to tell.
fn spread(coefficients: [i32; 3], slack: [u32; 3], half_size: [u16; 3]) -> u32 {
    // In units of 128, so that the sum fits whatever the box.
    let term = |i: usize| {
        (((coefficients[i].unsigned_abs() + slack[i]) >> 2) + 1)
            * ((u32::from(half_size[i]) >> 5) + 1)
    };
    let sum = term(0) + term(1) + term(2);
    if sum >> 25 == 0 { sum << 7 } else { u32::MAX }
}

impl Row {
    pub(super) fn spread(&self, half_size: [u16; 3]) -> u32 {
        spread(self.coarse, [1; 3], half_size)
    }
}

impl Projector {
    /// What something inside a box of the grid may touch. If it `has_strokes`, it may draw a pixel
    /// that is up to a pixel from itself.
    #[inline(never)]
    pub fn reach(&self, extent: &GridBox, has_strokes: bool) -> Result<Reach, Culled> {
        let (middle, half_size) = (self.transform(&extent.center), extent.half_size);
        let margin = MARGIN + self.fringe() + SUBPIXELS * i32::from(has_strokes);
        let depth = self.rows[2].spread(half_size);
        let nearest = middle.distance.saturating_sub_unsigned(depth);
        let farthest = middle.distance.saturating_add_unsigned(depth);
        if farthest.min(self.far) < nearest.max(self.near) {
            return Err(Culled::Frustum);
        }
        let least_w = self.w(nearest);
        let mut reach = Region::of_size(self.size);
        match self.project(middle) {
            Ok(point) if least_w > 0 => {
                let inverse = Reciprocal::of(least_w as u32);
                (reach.left, reach.right) = self.range(0, &point, half_size, (inverse, margin))?;
                (reach.top, reach.bottom) = self.range(1, &point, half_size, (inverse, margin))?;
            }
            // Only a scene that is clipped has anything so far aside.
            _ if !Feature::Clipping.is_built() => {}
            _ => {
                let w = self.w(middle.distance);
                if self.is_beside(0, [middle.x, w], half_size)
                    || self.is_beside(1, [middle.y, w], half_size)
                {
                    return Err(Culled::Frustum);
                }
            }
        }
        Ok(Reach {
            region: reach,
            nearest,
        })
    }

    /// How far the box spreads to the side of the ray with this slope, along one screen axis.
    fn spread_from_ray(&self, axis: usize, slope: i32, half_size: [u16; 3]) -> u32 {
        let (mut across, mut slack) = (self.rows[axis].coarse, [1; 3]);
        if !self.is_parallel() {
            for (i, along) in self.rows[2].coarse.into_iter().enumerate() {
                across[i] -= ((along >> 1) * slope) >> (SLOPE_BITS - 1);
                // The slope is rounded to a subpixel, and `along` to two.
                slack[i] = 2 + ((along.unsigned_abs() + 2 * slope.unsigned_abs()) >> SLOPE_BITS);
            }
        }
        spread(across, slack, half_size)
    }

    /// The pixels along one axis around the box's `middle`, for a box wholly ahead of the eye.
    fn range(
        &self,
        axis: usize,
        middle: &ScreenPoint,
        half_size: [u16; 3],
        (inverse_w, margin): (Reciprocal, i32),
    ) -> Result<(i16, i16), Culled> {
        let (middle, side) = (middle.xy()[axis], i32::from(self.size[axis]));
        let slope = middle - self.middle[axis];
        let spread = self.spread_from_ray(axis, slope, half_size);
        let scaled = mul_q16((spread >> 1) as i32, inverse_w.factor());
        let right = 30 - SLOPE_BITS - inverse_w.zeros as i32;
        if right < 0 || spread == u32::MAX {
            return Ok((0, side as i16));
        }
        let radius = (scaled >> right).min(1 << 16) + margin;
        let (first, end) = (first_pixel(middle - radius), first_pixel(middle + radius));
        match (first.max(0), end.min(side)) {
            (first, end) if first < end => Ok((first as i16, end as i16)),
            _ if first == end => Err(Culled::Small),
            _ => Err(Culled::Frustum),
        }
    }

    /// Whether the box lies wholly beyond one of the two screen edges along an axis.
    fn is_beside(&self, axis: usize, [across, w]: [i32; 2], half_size: [u16; 3]) -> bool {
        let edge =
            i32::from(self.size[axis]) * (SUBPIXELS / 2) + SUBPIXELS + MARGIN + self.fringe();
        [-1, 1].into_iter().any(|side: i32| {
            let beyond = i64::from(across) * i64::from(side) - (product(w, edge) >> SLOPE_BITS);
            let spread = self.spread_from_ray(axis, edge * side, half_size);
            spread < u32::MAX && beyond > i64::from(spread)
        })
    }
}

//! Frustum culling: which pixels a box may touch.

use super::projector::Row;
use super::{PIXELS_PER_UNIT_LOG2, Projector, Region, SUBPIXELS, ScreenPoint, first_pixel};
use crate::math::{Reciprocal, mul_q16, product};

/// In subpixels. A line may draw a pixel that far from itself, and the rest is for rounding.
const MARGIN: i32 = SUBPIXELS + 3;

/// A ray's slope `x / w` has this many fraction bits when it is given in subpixels.
const SLOPE_BITS: i32 = PIXELS_PER_UNIT_LOG2 + 4;

/// How far `coefficients` can move a point within `half_size`, their own rounding included.
/// `u32::MAX` means too far to tell.
fn spread(coefficients: [i32; 3], half_size: [u16; 3]) -> u32 {
    // In units of 256, so that the sum fits whatever the box.
    let mut sum = 0;
    for (coefficient, half) in coefficients.into_iter().zip(half_size) {
        sum += ((coefficient.unsigned_abs() >> 4) + 2) * ((u32::from(half) >> 4) + 1);
    }
    if sum >> 24 == 0 { sum << 8 } else { u32::MAX }
}

impl Row {
    pub(super) fn spread(&self, half_size: [u16; 3]) -> u32 {
        spread(self.coarse, half_size)
    }
}

impl Projector {
    /// The part of the screen that something inside a box of the grid may touch.
    #[inline(never)]
    pub fn reach(&self, center: [i16; 3], half_size: [u16; 3]) -> Option<Region> {
        let middle = self.transform(&center);
        let depth = self.rows[2].spread(half_size);
        let nearest = middle.distance.saturating_sub_unsigned(depth);
        let farthest = middle.distance.saturating_add_unsigned(depth);
        if farthest.min(self.far) < nearest.max(self.near) {
            return None;
        }
        let least_w = self.w(nearest);
        let mut reach = Region::of_size(self.size);
        match self.project(middle) {
            Ok(point) if least_w > 0 => {
                let inverse = Reciprocal::of(least_w as u32);
                (reach.left, reach.right) = self.range(0, &point, half_size, inverse)?;
                (reach.top, reach.bottom) = self.range(1, &point, half_size, inverse)?;
            }
            _ => {
                let w = self.w(middle.distance);
                if self.is_beside(0, [middle.x, w], half_size)
                    || self.is_beside(1, [middle.y, w], half_size)
                {
                    return None;
                }
            }
        }
        Some(reach)
    }

    /// How far the box spreads to the side of the ray with this slope, along one screen axis.
    fn spread_from_ray(&self, axis: usize, slope: i32, half_size: [u16; 3]) -> u32 {
        let mut across = self.rows[axis].coarse;
        if !self.is_parallel() {
            for (across, along) in across.iter_mut().zip(self.rows[2].coarse) {
                *across -= ((along >> 1) * slope) >> (SLOPE_BITS - 1);
            }
        }
        spread(across, half_size)
    }

    /// The pixels along one axis around the box's `middle`, for a box wholly ahead of the eye.
    fn range(
        &self,
        axis: usize,
        middle: &ScreenPoint,
        half_size: [u16; 3],
        inverse_w: Reciprocal,
    ) -> Option<(i16, i16)> {
        let (middle, side) = (middle.xy()[axis], i32::from(self.size[axis]));
        let slope = middle - (side - 1) * (SUBPIXELS / 2);
        let spread = self.spread_from_ray(axis, slope, half_size);
        let scaled = mul_q16((spread >> 1) as i32, inverse_w.factor());
        let right = 30 - SLOPE_BITS - inverse_w.zeros as i32;
        if right < 0 || spread == u32::MAX {
            return Some((0, side as i16));
        }
        let radius = (scaled >> right).min(1 << 16) + MARGIN;
        let first = first_pixel(middle - radius).max(0);
        let end = first_pixel(middle + radius).min(side);
        (first < end).then_some((first as i16, end as i16))
    }

    /// Whether the box lies wholly beyond one of the two screen edges along an axis.
    fn is_beside(&self, axis: usize, [across, w]: [i32; 2], half_size: [u16; 3]) -> bool {
        let edge = i32::from(self.size[axis]) * (SUBPIXELS / 2) + MARGIN;
        [-1, 1].into_iter().any(|side: i32| {
            let beyond = i64::from(across) * i64::from(side) - (product(w, edge) >> SLOPE_BITS);
            let spread = self.spread_from_ray(axis, edge * side, half_size);
            spread < u32::MAX && beyond > i64::from(spread)
        })
    }
}

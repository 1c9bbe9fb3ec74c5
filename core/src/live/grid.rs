//! The 16-bit grid that a mesh is stretched over, so that a small one is drawn as exactly as any.

use crate::Number;
use crate::format::{Bounds, StoredNumber};
use crate::math::{magnitude_bits, shift};

/// A point in halves of the caller's unit, in which the middle of any mesh is whole.
pub(super) type Halves = [i32; 3];

#[derive(Clone, Copy)]
pub(super) struct Grid {
    center: Halves,
    reach: Halves,
    /// From halves to steps.
    left: i32,
}

impl Grid {
    /// The finest grid that reaches `reach` from `center` along each axis.
    pub fn new(center: Halves, reach: Halves) -> Self {
        let left = 15 - magnitude_bits(&reach);
        Self {
            center,
            reach,
            left,
        }
    }

    /// The middle of `values` and their reach from it, in halves.
    pub fn span(values: impl Iterator<Item = i16>) -> (i32, i32) {
        let widen =
            |(low, high): (i32, i32), value: i16| (low.min(value.into()), high.max(value.into()));
        let (low, high) = values.fold((i16::MAX.into(), i16::MIN.into()), widen);
        (high + low, (high - low).max(0))
    }

    #[inline(always)]
    pub fn snap(&self, point: Halves) -> [i16; 3] {
        let along = |axis: usize| self.steps(point[axis] - self.center[axis]);
        [along(0), along(1), along(2)]
    }

    /// Rounds toward zero, so that both ends stay within the bounds.
    #[inline(always)]
    fn steps(&self, halves: i32) -> i16 {
        let size = shift(halves.abs(), self.left) as i16;
        if halves < 0 { -size } else { size }
    }

    /// About the logarithm of the mesh's size.
    pub fn size_log2(&self) -> i32 {
        15 - self.left
    }

    /// Its record in a pack whose lengths are the caller's times `2^unit_exponent`.
    pub fn bounds(&self, unit_exponent: i32) -> Bounds {
        let stored = |halves| StoredNumber::new(length(halves, unit_exponent - 1));
        Bounds {
            center: self.center.map(stored),
            half_size: self.reach.map(|reach| self.steps(reach) as u16),
            step_exponent: (unit_exponent - 1 - self.left) as i16,
        }
    }
}

/// `whole × 2^exponent`, for an exponent from -32 to 0.
pub(super) fn length(whole: i32, exponent: i32) -> Number {
    Number::from_bits(i64::from(whole) << (32 + exponent))
}

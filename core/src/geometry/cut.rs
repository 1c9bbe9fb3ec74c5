//! The user's clip planes, in clip space.

use super::{ClipPoint, Lens, Projector};
use crate::math::{Affine, Scalar, Vector, dot_wide, product, shift};
use crate::{Feature, Number};
use bytemuck::{Pod, Zeroable};

/// Keeps the points with `normal · point + offset ≥ 0`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Cut {
    /// Its parts have 28 bits.
    normal: [i32; 3],
    offset: Scalar,
}

impl Cut {
    /// Keeps everything.
    pub const NONE: Self = Self {
        normal: [0; 3],
        offset: Scalar::ONE,
    };

    /// The plane through `point` that keeps the side of `normal`, both in view space.
    #[inline(never)]
    pub fn new(lens: &Lens, point: [Number; 3], normal: [i32; 3]) -> Self {
        let normal = lens.straightened_normal(normal).parts;
        let point = lens.straightened(&Affine::new(Affine::IDENTITY.linear, point));
        let point = Vector::from_numbers(point.translation());
        let scaled = [0, 1, 2].map(|axis| {
            let inverse = lens.scales[axis].inverse();
            Scalar::new(product(normal[axis], inverse.mantissa), inverse.exponent)
        });
        let unit = scaled.iter().map(|part| part.exponent).max().unwrap_or(0) + 2;
        Self {
            normal: scaled.map(|part| shift(part.mantissa, part.exponent - unit)),
            offset: Scalar::new(-dot_wide(&normal, &point.parts), point.exponent - unit),
        }
    }

    /// What a step in clip space adds to a point's clearance.
    pub(super) fn rise_along(&self, step: &[i32; 3]) -> i64 {
        dot_wide(&self.normal, step)
    }
}

/// Some of a frame's cuts, for one object.
#[derive(Clone, Copy)]
pub(crate) struct Cuts<'a> {
    pub all: &'a [Cut],
    /// One bit for each that applies.
    pub chosen: u8,
}

impl Cuts<'_> {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        !Feature::ClipPlanes.is_built() || self.chosen == 0
    }

    pub fn iter(&self) -> impl Iterator<Item = &Cut> {
        let numbered = if self.is_empty() { &[] } else { self.all }
            .iter()
            .enumerate();
        numbered.filter_map(|(index, cut)| (self.chosen >> index & 1 != 0).then_some(cut))
    }
}

impl Projector {
    /// How far on the side that `cut` keeps a point is.
    #[inline(never)]
    pub fn clearance_of(&self, cut: &Cut, point: &ClipPoint) -> i64 {
        let offset = cut.offset.in_wide_units(self.unit).clamp(-1 << 61, 1 << 61);
        dot_wide(&cut.normal, &[point.x, point.y, point.distance]) + offset
    }
}

//! Planes across a triangle of any size, from 64-bit products.

use super::samples::steps_to_samples;
use super::{Outline, Plane};
use crate::geometry::SUBPIXELS;
use crate::math::{Scalar, magnitude_bits, mul_q30, product};

/// The shares of a triangle's second and third corner at each pixel, to 28 bits.
pub(super) struct Shares {
    /// Their origin is `anchor`, and they have `fraction_bits`.
    planes: [Plane; 2],
    anchor: [i32; 2],
    fraction_bits: u32,
}

impl Shares {
    pub fn new(outline: &Outline) -> Self {
        let [[bx, by], [cx, cy]] = outline.sides;
        let inverse = Scalar::new(outline.area.into(), 0).inverse();
        let left = 29 - magnitude_bits(&[bx, by, cx, cy]);
        let anchor = outline.top.map(|part| (part + SUBPIXELS / 2) >> 4);
        let [x, y] = [0, 1].map(|axis| anchor[axis] * SUBPIXELS - outline.top[axis]);
        let share = |across: i32, down: i32| {
            let [dx, dy] = [across, down].map(|length| mul_q30(length << left, inverse.mantissa));
            let at = (dx >> 4) * x + (dy >> 4) * y;
            Plane { at, dx, dy }
        };
        Self {
            planes: [share(cy, -cx), share(-by, bx)],
            anchor,
            fraction_bits: (left - 34 - inverse.exponent) as u32,
        }
    }

    /// As [`SmallTriangle::toward_samples`](super::SmallTriangle::toward_samples).
    pub fn toward_samples(mut self) -> Self {
        for share in &mut self.planes {
            let steps = steps_to_samples(share.dx >> 2, share.dy >> 2);
            [share.dx, share.dy] = steps.map(|step| step << 2);
        }
        self
    }

    /// The plane through three values that differ by less than `2^31`.
    #[inline(never)]
    pub fn plane(&self, [first, second, third]: [i32; 3]) -> Plane {
        let mix = |b: i32, c: i32| {
            let sum = product(second - first, b) + product(third - first, c);
            (((sum >> (self.fraction_bits - 1)) + 1) >> 1) as i32
        };
        let [b, c] = &self.planes;
        let plane = Plane {
            at: mix(b.at, c.at),
            dx: mix(b.dx, c.dx),
            dy: mix(b.dy, c.dy),
        };
        plane.plus(first).moved_to(self.anchor.map(|part| -part))
    }
}

//! The values at one point of a triangle, straight from those of its corners.
//!
//! Unlike a plane's, they stay between the corners' values on the thinnest triangle.

use super::{Corner, weights_of};
use crate::math::{Reciprocal, magnitude_bits, mul_q16, mul_q30, product, shift};
use crate::raster::{Active, Outline, Varyings};

/// Mixes the values of a triangle's corners.
pub(crate) struct Blender<'a> {
    outline: &'a Outline,
    corners: [&'a Corner; 3],
    weights: [i32; 3],
    /// What gives its area 29 bits.
    left: i32,
}

impl<'a> Blender<'a> {
    /// The `corners` are in the order of the `outline`.
    pub fn new(outline: &'a Outline, corners: [&'a Corner; 3], parallel: bool) -> Self {
        Self {
            outline,
            corners,
            weights: weights_of(corners.map(|corner| corner.point.depth.0), parallel),
            left: 29 - magnitude_bits(&[outline.area]),
        }
    }

    /// Sets the `active` values at a `point` on the triangle, which is in subpixels.
    #[inline(never)]
    pub fn values_at(&self, point: [i32; 2], active: &Active, values: &mut Varyings) {
        let Outline { top, sides, area } = *self.outline;
        let ([x, y], [[bx, by], [cx, cy]]) = ([point[0] - top[0], point[1] - top[1]], sides);
        let [second, third] = [x * cy - cx * y, bx * y - x * by].map(i32::abs);
        let areas = [area.abs() - second - third, second, third];
        let parts = [0, 1, 2].map(|i| mul_q30(shift(areas[i], self.left), self.weights[i]));
        let inverse = Reciprocal::of((parts[0] + parts[1] + parts[2]).max(1) as u32);
        // Measured from the corner that counts most, rounding counts least.
        let [base, one, other] = match parts {
            [a, b, c] if a >= b.max(c) => [0, 1, 2],
            [_, b, c] if b >= c => [1, 0, 2],
            _ => [2, 0, 1],
        };
        let share = |i: usize| {
            let share = product(parts[i], inverse.mantissa() as i32) >> (39 - inverse.zeros);
            (share as u32, &self.corners[i].varyings)
        };
        let (base, others) = (&self.corners[base].varyings, [share(one), share(other)]);
        active.each(|i| {
            let [one, other] =
                others.map(|(share, at)| mul_q16(at[i].wrapping_sub(base[i]), share));
            values[i] = base[i].wrapping_add(one).wrapping_add(other);
        });
    }
}

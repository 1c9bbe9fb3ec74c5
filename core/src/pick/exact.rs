//! Arithmetic in 128 bits. It is slow, but a pick needs little of it.

use crate::Number;
use crate::math::{Affine, Vector};

/// `numerator / denominator × 2^exponent`, to the nearest and saturating. Zero if either is.
#[inline(never)]
pub(super) fn ratio(numerator: i128, denominator: i128, exponent: i32) -> Number {
    let (top, bottom) = (numerator.unsigned_abs(), denominator.unsigned_abs());
    if top == 0 || bottom == 0 {
        return Number::ZERO;
    }
    // The quotient of 128 bits and 64 has 64 or 65.
    let (top_zeros, bottom_zeros) = (top.leading_zeros(), bottom.leading_zeros());
    let quotient = (top << top_zeros) / (bottom << bottom_zeros >> 64);
    let right = 64 + top_zeros as i32 - bottom_zeros as i32 - exponent - Number::FRAC_NBITS as i32;
    let size = match right {
        ..=0 => u128::MAX,
        _ => ((quotient >> (right - 1).min(127)) + 1) >> 1,
    };
    let size = i64::try_from(size).unwrap_or(i64::MAX);
    Number::from_bits(size * (numerator.signum() * denominator.signum()) as i64)
}

/// `number × 2^exponent`, to the nearest and saturating.
pub(super) fn times_power_of_two(number: Number, exponent: i32) -> Number {
    ratio(
        number.to_bits().into(),
        Number::ONE.to_bits().into(),
        exponent,
    )
}

/// Twice the signed area between the origin and two points, from their first two coordinates.
#[inline(never)]
pub(super) fn cross(a: &[i64; 3], b: &[i64; 3]) -> i128 {
    i128::from(a[0]) * i128::from(b[1]) - i128::from(a[1]) * i128::from(b[0])
}

fn determinant([a, b, c]: &[[i64; 3]; 3]) -> i128 {
    let terms = [(a, b, c), (b, c, a), (c, a, b)];
    (terms.iter().map(|(a, b, c)| i128::from(a[2]) * cross(b, c))).sum()
}

/// The point that `transform` takes to `point`, by Cramer's rule. An inverse in 30 bits would
/// lose most of them to a scale that differs from axis to axis.
pub(super) fn point_before(transform: &Affine, point: [Number; 3]) -> [Number; 3] {
    let origin = transform.translation();
    let offset = Vector::from_numbers([0, 1, 2].map(|i| point[i].saturating_sub(origin[i])));
    let columns = (transform.linear.transposed().rows).map(|column| column.map(i64::from));
    [0, 1, 2].map(|axis| {
        let mut replaced = columns;
        replaced[axis] = offset.parts.map(i64::from);
        let exponent = offset.exponent - transform.linear.exponent;
        ratio(determinant(&replaced), determinant(&columns), exponent)
    })
}

/// Only a point far outside a triangle has a share this large.
const MAX_SHARE: i64 = 1 << 12;

/// The shares of a primitive's corners in a point. They add up to one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shares(pub [Number; 3]);

impl Shares {
    /// In proportion to `weights`. If they add up to zero, the first corner has all.
    pub fn of(weights: [i128; 3]) -> Self {
        let (total, limit) = (weights.iter().sum(), Number::ONE * MAX_SHARE);
        let share = |weight| ratio(weight, total, 0).clamp(-limit, limit);
        // From running sums, so that rounding leaves no share below zero.
        let (last_two, last) = (share(weights[1] + weights[2]), share(weights[2]));
        Self([Number::ONE - last_two, last_two - last, last])
    }

    /// The value at the point, times `2^exponent`, of something that has `values` at the corners.
    #[inline(never)]
    pub fn mix(&self, values: [i64; 3], exponent: i32) -> Number {
        let terms = self.0.iter().zip(values);
        let sum = terms.map(|(share, value)| i128::from(share.to_bits()) * i128::from(value));
        ratio(sum.sum(), Number::ONE.to_bits().into(), exponent)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn a_ratio_is_the_nearest_number(
            (top, top_cut) in (any::<i128>(), 0..128u32),
            (bottom, bottom_cut) in (any::<i128>(), 0..128u32),
            exponent in -200..200,
        ) {
            let (top, bottom) = (top >> top_cut, bottom >> bottom_cut | 1);
            let exact = top as f64 / bottom as f64 * 2f64.powi(exponent + 32);
            let exact = exact.clamp(i64::MIN as f64, i64::MAX as f64);
            let error = (ratio(top, bottom, exponent).to_bits() as f64 - exact).abs();
            prop_assert!(error <= 0.5 + exact.abs() * 1e-15);
        }
    }

    #[test]
    fn a_needle_of_a_scale_is_undone() {
        let numbers = |values: [f64; 3]| values.map(Number::from_num);
        let (scale, turn) = (numbers([1000.0, -1.0, 1.0]), numbers([10.0, 20.0, 30.0]));
        let transform = Affine::from_motion(scale, turn, numbers([5.0, 6.0, 7.0]));
        let point = numbers([0.5, 0.25, -2.0]);
        let back = point_before(&transform, transform.apply(point));
        assert!((0..3).all(|i| back[i].dist(point[i]) < 1e-5), "{back:?}");
    }
}

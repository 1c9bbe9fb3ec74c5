//! The operations beyond arithmetic: conditions, roots, angles and noise.

use super::{between, divide, multiply, size};
use crate::Number;
use crate::format::{NOISE_PERIOD, Operation};
use crate::math::{SineCosine, Vector, product};

const DEGREES_PER_RADIAN: Number = Number::from_bits(246_083_499_208);

#[inline(never)]
pub(super) fn evaluate(operation: Operation, [a, b, c]: [Number; 3]) -> Number {
    let square = |number| u128::from(size(number)).pow(2);
    match operation {
        Operation::Less => Number::from(a < b),
        Operation::Equal => Number::from(a == b),
        Operation::Select if a.is_positive() => b,
        Operation::Select => c,
        Operation::Floor => a.floor(),
        Operation::SquareRoot if a.is_positive() => root(u128::from(size(a)) << 32),
        Operation::Length => root(square(a) + square(b) + square(c)),
        Operation::Arctangent => arctangent(a, b),
        Operation::Noise => noise([a, b, c]),
        _ => Number::ZERO,
    }
}

/// The number whose bits are the root of `square`, rounded down.
fn root(mut square: u128) -> Number {
    let (mut root, mut bit) = (0, 1 << ((square | 1).ilog2() & !1));
    while bit != 0 {
        let larger = root + bit;
        root >>= 1;
        if square >= larger {
            square -= larger;
            root += bit;
        }
        bit >>= 2;
    }
    Number::from_bits(root.try_into().unwrap_or(i64::MAX))
}

/// Starts within 27° of the answer. Each step adds the tangent of the error, which cubes it.
fn arctangent(y: Number, x: Number) -> Number {
    let is_below = y.is_negative();
    let [x, y, _] = Vector::from_numbers([x, y.saturating_abs(), Number::ZERO]).parts;
    let mut degrees = Number::from_num(match x {
        _ if x >= y.saturating_mul(2) => 0,
        _ if -x >= y.saturating_mul(2) => 180,
        _ if x.abs() <= y / 2 => 90,
        0.. => 45,
        _ => 135,
    });
    // A diagonal is right already, and steps would only add the sine's rounding.
    for _ in 0..if x.abs() == y { 0 } else { 3 } {
        let SineCosine { sine, cosine } = SineCosine::of(degrees);
        let across = Number::from_bits(product(y, cosine) - product(x, sine));
        let along = Number::from_bits(product(x, cosine) + product(y, sine));
        degrees += multiply(divide(across, along), DEGREES_PER_RADIAN);
    }
    if is_below { -degrees } else { degrees }
}

/// Blends the chance values at the corners of a cell, first along x, then y, then z.
fn noise(point: [Number; 3]) -> Number {
    let mut corners: [Number; 8] = core::array::from_fn(|corner| {
        let mut hash = 0x9e37_79b9;
        for (axis, part) in point.iter().enumerate() {
            let cell = ((part.to_bits() >> 32) as u32).wrapping_add(corner as u32 >> axis & 1);
            hash = scramble(hash ^ (cell % NOISE_PERIOD));
        }
        Number::from_bits(i64::from(hash as i32) << 1)
    });
    for (part, pairs) in point.into_iter().zip([4, 2, 1]) {
        let share = part.frac();
        let eased = multiply(multiply(share, share), Number::from_num(3) - share * 2);
        for pair in 0..pairs {
            corners[pair] = between(corners[2 * pair], corners[2 * pair + 1], eased);
        }
    }
    corners[0]
}

/// The last step of MurmurHash3.
fn scramble(bits: u32) -> u32 {
    let bits = (bits ^ bits >> 16).wrapping_mul(0x85eb_ca6b);
    let bits = (bits ^ bits >> 13).wrapping_mul(0xc2b2_ae35);
    bits ^ bits >> 16
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn roots_are_exact(square in any::<u128>(), cut in 2..128u32) {
            prop_assert_eq!(root(square >> cut).to_bits() as u128, (square >> cut).isqrt());
        }

        #[test]
        fn angles_are_right_at_any_scale(bits in any::<[i64; 2]>(), cuts in [0..64u32, 0..64u32]) {
            let [y, x] = [0, 1].map(|i| Number::from_bits(bits[i] >> cuts[i]));
            let exact = y.to_num::<f64>().atan2(x.to_num()).to_degrees();
            prop_assert!((arctangent(y, x).to_num::<f64>() - exact).abs() < 1e-5);
        }

        #[test]
        fn noise_is_bounded_smooth_and_periodic(bits in any::<[i64; 3]>(), axis in 0..3usize) {
            let point = bits.map(|bits| Number::from_bits(bits >> 1));
            let moved = |by: f64| {
                let mut point = point;
                point[axis] += Number::from_num(by);
                noise(point)
            };
            prop_assert!(noise(point).abs() <= 1);
            // The easing's slope is at most 1.5, and corners differ by at most 2.
            prop_assert!((moved(0.01) - noise(point)).abs() <= 0.030_001);
            prop_assert_eq!(moved(NOISE_PERIOD.into()), noise(point));
        }
    }
}

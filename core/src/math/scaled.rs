//! Integers with a power of two beside them, so that set-up keeps 30 bits at any scale.

use super::{Q30_ONE, Reciprocal, dot_wide, leading_zeros, mul_q30, product};
use crate::{FAST_PATHS, Number};
use bytemuck::{Pod, Zeroable};

/// The exponent of zero: below that of any other value, and still safe to add up.
pub(super) const ZERO_EXPONENT: i32 = -(1 << 20);

/// The leading 30 bits of `values`, and the power of two that was taken out.
#[inline(never)]
fn leading_bits(values: [i64; 3]) -> ([i32; 3], i32) {
    if values[0] | values[1] | values[2] == 0 {
        return ([0; 3], ZERO_EXPONENT);
    }
    let merged = values.iter().fold(0, |all, &v| all | (v ^ (v >> 63)));
    let bits = match (merged >> 32) as u32 {
        0 => 32 - leading_zeros(merged as u32),
        high => 64 - leading_zeros(high),
    };
    let excess = bits as i32 - 30;
    let mut parts = [0; 3];
    for (part, &value) in parts.iter_mut().zip(&values) {
        *part = if excess > 0 {
            (value >> excess) as i32
        } else {
            (value as i32) << -excess
        };
    }
    (parts, excess)
}

/// `value × 2^left`, rounded down and saturating.
#[inline(never)]
fn widen(value: i32, left: i32) -> i64 {
    let value = i64::from(value);
    match left {
        ..=0 => value >> (-left).min(63),
        1..=32 => value << left,
        33..=62 if (value << left) >> left == value => value << left,
        _ => value.signum() * i64::MAX,
    }
}

/// The square root, rounded down. The library's is faster, but brings 64-bit division with it.
fn root_by_bits(square: u64) -> u32 {
    (0..32).rev().fold(0, |root, bit| {
        let larger: u32 = root | 1 << bit;
        if u64::from(larger).pow(2) <= square {
            larger
        } else {
            root
        }
    })
}

/// The number `mantissa × 2^exponent`. Unless it is zero, the mantissa's size is from `2^29` to
/// `2^30`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Scalar {
    pub mantissa: i32,
    pub exponent: i32,
}

impl Scalar {
    pub const ONE: Self = Self {
        mantissa: Q30_ONE,
        exponent: -30,
    };

    /// The number `value × 2^exponent`.
    pub fn new(value: i64, exponent: i32) -> Self {
        let Vector { parts, exponent } = Vector::new([value, 0, 0], exponent);
        let mantissa = parts[0];
        Self { mantissa, exponent }
    }

    pub fn from_number(number: Number) -> Self {
        Self::new(number.to_bits(), -32)
    }

    pub fn times(self, other: Self) -> Self {
        let mantissa = product(self.mantissa, other.mantissa);
        Self::new(mantissa, self.exponent + other.exponent)
    }

    #[inline(never)]
    pub fn plus(self, other: Self) -> Self {
        let unit = self.exponent.max(other.exponent) - 31;
        Self::new(self.in_wide_units(unit) + other.in_wide_units(unit), unit)
    }

    pub fn negated(self) -> Self {
        let mantissa = -self.mantissa;
        Self { mantissa, ..self }
    }

    /// One over this, right to 28 bits. Zero stays zero.
    #[inline(never)]
    pub fn inverse(self) -> Self {
        let size = self.mantissa.unsigned_abs();
        if size == 0 {
            return self;
        }
        let estimate = Reciprocal::of(size);
        let normalized = (size << estimate.zeros >> 1) as i32;
        let rough = (estimate.mantissa() << 6) as i32;
        let refined = rough + mul_q30(rough, Q30_ONE - mul_q30(normalized, rough));
        Self {
            mantissa: refined.min(Q30_ONE) * self.mantissa.signum(),
            exponent: estimate.zeros as i32 - 61 - self.exponent,
        }
    }

    /// How many steps of `2^unit` this is, rounded down and saturating.
    pub fn in_units(self, unit: i32) -> i32 {
        let steps = self.in_wide_units(unit);
        steps.clamp((-i32::MAX).into(), i32::MAX.into()) as i32
    }

    /// The same in 64 bits.
    pub fn in_wide_units(self, unit: i32) -> i64 {
        widen(self.mantissa, self.exponent - unit)
    }

    pub fn to_number(self) -> Number {
        Number::from_bits(self.in_wide_units(-32))
    }
}

/// The vector `parts × 2^exponent`. Unless it is zero, the size of its largest part is from
/// `2^29` to `2^30`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Vector {
    pub parts: [i32; 3],
    pub exponent: i32,
}

impl Vector {
    /// The vector `values × 2^exponent`.
    pub fn new(values: [i64; 3], exponent: i32) -> Self {
        let (parts, excess) = leading_bits(values);
        let exponent = (exponent + excess).max(ZERO_EXPONENT);
        Self { parts, exponent }
    }

    pub fn from_numbers(numbers: [Number; 3]) -> Self {
        Self::new(bytemuck::cast(numbers), -32)
    }

    pub fn to_numbers(self) -> [Number; 3] {
        let number = |part| Number::from_bits(widen(part, self.exponent + 32));
        self.parts.map(number)
    }

    /// The product of the matrix `rows × 2^exponent` and this vector.
    #[inline(never)]
    pub fn transformed(&self, rows: &[[i32; 3]; 3], exponent: i32) -> Self {
        let values = rows.each_ref().map(|row| dot_wide(row, &self.parts));
        Self::new(values, self.exponent + exponent)
    }

    #[inline(never)]
    pub fn length(&self) -> Scalar {
        let square = dot_wide(&self.parts, &self.parts) as u64;
        let root = if FAST_PATHS {
            square.isqrt()
        } else {
            root_by_bits(square).into()
        };
        Scalar::new(root as i64, self.exponent)
    }

    /// The unit vector with this direction, in Q30.
    #[inline(never)]
    pub fn unit(&self) -> Option<[i32; 3]> {
        let inverse = Self {
            exponent: 0,
            ..*self
        }
        .length()
        .inverse();
        let part = |part| (product(part, inverse.mantissa) >> (-30 - inverse.exponent)) as i32;
        (inverse.mantissa > 0).then(|| self.parts.map(part))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn real(scalar: Scalar) -> f64 {
        f64::from(scalar.mantissa) * 2f64.powi(scalar.exponent)
    }

    proptest! {
        #[test]
        fn roots_by_bits_are_the_librarys(value in any::<u64>(), cut in 0..64u32) {
            let root = (value >> cut).isqrt();
            for square in [value >> cut, root * root, (root * root).saturating_sub(1)] {
                prop_assert_eq!(u64::from(root_by_bits(square)), square.isqrt());
            }
        }

        #[test]
        fn inverses_are_right_to_27_bits(value in any::<i64>(), cut in 0..64u32) {
            let scalar = Scalar::new(value >> cut | 1, -20);
            prop_assert!((real(scalar) * real(scalar.inverse()) - 1.0).abs() < 2f64.powi(-27));
        }

        #[test]
        fn sums_are_right_to_28_bits(a in any::<i32>(), b in any::<i32>(), apart in -80..80) {
            let (a, b) = (Scalar::new(a.into(), 0), Scalar::new(b.into(), apart));
            let sum = real(a) + real(b);
            prop_assert!((real(a.plus(b)) - sum).abs() <= sum.abs() * 2f64.powi(-28));
        }

        #[test]
        fn unit_vectors_have_length_one(values in any::<[i64; 3]>(), cut in 0..60u32) {
            let unit = Vector::new(values.map(|v| v >> cut | 1), 0).unit().unwrap();
            let squared = dot_wide(&unit, &unit) as f64 * 2f64.powi(-60);
            prop_assert!((squared - 1.0).abs() < 2f64.powi(-25));
        }
    }

    #[test]
    fn conversions_saturate() {
        assert_eq!(Scalar::new(3, 40).to_number(), Number::MAX);
        assert_eq!(Scalar::new(-3, 40).in_units(0), -i32::MAX);
        assert_eq!(Scalar::new(3, -1).to_number(), Number::from_num(1.5));
        assert_eq!(Vector::new([0; 3], 5).unit(), None);
    }
}

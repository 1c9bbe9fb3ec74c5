//! The matrices of a quaternion and of a shear.

use super::{Affine, Matrix, Scalar, mul_q30};
use crate::Number;

/// The leading `bits` of `numbers`, and the power of two that they count in.
fn leading<const N: usize>(numbers: [Number; N], bits: u32) -> ([i32; N], i32) {
    let sizes = numbers.iter().map(|number| number.to_bits().unsigned_abs());
    let excess = sizes.fold(1, |all, size| all | size).ilog2() as i32 + 1 - bits as i32;
    let part = |number: Number| match excess {
        0.. => (number.to_bits() >> excess) as i32,
        _ => (number.to_bits() as i32) << -excess,
    };
    (numbers.map(part), excess - 32)
}

impl Matrix {
    /// The turn of the quaternion `[x, y, z, w]`, whatever its length. Zero does not turn.
    #[inline(never)]
    pub fn from_quaternion(quaternion: [Number; 4]) -> Self {
        let ([x, y, z, w], _) = leading(quaternion, 29);
        let [xx, yy, zz, ww] = [x, y, z, w].map(|part| mul_q30(part, part));
        if xx | yy | zz == 0 {
            return Affine::IDENTITY.linear;
        }
        let pairs = [(x, y), (x, z), (y, z), (w, x), (w, y), (w, z)];
        let [xy, xz, yz, wx, wy, wz] = pairs.map(|(a, b)| mul_q30(2 * a, b));
        let mut rows = [
            [ww + xx - yy - zz, xy - wz, xz + wy],
            [xy + wz, ww - xx + yy - zz, yz - wx],
            [xz - wy, yz + wx, ww - xx - yy + zz],
        ];
        let inverse = Scalar::new((xx + yy + zz + ww).into(), 0).inverse();
        for entry in rows.as_flattened_mut() {
            *entry = mul_q30(*entry, inverse.mantissa);
        }
        Self::new(rows, inverse.exponent + 30)
    }

    /// Ones on the diagonal, and `factors` beside it, row after row.
    #[inline(never)]
    pub fn from_shear([xy, xz, yx, yz, zx, zy]: [Number; 6]) -> Self {
        let (parts, exponent) = leading([Number::ONE, xy, xz, yx, yz, zx, zy], 30);
        let [one, xy, xz, yx, yz, zx, zy] = parts;
        Self::new([[one, xy, xz], [yx, one, yz], [zx, zy, one]], exponent)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn apply(linear: Matrix, point: [f64; 3]) -> [f64; 3] {
        let moved = Affine::new(linear, [Number::ZERO; 3]).apply(point.map(Number::from_num));
        moved.map(Number::to_num)
    }

    proptest! {
        #[test]
        fn a_quaternion_of_any_length_turns_as_in_floats(bits in any::<[i64; 4]>(), cut in 0..60u32) {
            let parts = bits.map(|bits| Number::from_bits(bits >> cut));
            let [x, y, z, w] = parts.map(Number::to_num::<f64>);
            // v + 2 u × (u × v + w v) / |q|²
            let cross = |[a, b, c]: [f64; 3]| [y * c - z * b, z * a - x * c, x * b - y * a];
            let point = [0.3, -0.5, 0.8];
            let twice = cross([0, 1, 2].map(|i| cross(point)[i] + w * point[i]));
            let norm = (x * x + y * y + z * z + w * w).max(f64::MIN_POSITIVE);
            let got = apply(Matrix::from_quaternion(parts), point);
            for i in 0..3 {
                prop_assert!((got[i] - point[i] - 2.0 * twice[i] / norm).abs() < 1e-6);
            }
        }
    }

    #[test]
    fn a_shear_adds_shares_of_the_other_axes() {
        let shear = Matrix::from_shear([0.5, 2.0, -3.0, 0.0, 0.0, 8.0].map(Number::from_num));
        assert_eq!(apply(shear, [1.0, 2.0, 4.0]), [10.0, -1.0, 20.0]);
    }
}

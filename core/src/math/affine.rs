//! Transforms between coordinate systems.

use super::scaled::ZERO_EXPONENT;
use super::{Q30_ONE, SineCosine, Vector, cross_q30, dot_wide, magnitude_bits, mul_q30, shift};
use crate::format::{FixedTransform, StoredNumber};
use crate::{FAST_PATHS, Number};
use bytemuck::{Pod, Zeroable};

/// The linear map `rows × 2^exponent`. Unless it is zero, the size of its largest entry is
/// from `2^29` to `2^30`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Matrix {
    pub rows: [[i32; 3]; 3],
    pub exponent: i32,
}

impl Matrix {
    #[inline(never)]
    pub fn new(mut rows: [[i32; 3]; 3], exponent: i32) -> Self {
        let left = 30 - magnitude_bits(rows.as_flattened());
        if left != 0 {
            for entry in rows.as_flattened_mut() {
                *entry = shift(*entry, left);
            }
        }
        let exponent = (exponent - left).max(ZERO_EXPONENT);
        Self { rows, exponent }
    }

    pub fn transposed(&self) -> Self {
        let [[a, b, c], [d, e, f], [g, h, i]] = self.rows;
        let rows = [[a, d, g], [b, e, h], [c, f, i]];
        Self { rows, ..*self }
    }

    /// The map that applies `inner`, then this one.
    #[inline(never)]
    pub fn after(&self, inner: &Self) -> Self {
        let columns = inner.transposed().rows;
        let mut rows = [[0; 3]; 3];
        for (result, row) in rows.iter_mut().zip(&self.rows) {
            for (entry, column) in result.iter_mut().zip(&columns) {
                *entry = (dot_wide(row, column) >> 31) as i32;
            }
        }
        Self::new(rows, self.exponent + inner.exponent + 31)
    }

    pub fn apply(&self, vector: &Vector) -> Vector {
        vector.transformed(&self.rows, self.exponent)
    }
}

/// The determinant times the inverse transpose. It carries normals, and exists for any matrix.
#[inline(never)]
pub(crate) fn cofactors(matrix: &Matrix) -> Matrix {
    // Halved, so that a difference of two products fits.
    let mut halved = matrix.rows;
    for entry in halved.as_flattened_mut() {
        *entry >>= 1;
    }
    let [x, y, z] = &halved;
    let rows = [cross_q30(y, z), cross_q30(z, x), cross_q30(x, y)];
    Matrix::new(rows, 2 * matrix.exponent + 32)
}

/// A linear map, then an offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Affine {
    pub linear: Matrix,
    translation: [StoredNumber; 3],
}

impl Affine {
    pub const IDENTITY: Self = Self {
        linear: Matrix {
            rows: [[Q30_ONE, 0, 0], [0, Q30_ONE, 0], [0, 0, Q30_ONE]],
            exponent: -30,
        },
        translation: [StoredNumber::new(Number::ZERO); 3],
    };

    pub fn new(linear: Matrix, translation: [Number; 3]) -> Self {
        let translation = translation.map(StoredNumber::new);
        Self {
            linear,
            translation,
        }
    }

    /// Scales, turns about the fixed x, y and z axes in that order, and moves.
    #[inline(never)]
    pub fn from_motion(scale: [Number; 3], degrees: [Number; 3], position: [Number; 3]) -> Self {
        let [x, y, z] = degrees;
        let (x, y, z) = (SineCosine::of(x), SineCosine::of(y), SineCosine::of(z));
        let (sine_sine, sine_cosine) = (mul_q30(y.sine, x.sine), mul_q30(y.sine, x.cosine));
        let mut rows = [
            [y.cosine, sine_sine, sine_cosine],
            [0, x.cosine, -x.sine],
            [
                -y.sine,
                mul_q30(y.cosine, x.sine),
                mul_q30(y.cosine, x.cosine),
            ],
        ];
        if !FAST_PATHS || z.cosine != Q30_ONE || z.sine != 0 {
            let [first, second, _] = &mut rows;
            for (a, b) in first.iter_mut().zip(second) {
                (*a, *b) = (
                    mul_q30(*a, z.cosine) - mul_q30(*b, z.sine),
                    mul_q30(*a, z.sine) + mul_q30(*b, z.cosine),
                );
            }
        }
        let mut exponent = -30;
        if scale != [Number::ONE; 3] {
            let scale = Vector::from_numbers(scale);
            for row in &mut rows {
                for (entry, factor) in row.iter_mut().zip(&scale.parts) {
                    *entry = mul_q30(*entry, *factor);
                }
            }
            exponent = scale.exponent;
        }
        Self::new(Matrix::new(rows, exponent), position)
    }

    pub fn translation(&self) -> [Number; 3] {
        self.translation.map(StoredNumber::get)
    }

    pub fn moved_along_z(mut self, distance: Number) -> Self {
        self.translation[2] = StoredNumber::new(self.translation[2].get().saturating_add(distance));
        self
    }

    #[inline(never)]
    pub fn apply(&self, point: [Number; 3]) -> [Number; 3] {
        let mut result = self.translation();
        if point != [Number::ZERO; 3] {
            let moved = self.linear.apply(&Vector::from_numbers(point));
            for (sum, part) in result.iter_mut().zip(&moved.to_numbers()) {
                *sum = sum.saturating_add(*part);
            }
        }
        result
    }

    /// The transform that applies `inner`, then this one.
    pub fn after(&self, inner: &Self) -> Self {
        let linear = self.linear.after(&inner.linear);
        Self::new(linear, self.apply(inner.translation()))
    }
}

impl From<&FixedTransform> for Affine {
    fn from(stored: &FixedTransform) -> Self {
        Self {
            linear: Matrix::new(stored.rows, stored.exponent),
            translation: stored.translation,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers(values: [f64; 3]) -> [Number; 3] {
        values.map(Number::from_num)
    }

    fn motion(scale: [f64; 3], degrees: [f64; 3], position: [f64; 3]) -> Affine {
        Affine::from_motion(numbers(scale), numbers(degrees), numbers(position))
    }

    fn assert_moves(transform: &Affine, from: [f64; 3], to: [f64; 3]) {
        let got = transform.apply(numbers(from)).map(Number::to_num::<f64>);
        let close = got.iter().zip(to).all(|(a, b)| (a - b).abs() < 1e-5);
        assert!(close, "{got:?} is not {to:?}");
    }

    #[test]
    fn scales_then_turns_about_x_y_z_then_moves() {
        let transform = motion([2.0, 3.0, 4.0], [90.0; 3], [10.0, 20.0, 30.0]);
        assert_moves(&transform, [1.0, 0.0, 0.0], [10.0, 20.0, 28.0]);
        assert_moves(&transform, [0.0, 1.0, 0.0], [10.0, 23.0, 30.0]);
        assert_moves(&transform, [0.0, 0.0, 1.0], [14.0, 20.0, 30.0]);
    }

    #[test]
    fn opposite_scales_cancel() {
        let shrink = motion([1.0 / 65536.0; 3], [0.0, 30.0, 0.0], [1.0, 0.0, 0.0]);
        let grow = motion([65536.0; 3], [0.0, -30.0, 0.0], [0.0, 131072.0, 0.0]);
        assert_moves(&shrink.after(&grow), [1.0, 2.0, 3.0], [2.0, 4.0, 3.0]);
    }

    #[test]
    fn cofactors_of_a_scale_are_the_products_of_the_other_two() {
        let linear = cofactors(&motion([2.0, -3.0, 5.0], [0.0; 3], [0.0; 3]).linear);
        let transform = Affine::new(linear, [Number::ZERO; 3]);
        assert_moves(&transform, [1.0; 3], [-15.0, 10.0, -6.0]);
    }
}

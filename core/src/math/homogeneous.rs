//! Points and directions that projections carry by sums and products alone.

use super::{Matrix, Scalar, product};

/// The point `scaled / w`, or a direction if `w` is zero.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Homogeneous {
    pub scaled: [Scalar; 3],
    pub w: Scalar,
}

impl Homogeneous {
    pub fn direction(scaled: [Scalar; 3]) -> Self {
        let w = Scalar::new(0, 0);
        Self { scaled, w }
    }

    /// The same after a linear map, and then an `offset`.
    #[inline(never)]
    pub fn transformed(&self, linear: &Matrix, offset: &[Scalar; 3]) -> Self {
        let mut scaled = *offset;
        for (sum, row) in scaled.iter_mut().zip(&linear.rows) {
            *sum = sum.times(self.w);
            for (&entry, part) in row.iter().zip(&self.scaled) {
                let term = Scalar::new(
                    product(entry, part.mantissa),
                    linear.exponent + part.exponent,
                );
                *sum = sum.plus(term);
            }
        }
        Self { scaled, ..*self }
    }
}

//! Sine and cosine of degrees.

use super::{Q30_ONE, mul_q30, product};
use crate::Number;

/// π / 180 in Q36.
const RADIANS_PER_DEGREE: i32 = 1_199_381_129;

/// The sine and cosine of one angle, in Q30. They are exact at multiples of 90°.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SineCosine {
    pub sine: i32,
    pub cosine: i32,
}

impl SineCosine {
    #[inline(never)]
    pub fn of(degrees: Number) -> Self {
        // Whole turns come off exactly, so a large angle is as good as a small one.
        let mut whole = (degrees.to_bits() >> 32) as i32;
        if !(0..360).contains(&whole) {
            whole = whole.rem_euclid(360);
        }
        let mut quarters = 0;
        while whole >= 45 {
            whole -= 90;
            quarters += 1;
        }
        let rest = whole << 24 | (degrees.to_bits() as u32 >> 8) as i32;
        let mut turned = Self::near_zero((product(rest, RADIANS_PER_DEGREE) >> 30) as i32);
        for _ in 0..quarters {
            (turned.sine, turned.cosine) = (turned.cosine, -turned.sine);
        }
        turned
    }

    /// By Taylor series, for Q30 radians within ±π/4.
    fn near_zero(radians: i32) -> Self {
        const fn terms(factorials: [i32; 4]) -> [i32; 4] {
            let [a, b, c, d] = factorials;
            [Q30_ONE / a, Q30_ONE / b, Q30_ONE / c, Q30_ONE / d]
        }
        const SINE: [i32; 4] = terms([5040, 120, 6, 1]);
        const COSINE: [i32; 4] = terms([720, 24, 2, 1]);
        if radians == 0 {
            return Self {
                sine: 0,
                cosine: Q30_ONE,
            };
        }
        let square = mul_q30(radians, radians);
        let series = |last: i32, terms: &[i32; 4]| {
            let step = |sum, term: &i32| term - mul_q30(sum, square);
            terms.iter().fold(last, step)
        };
        Self {
            sine: mul_q30(radians, series(Q30_ONE / 362_880, &SINE)),
            cosine: series(Q30_ONE / 40_320, &COSINE),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn is_right_to_24_bits() {
        for step in -8000..8000 {
            let degrees = f64::from(step) * 0.0937;
            let got = SineCosine::of(Number::from_num(degrees));
            let (sine, cosine) = degrees.to_radians().sin_cos();
            for (got, exact) in [(got.sine, sine), (got.cosine, cosine)] {
                let error = f64::from(got) / f64::from(Q30_ONE) - exact;
                assert!(error.abs() < 2f64.powi(-24), "{degrees}");
            }
        }
    }

    #[test]
    fn right_angles_are_exact_however_large() {
        let got = SineCosine::of(Number::from_num(360 * 5_000_000 + 270));
        assert_eq!((got.sine, got.cosine), (-Q30_ONE, 0));
    }
}

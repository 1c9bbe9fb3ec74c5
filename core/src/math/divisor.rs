//! Exact division, by a reciprocal where the processor has no instruction for it.

use super::{Reciprocal, THUMB_1, mul_q16};
use crate::FAST_PATHS;

/// A positive number to divide by.
#[derive(Clone, Copy)]
pub(crate) struct Divisor {
    value: i32,
    inverse: Option<Reciprocal>,
}

impl Divisor {
    #[inline(always)]
    pub fn new(value: i32) -> Self {
        let inverse = (THUMB_1 && FAST_PATHS).then(|| Reciprocal::of(value as u32));
        Self { value, inverse }
    }

    /// The quotient, rounded down, and the remainder. Both numbers are within `±2^30`.
    #[inline(always)]
    pub fn divide(self, dividend: i32) -> [i32; 2] {
        let Some(inverse) = self.inverse else {
            let quotient = dividend.div_euclid(self.value);
            return [quotient, dividend - quotient * self.value];
        };
        // Each estimate is right to 15 bits.
        let estimate = |part: i32| mul_q16(part, inverse.factor()).wrapping_shr(31 - inverse.zeros);
        let rest = |quotient: i32| dividend.wrapping_sub(quotient.wrapping_mul(self.value));
        let rough = estimate(dividend);
        let close = rough + estimate(rest(rough));
        match rest(close) {
            rest if rest < 0 => [close - 1, rest + self.value],
            rest if rest >= self.value => [close + 1, rest - self.value],
            rest => [close, rest],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(dividend: i32, value: i32) {
        let inverse = Some(Reciprocal::of(value as u32));
        let exact = [dividend.div_euclid(value), dividend.rem_euclid(value)];
        assert_eq!(
            Divisor { value, inverse }.divide(dividend),
            exact,
            "{dividend} / {value}"
        );
    }

    #[test]
    fn the_reciprocal_gives_the_exact_quotient() {
        for value in (1..1100)
            .chain((1100..1 << 30).step_by(999_983))
            .chain((1100..1 << 20).step_by(997))
        {
            for dividend in (-1 << 30..=1 << 30).step_by(1 << 21) {
                let multiple: i32 = dividend / value * value;
                for near in [
                    dividend,
                    dividend / 1001,
                    multiple,
                    multiple - multiple.signum(),
                ] {
                    check(near, value);
                }
            }
        }
    }
}

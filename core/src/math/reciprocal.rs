//! Division by table.

use super::{leading_zeros, saturating_shift};
use crate::FAST_PATHS;

/// Half a step of a 16-bit factor, in the units of the table.
const ROUNDING: u32 = 1 << 14;

/// `2^31 / (1 + i / 256)` plus `ROUNDING`. The low ten bits are the fall to the next entry, over
/// `2^13`. Straight lines between the entries are right to 17 bits.
static TABLE: [u32; 256] = {
    let mut table = [0; 256];
    let mut i = 0;
    while i < table.len() {
        table[i] = entry(i as u32);
        i += 1;
    }
    table
};

/// An entry of the table. A build without fast paths works each one out when it is needed.
#[inline(never)]
const fn entry(index: u32) -> u32 {
    let (this, next) = (exact(256 + index), exact(257 + index));
    (this + ROUNDING) & !0x3ff | (this - next + (1 << 12)) >> 13
}

/// `2^39 / divisor`, rounded down, for a `divisor` from 256 to 512. It does not divide.
const fn exact(divisor: u32) -> u32 {
    // A straight line and two steps of Newton's method come to just under `2^22 / divisor`.
    let mut rough = 23_130 - 30 * divisor;
    rough = (rough * (((1 << 23) - rough * divisor) >> 6)) >> 16;
    rough = (rough * (((1 << 23) - rough * divisor) >> 6)) >> 16;
    // `2^39` wraps to zero, and what is left of it fits.
    let mut quotient = rough << 17;
    loop {
        let rest = quotient.wrapping_mul(divisor).wrapping_neg();
        if rest < divisor {
            return quotient;
        }
        quotient += match rest >> 17 {
            0 => (((rest - divisor) * rough) >> 22) + 1,
            _ => ((rest >> 12) * rough) >> 10,
        };
    }
}

/// One over a positive integer: `factor() × 2^(zeros - 47)`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reciprocal {
    /// In the units of the table.
    raw: u32,
    /// The divisor's leading zeros.
    pub zeros: u32,
}

impl Reciprocal {
    /// One over `divisor`, which must not be zero.
    #[inline(always)]
    pub fn of(divisor: u32) -> Self {
        debug_assert!(divisor > 0);
        let zeros = leading_zeros(divisor);
        let normalized = divisor.wrapping_shl(zeros);
        let index = normalized << 1 >> 24;
        let entry = if FAST_PATHS {
            TABLE[index as usize]
        } else {
            entry(index)
        };
        let raw = entry - (entry << 22 >> 22) * (normalized << 9 >> 19);
        Self { raw, zeros }
    }

    /// The mantissa as a factor for [`mul_q16`](super::mul_q16): from `2^15` to `2^16`.
    #[inline(always)]
    pub fn factor(self) -> u32 {
        self.raw >> 15
    }

    /// The same with eight more bits.
    #[inline(always)]
    pub fn mantissa(self) -> u32 {
        ((self.raw - ROUNDING) >> 7).min(1 << 24)
    }

    /// A `part` of the divisor over all of it, in Q16, and right to within four steps.
    #[inline(always)]
    pub fn share(self, part: u32) -> u32 {
        ((part.wrapping_shl(self.zeros) >> 16) * self.factor()) >> 15
    }
}

/// `dividend / divisor` with `fraction_bits`, right to 14 bits and at most `2^29`. The dividend is
/// from 0 to `2^15`, and the divisor positive.
#[inline(never)]
pub(crate) fn quotient(dividend: i32, divisor: i32, fraction_bits: i32) -> i32 {
    let inverse = Reciprocal::of(divisor as u32);
    let product = (dividend as u32 * inverse.factor()) >> 1;
    (saturating_shift(
        product as i32,
        fraction_bits + inverse.zeros as i32 - 45,
        1 << 30,
    ) + 1)
        >> 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_start_from_exact_quotients() {
        for divisor in 256..=512 {
            assert_eq!(u64::from(exact(divisor)), (1 << 39) / u64::from(divisor));
        }
    }

    #[test]
    fn quotients_round_to_nearest() {
        assert_eq!(quotient(4096, 65536, 16), 4096);
        assert_eq!(quotient(2, 3, 12), 2731);
        assert_eq!(quotient(0, 1, 12), 0);
    }

    #[test]
    fn shares_are_right_to_four_steps() {
        for whole in (1..u32::MAX).step_by(99_991) {
            for part in [0, whole / 7, whole / 2, whole - 1, whole] {
                let exact = f64::from(part) / f64::from(whole) * 65536.0;
                assert!((f64::from(Reciprocal::of(whole).share(part)) - exact).abs() < 4.0);
            }
        }
    }

    #[test]
    fn is_right_to_seventeen_bits() {
        for divisor in (1..5000).chain((5000..u32::MAX).step_by(99_991)) {
            let inverse = Reciprocal::of(divisor);
            let (mantissa, zeros) = (inverse.mantissa(), inverse.zeros);
            let one = f64::from(mantissa) * 2f64.powi(zeros as i32 - 55) * f64::from(divisor);
            assert!((one - 1.0).abs() < 2f64.powi(-17), "1/{divisor}");
        }
    }
}

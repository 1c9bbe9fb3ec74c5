//! Division by table.

use super::{leading_zeros, saturating_shift};

/// Half a step of a 16-bit factor, in the units of the table.
const ROUNDING: u32 = 1 << 14;

/// `2^31 / (1 + i / 256)` plus `ROUNDING`. The low ten bits are the fall to the next entry, over
/// `2^13`. Straight lines between the entries are right to 17 bits.
static TABLE: [u32; 256] = {
    const fn exact(i: usize) -> u32 {
        ((1 << 39) / (256 + i as u64)) as u32
    }
    let mut table = [0; 256];
    let mut i = 0;
    while i < table.len() {
        let fall = (exact(i) - exact(i + 1) + (1 << 12)) >> 13;
        table[i] = (exact(i) + ROUNDING) & !0x3ff | fall;
        i += 1;
    }
    table
};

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
        let entry = TABLE[(normalized << 1 >> 24) as usize];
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
    fn quotients_round_to_nearest() {
        assert_eq!(quotient(4096, 65536, 16), 4096);
        assert_eq!(quotient(2, 3, 12), 2731);
        assert_eq!(quotient(0, 1, 12), 0);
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

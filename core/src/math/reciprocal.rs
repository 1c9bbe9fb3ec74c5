//! Division by table.

use super::{leading_zeros, saturating_shift};

/// `2^24 / (1 + i / 256)`. Straight lines between the entries are right to 18 bits.
static TABLE: [u32; 257] = {
    let mut table = [0; 257];
    let mut i = 0;
    while i < table.len() {
        let divisor = 256 + i as u64;
        table[i] = (((1 << 32) + divisor / 2) / divisor) as u32;
        i += 1;
    }
    table
};

/// One over a positive integer: `factor() × 2^(zeros - 47)`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reciprocal {
    /// From `2^23` to `2^24`.
    pub mantissa: u32,
    /// The divisor's leading zeros.
    pub zeros: u32,
}

impl Reciprocal {
    /// One over `divisor`, which must not be zero.
    #[inline(always)]
    pub fn of(divisor: u32) -> Self {
        debug_assert!(divisor > 0);
        let zeros = leading_zeros(divisor);
        let fraction = divisor.wrapping_shl(zeros) << 1;
        let index = (fraction >> 24) as usize;
        let (above, below) = (TABLE[index], TABLE[index + 1]);
        let mantissa = above - (((above - below) * (fraction << 8 >> 17)) >> 15);
        Self { mantissa, zeros }
    }

    /// The mantissa as a factor for [`mul_q16`](super::mul_q16): from `2^15` to `2^16`.
    #[inline(always)]
    pub fn factor(self) -> u32 {
        (self.mantissa + 128) >> 8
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
            let Reciprocal { mantissa, zeros } = Reciprocal::of(divisor);
            let one = f64::from(mantissa) * 2f64.powi(zeros as i32 - 55) * f64::from(divisor);
            assert!((one - 1.0).abs() < 2f64.powi(-17), "1/{divisor}");
        }
    }
}

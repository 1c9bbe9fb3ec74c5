//! Shifts and bit counts.

use super::THUMB_1;
use crate::FAST_PATHS;

/// The number of zeros above the highest one.
#[inline(always)]
pub(crate) fn leading_zeros(value: u32) -> u32 {
    if THUMB_1 && FAST_PATHS {
        leading_zeros_by_table(value)
    } else {
        value.leading_zeros()
    }
}

#[inline(always)]
fn leading_zeros_by_table(value: u32) -> u32 {
    static ZEROS: [u8; 256] = {
        let mut table = [0; 256];
        let mut byte = 0;
        while byte < 256 {
            table[byte] = (byte as u8).leading_zeros() as u8;
            byte += 1;
        }
        table
    };
    let zeros = |byte: u32| u32::from(ZEROS[byte as usize & 0xff]);
    if value >> 24 != 0 {
        zeros(value >> 24)
    } else if value >> 16 != 0 {
        zeros(value >> 16) + 8
    } else if value >> 8 != 0 {
        zeros(value >> 8) + 16
    } else {
        zeros(value) + 24
    }
}

/// The least `n` for which every value lies in `-2^n..2^n`.
#[inline(always)]
pub(crate) fn magnitude_bits(values: &[i32]) -> i32 {
    let merged = values.iter().fold(0, |all, &v| all | (v ^ (v >> 31)));
    32 - leading_zeros(merged as u32) as i32
}

/// `value × 2^left`, rounded down, and wrapping if it is too large.
#[inline(always)]
pub(crate) fn shift(value: i32, left: i32) -> i32 {
    if left >= 0 {
        value.wrapping_shl(left as u32)
    } else {
        value >> (-left).min(31)
    }
}

/// `value × 2^left`, rounded down, and kept within `±limit`.
#[inline]
pub(crate) fn saturating_shift(value: i32, left: i32, limit: i32) -> i32 {
    if left > 0 && value.unsigned_abs() > (limit >> left.min(31)) as u32 {
        return limit * value.signum();
    }
    shift(value, left).clamp(-limit, limit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_counts_as_the_instruction_does() {
        for bit in 0..32 {
            for value in [1 << bit, (1 << bit) - 1, u32::MAX >> bit] {
                assert_eq!(leading_zeros_by_table(value), value.leading_zeros());
            }
        }
    }

    #[test]
    fn magnitudes_cover_both_signs() {
        assert_eq!(magnitude_bits(&[0]), 0);
        assert_eq!(magnitude_bits(&[-8, 7]), 3);
        assert_eq!(magnitude_bits(&[1, 8]), 4);
        assert_eq!(magnitude_bits(&[i32::MIN]), 31);
    }
}

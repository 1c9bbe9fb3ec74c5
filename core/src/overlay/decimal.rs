//! Writes a number in decimal.

use crate::Number;
use crate::format::NumberStyle;
use core::iter::repeat_n;

// Places in `NUMERALS`, where each digit is at its own value.
const SPACE: u8 = 10;
const MINUS: u8 = 11;
const PLUS: u8 = 12;
const POINT: u8 = 13;

/// Ten digits, the point and nine more.
const MAX_DIGITS: usize = 20;

/// A number as places in [`NUMERALS`](crate::format::NUMERALS).
pub(super) struct Decimal {
    /// The last first.
    digits: heapless::Vec<u8, MAX_DIGITS>,
    sign: Option<u8>,
    style: NumberStyle,
}

impl Decimal {
    pub fn new(number: Number, style: NumberStyle) -> Self {
        let (size, one) = (
            number.to_bits().unsigned_abs(),
            10u32.pow(style.decimals.into()),
        );
        let rounded = ((u64::from(size as u32) * u64::from(one) + (1 << 31)) >> 32) as u32;
        let (mut whole, mut fraction) = match rounded == one {
            true => ((size >> 32) as u32 + 1, 0),
            false => ((size >> 32) as u32, rounded),
        };
        let sign = match number.is_negative() && (whole, fraction) != (0, 0) {
            true => Some(MINUS),
            false => style.shows_plus.then_some(PLUS),
        };
        let take_digit = |rest: &mut u32| (core::mem::replace(rest, *rest / 10) % 10) as u8;
        let decimals = (0..style.decimals).map(|_| take_digit(&mut fraction));
        let mut digits = heapless::Vec::new();
        digits.extend(decimals.skip_while(|&digit| style.trims_zeros && digit == 0));
        digits.extend((!digits.is_empty()).then_some(POINT));
        loop {
            digits.extend([take_digit(&mut whole)]);
            if whole == 0 {
                return Self {
                    digits,
                    sign,
                    style,
                };
            }
        }
    }

    /// From left to right, with the padding.
    pub fn numerals(&self) -> impl Iterator<Item = u8> {
        let length = self.digits.len() + usize::from(self.sign.is_some());
        let padding = usize::from(self.style.width).saturating_sub(length);
        let zeros = padding * usize::from(self.style.pads_with_zeros);
        repeat_n(SPACE, padding - zeros)
            .chain(self.sign)
            .chain(repeat_n(0, zeros))
            .chain(self.digits.iter().rev().copied())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::{MAX_DECIMALS, NUMERALS};
    use proptest::prelude::*;

    fn written(number: Number, style: NumberStyle) -> String {
        let decimal = Decimal::new(number, style);
        let letters = decimal
            .numerals()
            .map(|n| char::from(NUMERALS[usize::from(n)]));
        letters.collect()
    }

    fn with_decimals(decimals: u8) -> NumberStyle {
        NumberStyle {
            decimals,
            ..NumberStyle::default()
        }
    }

    proptest! {
        /// An odd number of steps is never half way, where `format!` would round to even.
        #[test]
        fn digits_and_padding_are_those_of_format(
            steps in (1i64 << 32)..(1 << 53), shift in 0..20u32, is_negative: bool,
            decimals in 0..=MAX_DECIMALS, width in 0..24u8,
        ) {
            let steps = (steps >> shift).max(1 << 32) | 1;
            let number = Number::from_bits(if is_negative { -steps } else { steps });
            let (float, d, w) = (number.to_num::<f64>(), usize::from(decimals), usize::from(width));
            let style = NumberStyle { width, ..with_decimals(decimals) };
            prop_assert_eq!(written(number, style), format!("{float:w$.d$}"));
            let style = NumberStyle { pads_with_zeros: true, shows_plus: true, ..style };
            prop_assert_eq!(written(number, style), format!("{float:+0w$.d$}"));
        }
    }

    #[test]
    fn rounding_carries_and_leaves_no_minus_zero() {
        let cases = [
            (9.996, 2, "10.00"),
            (-0.004, 2, "0.00"),
            (2.5, 0, "3"),
            (-0.125, 2, "-0.13"),
        ];
        for (number, decimals, text) in cases {
            assert_eq!(
                written(Number::from_num(number), with_decimals(decimals)),
                text
            );
        }
    }

    #[test]
    fn the_ends_of_the_range_fit() {
        assert_eq!(
            written(Number::MIN, with_decimals(9)),
            "-2147483648.000000000"
        );
        assert_eq!(
            written(Number::MAX, with_decimals(9)),
            "2147483648.000000000"
        );
    }

    #[test]
    fn trimming_drops_only_zeros_after_the_point() {
        let style = NumberStyle {
            trims_zeros: true,
            ..with_decimals(2)
        };
        for (number, text) in [(100.0, "100"), (0.5, "0.5"), (0.05, "0.05"), (0.001, "0")] {
            assert_eq!(written(Number::from_num(number), style), text);
        }
    }
}

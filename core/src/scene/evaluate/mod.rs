//! Runs the program that turns the time and the parameters into animated numbers.

mod functions;
mod keys;

use super::Values;
use crate::format::{Operation, Sections, StoredNumber};
use crate::math::SineCosine;
use crate::{FAST_PATHS, Feature, Number};

/// Fills the slots after the parameters.
pub(crate) fn run_program(sections: &Sections<'_>, slots: &mut [StoredNumber]) {
    for instruction in sections.program {
        let constants = sections.constants;
        let operands = Values { constants, slots }.triple(&instruction.operands);
        let result = instruction.operation.apply(operands, sections.keys);
        slots[usize::from(instruction.target)] = StoredNumber::new(result);
    }
}

impl Operation {
    /// Its result on the device, where `keys` is the pack's section of that name. It is 0 in a
    /// build that lacks its [`feature`](Self::feature).
    #[inline(always)]
    pub fn apply(self, operands: [Number; 3], keys: &[i32]) -> Number {
        match self.feature() {
            Some(Feature::Functions) if Feature::Functions.is_built() => {
                functions::evaluate(self, operands)
            }
            Some(Feature::Keyframes) if Feature::Keyframes.is_built() => {
                keys::evaluate(self, operands, keys)
            }
            _ => evaluate(self, operands),
        }
    }
}

#[inline(never)]
fn evaluate(operation: Operation, [a, b, c]: [Number; 3]) -> Number {
    let from_q30 = |value: i32| Number::from_bits(i64::from(value) << 2);
    match operation {
        Operation::Add => a.saturating_add(b),
        Operation::Subtract => a.saturating_sub(b),
        Operation::Multiply => multiply(a, b),
        Operation::Divide => divide(a, b),
        Operation::Modulo => modulo(a, b),
        Operation::MultiplyModulo => multiply_modulo(a, b, c),
        Operation::Sine => from_q30(SineCosine::of(a).sine),
        Operation::Cosine => from_q30(SineCosine::of(a).cosine),
        Operation::Min => a.min(b),
        Operation::Max => a.max(b),
        _ => Number::ZERO,
    }
}

/// The number at `share` of the way from `a` to `b`.
fn between(a: Number, b: Number, share: Number) -> Number {
    a.saturating_add(multiply(b.saturating_sub(a), share))
}

/// The quotient and remainder, a bit at a time. The compiler's 128-bit division would take
/// kilobytes of flash, for something that runs a few times a frame.
#[inline(never)]
fn long_divide(mut dividend: u128, divisor: u64) -> (u128, u64) {
    debug_assert!((1..=1 << 63).contains(&divisor));
    let mut bits = 128;
    let mut remainder = 0;
    while FAST_PATHS && bits > 0 && remainder >> 56 == 0 {
        let with_next_byte = remainder << 8 | (dividend >> 120) as u64;
        if with_next_byte >= divisor {
            break;
        }
        (remainder, dividend, bits) = (with_next_byte, dividend << 8, bits - 8);
    }
    for _ in 0..bits {
        remainder = remainder << 1 | (dividend >> 127) as u64;
        dividend <<= 1;
        if remainder >= divisor {
            remainder -= divisor;
            dividend |= 1;
        }
    }
    (dividend, remainder)
}

fn size(number: Number) -> u64 {
    number.to_bits().unsigned_abs()
}

fn divide(a: Number, b: Number) -> Number {
    let quotient = match (size(a), size(b)) {
        (0, _) => 0,
        (_, 0) => u128::MAX,
        (a, b) => long_divide(u128::from(a) << 32, b).0,
    };
    let quotient = Number::from_bits(quotient.try_into().unwrap_or(i64::MAX));
    let negative = a.is_negative() != b.is_negative();
    if negative { -quotient } else { quotient }
}

/// What is left of `bits` after whole multiples of `modulus`, with the sign of `modulus`.
fn reduce(bits: i128, modulus: Number) -> Number {
    if modulus.is_zero() {
        return Number::ZERO;
    }
    let mut rest = long_divide(bits.unsigned_abs(), size(modulus)).1;
    if rest != 0 && bits.is_negative() != modulus.is_negative() {
        rest = size(modulus) - rest;
    }
    Number::from_bits(rest as i64 * modulus.to_bits().signum())
}

fn modulo(a: Number, b: Number) -> Number {
    reduce(a.to_bits().into(), b)
}

/// The bits of the product, rounded down. They may be too many for a number.
#[inline(never)]
fn wide_product(a: Number, b: Number) -> i128 {
    (i128::from(a.to_bits()) * i128::from(b.to_bits())) >> 32
}

fn multiply(a: Number, b: Number) -> Number {
    let bits = wide_product(a, b);
    let limit = if bits < 0 { i64::MIN } else { i64::MAX };
    Number::from_bits(bits.try_into().unwrap_or(limit))
}

fn multiply_modulo(a: Number, b: Number, modulus: Number) -> Number {
    /// Hundreds of products this small can still be added up.
    const SMALL: i128 = 1 << (22 + 32);
    let bits = wide_product(a, b);
    if (-SMALL..SMALL).contains(&bits) {
        Number::from_bits(bits as i64)
    } else {
        reduce(bits, modulus)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn run(operation: Operation, operands: [f64; 3]) -> f64 {
        evaluate(operation, operands.map(Number::from_num)).to_num()
    }

    proptest! {
        #[test]
        fn products_saturate_as_the_librarys(bits in any::<[i64; 2]>(), cut in 0..40u32) {
            let [a, b] = bits.map(|bits| Number::from_bits(bits >> cut));
            prop_assert_eq!(multiply(a, b), a.saturating_mul(b));
        }

        #[test]
        fn long_division_is_exact(a in any::<u128>(), b in any::<u64>(), cuts in (0..128u32, 1..64u32)) {
            let (a, b) = (a >> cuts.0, b >> cuts.1 | 1);
            prop_assert_eq!(long_divide(a, b), (a / u128::from(b), (a % u128::from(b)) as u64));
        }
    }

    #[test]
    fn division_by_zero_saturates() {
        assert_eq!(divide(Number::ONE, Number::ZERO), Number::MAX);
        assert_eq!(divide(-Number::ONE, Number::ZERO), -Number::MAX);
        assert_eq!(divide(Number::MIN, -Number::DELTA), Number::MAX);
        assert_eq!(run(Operation::Divide, [0.0; 3]), 0.0);
        assert_eq!(run(Operation::Divide, [-3.0, 4.0, 0.0]), -0.75);
    }

    #[test]
    fn a_remainder_has_the_sign_of_the_modulus() {
        let cases = [
            (7.5, 2.0, 1.5),
            (-7.5, 2.0, 0.5),
            (7.5, -2.0, -0.5),
            (-8.0, 2.0, 0.0),
            (1.0, 0.0, 0.0),
        ];
        for (a, b, rest) in cases {
            assert_eq!(run(Operation::Modulo, [a, b, 0.0]), rest);
        }
    }

    #[test]
    fn a_fast_turn_is_exact_after_sixty_years() {
        let time = 60.0 * 31_536_000.0 + 0.125;
        assert_eq!(run(Operation::MultiplyModulo, [720.0, time, 360.0]), 90.0);
    }
}

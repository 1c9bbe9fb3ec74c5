//! The operations that read a table of keys.

use super::{between, divide};
use crate::Number;
use crate::format::{KeyTable, Operation};

#[inline(never)]
pub(super) fn evaluate(operation: Operation, [a, b, c]: [Number; 3], keys: &[i32]) -> Number {
    let Some(table) = KeyTable::new(keys, b, c) else {
        return Number::ZERO;
    };
    match operation {
        Operation::Locate => locate(&table, a),
        Operation::Bezier => sample::<4>(&table, a),
        _ => sample::<2>(&table, a),
    }
}

fn locate(times: &KeyTable<'_>, at: Number) -> Number {
    let Some(key) = times.count_up_to(at).checked_sub(1) else {
        return Number::ZERO;
    };
    let (start, end) = (times.get(key), times.get(key + 1));
    let share = match start < end {
        true => divide(at.saturating_sub(start), end.saturating_sub(start)),
        false => Number::ZERO,
    };
    Number::saturating_from_num(key).saturating_add(share)
}

/// De Casteljau's rule, on spans of `N` points that share their ends.
fn sample<const N: usize>(table: &KeyTable<'_>, place: Number) -> Number {
    let first = place.saturating_to_num::<usize>().saturating_mul(N - 1);
    let mut points: [Number; N] = core::array::from_fn(|i| table.get(first.saturating_add(i)));
    for spans in (1..N).rev() {
        for i in 0..spans {
            points[i] = between(points[i], points[i + 1], place.frac());
        }
    }
    points[0]
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn no_table_makes_it_panic(
            shift in 0..40,
            entries in any::<[i32; 6]>(),
            at in any::<i64>(),
            cut in 0..40u32,
            stretch in [-1..3, -1..9],
        ) {
            let keys = [&[shift], &entries[..]].concat();
            let [b, c] = stretch.map(Number::from_num);
            let operands = [Number::from_bits(at >> cut), b, c];
            evaluate(Operation::Locate, operands, &keys);
            evaluate(Operation::Bezier, operands, &keys);
            let value = evaluate(Operation::Interpolate, operands, &keys);
            prop_assert!(KeyTable::new(&keys, b, c).is_some() || value == 0);
        }
    }
}

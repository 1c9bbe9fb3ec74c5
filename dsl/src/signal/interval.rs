//! Interval arithmetic, which tells how far an animation can reach.

use super::compute;
use crate::geometry::angle;
use crate::limits::MAX_NUMBER;
use rastrum_core::format::Operation;

/// The numbers from `min` to `max`. Either end may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub min: f64,
    pub max: f64,
}

impl Interval {
    /// All that the device can hold.
    pub const NUMBERS: Self = Self::new(-MAX_NUMBER, MAX_NUMBER);
    const ALL: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);

    pub const fn new(min: f64, max: f64) -> Self {
        Self { min, max }
    }

    /// Whether the device can hold all of it, so that nothing saturates.
    pub fn is_bounded(self) -> bool {
        self.magnitude() < MAX_NUMBER
    }

    pub fn magnitude(self) -> f64 {
        self.min.abs().max(self.max.abs())
    }

    pub(super) fn least_magnitude(self) -> f64 {
        self.min.max(-self.max).max(0.0)
    }

    pub fn union(self, other: Self) -> Self {
        Self::new(self.min.min(other.min), self.max.max(other.max))
    }

    pub fn contains(self, number: f64) -> bool {
        (self.min..=self.max).contains(&number)
    }

    pub fn times(self, other: Self) -> Self {
        // Infinity stands for a large number, so its product with zero is zero.
        let product = |a: f64, b: f64| if a == 0.0 || b == 0.0 { 0.0 } else { a * b };
        let [a, b] = [self.min, self.max].map(|end| product(end, other.min));
        let [c, d] = [self.min, self.max].map(|end| product(end, other.max));
        Self::new(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }

    pub(super) fn of_result(operation: Operation, [a, b, c]: [Self; 3]) -> Self {
        let exact = match operation {
            Operation::Add => Self::new(a.min + b.min, a.max + b.max),
            Operation::Subtract => Self::new(a.min - b.max, a.max - b.min),
            Operation::Multiply => a.times(b),
            Operation::Divide if b.contains(0.0) => Self::ALL,
            Operation::Divide => a.times(Self::new(1.0 / b.max, 1.0 / b.min)),
            Operation::Modulo => Self::new(b.min.min(0.0), b.max.max(0.0)),
            Operation::MultiplyModulo => Self::ALL,
            Operation::Sine => a.sine(0.0),
            Operation::Cosine => a.sine(90.0),
            Operation::Min => Self::new(a.min.min(b.min), a.max.min(b.max)),
            Operation::Max => Self::new(a.min.max(b.min), a.max.max(b.max)),
            Operation::Less | Operation::Equal => Self::new(0.0, 1.0),
            Operation::Select => b.union(c),
            Operation::Floor => {
                // The device's rounding may carry an end across a whole number.
                let margin = |end: f64| 1e-6 * end.abs().max(1.0);
                let (min, max) = (a.min - margin(a.min), a.max + margin(a.max));
                Self::new(min.floor(), max.floor())
            }
            Operation::SquareRoot if a.max >= MAX_NUMBER => Self::new(0.0, f64::INFINITY),
            Operation::SquareRoot => {
                Self::new(libm::sqrt(a.min.max(0.0)), libm::sqrt(a.max.max(0.0)))
            }
            Operation::Length => {
                let length = |size: fn(Self) -> f64| compute(operation, [a, b, c].map(size));
                Self::new(length(Self::least_magnitude), length(Self::magnitude))
            }
            Operation::Arctangent => Self::new(-180.0, 180.0),
            Operation::Noise => Self::new(-1.0, 1.0),
            Operation::Locate | Operation::Interpolate | Operation::Bezier => Self::ALL,
        };
        exact.saturated()
    }

    /// Takes in what the device makes of an end beyond its range.
    fn saturated(self) -> Self {
        let lower = |end: f64| match end < -MAX_NUMBER {
            true => f64::NEG_INFINITY,
            false => end.min(MAX_NUMBER),
        };
        Self::new(lower(self.min), -lower(-self.max))
    }

    fn sine(self, phase: f64) -> Self {
        if !self.is_bounded() {
            return Self::new(-1.0, 1.0);
        }
        let (from, to) = (self.min + phase, self.max + phase);
        let passes = |peak: f64| ((from - peak) / 360.0).ceil() * 360.0 + peak <= to;
        let (a, b) = (angle::sin(from), angle::sin(to));
        Self::new(
            if passes(270.0) { -1.0 } else { a.min(b) },
            if passes(90.0) { 1.0 } else { a.max(b) },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::{Interval, Operation::*};
    use crate::signal::compute;
    use proptest::prelude::*;

    /// An interval, and a number inside it.
    fn operand() -> impl Strategy<Value = (Interval, f64)> {
        (-400.0..400.0, 0.0..400.0, 0.0..1.0).prop_map(|(min, width, share): (f64, f64, f64)| {
            (Interval::new(min, min + width), min + width * share)
        })
    }

    proptest! {
        #![proptest_config(crate::seeded::cases(256))]

        #[test]
        fn results_lie_in_their_intervals((a, x) in operand(), (b, y) in operand(), (c, z) in operand()) {
            let functions = [Less, Equal, Select, Floor, SquareRoot, Length, Arctangent, Noise];
            for operation in [Add, Subtract, Multiply, Divide, Modulo, Sine, Cosine, Min, Max].into_iter().chain(functions) {
                let range = Interval::of_result(operation, [a, b, c]);
                let result = compute(operation, [x, y, z]);
                prop_assert!(range.contains(result), "{operation:?}: {result} in {range:?}");
            }
        }
    }
}

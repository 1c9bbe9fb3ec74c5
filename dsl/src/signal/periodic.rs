//! Rewrites a number that matters only modulo some period, so that it cannot saturate.

use super::{Operation, Signal, Signals};
use crate::limits::MAX_NUMBER;

/// How many terms of one expression are taken apart. Shared terms could make that exponential.
const MAX_REWRITES: usize = 64;

impl Signals {
    /// The same angle as `degrees`, still exact after years.
    pub fn angle(&mut self, degrees: Signal) -> Signal {
        self.periodic(degrees, 360.0)
    }

    /// A number that differs from `signal` by a multiple of `period`.
    pub(super) fn periodic(&mut self, signal: Signal, period: f64) -> Signal {
        let mut rewriter = Rewriter {
            signals: self,
            period,
            rewrites_left: MAX_REWRITES,
        };
        rewriter.product(signal, 1.0)
    }
}

struct Rewriter<'a> {
    signals: &'a mut Signals,
    period: f64,
    rewrites_left: usize,
}

impl Rewriter<'_> {
    /// `signal × factor`, less a multiple of the period.
    fn product(&mut self, signal: Signal, factor: f64) -> Signal {
        if let Some(number) = signal.constant() {
            return Signal::Constant(libm::fmod(number * factor, self.period));
        }
        if (self.signals.range(signal).magnitude() * factor).abs() < MAX_NUMBER {
            return self.signals.scale(signal, factor);
        }
        let (signal, factor) = self.gather(signal, factor);
        match self.take_apart(signal) {
            Some((sum @ (Operation::Add | Operation::Subtract), a, b)) => {
                let (a, b) = (self.product(a, factor), self.product(b, factor));
                self.signals.binary(sum, a, b)
            }
            Some((Operation::Multiply, a, b)) => {
                let (a, factor) = self.gather(a, factor);
                let (b, factor) = self.gather(b, factor);
                // A parameter with no range is still more modest than the time.
                let rank = |signal| {
                    let forecast = self.signals.forecast(signal);
                    (forecast.grows_with_time, forecast.range.magnitude())
                };
                let a_is_large = rank(a) > rank(b);
                let (large, small) = if a_is_large { (a, b) } else { (b, a) };
                let small = self.signals.scale(small, factor);
                self.multiply(large, small)
            }
            _ if factor == 1.0 => signal,
            // A third has no exact binary form, but three has.
            _ if factor.abs() < 1.0 && is_whole(1.0 / factor) => {
                let divisor = Signal::Constant((1.0 / factor).round());
                self.signals.binary(Operation::Divide, signal, divisor)
            }
            _ => self.multiply(signal, Signal::Constant(factor)),
        }
    }

    /// Moves the constant factors and divisors of `signal` into `factor`.
    fn gather(&mut self, mut signal: Signal, mut factor: f64) -> (Signal, f64) {
        loop {
            let (rest, gathered) = match self.take_apart(signal) {
                Some((Operation::Multiply, rest, Signal::Constant(by))) => (rest, factor * by),
                Some((Operation::Divide, rest, Signal::Constant(by))) => (rest, factor / by),
                _ => return (signal, factor),
            };
            if gathered.abs() > MAX_NUMBER {
                return (signal, factor);
            }
            (signal, factor) = (rest, gathered);
        }
    }

    fn take_apart(&mut self, signal: Signal) -> Option<(Operation, Signal, Signal)> {
        self.rewrites_left = self.rewrites_left.checked_sub(1)?;
        match self.signals.operation(signal)? {
            (operation, &[a, b]) => Some((operation, a, b)),
            _ => None,
        }
    }

    fn multiply(&mut self, a: Signal, b: Signal) -> Signal {
        let operands = vec![a, b, Signal::Constant(self.period)];
        self.signals.operate(Operation::MultiplyModulo, operands)
    }
}

fn is_whole(number: f64) -> bool {
    number.abs() < MAX_NUMBER && (number - number.round()).abs() < 1e-12 * number.abs()
}

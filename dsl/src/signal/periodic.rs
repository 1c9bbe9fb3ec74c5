//! Rewrites a number that matters only modulo some period, so that it cannot saturate.

use super::{Operation, Signal, Signals, is_same};
use crate::limits::MAX_NUMBER;

/// How many terms of one expression are taken apart. Shared terms could make that exponential.
const MAX_REWRITES: usize = 128;

/// The greatest numerator of a period. Hundreds of numbers below it can still be added up.
const MAX_PERIOD: f64 = (1 << 22) as f64;

/// What a parameter with no range is taken to reach, where that only affects precision.
const USUAL_REACH: f64 = 1e4;

impl Signals {
    /// The same angle as `degrees`, still exact after years.
    pub fn angle(&mut self, degrees: Signal) -> Signal {
        self.periodic(degrees, 360.0)
    }

    /// A number that differs from `signal` by a multiple of `period`.
    pub(super) fn periodic(&mut self, signal: Signal, period: f64) -> Signal {
        Rewriter::new(self, period).product(signal, 1.0)
    }

    /// `signal % period`. A period such as 0.3 is counted in tenths, or its rounding would add up.
    pub(super) fn remainder(&mut self, signal: Signal, period: f64) -> Signal {
        let is_endless = !self.range(signal).is_bounded();
        let fraction = fraction(period, MAX_PERIOD, MAX_PERIOD).filter(|_| is_endless);
        let (period, divisor) = fraction.unwrap_or((period, 1.0));
        let reduced = Rewriter::new(self, period.abs()).product(signal, divisor);
        let rest = self.operate(Operation::Modulo, vec![reduced, Signal::Constant(period)]);
        self.binary(Operation::Divide, rest, Signal::Constant(divisor))
    }
}

struct Rewriter<'a> {
    signals: &'a mut Signals,
    period: f64,
    rewrites_left: usize,
}

impl<'a> Rewriter<'a> {
    fn new(signals: &'a mut Signals, period: f64) -> Self {
        Self {
            signals,
            period,
            rewrites_left: MAX_REWRITES,
        }
    }

    /// `signal × factor`, less a multiple of the period.
    fn product(&mut self, signal: Signal, factor: f64) -> Signal {
        if let Some(number) = signal.constant() {
            return Signal::Constant(libm::fmod(number * factor, self.period));
        }
        if (self.signals.range(signal).magnitude() * factor).abs() < MAX_NUMBER {
            return self.signals.scale(signal, factor);
        }
        let (signal, factor) = self.gather(signal, factor);
        if let Some(reduced) = self.within_function(signal, factor) {
            return reduced;
        }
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
                self.multiply(large, small, factor)
            }
            _ if factor == 1.0 => signal,
            _ => self.multiply(signal, Signal::ONE, factor),
        }
    }

    /// The same, if `signal` is a function through which the period can be carried.
    fn within_function(&mut self, signal: Signal, factor: f64) -> Option<Signal> {
        self.rewrites_left = self.rewrites_left.checked_sub(1)?;
        match self.signals.operation(signal)? {
            (Operation::Select, &[condition, a, b]) => {
                let (a, b) = (self.product(a, factor), self.product(b, factor));
                Some(self.signals.select(condition, a, b))
            }
            (Operation::Floor, &[inner]) => {
                // So many whole steps make a multiple of the period.
                let turns = factor / self.period;
                let (whole, steps) = simplest_fraction(turns, MAX_NUMBER, MAX_NUMBER / 2.0)?;
                is_same(whole / steps, turns).then_some(())?;
                let period = std::mem::replace(&mut self.period, steps);
                let inner = self.product(inner, 1.0);
                self.period = period;
                let floor = self.signals.floor(inner);
                Some(self.multiply(floor, Signal::ONE, factor))
            }
            _ => None,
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

    /// `large × small × factor`. A third has no exact binary form, but three has.
    fn multiply(&mut self, large: Signal, small: Signal, factor: f64) -> Signal {
        let reach = self
            .signals
            .range(small)
            .magnitude()
            .clamp(1.0, USUAL_REACH);
        let fraction = fraction(
            factor,
            MAX_NUMBER / reach,
            MAX_NUMBER / 2.0 / self.period.max(1.0),
        );
        let (numerator, divisor) = fraction.unwrap_or((factor, 1.0));
        let product = match self.signals.scale(small, numerator) {
            Signal::ONE => large,
            small => {
                let operands = vec![large, small, Signal::Constant(self.period * divisor)];
                self.signals.operate(Operation::MultiplyModulo, operands)
            }
        };
        self.signals
            .binary(Operation::Divide, product, Signal::Constant(divisor))
    }
}

/// A numerator and a divisor within these limits that come nearer to `number` than the device's
/// numbers do.
fn fraction(number: f64, max_numerator: f64, max_divisor: f64) -> Option<(f64, f64)> {
    let stored = libm::scalbn(libm::scalbn(number, 32).round(), -32);
    let (numerator, divisor) = simplest_fraction(number, max_numerator, max_divisor)?;
    let is_nearer = (numerator / divisor - number).abs() < (stored - number).abs();
    (is_nearer && numerator != 0.0).then_some((numerator, divisor))
}

/// The first convergent of the continued fraction of `number` that equals it, or else the last
/// within the limits.
fn simplest_fraction(number: f64, max_numerator: f64, max_divisor: f64) -> Option<(f64, f64)> {
    let (mut older, mut old, mut rest) = ((0.0, 1.0), (1.0, 0.0), number.abs());
    loop {
        let whole = rest.floor();
        let new = (whole * old.0 + older.0, whole * old.1 + older.1);
        if !(new.0 <= max_numerator && new.1 <= max_divisor) {
            break;
        }
        (older, old, rest) = (old, new, 1.0 / (rest - whole));
        if is_same(number.abs(), new.0 / new.1) {
            break;
        }
    }
    (old.1 > 0.0).then_some((old.0.copysign(number), old.1))
}

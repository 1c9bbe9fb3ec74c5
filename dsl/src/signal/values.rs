//! What the signals come to at one moment.

use super::{Operation, Signal, Signals, Term, Triple, compute, keys, saturated};
use glam::DVec3;

/// The value of every signal of a scene.
pub struct Values(Vec<f64>);

impl Values {
    pub fn number(&self, signal: Signal) -> f64 {
        match signal {
            Signal::Constant(number) => number,
            Signal::Varying(id) => self.0[id.0],
        }
    }

    pub fn vector(&self, triple: Triple) -> DVec3 {
        triple.map(|signal| self.number(signal)).into()
    }

    /// A number from 0 to 1.
    pub fn share(&self, signal: Signal) -> f64 {
        self.number(signal).clamp(0.0, 1.0)
    }

    /// A colour that a surface or a pixel can have.
    pub fn color(&self, triple: Triple) -> DVec3 {
        triple.map(|signal| self.share(signal)).into()
    }
}

impl Signals {
    /// A parameter that `params` does not name has its default. Of two settings, the last counts.
    pub fn at(&self, time: f64, params: &[(String, f64)]) -> Values {
        let mut values = Values(Vec::with_capacity(self.terms.len()));
        // A term comes after its operands.
        for (term, forecast) in &self.terms {
            values.0.push(match term {
                Term::Time => time,
                Term::Param(name) => match params.iter().rfind(|(set, _)| set == name) {
                    Some((_, value)) => value.max(forecast.range.min).min(forecast.range.max),
                    None => forecast.start,
                },
                Term::Operation(operation, operands) => self.result(*operation, operands, &values),
            });
        }
        values
    }

    fn result(&self, operation: Operation, operands: &[Signal], values: &Values) -> f64 {
        let numbers = [0, 1, 2].map(|i| operands.get(i).map_or(0.0, |&it| values.number(it)));
        let table = || Vec::from_iter(self.table(operands[1]));
        match operation {
            Operation::Locate => keys::locate(&table(), numbers[0]),
            Operation::Interpolate => keys::sample(&table(), 1, numbers[0]),
            Operation::Bezier => keys::sample(&table(), 3, numbers[0]),
            _ => saturated(compute(operation, numbers)),
        }
    }
}

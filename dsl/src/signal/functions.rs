//! The functions of signals beyond arithmetic. A number is true while it is above zero.

use super::{Interval, Operation, Signal, Signals, Term, Triple};
use rastrum_core::format::NOISE_PERIOD;

impl Signals {
    /// `a` while `condition` is true, or else `b`.
    pub fn select(&mut self, condition: Signal, a: Signal, b: Signal) -> Signal {
        match condition {
            Signal::Constant(truth) if truth > 0.0 => a,
            Signal::Constant(_) => b,
            _ if a == b => a,
            _ => self.operate(Operation::Select, vec![condition, a, b]),
        }
    }

    pub fn not(&mut self, truth: Signal) -> Signal {
        self.select(truth, Signal::ZERO, Signal::ONE)
    }

    /// One or more operands, joined by an operation of two.
    pub fn fold(&mut self, operation: Operation, operands: &[Signal]) -> Signal {
        let join = |a, &b| self.binary(operation, a, b);
        operands[1..].iter().fold(operands[0], join)
    }

    pub fn abs(&mut self, signal: Signal) -> Signal {
        let range = self.range(signal);
        let negated = self.scale(signal, -1.0);
        // Left as they are, sums and products of the time can still be reduced by their period.
        match signal {
            Signal::Varying(_) if range.min >= 0.0 => signal,
            Signal::Varying(_) if range.max <= 0.0 => negated,
            _ => {
                let size = self.binary(Operation::Max, signal, negated);
                self.narrow(size, Interval::new(0.0, f64::INFINITY))
            }
        }
    }

    pub fn clamp(&mut self, signal: Signal, least: Signal, greatest: Signal) -> Signal {
        let raised = self.binary(Operation::Max, signal, least);
        self.binary(Operation::Min, raised, greatest)
    }

    pub fn mix(&mut self, a: Signal, b: Signal, share: Signal) -> Signal {
        let way = self.binary(Operation::Subtract, b, a);
        let gone = self.binary(Operation::Multiply, way, share);
        let mixed = self.binary(Operation::Add, a, gone);
        let Interval { min, max } = self.range(share);
        match min >= 0.0 && max <= 1.0 && self.range(way).is_bounded() {
            true => self.narrow(mixed, self.range(a).union(self.range(b))),
            false => mixed,
        }
    }

    pub fn square_root(&mut self, signal: Signal) -> Signal {
        self.operate(Operation::SquareRoot, vec![signal])
    }

    pub fn noise(&mut self, point: Triple) -> Signal {
        let point = point.map(|part| self.periodic(part, NOISE_PERIOD.into()));
        self.operate(Operation::Noise, point.into())
    }

    pub fn floor(&mut self, signal: Signal) -> Signal {
        // The ends of these are not rounded on the device, so their floors need no margin.
        let has_exact_ends = match signal {
            Signal::Varying(id) => match self.term(id) {
                Term::Time | Term::Param(_) => true,
                Term::Operation(kind, _) => matches!(kind, Operation::Modulo | Operation::Locate),
            },
            Signal::Constant(_) => false,
        };
        let Interval { min, max } = self.range(signal);
        let floor = self.operate(Operation::Floor, vec![signal]);
        match has_exact_ends {
            true => self.narrow(floor, Interval::new(min.floor(), max.ceil())),
            false => floor,
        }
    }

    /// Records that `signal` stays in `range`, where interval arithmetic cannot tell.
    pub(super) fn narrow(&mut self, signal: Signal, range: Interval) -> Signal {
        if let Signal::Varying(id) = signal {
            let known = &mut self.terms[id.0].range;
            *known = Interval::new(known.min.max(range.min), known.max.min(range.max));
        }
        signal
    }
}

//! The functions of signals beyond arithmetic. A number is true while it is above zero.

use super::{Interval, Operation, Signal, Signals, Term};

impl Signals {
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
    fn narrow(&mut self, signal: Signal, range: Interval) -> Signal {
        if let Signal::Varying(id) = signal {
            let known = &mut self.terms[id.0].range;
            *known = Interval::new(known.min.max(range.min), known.max.min(range.max));
        }
        signal
    }
}

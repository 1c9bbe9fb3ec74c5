//! A script's keyframes: their easing, and what follows the last.

use super::{Interpolation, Interval, Keys, Operation, Signal, Signals};

#[derive(Clone, Copy, PartialEq)]
pub enum Easing {
    Linear,
    Step,
    /// t²
    In,
    /// 1 − (1 − t)²
    Out,
    /// 3t² − 2t³
    InOut,
    /// At each key, the slope of the line between its neighbours.
    Smooth,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Hold,
    Loop,
    PingPong,
}

pub struct Timeline<'a> {
    /// At least one, and each later than the one before.
    pub times: &'a [f64],
    pub easing: Easing,
    pub ending: Ending,
}

impl Signals {
    /// The value at `at` of a curve with one of `values` at each time.
    pub fn keyframes(&mut self, timeline: &Timeline<'_>, values: &[Signal], at: Signal) -> Signal {
        let at = self.ended(timeline, at);
        // Every easing is linear in the values, so one that varies is a factor of its own curve.
        let fixed = values.iter().map(|value| value.constant().unwrap_or(0.0));
        let mut sum = self.eased(timeline, fixed.collect(), at);
        for (key, &value) in values.iter().enumerate() {
            if value.constant().is_none() {
                let alone = (0..values.len()).map(|other| f64::from(other == key));
                let weight = self.eased(timeline, alone.collect(), at);
                let share = self.binary(Operation::Multiply, value, weight);
                sum = self.binary(Operation::Add, sum, share);
            }
        }
        let hull = values
            .iter()
            .map(|&value| self.range(value))
            .reduce(Interval::union);
        match hull.filter(|hull| hull.is_bounded() && timeline.easing != Easing::Smooth) {
            Some(hull) => self.narrow(sum, hull),
            None => sum,
        }
    }

    fn ended(&mut self, timeline: &Timeline<'_>, at: Signal) -> Signal {
        let (start, end) = (timeline.times[0], timeline.times[timeline.times.len() - 1]);
        match timeline.ending {
            Ending::Hold => at,
            Ending::Loop => self.looped(at, start, end),
            Ending::PingPong => {
                let out = self.looped(at, start, 2.0 * end - start);
                let back = self.binary(Operation::Subtract, Signal::Constant(2.0 * end), out);
                self.binary(Operation::Min, out, back)
            }
        }
    }

    fn eased(&mut self, timeline: &Timeline<'_>, values: Vec<f64>, at: Signal) -> Signal {
        let slopes = Vec::from_iter((0..values.len()).map(|key| timeline.slopes(&values, key)));
        let keys = Keys {
            times: timeline.times,
            values: &values,
            interpolation: match timeline.easing {
                Easing::Linear => Interpolation::Linear,
                Easing::Step => Interpolation::Step,
                _ => Interpolation::Cubic(&slopes),
            },
        };
        self.follow(&keys, at)
    }
}

impl Timeline<'_> {
    /// The slopes into a key and out of it.
    fn slopes(&self, values: &[f64], key: usize) -> [f64; 2] {
        let last = values.len() - 1;
        if last == 0 {
            return [0.0; 2];
        }
        // The rise and the duration of the span that ends at a key.
        let span = |end: usize| [values, self.times].map(|it| it[end] - it[end - 1]);
        let wraps = self.ending == Ending::Loop;
        let before = if key > 0 {
            key
        } else if wraps {
            last
        } else {
            1
        };
        let after = if key < last {
            key + 1
        } else if wraps {
            1
        } else {
            last
        };
        let ([rise_in, time_in], [rise_out, time_out]) = (span(before), span(after));
        let turns_back = self.ending == Ending::PingPong && (key == 0 || key == last);
        match self.easing {
            Easing::In => [2.0 * rise_in / time_in, 0.0],
            Easing::Out => [0.0, 2.0 * rise_out / time_out],
            Easing::Smooth if !turns_back => [(rise_in + rise_out) / (time_in + time_out); 2],
            _ => [0.0; 2],
        }
    }
}

//! Numbers that follow a table of keys.

use super::{Interval, Operation, Signal, Signals, Term};

/// Values at rising times. Before the first and after the last, they hold.
///
/// There is at least one key, and all numbers are finite. Two keys at one time make a jump.
pub struct Keys<'a> {
    pub times: &'a [f64],
    /// One for each time.
    pub values: &'a [f64],
    pub interpolation: Interpolation<'a>,
}

/// The way from one key to the next.
#[derive(Clone, Copy)]
pub enum Interpolation<'a> {
    Step,
    Linear,
    /// A Hermite spline: for each key, the slopes into it and out of it, for a unit of time.
    Cubic(&'a [[f64; 2]]),
}

impl Signals {
    /// The value of `keys` at `at`. Keys with equal times share the search among them.
    pub fn follow(&mut self, keys: &Keys<'_>, at: Signal) -> Signal {
        let (operation, points) = match keys.interpolation {
            Interpolation::Cubic(slopes) => (Operation::Bezier, control_points(keys, slopes)),
            _ => (Operation::Interpolate, keys.values.to_vec()),
        };
        if points.iter().all(|&point| point == points[0]) {
            return Signal::Constant(points[0]);
        }
        // Counted from the first, late keys keep their precision.
        let times: Vec<_> = keys.times.iter().map(|time| time - keys.times[0]).collect();
        let at = self.binary(Operation::Subtract, at, Signal::Constant(keys.times[0]));
        let start = locate(&times, self.start(at));
        let places = Interval::new(0.0, (times.len() - 1) as f64);
        let mut place = self.read(Operation::Locate, at, &times, start, places);
        if matches!(keys.interpolation, Interpolation::Step) {
            place = self.floor(place);
        }
        let order = if operation == Operation::Bezier { 3 } else { 1 };
        let start = sample(&points, order, self.start(place));
        // A Bézier curve stays among its control points.
        let range = points.iter().map(|&point| Interval::new(point, point));
        let range = range.reduce(Interval::union).unwrap_or(places);
        self.read(operation, place, &points, start, range)
    }

    /// `at`, brought into `start..end` by whole turns. It stays exact after years.
    pub fn looped(&mut self, at: Signal, start: f64, end: f64) -> Signal {
        if end <= start {
            return Signal::Constant(start);
        }
        let since = self.binary(Operation::Subtract, at, Signal::Constant(start));
        let within = self.binary(Operation::Modulo, since, Signal::Constant(end - start));
        self.binary(Operation::Add, within, Signal::Constant(start))
    }

    /// The entries of the table that the second operand of a table's operation names.
    pub fn table(&self, name: Signal) -> impl ExactSizeIterator<Item = f64> + Clone {
        let entries = &self.tables[self.start(name) as usize];
        entries.iter().map(|&entry| self.start(entry))
    }

    fn read(
        &mut self,
        operation: Operation,
        at: Signal,
        entries: &[f64],
        start: f64,
        range: Interval,
    ) -> Signal {
        if at.constant().is_some() {
            return Signal::Constant(start);
        }
        let entries = entries.iter().copied().map(Signal::Constant).collect();
        let name = Signal::Constant(self.tables.insert_full(entries).0 as f64);
        self.intern(Term::Operation(operation, vec![at, name]), start, range)
    }
}

fn control_points(keys: &Keys<'_>, slopes: &[[f64; 2]]) -> Vec<f64> {
    let Keys { times, values, .. } = keys;
    let span = |end: usize| {
        let third = (times[end] - times[end - 1]) / 3.0;
        let leaving = values[end - 1] + slopes[end - 1][1] * third;
        [leaving, values[end] - slopes[end][0] * third, values[end]]
    };
    let spans = (1..times.len()).flat_map(span);
    [values[0]].into_iter().chain(spans).collect()
}

pub(super) fn locate(times: &[f64], at: f64) -> f64 {
    match times.partition_point(|&time| time <= at) {
        0 => 0.0,
        next if next == times.len() => (next - 1) as f64,
        next => next as f64 - (times[next] - at) / (times[next] - times[next - 1]),
    }
}

pub(super) fn sample(points: &[f64], order: usize, place: f64) -> f64 {
    let span = points[place as usize * order..].iter().take(order + 1);
    let mut span: Vec<_> = span.copied().collect();
    while span.len() > 1 {
        let between = |pair: &[f64]| pair[0] + (pair[1] - pair[0]) * place.fract();
        span = span.windows(2).map(between).collect();
    }
    span[0]
}

//! The animations of a model, and the signals that play them.

use crate::signal::{Interpolation, Keys, Signal, Signals};
use glam::DVec4;

/// The device blends quaternions along the chord. Over half a turn of this many radians, which is
/// a turn of 15 degrees, that strays from the arc by less than a hundredth of a degree.
const MAX_HALF_TURN: f64 = std::f64::consts::PI / 24.0;

/// Exporters bake what stands still with this much noise, as a share of the values.
const NOISE: f64 = 1e-6;

pub struct Clip {
    pub name: String,
    pub channels: Vec<Channel>,
}

impl Clip {
    pub fn duration(&self) -> f64 {
        let ends = self
            .channels
            .iter()
            .filter_map(|channel| channel.times.last());
        ends.copied().fold(0.0, f64::max)
    }
}

/// What a channel moves.
#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Position,
    Rotation,
    Scale,
    Weights,
}

/// The way from one key to the next.
pub enum Easing {
    Step,
    Linear,
    /// For each key, the slopes into it and out of it.
    Cubic(Vec<[Vec<f64>; 2]>),
}

pub struct Channel {
    pub member: usize,
    pub target: Target,
    /// At least one, and none before the one it follows.
    times: Vec<f64>,
    /// One for each time.
    values: Vec<Vec<f64>>,
    easing: Easing,
}

impl Channel {
    pub fn new(
        member: usize,
        target: Target,
        times: Vec<f64>,
        values: Vec<Vec<f64>>,
        easing: Easing,
    ) -> Self {
        let (times, values) = match (target, &easing) {
            (Target::Rotation, Easing::Linear) => along_arcs(&times, &values).into_iter().unzip(),
            _ => (times, values),
        };
        Self {
            member,
            target,
            times,
            values,
            easing,
        }
    }

    /// Each number of its target at the clip's time `at`.
    pub fn play(&self, at: Signal, signals: &mut Signals) -> Vec<Signal> {
        let noise = NOISE
            * self.values[0]
                .iter()
                .fold(0.0, |most, it| it.abs().max(most));
        let follow = |index: usize| {
            let mut values: Vec<_> = self.values.iter().map(|key| key[index]).collect();
            let first = values[0];
            if values.iter().all(|value| (value - first).abs() <= noise) {
                values.fill(first);
            }
            let slopes: Vec<_>;
            let interpolation = match &self.easing {
                Easing::Step => Interpolation::Step,
                Easing::Linear => Interpolation::Linear,
                Easing::Cubic(all) => {
                    slopes = all
                        .iter()
                        .map(|[into, out]| [into[index], out[index]])
                        .collect();
                    Interpolation::Cubic(&slopes)
                }
            };
            let (times, values) = (&self.times[..], &values[..]);
            signals.follow(
                &Keys {
                    times,
                    values,
                    interpolation,
                },
                at,
            )
        };
        (0..self.values[0].len()).map(follow).collect()
    }
}

/// Keys that go the short way round, with more of them wherever a turn is wide.
fn along_arcs(times: &[f64], quaternions: &[Vec<f64>]) -> Vec<(f64, Vec<f64>)> {
    let unit = |key: usize| DVec4::from_slice(&quaternions[key]).normalize_or(DVec4::W);
    let mut from = unit(0);
    let mut keys = vec![(times[0], from.to_array().into())];
    for (key, span) in times.windows(2).enumerate() {
        let to = unit(key + 1);
        let to = if to.dot(from) < 0.0 { -to } else { to };
        let angle = libm::acos(to.dot(from).min(1.0));
        let steps = (angle / MAX_HALF_TURN).ceil();
        for share in (1..steps as u32).map(|step| f64::from(step) / steps) {
            let between = from * libm::sin(angle * (1.0 - share)) + to * libm::sin(angle * share);
            let time = span[0] + (span[1] - span[0]) * share;
            keys.push((time, between.normalize().to_array().into()));
        }
        keys.push((span[1], to.to_array().into()));
        from = to;
    }
    keys
}

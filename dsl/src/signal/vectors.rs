//! Vectors and quaternions of signals.

use super::Operation::{Add, Cosine, Divide, Length, Multiply, Sine, Subtract};
use super::{Interval, Signal, Signals, Triple};

/// x, y, z and w.
pub type Quaternion = [Signal; 4];

impl Signals {
    pub fn length(&mut self, vector: &[Signal]) -> Signal {
        let part = |index: usize| vector.get(index).copied().unwrap_or_default();
        let first = self.operate(Length, vec![part(0), part(1), part(2)]);
        (3..vector.len()).step_by(2).fold(first, |so_far, next| {
            self.operate(Length, vec![so_far, part(next), part(next + 1)])
        })
    }

    /// The vector of length 1 that points the same way. Zero stays zero.
    pub fn normalize(&mut self, vector: &[Signal]) -> Vec<Signal> {
        let length = self.length(vector);
        let part = |&part: &Signal| match part {
            Signal::ZERO => part,
            _ => {
                let share = self.binary(Divide, part, length);
                self.narrow(share, Interval::new(-1.0, 1.0))
            }
        };
        vector.iter().map(part).collect()
    }

    pub fn dot(&mut self, a: &[Signal], b: &[Signal]) -> Signal {
        a.iter().zip(b).fold(Signal::ZERO, |sum, (&a, &b)| {
            let product = self.binary(Multiply, a, b);
            self.binary(Add, sum, product)
        })
    }

    pub fn cross(&mut self, a: Triple, b: Triple) -> Triple {
        [(1, 2), (2, 0), (0, 1)].map(|(u, v)| {
            let forward = self.binary(Multiply, a[u], b[v]);
            let backward = self.binary(Multiply, a[v], b[u]);
            self.binary(Subtract, forward, backward)
        })
    }

    /// A counter-clockwise turn about `axis`, whatever its length.
    pub fn axis_angle(&mut self, axis: Triple, degrees: Signal) -> Quaternion {
        let half = self.binary(Multiply, degrees, Signal::Constant(0.5));
        let [sine, cosine] = [Sine, Cosine].map(|wave| self.wave(wave, half));
        let unit = self.normalize(&axis);
        let [x, y, z] = [0, 1, 2].map(|i| self.binary(Multiply, unit[i], sine));
        [x, y, z, cosine]
    }

    /// The turn by `inner`, and then by `outer`.
    pub fn compose(&mut self, outer: Quaternion, inner: Quaternion) -> Quaternion {
        let ([x, y, z, w], inner) = (self.unit(outer), self.unit(inner));
        let [minus_x, minus_y, minus_z] = [x, y, z].map(|part| self.scale(part, -1.0));
        let rows = [
            [w, minus_z, y, x],
            [z, w, minus_x, y],
            [minus_y, x, w, z],
            [minus_x, minus_y, minus_z, w],
        ];
        rows.map(|row| self.dot(&row, &inner))
    }

    /// v + 2u × (u × v + wv), where u is the vector part of the quaternion.
    pub fn turned(&mut self, quaternion: Quaternion, vector: Triple) -> Triple {
        let [x, y, z, w] = self.unit(quaternion);
        let across = self.cross([x, y, z], vector);
        let inner = [0, 1, 2].map(|i| self.dot(&[across[i], vector[i]], &[Signal::ONE, w]));
        let half = self.cross([x, y, z], inner);
        let reach = self.length(&vector);
        let reach = self.range(reach);
        [0, 1, 2].map(|i| {
            let part = self.dot(&[vector[i], half[i]], &[1.0, 2.0].map(Signal::Constant));
            match reach.is_bounded() {
                true => self.narrow(part, Interval::new(-reach.max, reach.max)),
                false => part,
            }
        })
    }

    /// At length 1, where zero stands for no turn.
    fn unit(&mut self, quaternion: Quaternion) -> Quaternion {
        let (length, unit) = (self.length(&quaternion), self.normalize(&quaternion));
        [
            unit[0],
            unit[1],
            unit[2],
            self.select(length, unit[3], Signal::ONE),
        ]
    }
}

//! Gradient noise, the same on every system.

use glam::DVec3;

const OCTAVES: u32 = 4;

/// Several octaves of noise, within about ±1, with one feature to a unit. It repeats after
/// `period` units along each axis.
pub fn fractal(point: DVec3, period: u32, seed: u32) -> f64 {
    let octave = |octave: u32| {
        let zoom = f64::from(1 << octave);
        let period = i64::from(period) << octave;
        gradient_noise(
            point * zoom,
            period,
            u64::from(seed) << 8 | u64::from(octave),
        ) / zoom
    };
    (0..OCTAVES).map(octave).sum()
}

fn gradient_noise(point: DVec3, period: i64, seed: u64) -> f64 {
    let cell = point.floor();
    let within = point - cell;
    let eased = within * within * within * (within * (within * 6.0 - 15.0) + 10.0);
    let corner = |index: u32| {
        let offset = DVec3::from([1, 2, 4].map(|bit| f64::from(index & bit != 0)));
        let lattice = (cell + offset)
            .to_array()
            .map(|n| (n as i64).rem_euclid(period) as u64);
        let bits = lattice
            .into_iter()
            .fold(scramble(seed), |bits, n| scramble(bits ^ n));
        let gradient = DVec3::from([0, 16, 32].map(|at| f64::from((bits >> at) as i16) / 32768.0));
        let weights = offset * eased + (1.0 - offset) * (1.0 - eased);
        weights.element_product() * gradient.dot(within - offset)
    };
    (0..8).map(corner).sum()
}

/// One step of SplitMix64.
pub fn scramble(bits: u64) -> u64 {
    let bits = bits.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}

//! Random numbers that depend only on the pixel and the sample.

use crate::picture::scramble;
use glam::{DVec2, DVec3};

/// So many points of each sample lie in strata. Later ones matter too little.
const STRATIFIED_POINTS: u64 = 8;

pub struct Chance {
    pixel: u64,
    sample: u32,
    samples: u32,
    points: u64,
    state: u64,
}

impl Chance {
    /// For one `sample` of the `samples` that a pixel takes.
    pub fn new(pixel: usize, sample: u32, samples: u32) -> Self {
        let pixel = scramble(pixel as u64);
        Self {
            pixel,
            sample,
            samples,
            points: 0,
            state: scramble(!pixel ^ u64::from(sample)),
        }
    }

    /// From 0 up to 1.
    pub fn number(&mut self) -> f64 {
        self.state = scramble(self.state);
        (self.state >> 11) as f64 / (1u64 << 53) as f64
    }

    /// A point of the unit square. The square is cut into as many equal cells as the pixel has
    /// samples, and the n-th point of each sample has a cell to itself.
    pub fn in_square(&mut self) -> DVec2 {
        let jitter = DVec2::new(self.number(), self.number());
        self.points += 1;
        if self.points > STRATIFIED_POINTS {
            return jitter;
        }
        let (count, rows) = (self.samples, self.samples.isqrt());
        let cell = shuffled(self.sample, count, scramble(self.pixel ^ self.points));
        let row = cell * rows / count;
        let [first, end] = [row, row + 1].map(|row| f64::from((row * count).div_ceil(rows)));
        DVec2::new(
            (f64::from(cell) - first + jitter.x) / (end - first),
            (first + jitter.y * (end - first)) / f64::from(count),
        )
    }

    /// A point of the unit disc.
    pub fn in_disc(&mut self) -> DVec2 {
        let point = self.in_square();
        let (sine, cosine) = libm::sincos(point.x * std::f64::consts::TAU);
        DVec2::new(cosine, sine) * point.y.sqrt()
    }

    /// A unit vector whose density is its cosine to `normal`, over π.
    pub fn around(&mut self, normal: DVec3) -> DVec3 {
        let (point, (right, up)) = (self.in_disc(), normal.any_orthonormal_pair());
        right * point.x + up * point.y + normal * (1.0 - point.length_squared()).max(0.0).sqrt()
    }
}

/// The place of `index` in the order of `count` things that `key` stands for.
fn shuffled(mut index: u32, count: u32, key: u64) -> u32 {
    let mask = count.next_power_of_two() - 1;
    let half = mask.count_ones() / 2 + 1;
    // Each step permutes the numbers up to the mask, so walking on leads back below `count`.
    loop {
        for salt in [key as u32, (key >> 16) as u32] {
            index = (index ^ salt).wrapping_mul(salt >> 8 | 1) & mask;
            index ^= index >> half;
        }
        if index < count {
            return (index + (key >> 32) as u32 % count) % count;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_cell_of_the_square_gets_one_sample() {
        for (columns, rows) in [(1, 1), (3, 1), (3, 2), (5, 5), (8, 8), (1024, 1024)] {
            let count = columns * rows;
            let cell = |sample| {
                let point = Chance::new(7, sample, count).in_square();
                (point.y * f64::from(rows)) as u32 * columns + (point.x * f64::from(columns)) as u32
            };
            let mut cells = Vec::from_iter((0..count).map(cell));
            cells.sort_unstable();
            assert!(cells.into_iter().eq(0..count), "{count}");
        }
    }
}

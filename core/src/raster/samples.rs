//! The four samples of a pixel under `msaa4`.
//!
//! Each has a row and a column of its own in a grid of four by four, and they come in pairs that
//! lie opposite each other.

/// From a pixel's centre to its samples, in subpixels.
pub(crate) const ROTATED_GRID: [[i32; 2]; 4] = [[-2, -6], [6, -2], [-6, 2], [2, 6]];

/// How far a sample is from its pixel's centre along either axis, at most.
pub(crate) const SAMPLE_REACH: i32 = 6;

/// What leads from a pixel's centre to a sample: one of two steps, and its sign.
#[inline(always)]
pub(crate) fn step_to_sample<T>([to_last, to_second]: &[T; 2], sample: usize) -> (&T, i32) {
    let step = if matches!(sample, 0 | 3) {
        to_last
    } else {
        to_second
    };
    (step, if sample & 1 == 0 { -1 } else { 1 })
}

/// Those two steps, for a value that changes by `dx` and `dy` from pixel to pixel. Neither may
/// have wrapped.
#[inline(always)]
pub(crate) fn steps_to_samples(dx: i32, dy: i32) -> [i32; 2] {
    [(dx + 3 * dy) >> 3, (3 * dx - dy) >> 3]
}

/// Some of a pixel's samples: a bit for each, the first lowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Coverage(pub u32);

impl Coverage {
    pub const NONE: Self = Self(0);
    pub const FULL: Self = Self(0b1111);

    #[inline(always)]
    pub fn of(mut has: impl FnMut(usize) -> bool) -> Self {
        let mut bit = |sample: usize| u32::from(has(sample)) << sample;
        Self(bit(0) | bit(1) | bit(2) | bit(3))
    }

    #[inline(always)]
    pub fn has(self, sample: usize) -> bool {
        self.0 >> sample & 1 != 0
    }

    /// Calls `visit` with the number of each.
    #[inline(always)]
    pub fn each(self, mut visit: impl FnMut(usize)) {
        for sample in 0..ROTATED_GRID.len() {
            if self.has(sample) {
                visit(sample);
            }
        }
    }

    /// The sample at which the pixel is shaded, unless its centre is sure to be on the triangle.
    /// Values off a triangle could be out of their range.
    #[inline(always)]
    pub fn shaded_sample(self) -> Option<usize> {
        let holds_center = self.has(0) && self.has(3) || self.has(1) && self.has(2);
        (0..ROTATED_GRID.len()).find(|&sample| !holds_center && self.has(sample))
    }
}

/// What a primitive has of one pixel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Samples {
    pub coverage: Coverage,
    /// The depth lane at each sample.
    pub depths: [i32; 4],
}

impl Samples {
    /// From the depth lane at the centre, and its [steps](step_to_sample).
    #[inline(always)]
    pub fn around(coverage: Coverage, center: i32, steps: &[i32; 2]) -> Self {
        let depth = |sample| {
            let (step, sign) = step_to_sample(steps, sample);
            center.wrapping_add(step.wrapping_mul(sign))
        };
        Self {
            coverage,
            depths: [depth(0), depth(1), depth(2), depth(3)],
        }
    }

    /// The same samples of the next pixel, whose depth differs by `step`.
    #[inline(always)]
    pub fn after(mut self, step: i32) -> Self {
        self.depths = self.depths.map(|lane| lane.wrapping_add(step));
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_two_steps_lead_to_every_sample() {
        let steps = steps_to_samples(16_000, 16);
        let samples = Samples::around(Coverage::FULL, 0, &steps);
        assert_eq!(samples.depths, ROTATED_GRID.map(|[x, y]| 1000 * x + y));
    }
}

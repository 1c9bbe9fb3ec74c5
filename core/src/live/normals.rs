//! The normals of triangles, and of the vertices that they share.

use crate::format::PackedNormal;
use crate::math::{Direction, magnitude_bits, quotient, shift};

/// The unit vector along one of any length.
#[inline(always)]
pub(crate) fn packed(vector: [i32; 3]) -> PackedNormal {
    const STEP: i32 = Direction::ONE / PackedNormal::ONE;
    let [x, y, z] = Direction::of(vector).0;
    let round = |part: i32| (part + STEP / 2) >> STEP.ilog2();
    PackedNormal::new([round(x), round(y), round(z)])
}

/// The shape of a triangle, as the edge from each corner to the next, scaled to 14 bits.
pub(crate) struct Face([[i32; 3]; 3]);

impl Face {
    pub fn new([a, b, c]: [&[i16; 3]; 3]) -> Self {
        let edge = |from: &[i16; 3], to: &[i16; 3]| {
            let along = |axis: usize| i32::from(to[axis]) - i32::from(from[axis]);
            [along(0), along(1), along(2)]
        };
        let mut edges = [edge(a, b), edge(b, c), edge(c, a)];
        let left = 14 - magnitude_bits(edges.as_flattened());
        for part in edges.as_flattened_mut() {
            *part = shift(*part, left);
        }
        Self(edges)
    }

    /// Points to its front, and is as long as twice its area.
    pub fn normal(&self) -> [i32; 3] {
        let [a, b, _] = &self.0;
        let minor = |i: usize, j: usize| a[i] * b[j] - a[j] * b[i];
        [minor(1, 2), minor(2, 0), minor(0, 1)]
    }

    /// Adds its normal to the sum of each corner. As in a script it counts by its angle there, so
    /// how a face was cut does not matter.
    pub fn add_normal(&self, corners: [u16; 3], sums: &mut [[i32; 3]]) {
        let (normal, length, exponent) = Direction::with_length(self.normal());
        let sine = shift(length as i32, exponent);
        if sine == 0 {
            return;
        }
        let mut arriving = self.0[2];
        for (leaving, corner) in self.0.into_iter().zip(corners) {
            let weight = angle(sine, -Direction(arriving).dot(&Direction(leaving)));
            for (sum, part) in sums[usize::from(corner)].iter_mut().zip(normal.0) {
                *sum = sum.saturating_add((part * weight) >> 10);
            }
            arriving = leaving;
        }
    }
}

/// The angle whose sine and cosine are in this ratio, in Q12 right angles. It is exact at each
/// 45 degrees, and about 4 degrees off at most.
fn angle(sine: i32, cosine: i32) -> i32 {
    let sum = sine + cosine.abs();
    let left = 15 - magnitude_bits(&[sum]);
    let acute = quotient(shift(sine, left), shift(sum, left), 12);
    if cosine < 0 { (2 << 12) - acute } else { acute }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn angles_are_right_to_about_four_degrees() {
        for degrees in 1..180 {
            let (sine, cosine) = f64::from(degrees).to_radians().sin_cos();
            for size in [1e4, 8e8] {
                let found = angle((sine * size) as i32, (cosine * size) as i32);
                let error = f64::from(found) * 90.0 / 4096.0 - f64::from(degrees);
                assert!(error.abs() < 4.2, "{degrees}: {error}");
            }
        }
    }
}

//! Lighting that depends on where a point is.

use super::MAX_STRENGTH;
use crate::Number;
use crate::format::Curve;
use crate::math::{Affine, Direction, Scalar, Vector, mul_q16, quotient, saturating_shift, shift};
use crate::scene::{Color, ViewLight};
use bytemuck::{Pod, Zeroable};

/// A point near an object, from the object's origin, in `2^shift` of its surroundings' units.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Anchor {
    point: [i32; 3],
    shift: i32,
}

impl Anchor {
    #[inline(always)]
    fn from(&self, position: &[i32; 3]) -> [i32; 3] {
        let right = self.shift.min(31);
        [0, 1, 2].map(|axis| self.point[axis].wrapping_sub(position[axis] >> right))
    }
}

/// View space around one object, in units that make the object fill about 29 bits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Surroundings {
    rows: [[i32; 3]; 3],
    origin: [Number; 3],
    /// One unit is two to this power of the pack's.
    exponent: i32,
    /// The same in the script's units.
    script_exponent: i32,
    eye: Anchor,
}

impl Surroundings {
    /// `grid` takes the object to view space.
    pub fn new(grid: &Affine, unit_exponent: i16) -> Self {
        let exponent = grid.linear.exponent + 17;
        let rounded = |entry: i32| ((entry >> 16) + 1) >> 1;
        let mut surroundings = Self {
            rows: grid.linear.rows.map(|row| row.map(rounded)),
            origin: grid.translation(),
            exponent,
            script_exponent: exponent - i32::from(unit_exponent),
            eye: Anchor::zeroed(),
        };
        surroundings.eye = surroundings.anchor([Number::ZERO; 3]);
        surroundings
    }

    /// The anchor for a point of view space.
    #[inline(never)]
    pub(super) fn anchor(&self, point: [Number; 3]) -> Anchor {
        let offset = [0, 1, 2].map(|axis| point[axis].saturating_sub(self.origin[axis]));
        let offset = Vector::from_numbers(offset);
        let excess = offset.exponent - self.exponent;
        Anchor {
            point: offset.parts.map(|part| shift(part, excess.min(0))),
            shift: excess.max(0),
        }
    }

    /// Where a vertex is.
    pub fn position(&self, stored: &[i16; 3]) -> [i32; 3] {
        let [x, y, z] = stored.map(i32::from);
        self.rows.map(|[a, b, c]| a * x + b * y + c * z)
    }

    pub fn toward_eye(&self, position: &[i32; 3]) -> Direction {
        Direction::of(self.eye.from(position))
    }

    /// The way to a point or spot light, and the Q12 share of it that arrives.
    #[inline(never)]
    pub(super) fn light_at(
        &self,
        position: &[i32; 3],
        light: &ViewLight,
        anchor: &Anchor,
        curves: &[Curve],
    ) -> (Direction, i32) {
        let (toward, length, exponent) = Direction::with_length(anchor.from(position));
        let spot = spot_share(light, &toward, curves);
        if spot == 0 {
            return (toward, 0);
        }
        // In Q16. The length has 16 bits, so each product with it takes 16 off the exponent.
        let exponent = exponent + anchor.shift + self.script_exponent + 16;
        let term = |mantissa, exponent: i32| saturating_shift(mantissa, exponent + 16, 1 << 29);
        let [constant, linear, quadratic] = light.attenuation;
        let times_length = |factor: Scalar| Scalar {
            mantissa: mul_q16(factor.mantissa, length),
            exponent: factor.exponent + exponent,
        };
        let terms = [
            constant,
            times_length(linear),
            times_length(times_length(quadratic)),
        ];
        let divisor: i32 = terms.iter().map(|t| term(t.mantissa, t.exponent)).sum();
        let strength = quotient(spot, divisor.max(1), 16);
        (toward, strength.min(MAX_STRENGTH))
    }
}

/// The Q12 share of a light that leaves it opposite to `toward`.
fn spot_share(light: &ViewLight, toward: &Direction, curves: &[Curve]) -> i32 {
    let cone = &light.cone;
    let versine = toward.versine(&light.toward);
    if versine > cone.cutoff_versine {
        return 0;
    }
    let falloff = cone.falloff.get();
    let share = falloff.map_or(Some(Color::ONE), |index| curves[index].at(versine));
    let share = share.unwrap_or(0);
    if versine <= cone.beam_versine {
        return share;
    }
    let [beam, cutoff] = cone.angles;
    let fade = quotient((cutoff - angle(versine)).max(0), (cutoff - beam).max(1), 12);
    (share * fade.min(Color::ONE)) >> 12
}

/// The Q14 radians of an angle of at most 90° that has this Q29 `1 - cos`.
fn angle(versine: u32) -> i32 {
    // Twice the arcsine of half the chord, whose square is the versine in Q28.
    let (chord, square) = (crate::math::root(versine), (versine >> 14) as i32);
    let series = [22, 64, 687, Direction::ONE];
    let factor = series
        .iter()
        .fold(0, |sum, term| term + ((sum * square) >> 14));
    (chord * factor) >> 14
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn angles_are_right_to_a_tenth_of_a_degree() {
        for tenths in 0..=900 {
            let radians = (f64::from(tenths) / 10.0).to_radians();
            let got = angle(((1.0 - radians.cos()) * 2f64.powi(29)) as u32);
            let error = f64::from(got) / 16384.0 - radians;
            assert!(error.abs() < 0.1f64.to_radians(), "{tenths}: {error}");
        }
    }
}

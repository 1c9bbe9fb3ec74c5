//! The stage that fades distant pixels. It finds their distance from their depth.

use crate::Number;
use crate::format::{FogMode, Scene};
use crate::geometry::{DepthScale, Lens};
use crate::math::{Reciprocal, Scalar, mul_q16, saturating_shift};
use crate::raster::{Stepped, depth_of_lane, step_for};
use crate::scene::Values;
use crate::shade::Rgba;

/// Thickness is in Q12, and kept within this so that differences of it fit.
const MAX_THICKNESS: i32 = 1 << 28;

/// `exp(-i / 8)` in Q15.
static DECAY: [u16; 65] = {
    const STEP_Q30: u64 = 947_573_834;
    let (mut table, mut value, mut i) = ([0; 65], 1u64 << 30, 0);
    while i < table.len() {
        table[i] = (value >> 15) as u16;
        value = (value * STEP_Q30) >> 30;
        i += 1;
    }
    table
};

/// The fog of one frame.
///
/// Its thickness is linear in the distance: the share of fog itself, or the exponent's root.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fog {
    mode: FogMode,
    color: Rgba,
    /// Thickness is `offset + factor × depth`, or `offset + factor / depth` if this is set.
    is_inverse: bool,
    factor: Scalar,
    offset: i32,
}

impl Fog {
    #[inline(never)]
    pub fn new(scene: &Scene, values: &Values<'_>, lens: &Lens) -> Option<Self> {
        let fog = &scene.fog;
        let (start, rate) = match fog.mode {
            FogMode::Off => return None,
            FogMode::Linear => {
                let start = values.number(fog.start);
                let length = values.number(fog.end).saturating_sub(start);
                (
                    start,
                    Scalar::from_number(length.max(Number::DELTA)).inverse(),
                )
            }
            _ => {
                let density = values.number(fog.density).max(Number::ZERO).to_bits();
                (
                    Number::ZERO,
                    Scalar::new(density, -32 - i32::from(scene.unit_exponent)),
                )
            }
        };
        // Any steeper, and the offset would saturate. The edge is still far thinner than a pixel.
        let steepest = Scalar::new(1 << 14, 0).times(Scalar::from_number(lens.range()).inverse());
        let rate = if rate.exponent > steepest.exponent {
            steepest
        } else {
            rate
        };
        let (is_inverse, at_zero, factor) = match lens.depth_scale() {
            DepthScale::Inverse(factor) => (true, Number::ZERO, factor),
            DepthScale::Linear { at_zero, factor } => (false, at_zero, factor),
        };
        let offset = Scalar::from_number(at_zero.saturating_sub(start)).times(rate);
        Some(Self {
            mode: fog.mode,
            color: Rgba::from(values.color(&fog.color)),
            is_inverse,
            factor: factor.times(rate),
            offset: offset.in_units(-12).clamp(-MAX_THICKNESS, MAX_THICKNESS),
        })
    }

    fn thickness(&self, lane: i32) -> i32 {
        let depth = depth_of_lane(lane).0 as u32;
        let (by, exponent) = if self.is_inverse {
            let inverse = Reciprocal::of(depth.max(1));
            (inverse.factor(), inverse.zeros as i32 - 47)
        } else {
            (depth >> 14, 14)
        };
        let left = self.factor.exponent + exponent + 16 + 12;
        self.offset + saturating_shift(mul_q16(self.factor.mantissa, by), left, MAX_THICKNESS)
    }

    #[inline(never)]
    pub(super) fn apply(&self, depth: Stepped<1>, colors: &mut [Rgba]) {
        let (steps, [lane], [lane_step]) = (colors.len() - 1, depth.next, depth.step);
        let mut thickness = self.thickness(lane);
        let last = self.thickness(lane.wrapping_add(lane_step.wrapping_mul(steps as i32)));
        let step = step_for(last - thickness, steps);
        for color in colors {
            let share = match self.mode {
                FogMode::Exponential => hidden_share(thickness),
                FogMode::ExponentialSquared => {
                    hidden_share(thickness.clamp(0, 4 << 12).pow(2) >> 12)
                }
                _ => (thickness.clamp(0, 1 << 12) as u32 + 8) >> 4,
            };
            *color = color.mix(self.color, share).with_alpha(color.alpha());
            thickness += step;
        }
    }
}

/// `1 - exp(-exponent)` out of 256, for a Q12 exponent.
fn hidden_share(exponent: i32) -> u32 {
    let exponent = exponent.clamp(0, (8 << 12) - 1) as u32;
    let index = (exponent >> 9) as usize;
    let [before, after] = [index, index + 1].map(|i| u32::from(DECAY[i]));
    256 - ((before - (((before - after) * (exponent & 511)) >> 9) + 64) >> 7)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exponential_is_right_to_a_step() {
        for exponent in (0..40_000).step_by(37) {
            let exact = 256.0 * (1.0 - (-f64::from(exponent) / 4096.0).exp());
            assert!((f64::from(hidden_share(exponent)) - exact).abs() < 1.0);
        }
    }
}

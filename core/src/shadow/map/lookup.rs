//! Holds a place's depth against the texels around it.
//!
//! A texel's own bias covers the plane that it was drawn from, but not a steeper face beside it, as
//! over the edge of a box. No point of a convex surface is farther than all four texels around it,
//! though. So unless a place is, a texel shades it only from some way off.

use super::transfer::{Place, Steps};
use crate::format::{Light, ShadowFilter};
use crate::math::{Scalar, keep_rolled};
use crate::shadow::FULL_SHADE;

/// That way, in the width of a texel. It keeps faces clean that get an eighth of the light.
const CLEARANCE_TEXELS: i64 = 6;

/// Half a texel, in Q16.
const HALF: i32 = 1 << 15;

/// The fraction bits that a depth gains while it is stepped.
pub(super) const STEPPED_BITS: u32 = 8;

pub(super) struct Map<'a> {
    texels: &'a [u16],
    side: usize,
    /// The texels between the outermost centres.
    span: i32,
    clearance: Steps,
    pub is_filtered: bool,
}

impl<'a> Map<'a> {
    /// How far off a texel must be to shade by itself, in its width.
    pub fn clearance(light: &Light) -> Scalar {
        let texels = CLEARANCE_TEXELS * i64::from(light.map_bias);
        Scalar::new(texels, -(Light::MAP_BIAS_BITS as i32))
    }

    pub fn new(light: &Light, clearance: Steps, texels: &'a [u16]) -> Self {
        Self {
            texels,
            side: light.map_size.into(),
            span: i32::from(light.map_size) - 1,
            clearance,
            is_filtered: light.map_filter == ShadowFilter::Pcf,
        }
    }

    /// The same place, in Q16 texels.
    #[inline(always)]
    pub fn in_texels(&self, [x, y, depth]: Place) -> Place {
        // Rounding must not take it past the last centre.
        let scaled = |share: i32| share.min(u16::MAX.into()) * self.span;
        [scaled(x), scaled(y), depth]
    }

    /// How much of the light is lost at a place [in texels](Self::in_texels), up to [`FULL_SHADE`].
    #[inline(always)]
    pub fn loss<const IS_FILTERED: bool>(&self, place @ [x, y, depth]: Place) -> u8 {
        if IS_FILTERED {
            return self.filtered_loss(place);
        }
        let lead = self.lead([x + HALF, y + HALF, depth]);
        match lead > 0 && (lead > self.clearance_at(depth) || self.is_behind_all(x, y, depth)) {
            true => FULL_SHADE,
            false => 0,
        }
    }

    /// How much nearer than a place the texel above and to the left of it is.
    #[inline(always)]
    fn lead(&self, [x, y, depth]: Place) -> i32 {
        i32::from(self.texels[(y >> 16) as usize * self.side + (x >> 16) as usize]) - depth
    }

    #[inline(always)]
    fn clearance_at(&self, depth: i32) -> i32 {
        self.clearance.at(depth as u16)
    }

    /// Sets the `losses` at places that are `steps` apart, and tells whether there is any. Their
    /// depths have [`STEPPED_BITS`] more bits.
    #[inline(never)]
    pub fn step<const IS_FILTERED: bool>(
        &self,
        first: &Place,
        steps: &Place,
        losses: &mut [u8],
    ) -> bool {
        if !IS_FILTERED && let Some(is_dark) = self.step_if_clear(first, steps, losses) {
            return is_dark;
        }
        let ([mut x, mut y, mut depth], mut any) = (*first, 0);
        for loss in losses {
            *loss = self.loss::<IS_FILTERED>([x, y, depth >> STEPPED_BITS]);
            any |= *loss;
            (x, y, depth) = (x + steps[0], y + steps[1], depth + steps[2]);
        }
        any != 0
    }

    /// The same with no filter, until it meets a place that its nearest texel cannot decide.
    #[inline(never)]
    fn step_if_clear(&self, first: &Place, steps: &Place, losses: &mut [u8]) -> Option<bool> {
        let (mut x, mut y, mut depth) = (first[0] + HALF, first[1] + HALF, first[2]);
        // Along a run, it changes by a small share of itself.
        let (clearance, mut is_dark) = (self.clearance_at(depth >> STEPPED_BITS), false);
        for loss in losses {
            let lead = self.lead([x, y, depth >> STEPPED_BITS]);
            if lead > clearance {
                (*loss, is_dark) = (FULL_SHADE, true);
            } else if lead > 0 {
                return None;
            }
            (x, y, depth) = (x + steps[0], y + steps[1], depth + steps[2]);
            keep_rolled();
        }
        Some(is_dark)
    }

    /// The texels above and below a place, each from the left.
    #[inline(always)]
    fn around(&self, x: i32, y: i32) -> [i32; 4] {
        let upper = (y >> 16) as usize * self.side + (x >> 16) as usize;
        let texels = &self.texels[upper..upper + self.side + 2];
        let at = |index: usize| i32::from(texels[index]);
        [at(0), at(1), at(self.side), at(self.side + 1)]
    }

    #[inline(never)]
    fn is_behind_all(&self, x: i32, y: i32, depth: i32) -> bool {
        self.around(x, y).iter().all(|&texel| texel > depth)
    }

    /// Percentage-closer filtering: the four comparisons are mixed, not the depths.
    #[inline(always)]
    fn filtered_loss(&self, [x, y, depth]: Place) -> u8 {
        let [a, b, c, d] = self.around(x, y);
        match [a > depth, b > depth, c > depth, d > depth] {
            [true, true, true, true] => return FULL_SHADE,
            [false, false, false, false] => return 0,
            _ => {}
        }
        let limit = depth + self.clearance_at(depth);
        let (right, down) = (x >> 8 & 255, y >> 8 & 255);
        let row = |a, b| i32::from(a > limit) * (256 - right) + i32::from(b > limit) * right;
        let lost = row(a, b) * (256 - down) + row(c, d) * down;
        ((lost * i32::from(FULL_SHADE) + (1 << 15)) >> 16) as u8
    }
}

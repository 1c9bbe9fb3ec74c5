//! The values along a line, at each of its steps.

use super::{Active, Corner, MAX_RUN, Plane, Run, depth_lane, step_for};
use crate::geometry::ScreenPoint;
use crate::math::{Q30_ONE, Reciprocal, mul_q16, mul_q30, product};
use core::ops::Range;

/// The steps of a line along its longer axis. The first and the last have the values of its ends.
#[derive(Clone, Debug)]
pub(crate) struct Course {
    /// The steps still to take, numbered from the start of the whole line.
    pub steps: Range<i32>,
    /// The number of the whole line's last step.
    pub(super) last_step: i32,
    /// Whether it runs from its second end to its first.
    pub(super) reversed: bool,
}

impl Course {
    /// The ends in the order of the steps.
    #[inline(always)]
    fn ordered<T>(&self, [a, b]: [T; 2]) -> [T; 2] {
        if self.reversed { [b, a] } else { [a, b] }
    }

    /// One step's part of a `change` over the whole line, rounded toward zero.
    #[inline(always)]
    fn per_step(&self, change: i32) -> i32 {
        let inverse = Reciprocal::of(self.last_step.max(1) as u32);
        let size = mul_q16(change.abs(), inverse.mantissa() >> 8) >> (31 - inverse.zeros);
        size * change.signum()
    }

    /// The depth lane, over the number of the step as x.
    #[inline(always)]
    pub fn depth(&self, ends: [&ScreenPoint; 2]) -> Plane {
        let [start, end] = self.ordered(ends).map(|end| end.depth.0);
        let dx = self.per_step(end - start);
        depth_lane(Plane {
            at: start,
            dx,
            dy: 0,
        })
    }

    /// Takes the next perspective-correct run off the steps, of which some must be left. It sets
    /// only the `active` values, and `pixel` to the number of the run's first step.
    #[inline(never)]
    pub fn next_run(&mut self, ends: [&Corner; 2], active: &Active, parallel: bool, run: &mut Run) {
        let [start, end] = self.ordered(ends);
        let weight = |end: &Corner| if parallel { 1 << 29 } else { end.point.depth.0 };
        // Runs start at fixed steps of the whole line, wherever the band cuts it.
        let step = self.steps.start;
        let first = step & !(MAX_RUN as i32 - 1);
        let next = (first + MAX_RUN as i32).min(self.last_step);
        let weights = [weight(start), weight(end)];
        let shares = [self.share_at(first, weights), self.share_at(next, weights)];
        self.steps.start = (first + MAX_RUN as i32).min(self.steps.end);
        (run.pixel, run.count) = ([step, 0], (self.steps.start - step) as usize);
        active.each(|i| {
            let change = end.varyings[i].wrapping_sub(start.varyings[i]);
            let (from, to) = (mul_q16(change, shares[0]), mul_q16(change, shares[1]));
            run.step[i] = step_for(to.wrapping_sub(from), (next - first) as usize);
            let skipped = run.step[i].wrapping_mul(step - first);
            run.start[i] = start.varyings[i].wrapping_add(from).wrapping_add(skipped);
        });
    }

    /// The Q16 share that the last end has in the values at a step, if the ends have `weights`.
    #[inline(always)]
    fn share_at(&self, step: i32, weights: [i32; 2]) -> u32 {
        if step == 0 || step == self.last_step {
            return u32::from(step != 0) << 16;
        }
        self.share_between_ends(step, weights)
    }

    #[inline(never)]
    fn share_between_ends(&self, step: i32, weights: [i32; 2]) -> u32 {
        let on_screen = self.per_step(Q30_ONE) * step;
        let far_part = mul_q30(weights[1], on_screen);
        let whole = far_part + weights[0] - mul_q30(weights[0], on_screen);
        let inverse = Reciprocal::of(whole.max(1) as u32);
        let share = product(far_part, inverse.mantissa() as i32) >> (39 - inverse.zeros);
        (share as u32).min(1 << 16)
    }
}

//! A few pixels over which all values change linearly.

use super::{Active, Varyings};
use crate::FAST_PATHS;
use crate::math::mul_q16;

/// The most pixels in a run that has colours, or passes through buffers.
pub(crate) const MAX_RUN: usize = 16;

/// The most pixels in any run.
pub(crate) const MAX_LONG_RUN: usize = 64;

/// `2^16 / steps`, and zero for no steps.
const fn per_step(steps: usize) -> u32 {
    match steps {
        0 => 0,
        _ => (1 << 16) / steps as u32,
    }
}

static PER_STEP: [u32; MAX_LONG_RUN + 1] = {
    let mut table = [0; MAX_LONG_RUN + 1];
    let mut steps = 1;
    while steps <= MAX_LONG_RUN {
        table[steps] = per_step(steps);
        steps += 1;
    }
    table
};

/// The step that makes up `change` in at most [`MAX_LONG_RUN`] `steps`.
#[inline(always)]
pub(crate) fn step_for(change: i32, steps: usize) -> i32 {
    let per_step = if FAST_PATHS {
        PER_STEP[steps]
    } else {
        per_step(steps)
    };
    mul_q16(change, per_step)
}

/// Pixels that follow each other, with the values at the first and their steps.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Run {
    pub pixel: [i32; 2],
    /// At least one.
    pub count: usize,
    pub start: Varyings,
    pub step: Varyings,
}

impl Run {
    /// Sets the steps that lead from `start` to `end` in `steps` pixels.
    #[inline(always)]
    pub(super) fn aim(&mut self, active: &Active, end: &Varyings, steps: usize) {
        active.each(|i| self.step[i] = step_for(end[i].wrapping_sub(self.start[i]), steps));
    }

    /// The `N` values from index `first` on, at each pixel in turn and on past the last.
    #[inline(always)]
    pub fn values<const N: usize>(&self, first: usize) -> Stepped<N> {
        Stepped {
            next: core::array::from_fn(|i| self.start[first + i]),
            step: core::array::from_fn(|i| self.step[first + i]),
        }
    }
}

/// Values that change by the same step for ever.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stepped<const N: usize> {
    pub next: [i32; N],
    pub step: [i32; N],
}

impl<const N: usize> Stepped<N> {
    #[inline(always)]
    pub fn advance(&mut self) -> [i32; N] {
        let values = self.next;
        for (value, step) in self.next.iter_mut().zip(self.step) {
            *value = value.wrapping_add(step);
        }
        values
    }
}

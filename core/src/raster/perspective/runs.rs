//! Cuts spans into runs, and works out the values at their ends.

use super::{Footprint, Perspective, Quotient, run_length};
use crate::FAST_PATHS;
use crate::math::{Reciprocal, mostly, mul_q18};
use crate::raster::{Active, Plane, Run, Scissor, Spans, Varyings, varying};
use core::ops::Range;

/// One over twice a weight that may be tiny, or off the triangle not even positive.
#[inline(never)]
fn faint_inverse(weight: i32) -> Reciprocal {
    Reciprocal::of((weight.max(1) as u32) << 1)
}

/// What a loop knows of its runs in advance, which spares it the code for the others.
#[repr(u8)]
pub(crate) enum RunKind {
    /// Nothing.
    Any,
    /// The planes are not level.
    Divided,
    /// The same, and they are [steady](Perspective::is_steady), and the scissor hides nothing.
    Whole,
    /// The planes are [level](Perspective::is_level).
    Level,
}

impl Perspective {
    /// Works out the `active` values at a pixel with this `weight`, where `weighted` gives the
    /// value of each one's plane.
    #[inline(always)]
    fn divide(
        &self,
        active: &Active,
        weight: i32,
        weighted: impl Fn(usize, &Plane) -> i32,
        values: &mut Varyings,
    ) {
        // Nearly every weight is this large, which Thumb-1 then need not test again. Doubled, it
        // has just as many leading zeros as the values may be shifted by.
        let doubled = (weight as u32) << 1;
        let inverse = match FAST_PATHS && mostly(weight >= 1 << 23) {
            true => Reciprocal::of(doubled),
            false => faint_inverse(weight),
        };
        let (factor, left) = (inverse.factor(), inverse.zeros);
        active.each(|i| {
            let quotient = &self.quotients[i];
            let share = mul_q18(weighted(i, &quotient.weighted).wrapping_shl(left), factor);
            values[i] = quotient.base.wrapping_add(quotient.scaled(share));
        });
    }

    /// Whether all runs have the same length, but for the last of each span.
    #[inline(always)]
    pub fn is_steady(&self) -> bool {
        self.steady_run != 0
    }

    /// The length of a run from `pixel`, unless its span ends first.
    #[inline(always)]
    fn length_at(&self, pixel: [i32; 2]) -> usize {
        match mostly(self.is_steady()) {
            true => self.steady_run as usize,
            false => self.unsteady_length_at(pixel[0], pixel[1]),
        }
    }

    #[inline(never)]
    fn unsteady_length_at(&self, x: i32, y: i32) -> usize {
        run_length(self.weight.value([x, y]), self.weight.dx).min(self.longest_run as usize)
    }

    /// Where the run that holds the column `shown` starts, in a span that starts at `x`.
    #[inline(never)]
    fn run_start(&self, mut x: i32, y: i32, shown: i32) -> i32 {
        loop {
            let next = x + self.length_at([x, y]) as i32;
            if next > shown {
                return x;
            }
            x = next;
        }
    }

    /// Cuts `spans` into runs, each with the columns of it that show. `KIND` is a [`RunKind`].
    #[inline(always)]
    pub fn for_each_run<const KIND: u8>(
        &self,
        active: &Active,
        (spans, scissor): (&Spans<'_>, &Scissor<'_>),
        mut shade: impl FnMut(&Run, Range<i32>),
    ) {
        let (mut run, mut end) = (Run::default(), Varyings::default());
        let is = |kind: RunKind| KIND == kind as u8;
        let (is_any, is_whole) = (is(RunKind::Any), is(RunKind::Whole));
        let is_level = is(RunKind::Level) || is_any && self.is_level();
        if is_level {
            active.each(|i| run.step[i] = self.quotients[i].scaled(self.quotients[i].weighted.dx));
        }

        for (y, columns, shown) in spans.lines(if is_whole { &Scissor::OPEN } else { scissor }) {
            run.pixel = [columns.start, y];
            // Runs start where they would with no scissor, so that their pixels are the same.
            if !mostly(columns.start == shown.start) {
                run.pixel[0] = self.run_start(columns.start, y, shown.start);
            }
            // The planes at column zero. The general loop has too many values to spare the stack.
            let (weight, mut row) = (self.weight.value([0, y]), Varyings::default());
            if !is_any {
                active.each(|i| row[i] = self.quotients[i].weighted.value([0, y]));
            }
            let weighted = |x: i32| {
                let row = &row;
                move |i: usize, plane: &Plane| match is_any {
                    true => plane.value([x, y]),
                    false => row[i].wrapping_add(plane.dx.wrapping_mul(x)),
                }
            };
            let weight = |x: i32| weight.wrapping_add(self.weight.dx.wrapping_mul(x));
            if !is_level {
                self.divide(
                    active,
                    weight(run.pixel[0]),
                    weighted(run.pixel[0]),
                    &mut end,
                );
            }
            let mut first = shown.start;
            while first < shown.end {
                let left = (columns.end - run.pixel[0]) as usize;
                let mut steps = match is_whole || is(RunKind::Level) {
                    true => self.steady_run as usize,
                    false => self.length_at(run.pixel),
                };
                run.count = steps;
                if steps >= left {
                    // The last run ends on its own last pixel: the next is off the triangle.
                    (run.count, steps) = (left, left - 1);
                }
                if is_level {
                    active.each(|i| {
                        let quotient = &self.quotients[i];
                        let change = quotient.scaled(quotient.weighted.value(run.pixel));
                        run.start[i] = quotient.base.wrapping_add(change);
                    });
                } else {
                    active.each(|i| run.start[i] = end[i]);
                    let x = run.pixel[0] + steps as i32;
                    self.divide(active, weight(x), weighted(x), &mut end);
                    run.aim(active, &end, steps);
                    if active.has_uvs() {
                        for i in [varying::UV, varying::UV + 1] {
                            run.start[i] =
                                run.start[i].wrapping_add((run.step[i] >> 4) * self.lead);
                        }
                    }
                }
                let next = run.pixel[0] + run.count as i32;
                shade(
                    &run,
                    first..if is_whole { next } else { next.min(shown.end) },
                );
                (run.pixel[0], first) = (next, next);
            }
        }
    }

    /// The footprint of the first pixel of `run`.
    #[inline(always)]
    pub fn footprint(&self, run: &Run) -> Footprint {
        let mut uv = run.values::<2>(varying::UV);
        if self.is_level() {
            let down = |quotient: &Quotient| quotient.scaled(quotient.weighted.dy);
            return [
                uv.step,
                [down(&self.quotients[0]), down(&self.quotients[1])],
            ];
        }
        uv.next = [0, 1].map(|i| uv.next[i].wrapping_sub((uv.step[i] >> 4) * self.lead));
        // Toward the eye, since the other neighbour may lie beyond the horizon.
        let nearer = |slant: i32| if slant < 0 { -1 } else { 1 };
        let [x, y] = run.pixel;
        let across = match run.count {
            1 => self.uv_change([x + nearer(self.weight.dx), y], uv.next),
            _ => uv.step,
        };
        [
            across,
            self.uv_change([x, y + nearer(self.weight.dy)], uv.next),
        ]
    }

    /// The footprint of a pixel that is in no run.
    #[inline(never)]
    pub fn footprint_at(&self, pixel: [i32; 2]) -> Footprint {
        let mut run = Run {
            pixel,
            count: 1,
            ..Run::default()
        };
        let center = self.uv_change(pixel, [0, 0]);
        for (i, quotient) in self.quotients[varying::UV..][..2].iter().enumerate() {
            run.start[varying::UV + i] = center[i];
            if self.is_level() {
                run.step[varying::UV + i] = quotient.scaled(quotient.weighted.dx);
            }
        }
        self.footprint(&run)
    }

    #[inline(always)]
    fn uv_change(&self, to: [i32; 2], from: [i32; 2]) -> [i32; 2] {
        let mut there = Varyings::default();
        self.divide(
            &const { Active::NONE.and(true, varying::UV, 2) },
            self.weight.value(to),
            |_, plane| plane.value(to),
            &mut there,
        );
        [0, 1].map(|i| there[varying::UV + i].wrapping_sub(from[i]))
    }
}

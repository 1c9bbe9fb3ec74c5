//! Perspective-correct interpolation across any triangle.
//!
//! Values are divided out at the ends of short runs of pixels, and stepped in between.

use super::shares::Shares;
use super::{
    Active, MAX_LONG_RUN, MAX_RUN, Outline, Plane, Run, Scissor, SmallTriangle, Spans, Varyings,
    depth_lane, varying,
};
use crate::geometry::Depth;
use crate::geometry::ScreenPoint;
use crate::math::{
    Reciprocal, leading_zeros, magnitude_bits, mostly, mul_q18, mul_q30, root, shift,
};
use bytemuck::{Pod, Zeroable};
use core::ops::Range;

/// How the texture coordinates change over a pixel, across and down.
pub(crate) type Footprint = [[i32; 2]; 2];

/// A vertex with its values.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Corner {
    pub point: ScreenPoint,
    pub varyings: Varyings,
}

impl Corner {
    #[inline(always)]
    pub fn set<const N: usize>(&mut self, first: usize, values: [i32; N]) {
        self.varyings[first..first + N].copy_from_slice(&values);
    }
}

/// One value: `base + (weighted / weight × factor >> down)`, with the quotient in Q28.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
struct Quotient {
    weighted: Plane,
    base: i32,
    factor: i32,
    down: u32,
}

impl Quotient {
    fn new(weighted: Plane, base: i32, exponent: i32) -> Self {
        let (factor, down) = (1 << exponent.clamp(0, 31), (-exponent).clamp(0, 31) as u32);
        Self {
            weighted,
            base,
            factor,
            down,
        }
    }

    #[inline(always)]
    fn scaled(&self, quotient: i32) -> i32 {
        quotient.wrapping_mul(self.factor).wrapping_shr(self.down)
    }
}

/// A run strays by at most this many 16ths of a pixel.
const MAX_STRAY: u32 = 5;

/// The longest run at a pixel of this `weight`. Stepping linearly falls behind or runs ahead by
/// up to `length² × slope / weight / 4` pixels.
#[inline(never)]
fn run_length(weight: i32, slope: i32) -> usize {
    let (weight, slope) = (weight.max(1) as u32, slope.unsigned_abs() | 1);
    let (zeros, inverse) = (leading_zeros(weight), Reciprocal::of(slope));
    // The leading 13 bits of the weight, over the slope.
    let square = (weight << zeros >> 19) * inverse.factor() * MAX_STRAY;
    match (30 + zeros).saturating_sub(inverse.zeros) {
        ..=15 => 4 * MAX_LONG_RUN,
        right @ 16..32 => (root(square >> right) as usize).max(1),
        _ => 1,
    }
}

/// One over twice a weight that may be tiny, or off the triangle not even positive.
#[inline(never)]
fn faint_inverse(weight: i32) -> Reciprocal {
    Reciprocal::of((weight.max(1) as u32) << 1)
}

/// Whether a triangle is so level with the screen that colours, and with `has_uvs` a texture too,
/// can be stepped linearly over all of it.
pub(crate) fn hides_perspective(outline: &Outline, [a, b, c]: [Depth; 3], has_uvs: bool) -> bool {
    let (nearest, farthest) = (a.0.max(b.0).max(c.0), a.0.min(b.0).min(c.0));
    let [width, height] = outline.size();
    // Values shift by a quarter of the slant: a 128th of the triangle, or a quarter of a pixel.
    let slant = nearest - farthest;
    if slant > farthest >> 5 {
        return false;
    }
    // A sliver's gradients would overflow, and could not choose a mip level.
    !has_uvs
        || outline.area.abs() >= 2 * (width + height) + 16
            && ((slant >> 10) + 1) * (width.max(height) >> 4) <= farthest >> 10
}

/// The planes of one triangle, with their origin at the screen's.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Perspective {
    pub depth: Plane,
    /// Proportional to `1 / w`.
    weight: Plane,
    /// Not zero if perspective does not show, and the weight is taken to be one everywhere.
    is_level: u32,
    /// The length of all runs, or zero if the weight changes too much for one to suit them all.
    steady_run: u32,
    longest_run: u32,
    /// Texture coordinates start this many 16ths of a step on, which spreads the stray of a run
    /// to both sides of the truth.
    lead: i32,
    quotients: [Quotient; varying::COUNT],
}

impl Perspective {
    /// Sets the planes for any triangle, and for runs of at most `longest` pixels.
    #[inline(never)]
    pub fn set(
        &mut self,
        outline: &Outline,
        corners: [&Corner; 3],
        (active, longest): (&Active, usize),
        parallel: bool,
    ) {
        let shares = Shares::new(outline);
        let depths = corners.map(|corner| corner.point.depth.0);
        self.depth = depth_lane(shares.plane(depths));
        self.is_level = 0;
        if active.is_empty() {
            return;
        }
        let left = (30 - magnitude_bits(&depths)).min(29);
        let weights = depths.map(|depth| {
            if parallel {
                1 << 29
            } else {
                depth.max(1) << left
            }
        });
        self.weight = shares.plane(weights);
        let (least, most) = (
            weights[0].min(weights[1]).min(weights[2]),
            weights[0].max(weights[1]).max(weights[2]),
        );
        let [shortest, at_nearest] = [least, most].map(|weight| run_length(weight, self.weight.dx));
        let is_steady = most / 2 <= least || shortest >= longest;
        self.longest_run = longest as u32;
        self.steady_run = if is_steady {
            shortest.min(longest) as u32
        } else {
            0
        };
        // Half of what a whole run strays by. It is rounded down, for the sake of shorter runs.
        let usual = if is_steady { shortest } else { at_nearest };
        let usual = usual.min(longest).min(outline.size()[0] as usize >> 5) as u32;
        let allowed = (at_nearest * if is_steady { shortest } else { at_nearest }) as u32;
        let lead = (1..=MAX_STRAY / 2)
            .filter(|lead| (4 * lead - 1) * allowed <= 2 * MAX_STRAY * usual * usual);
        self.lead = lead.count() as i32 * self.weight.dx.signum();
        // Measured from the nearest corner, a value is most exact where its pixels are largest.
        let nearest = (0..3).max_by_key(|&i| weights[i]).unwrap_or(0);
        active.each(|index| {
            let base = corners[nearest].varyings[index];
            let changes = corners.map(|corner| corner.varyings[index].wrapping_sub(base));
            // Clear of the top, so that rounding cannot make the quotient overflow.
            let left =
                30 - magnitude_bits(&changes.map(|change| change.saturating_add(change >> 4)));
            let weighted = |i: usize| mul_q30(shift(changes[i], left), weights[i]);
            let plane = shares.plane([weighted(0), weighted(1), weighted(2)]);
            self.quotients[index] = Quotient::new(plane, base, 2 - left);
        });
    }

    /// Sets the planes for a triangle that suits [`SmallTriangle`], for far less work.
    #[inline(never)]
    pub fn set_level(&mut self, outline: &Outline, [a, b, c]: [&Corner; 3], active: &Active) {
        let small = SmallTriangle::new::<true>(outline, [0, 0]);
        self.depth = small.depth([a.point.depth, b.point.depth, c.point.depth]);
        (self.is_level, self.steady_run, self.lead) = (1, MAX_RUN as u32, 0);
        active.each(|index| {
            let base = a.varyings[index];
            let [to_b, to_c] = [b, c].map(|corner| corner.varyings[index].wrapping_sub(base));
            // Eleven bits leave room for the gradients of the thinnest small triangle.
            let excess = magnitude_bits(&[to_b, to_c]) - 11;
            let rounded = |change: i32| (shift(change, 1 - excess) + 1) >> 1;
            let plane = small.plane([0, rounded(to_b), rounded(to_c)]);
            self.quotients[index] =
                Quotient::new(plane.moved_to(small.to_origin), base, excess - 15);
        });
    }

    /// Sets the planes for a triangle of any size that [`hides_perspective`].
    #[inline(never)]
    pub fn set_affine(&mut self, outline: &Outline, corners: [&Corner; 3], active: &Active) {
        let shares = Shares::new(outline);
        self.depth = depth_lane(shares.plane(corners.map(|corner| corner.point.depth.0)));
        (self.is_level, self.steady_run, self.lead) = (1, MAX_RUN as u32, 0);
        active.each(|index| {
            let base = corners[0].varyings[index];
            let changes = corners.map(|corner| corner.varyings[index].wrapping_sub(base));
            // This leaves room for gradients of eight times the change.
            let left = 27 - magnitude_bits(&changes);
            let plane = shares.plane(changes.map(|change| shift(change, left)));
            self.quotients[index] = Quotient::new(plane, base, -left);
        });
    }

    /// Whether values change linearly over the whole triangle.
    #[inline(always)]
    pub fn is_level(&self) -> bool {
        self.is_level != 0
    }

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
        let inverse = match mostly(weight >= 1 << 23) {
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

    /// Cuts `spans` into runs, each with the columns of it that show.
    /// `MAY_BE_LEVEL` is set by callers that
    /// use [`set_level`](Self::set_level).
    #[inline(always)]
    pub fn for_each_run<const MAY_BE_LEVEL: bool>(
        &self,
        active: &Active,
        spans: (&Spans<'_>, &Scissor<'_>),
        shade: impl FnMut(&Run, Range<i32>),
    ) {
        self.walk_runs::<MAY_BE_LEVEL, false, false>(active, spans, shade);
    }

    /// The same. `WHOLE` promises that runs are [steady](Self::is_steady) and that the scissor
    /// hides nothing, and `LEVEL` that the planes are [level](Self::is_level).
    #[inline(always)]
    pub fn walk_runs<const MAY_BE_LEVEL: bool, const WHOLE: bool, const LEVEL: bool>(
        &self,
        active: &Active,
        (spans, scissor): (&Spans<'_>, &Scissor<'_>),
        mut shade: impl FnMut(&Run, Range<i32>),
    ) {
        let (mut run, mut end) = (Run::default(), Varyings::default());
        let is_level = LEVEL || MAY_BE_LEVEL && self.is_level();
        if is_level {
            active.each(|i| run.step[i] = self.quotients[i].scaled(self.quotients[i].weighted.dx));
        }
        let open = &Scissor {
            columns: [i32::MIN, i32::MAX],
            by_row: None,
        };
        for (y, columns, shown) in spans.lines(if WHOLE { open } else { scissor }) {
            run.pixel = [columns.start, y];
            // Runs start where they would with no scissor, so that their pixels are the same.
            if !mostly(columns.start == shown.start) {
                run.pixel[0] = self.run_start(columns.start, y, shown.start);
            }
            // The planes at column zero. The general loop has too many values to spare the stack.
            let (weight, mut row) = (self.weight.value([0, y]), Varyings::default());
            if !MAY_BE_LEVEL {
                active.each(|i| row[i] = self.quotients[i].weighted.value([0, y]));
            }
            let weighted = |x: i32| {
                let row = &row;
                move |i: usize, plane: &Plane| match MAY_BE_LEVEL {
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
                let mut steps = match WHOLE || LEVEL {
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
                shade(&run, first..if WHOLE { next } else { next.min(shown.end) });
                (run.pixel[0], first) = (next, next);
            }
        }
    }

    /// The footprint of the first pixel of `run`.
    #[inline(always)]
    pub fn footprint(&self, run: &Run) -> Footprint {
        let mut uv = run.values::<2>(varying::UV);
        if self.is_level != 0 {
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

//! Bresenham lines, started from their ends' subpixel positions.

use super::{Active, Corner, MAX_RUN, Plane, Run, depth_lane, step_for};
use crate::geometry::{Region, SUBPIXELS, ScreenPoint};
use crate::math::{Q30_ONE, Reciprocal, mul_q16, mul_q30, product};
use core::ops::Range;

/// How far from a line the centre of one of its pixels can be, in subpixels.
pub(crate) const LINE_MARGIN: i32 = SUBPIXELS;

/// The pixels of a line within a band: one for each step along its longer axis, from the step
/// nearest one end to that nearest the other. A line of no length is a point.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    /// The steps still to take, numbered from the start of the whole line.
    pub steps: Range<i32>,
    /// The number of the whole line's last step.
    last_step: i32,
    /// Whether it runs from its second end to its first.
    reversed: bool,
    /// The index in the band of the next pixel.
    index: i32,
    /// What the index gains at each step, and also when the line moves sideways.
    strides: [i32; 2],
    /// The line moves sideways when this stops being negative.
    error: i32,
    error_step: i32,
    error_span: i32,
}

impl Line {
    /// The pixels that are in `band`.
    #[inline(never)]
    pub fn new([a, b]: [&ScreenPoint; 2], band: &Region) -> Self {
        let width = i32::from(band.right);
        // From the corner of the first pixel, with the longer axis first.
        let ([mut x, mut y], [mut length, mut rise]) =
            (a.xy().map(|part| part + SUBPIXELS / 2), b.from(a));
        let is_steep = rise.abs() > length.abs();
        let (mut along, mut across) = (1, width);
        if is_steep {
            (x, y, length, rise, along, across) = (y, x, rise, length, across, along);
        }
        let reversed = length < 0;
        if reversed {
            (x, y, length, rise) = (x + length, y + rise, -length, -rise);
        }
        let (first, mut row, last_step) = (x >> 4, y >> 4, ((x & 15) + length) >> 4);
        let length = length.max(1);

        // How far it is from moving sideways at the first step, out of `error_span`.
        let (error_span, into_row) = (length * SUBPIXELS, (y & 15) * length);
        let (mut error, sideways) = match rise < 0 {
            true => (-1 - into_row, -1),
            false => (into_row - error_span, 1),
        };
        let rise = rise * sideways;
        error += (SUBPIXELS / 2 - (x & 15)) * rise;
        if error >= 0 {
            (error, row) = (error - error_span, row + sideways);
        } else if error < -error_span {
            (error, row) = (error + error_span, row - sideways);
        }
        let mut line = Self {
            steps: 0..last_step + 1,
            last_step,
            reversed,
            index: first * along + row * across - i32::from(band.top) * width,
            strides: [along, across * sideways],
            error,
            error_step: rise * SUBPIXELS,
            error_span,
        };
        let along_across = |x: i16, y: i16| if is_steep { [y, x] } else { [x, y] }.map(i32::from);
        let (start, end) = (
            along_across(band.left, band.top),
            along_across(band.right, band.bottom),
        );
        let moves = match sideways < 0 {
            true => row + 1 - end[1]..row + 1 - start[1],
            false => start[1] - row..end[1] - row,
        };
        line.cut(start[0] - first..end[0] - first, moves);
        line
    }

    /// Keeps the pixels that are within `steps` along and `moves` sideways of the first.
    #[inline(never)]
    fn cut(&mut self, steps: Range<i32>, moves: Range<i32>) {
        let first_step_after = |moves: i32| {
            let needed = (moves - 1).min(self.last_step + 1) * self.error_span - self.error;
            match needed {
                ..=0 => 0,
                _ if needed > self.error_step * self.last_step => self.last_step + 1,
                _ => (needed as u32).div_ceil(self.error_step as u32) as i32,
            }
        };
        let first = steps.start.max(first_step_after(moves.start.max(0)));
        self.steps = first..steps.end.min(first_step_after(moves.end.max(0)));
        if first > 0 && !self.steps.is_empty() {
            let gained = self.error + self.error_span + first * self.error_step;
            let moved = (gained as u32 / self.error_span as u32) as i32;
            self.error = gained - (moved + 1) * self.error_span;
            self.index += first * self.strides[0] + moved * self.strides[1];
        }
    }

    /// The index of the next pixel.
    #[inline(always)]
    pub fn advance(&mut self) -> usize {
        let index = self.index;
        self.index += self.strides[0];
        self.error += self.error_step;
        if self.error >= 0 {
            self.error -= self.error_span;
            self.index += self.strides[1];
        }
        index as usize
    }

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
    /// only the `active` values, and `pixel` to the number of the run's first step. The caller must
    /// [`advance`](Self::advance) over its pixels.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Depth;
    use proptest::prelude::*;

    const WIDTH: i16 = 40;

    fn pixels(ends: [[i16; 2]; 2], top: i16, bottom: i16) -> Vec<[i32; 2]> {
        let depth = Depth(0);
        let [a, b] = ends.map(|[x, y]| ScreenPoint { x, y, depth });
        let band = Region {
            left: 0,
            top,
            right: WIDTH,
            bottom,
        };
        let mut line = Line::new([&a, &b], &band);
        let indices = line.steps.clone().map(|_| line.advance() as i32);
        let width = i32::from(WIDTH);
        let pixel = |index| [index % width, index / width + i32::from(top)];
        indices.map(pixel).collect()
    }

    /// The pixel closest to the exact line at each step.
    fn by_division(ends: [[i16; 2]; 2], top: i16, bottom: i16) -> Vec<[i32; 2]> {
        let [a, b] = ends.map(|end| end.map(i32::from));
        let is_steep = (b[1] - a[1]).abs() > (b[0] - a[0]).abs();
        let turn = |[x, y]: [i32; 2]| if is_steep { [y, x] } else { [x, y] };
        let (start, end) = (turn(a).min(turn(b)), turn(a).max(turn(b)));
        let (length, rise) = ((end[0] - start[0]).max(1), end[1] - start[1]);
        let across = |along: i32| {
            ((start[1] + 8) * length + (along * 16 - start[0]) * rise).div_euclid(16 * length)
        };
        let is_in_band = |[x, y]: &[i32; 2]| {
            (0..i32::from(WIDTH)).contains(x) && (i32::from(top)..i32::from(bottom)).contains(y)
        };
        let steps = (start[0] + 8) >> 4..=(end[0] + 8) >> 4;
        let all = steps.map(|along| turn([along, across(along)]));
        all.filter(is_in_band).collect()
    }

    #[test]
    fn a_line_between_centres_is_bresenhams() {
        let expected = [[0, 0], [1, 0], [2, 1], [3, 1], [4, 2], [5, 2]];
        assert_eq!(pixels([[0, 0], [80, 32]], 0, 8), expected);
        assert_eq!(pixels([[80, 32], [0, 0]], 0, 8), expected);
    }

    #[test]
    fn a_line_of_no_length_is_the_nearest_pixel() {
        assert_eq!(pixels([[39, 41]; 2], 0, 8), [[2, 3]]);
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(5000))]

        #[test]
        fn any_band_has_the_whole_lines_pixels(
            offsets in any::<[[i16; 2]; 2]>(),
            cuts in [1..12u32, 1..12],
            top in 0..30i16,
            rows in 1..30i16,
        ) {
            let ends = offsets.map(|offset| [0, 1].map(|i| 300 + (offset[i] >> cuts[i])));
            prop_assert_eq!(pixels(ends, top, top + rows), by_division(ends, top, top + rows));
        }
    }
}

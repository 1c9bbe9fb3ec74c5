//! Bresenham lines, started from their ends' subpixel positions.

use super::Course;
use crate::geometry::{Region, SUBPIXELS, ScreenPoint};
use core::ops::Range;

/// How far from a line the centre of one of its pixels can be, in subpixels.
pub(crate) const LINE_MARGIN: i32 = SUBPIXELS;

/// The pixels of a line within a band: one for each step along its longer axis, from the step
/// nearest one end to that nearest the other. A line of no length is a point.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    /// Whoever takes steps off it must [`advance`](Self::advance) over their pixels.
    pub course: Course,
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
            course: Course {
                steps: 0..last_step + 1,
                last_step,
                reversed,
            },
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
            let needed = (moves - 1).min(self.course.last_step + 1) * self.error_span - self.error;
            match needed {
                ..=0 => 0,
                _ if needed > self.error_step * self.course.last_step => self.course.last_step + 1,
                _ => (needed as u32).div_ceil(self.error_step as u32) as i32,
            }
        };
        let first = steps.start.max(first_step_after(moves.start.max(0)));
        self.course.steps = first..steps.end.min(first_step_after(moves.end.max(0)));
        if first > 0 && !self.course.steps.is_empty() {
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
        let indices = line.course.steps.clone().map(|_| line.advance() as i32);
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

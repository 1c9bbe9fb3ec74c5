//! Lines with smooth edges: by Wu's method, or by the samples that they cover.
//!
//! Either way a line is one pixel thick along the screen's axis that is more across it, and goes on
//! for half a pixel past each end. So lines that meet leave no gap, and a point is a square.

use super::{Course, Coverage, LINE_MARGIN, MAX_RUN, ROTATED_GRID};
use crate::geometry::{Region, SUBPIXELS, ScreenPoint, first_pixel};

/// How far from a smooth line's box the centre of one of its pixels can be, in subpixels.
pub(crate) const SMOOTH_LINE_MARGIN: i32 = 2 * LINE_MARGIN;

/// A line within a region. Its pairs of coordinates have the longer axis first.
pub(crate) struct SmoothLine {
    /// It takes whole runs, so that the region cannot change how one is shaded.
    pub course: Course,
    is_steep: bool,
    /// The pixel of the first step, along the line.
    first: i32,
    /// Where it starts and ends, in subpixels.
    ends: [i32; 2],
    /// Where it is on the other axis at the first step, and what a step adds, in Q16 pixels.
    place: i32,
    slope: i32,
    /// The region's first pixel and the one after its last.
    region: [[i32; 2]; 2],
}

impl SmoothLine {
    #[inline(never)]
    pub fn new([a, b]: [&ScreenPoint; 2], region: &Region) -> Self {
        let [dx, dy] = b.from(a);
        let is_steep = dy.abs() > dx.abs();
        let turn = |[x, y]: [i32; 2]| if is_steep { [y, x] } else { [x, y] };
        let reversed = turn([dx, dy])[0] < 0;
        let [start, end] = if reversed { [b, a] } else { [a, b] }.map(|end| turn(end.xy()));
        let (length, rise) = ((end[0] - start[0]).max(1) as u32, end[1] - start[1]);
        let slope = (((rise.unsigned_abs() << 16) + length / 2) / length) as i32 * rise.signum();
        let first = start[0] >> 4;
        let last_step = first_pixel(end[0]) - first;
        let corners = [[region.left, region.top], [region.right, region.bottom]];
        let mut line = Self {
            course: Course {
                steps: 0..0,
                last_step,
                reversed,
            },
            is_steep,
            first,
            ends: [start[0] - SUBPIXELS / 2, end[0] + SUBPIXELS / 2],
            place: (start[1] << 12) - ((slope * (start[0] & 15)) >> 4),
            slope,
            region: corners.map(|corner| turn(corner.map(i32::from))),
        };
        line.choose_steps();
        line
    }

    /// Takes the runs that may touch the region.
    fn choose_steps(&mut self) {
        const RUN: i32 = MAX_RUN as i32;
        let ([from, to], last_step) = (self.region, self.course.last_step);
        let [low, high] = [from[1] - 2, to[1] + 1].map(|pixel| (pixel << 16) - self.place);
        let rise = self.slope * last_step;
        let (mut first, mut last) = (
            (from[0] - self.first).max(0),
            last_step.min(to[0] - 1 - self.first),
        );
        if last_step >= RUN && self.slope != 0 {
            let [a, b] = [low / self.slope, high / self.slope];
            (first, last) = (first.max(a.min(b) - 1), last.min(a.max(b) + 1));
        }
        if first <= last && rise.max(0) >= low && rise.min(0) <= high {
            self.course.steps = first & -RUN..last_step.min(last | (RUN - 1)) + 1;
        }
    }

    /// The pixel of the screen at a step and a place across the line, if it is in the region.
    #[inline(always)]
    fn pixel(&self, step: i32, across: i32) -> Option<[i32; 2]> {
        let ([from, to], along) = (self.region, self.first + step);
        let is_inside = (from[0]..to[0]).contains(&along) && (from[1]..to[1]).contains(&across);
        is_inside.then_some(if self.is_steep {
            [across, along]
        } else {
            [along, across]
        })
    }

    /// Calls `visit` with the pixels of a step, and with how much of each is covered, out of 256.
    #[inline(always)]
    pub fn shares(&self, step: i32, mut visit: impl FnMut([i32; 2], u32)) {
        let center = (self.first + step) * SUBPIXELS;
        let length =
            self.ends[1].min(center + SUBPIXELS / 2) - self.ends[0].max(center - SUBPIXELS / 2);
        let place = self.place + self.slope * step + (1 << 7);
        let past = (place >> 8) & 0xff;
        for (across, share) in [(place >> 16, 256 - past), ((place >> 16) + 1, past)] {
            if let Some(pixel) = self.pixel(step, across) {
                visit(pixel, ((share * length) >> 4) as u32);
            }
        }
    }

    /// Calls `visit` with the pixels of a step, and with their samples that are covered.
    #[inline(always)]
    pub fn samples(&self, step: i32, mut visit: impl FnMut([i32; 2], Coverage)) {
        let (center, place) = (
            (self.first + step) * SUBPIXELS,
            self.place + self.slope * step,
        );
        // Four bits for each of the pixels from the one before `place` on.
        let (before, mut covered) = ((place >> 16) - 1, 0u32);
        for (sample, &[x, y]) in ROTATED_GRID.iter().enumerate() {
            let [along, across] = if self.is_steep { [y, x] } else { [x, y] };
            if (self.ends[0]..self.ends[1]).contains(&(center + along)) {
                let pixel = (place + ((self.slope * along) >> 4) - (across << 12) + 0x7fff) >> 16;
                covered |= 1 << sample << (4 * (pixel - before));
            }
        }
        for across in before..before + 4 {
            if covered & 15 != 0
                && let Some(pixel) = self.pixel(step, across)
            {
                visit(pixel, Coverage(covered & 15));
            }
            covered >>= 4;
        }
    }
}

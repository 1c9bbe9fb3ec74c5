//! Short lines, stepped by a slope from a table. They get the very pixels of Bresenham's method,
//! for half the work of setting it up.

use super::spans::{COLUMN_BITS, SHORT_EDGE, short_slope};
use crate::geometry::{SUBPIXELS, ScreenPoint};
use crate::math::keep_rolled;

/// More than the error of stepping, and less than the true position can be short of a whole
/// pixel. So rounding down is exact.
const NUDGE: i32 = 700;

/// Calls `plot` with the index of each pixel of a line, on a screen of this `width` whose first
/// pixel has the index `origin`. Does nothing, and returns false, if the line is too long.
#[inline(always)]
pub(crate) fn trace_short_line(
    [a, b]: [&ScreenPoint; 2],
    origin: i32,
    width: i32,
    mut plot: impl FnMut(usize),
) -> bool {
    let ([x, y], [dx, dy]) = (a.xy(), b.from(a));
    if dy.abs() > dx.abs() {
        let Some(line) = ShortLine::new([y, x], [dy, dx]) else {
            return false;
        };
        let (mut row, mut across) = (origin + line.first * width + line.side, line.across);
        for _ in 0..line.count {
            plot(row.wrapping_add(across >> COLUMN_BITS) as usize);
            (row, across) = (row + width, across + line.step);
            keep_rolled();
        }
    } else {
        let Some(line) = ShortLine::new([x, y], [dx, dy]) else {
            return false;
        };
        let (start, mut across) = (origin + line.first + line.side * width, line.across);
        for column in start..start + line.count {
            plot((column + (across >> COLUMN_BITS) * width) as usize);
            across += line.step;
            keep_rolled();
        }
    }
    true
}

/// A line along its longer axis, in pixels.
struct ShortLine {
    first: i32,
    count: i32,
    /// Where it is on the other axis at the first step: `side` plus `across`, which has
    /// [`COLUMN_BITS`] of fraction.
    side: i32,
    across: i32,
    step: i32,
}

impl ShortLine {
    /// From one end, and the way to the other, in subpixels with the longer axis first.
    #[inline(always)]
    fn new([mut along, mut across]: [i32; 2], [mut length, mut rise]: [i32; 2]) -> Option<Self> {
        if length < 0 {
            (along, across, length, rise) = (along + length, across + rise, -length, -rise);
        }
        if length as usize >= SHORT_EDGE {
            return None;
        }
        let (along, across) = (along + SUBPIXELS / 2, across + SUBPIXELS / 2);
        let (slope, into_pixel) = (short_slope([rise, length]), along & 15);
        Some(Self {
            first: along >> 4,
            count: ((into_pixel + length) >> 4) + 1,
            side: across >> 4,
            across: ((across & 15) << (COLUMN_BITS - 4))
                + slope * (SUBPIXELS / 2 - into_pixel)
                + NUDGE,
            step: slope << 4,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Depth, Region};
    use crate::raster::Line;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(20_000))]

        #[test]
        fn a_short_line_has_bresenhams_pixels(
            start in [700..900i16, 700..900],
            way in [-511..512i16, -511..512],
            cut in 0..6u32,
        ) {
            let point = |x, y| ScreenPoint { x, y, depth: Depth(0) };
            let a = point(start[0], start[1]);
            let b = point(start[0] + (way[0] >> cut), start[1] + (way[1] >> cut));
            let mut line = Line::new([&a, &b], &Region::of_size([100, 100]));
            let expected: Vec<_> = line.steps.clone().map(|_| line.advance()).collect();
            let mut got = Vec::new();
            prop_assert!(trace_short_line([&a, &b], 0, 100, |index| got.push(index)));
            prop_assert_eq!(got, expected);
        }
    }
}

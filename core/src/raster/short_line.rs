//! Short lines, stepped by a slope from a table. They get the very pixels of Bresenham's method,
//! for half the work of setting it up.

use super::spans::{COLUMN_BITS, SHORT_EDGE, short_slope};
use crate::geometry::SUBPIXELS;
use crate::math::{keep_rolled, mostly};

/// More than the error of stepping, and less than the true position can be short of a whole
/// pixel. So rounding down is exact.
const NUDGE: i32 = 700;

/// Draws a line into `pixels`, which are rows of this `width` in which the screen's first pixel
/// has the index `origin`. Does nothing, and returns false, if the line is too long. The width is
/// at least two.
#[inline(always)]
pub(crate) fn trace_short_line(
    [[x, y], [to_x, to_y]]: [[i32; 2]; 2],
    (pixels, origin, width): (&mut [u16], i32, i32),
    color: u16,
) -> bool {
    let (dx, dy) = (to_x - x, to_y - y);
    if dy.abs() > dx.abs() {
        let Some(line) = ShortLine::new([y, x], [dy, dx]) else {
            return false;
        };
        let (row, steps) = (origin + line.first * width + line.side, line.count - 1);
        let last = row + steps * width + ((line.across + steps * line.step) >> COLUMN_BITS);
        // The index only grows, so its bounds check also ends the loop. It is the upper word.
        let end = ((last + 1).max(0) as usize).min(pixels.len());
        let wide = |whole: i32, part: i32| {
            i64::from(whole + (part >> COLUMN_BITS)) << 32
                | i64::from((part as u32) << (32 - COLUMN_BITS))
        };
        let (mut place, step) = (wide(row, line.across), wide(width, line.step));
        while !mostly(place >= 0) {
            place += step;
            keep_rolled();
        }
        while let Some(pixel) = pixels[..end].get_mut((place >> 32) as usize) {
            *pixel = color;
            place += step;
            keep_rolled();
        }
    } else {
        let Some(line) = ShortLine::new([x, y], [dx, dy]) else {
            return false;
        };
        let (mut column, mut across) = (origin + line.first + line.side * width, line.across);
        let end = column + line.count;
        loop {
            if let Some(pixel) = pixels.get_mut((column + (across >> COLUMN_BITS) * width) as usize)
            {
                *pixel = color;
            }
            (column, across) = (column + 1, across + line.step);
            keep_rolled();
            if column == end {
                break;
            }
        }
    }
    true
}

/// A line along its longer axis, in pixels.
struct ShortLine {
    first: i32,
    /// At least one.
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
    use crate::geometry::{Depth, Region, ScreenPoint};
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
            let (mut expected, mut got) = (vec![0; 100 * 100], vec![0; 100 * 100]);
            line.steps.clone().for_each(|_| expected[line.advance()] = 1);
            prop_assert!(trace_short_line([a.xy(), b.xy()], (&mut got, 0, 100), 1));
            prop_assert!(got == expected);
        }
    }
}

//! Short lines, stepped by a slope from a table. They get the very pixels of Bresenham's method,
//! for a fraction of the work of setting it up.

use crate::geometry::{Depth, SUBPIXELS, ScreenPoint};
use crate::math::{in_memory, keep_rolled, mostly};
use bytemuck::{Pod, Zeroable};
use core::ops::Range;

/// A line is short if it spans fewer subpixels than this along both axes.
const SHORT: usize = 32 * SUBPIXELS as usize;

/// The fraction bits of a steep line's column. They leave room for an index into its rows.
const COLUMN_BITS: u32 = 15;

/// The fraction bits of a shallow line's row. A Cortex-M4 can multiply by the upper half of a word.
const ROW_BITS: u32 = 16;

const INVERSE_BITS: u32 = 25;

/// One over each length.
static INVERSES: [i32; SHORT] = {
    let mut table = [0; SHORT];
    let mut length = 1;
    while length < SHORT as i32 {
        table[length as usize] = ((1 << INVERSE_BITS) + length / 2) / length;
        length += 1;
    }
    table
};

/// In units of `2^-COLUMN_BITS`, the true place is a multiple of `1 / length`, which is over 64,
/// and the error of stepping is from -42 to 9. So with this added, rounding down is exact.
const NUDGE: i32 = 48;

/// Rows above the screen, more than the guard band has.
const ROWS_ABOVE: i32 = 1040;

/// The end of a line in one word, so that ends are ordered from the top down. Its halves count
/// subpixels from the corner of the screen, raised by [`ROWS_ABOVE`], and are never negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct LineEnd(u32);

impl LineEnd {
    /// No point of the screen.
    pub const NOWHERE: Self = Self(0);

    const OFFSET: [i32; 2] = [SUBPIXELS / 2, SUBPIXELS / 2 + ROWS_ABOVE * SUBPIXELS];

    /// From the x and y of a [`ScreenPoint`] that is not left of the screen.
    #[inline(always)]
    pub fn new([x, y]: [i32; 2]) -> Self {
        let word = |[x, y]: [i32; 2]| ((y as u32) << 16).wrapping_add(x as u32);
        Self(word([x, y]).wrapping_add(word(Self::OFFSET)))
    }

    /// The least end that is so low that a line from it downward has no pixel above `row`.
    #[inline(always)]
    pub fn clear_of_rows_above(row: i16) -> Self {
        Self::new([-SUBPIXELS / 2, i32::from(row) * SUBPIXELS])
    }

    /// The least end that is so low that a line from it upward may have a pixel in `row`.
    #[inline(always)]
    pub fn reaching(row: i16) -> Self {
        Self::clear_of_rows_above(row - 1)
    }

    /// Whether it is in `range`, which must not run backward.
    #[inline(always)]
    pub fn is_in(self, range: &Range<Self>) -> bool {
        self.0.wrapping_sub(range.start.0) < range.end.0 - range.start.0
    }

    /// The first row that a line from it downward may have a pixel in.
    #[inline(always)]
    pub fn first_row(self) -> i32 {
        (self.xy()[1] - Self::OFFSET[1]) >> 4
    }

    #[inline(always)]
    fn xy(self) -> [i32; 2] {
        [(self.0 & 0xffff) as i32, (self.0 >> 16) as i32]
    }

    /// Its depth means nothing.
    #[inline(always)]
    pub fn point(self) -> ScreenPoint {
        let [x, y] = self.xy();
        ScreenPoint {
            x: (x - Self::OFFSET[0]) as i16,
            y: (y - Self::OFFSET[1]) as i16,
            depth: Depth(0),
        }
    }

    /// As [`ScreenPoint::area`].
    #[inline(always)]
    pub fn area([a, b, c]: [Self; 3]) -> i32 {
        let ([ax, ay], [bx, by], [cx, cy]) = (a.xy(), b.xy(), c.xy());
        (bx - ax) * (cy - ay) - (cx - ax) * (by - ay)
    }
}

/// Draws short lines of one colour into whole rows of the screen.
pub(crate) struct ShortLines<'a> {
    pixels: &'a mut [u16],
    width: i16,
    /// Where the first row starts, counted as [`LineEnd`] does.
    top: i32,
    color: u16,
    inverses: &'static [i32; SHORT],
}

impl<'a> ShortLines<'a> {
    #[inline(always)]
    pub fn new(pixels: &'a mut [u16], top: i16, width: i16, color: u16) -> Self {
        Self {
            pixels,
            width,
            top: (i32::from(top) + ROWS_ABOVE) * SUBPIXELS,
            color,
            inverses: in_memory(&INVERSES),
        }
    }

    /// Does nothing, and returns false, if the line is too long. Its ends must lie from the centre
    /// of the second column to just short of that of the last.
    #[inline(always)]
    pub fn draw(&mut self, [a, b]: [LineEnd; 2]) -> bool {
        let (left, right) = if a.xy()[0] <= b.xy()[0] {
            (a, b)
        } else {
            (b, a)
        };
        let ([x, y], [to_x, to_y]) = (left.xy(), right.xy());
        let (dx, dy) = (to_x - x, to_y - y);
        if (dx + dy) as u32 <= 2 * dx as u32 {
            return self.draw_shallow([to_x, to_y], [dx, dy]);
        }
        let (upper, way) = match dy > 0 {
            true => ([x, y], [dx, dy]),
            false => ([to_x, to_y], [-dx, -dy]),
        };
        self.draw_steep(upper, way)
    }

    /// From its upper end. The index only grows, so its bounds check also ends the loop.
    #[inline(always)]
    fn draw_steep(&mut self, [x, y]: [i32; 2], [dx, dy]: [i32; 2]) -> bool {
        let Some(&inverse) = self.inverses.get(dy as usize) else {
            return false;
        };
        let (width, y) = (i32::from(self.width), y - self.top);
        let first = (y >> 4).max(0);
        let end = ((((y + dy) >> 4) + 1) * width) as usize;
        let end = if mostly(end <= self.pixels.len()) {
            end
        } else if y + dy >= 0 {
            self.pixels.len()
        } else {
            0
        };
        let start = (first * width) as usize;
        if start >= end {
            return true;
        }
        let rows = &mut self.pixels[start..end];
        let lead = first * SUBPIXELS - y;
        let mut place = first_place::<COLUMN_BITS>(x, lead, [dy, dx], inverse) as u32;
        let step = ((width << COLUMN_BITS) + slope::<COLUMN_BITS>(dx, inverse)) as u32;
        while let Some(pixel) = rows.get_mut((place >> COLUMN_BITS) as usize) {
            *pixel = self.color;
            place += step;
            keep_rolled();
        }
        true
    }

    /// Leftward from its right end, so that the column is also the count of the steps to come.
    #[inline(always)]
    fn draw_shallow(&mut self, [x, y]: [i32; 2], [dx, dy]: [i32; 2]) -> bool {
        let Some(&inverse) = self.inverses.get(dx as usize) else {
            return false;
        };
        let before = ((x - dx) >> 4) - 1;
        let Some(pixels) = self.pixels.get_mut(before as usize..) else {
            return true;
        };
        let mut place = first_place::<ROW_BITS>(y - self.top, -(x & 15), [dx, dy], inverse);
        let step = slope::<ROW_BITS>(-dy, inverse);
        let mut column = (x >> 4) - before;
        loop {
            let index = (column + (place >> ROW_BITS) * i32::from(self.width)) as usize;
            if mostly(index < pixels.len()) {
                pixels[index] = self.color;
            }
            (column, place) = (column - 1, place + step);
            keep_rolled();
            if column == 0 {
                return true;
            }
        }
    }
}

/// Where a line is on its shorter axis at the first step, with `BITS` of fraction. Its end is at
/// `across` on that axis, and the step's pixel starts `lead` past it on the other.
#[inline(always)]
fn first_place<const BITS: u32>(
    across: i32,
    lead: i32,
    [length, rise]: [i32; 2],
    inverse: i32,
) -> i32 {
    // Out of `length`. Steps add whole numbers to it, so its fraction would never move a pixel.
    let into_pixel = ((across & 15) * length + (lead + SUBPIXELS / 2) * rise) >> 4;
    let nudged = into_pixel * inverse + (NUDGE << (INVERSE_BITS - COLUMN_BITS));
    (across >> 4 << BITS) + (nudged >> (INVERSE_BITS - BITS))
}

/// What a step adds to that place. `inverse` is that of the length.
#[inline(always)]
fn slope<const BITS: u32>(rise: i32, inverse: i32) -> i32 {
    (rise * inverse) >> (INVERSE_BITS - BITS)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Region;
    use crate::raster::Line;
    use proptest::prelude::*;

    const WIDTH: i16 = 40;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(50_000))]

        #[test]
        fn a_short_line_has_bresenhams_pixels_in_any_band(
            start in [-50..700i32, -300..600],
            way in [-511..512i32, -511..512],
            cut in prop_oneof![Just(0), 0..6u32],
            top in 0..20i16,
            rows in 1..40i16,
        ) {
            let end = |[x, y]: [i32; 2]| LineEnd::new([x.clamp(16, i32::from(WIDTH) * 16 - 17), y]);
            let ends = [start, [0, 1].map(|i| start[i] + (way[i] >> cut))].map(end);
            let band = Region { top, ..Region::of_size([WIDTH, top + rows]) };
            let mut line = Line::new(ends.map(LineEnd::point).each_ref(), &band);
            let mut expected = vec![0; (WIDTH * rows) as usize];
            let mut got = expected.clone();
            line.course.steps.clone().for_each(|_| expected[line.advance()] = 1);
            prop_assert!(ShortLines::new(&mut got, top, WIDTH, 1).draw(ends));
            prop_assert!(got == expected);

            let (upper, lower) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
            if got.contains(&1) {
                prop_assert!(upper < LineEnd::clear_of_rows_above(band.bottom));
                prop_assert!(upper.first_row() < i32::from(band.bottom));
                prop_assert!(lower >= LineEnd::reaching(top));
            }
        }
    }
}

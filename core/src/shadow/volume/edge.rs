//! Follows an edge down the rows of one sample of each pixel, with no division.

use crate::geometry::{SUBPIXELS, Spot};
use crate::math::{Reciprocal, mul_q16};

/// The fraction bits of a subpixel, and of a step of depth.
const FRACTION: u32 = 14;

/// The fraction bits of a pixel.
pub(super) const PIXEL: u32 = FRACTION + SUBPIXELS.ilog2();

/// A number that changes by the same from each row to the next.
#[derive(Clone, Copy)]
struct Ramp {
    value: i32,
    step: i32,
}

impl Ramp {
    /// Its value `rows` further down.
    #[inline(always)]
    fn after(&self, rows: i32) -> i32 {
        self.value.wrapping_add(self.step.wrapping_mul(rows))
    }
}

/// An edge from some row on. What it gives for a row depends only on its ends.
pub(super) struct Edge {
    /// Its [`x`](Self::x), ready to be rounded up, and too high by up to `doubt`.
    ceiling: Ramp,
    doubt: u32,
    depth: Ramp,
    /// In subpixels: where its top is, the way down from there to the first row, and its size.
    top_x: i32,
    head: i32,
    size: [i32; 2],
}

impl Edge {
    /// It must cross the row of the sample at `[x, y]`, which is in the first column.
    #[inline(never)]
    pub fn new(top: &Spot, bottom: &Spot, [x, y]: [i32; 2]) -> Self {
        let (top_x, head) = (i32::from(top.x) - x, y - i32::from(top.y));
        let width = i32::from(bottom.x) - i32::from(top.x);
        let height = i32::from(bottom.y) - i32::from(top.y);
        let inverse = Reciprocal::of(height as u32);
        let ramp = |start: i32, change: i32| {
            let slope = mul_q16(change << (FRACTION + 1), inverse.factor()) >> (32 - inverse.zeros);
            Ramp {
                value: (start << FRACTION).wrapping_add(slope.wrapping_mul(head)),
                step: slope.wrapping_mul(SUBPIXELS),
            }
        };
        let depth = i32::from(top.depth);
        let (mut ceiling, error) = (ramp(top_x, width), width.abs() / 2 + height + 1);
        ceiling.value += error + ((1 << PIXEL) - 1);
        Self {
            ceiling,
            doubt: 2 * error as u32,
            depth: ramp(depth, i32::from(bottom.depth) - depth),
            top_x,
            head,
            size: [width, height],
        }
    }

    /// Where it is `rows` further down, with a pixel's samples at whole multiples of `2^PIXEL`.
    #[inline(always)]
    pub fn x(&self, rows: i32) -> i32 {
        self.ceiling.after(rows) - self.doubt as i32 / 2 - ((1 << PIXEL) - 1)
    }

    /// Its depth there.
    #[inline(always)]
    pub fn depth(&self, rows: i32) -> i32 {
        self.depth.after(rows) >> FRACTION
    }

    /// The first column there whose sample is at or right of it. That is exact, and so just as
    /// triangles are drawn.
    #[inline(always)]
    pub fn column(&self, rows: i32) -> i32 {
        let ceiling = self.ceiling.after(rows);
        match ceiling as u32 % (1 << PIXEL) > self.doubt {
            true => ceiling >> PIXEL,
            false => self.settle(ceiling >> PIXEL, rows),
        }
    }

    /// Chooses between `column` and the one before it.
    #[cold]
    #[inline(never)]
    fn settle(&self, column: i32, rows: i32) -> i32 {
        let [width, height] = self.size;
        let before = (column - 1) * SUBPIXELS - self.top_x;
        column - i32::from(before * height >= width * (self.head + rows * SUBPIXELS))
    }
}

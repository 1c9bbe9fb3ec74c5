//! The part of the screen in which a shadow can lie, at whatever depth.

use super::transfer::{Row, Transfer};
use crate::math::{Vector, product};
use bytemuck::{Pod, Zeroable};
use core::ops::Range;

/// The columns of a row are taken in blocks of this many, counted from the screen's edge.
pub(super) const BLOCK: i32 = 16;

/// No pixel's coordinate has more bits.
const COORDINATE_BITS: i32 = 11;

/// Keeps the pixels with `at + across × x + down × y ≥ 0`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Side {
    at: i32,
    across: i32,
    down: i32,
}

impl Side {
    /// Where some depth is within both limits, of which one rises with it and one falls.
    #[inline(never)]
    fn between(rising: &Row, falling: &Row) -> Self {
        let mix = |a, b| product(b, rising.deep) - product(a, falling.deep);
        let sums = [
            mix(rising.at, falling.at) >> COORDINATE_BITS,
            mix(rising.across, falling.across),
            mix(rising.down, falling.down),
        ];
        let [at, across, down] = Vector::new(sums, 0).parts.map(|part| part >> 2);
        let (across, down) = (across >> COORDINATE_BITS, down >> COORDINATE_BITS);
        // A pixel for its samples, and what the shifts took.
        let margin = across.abs() + down.abs() + (4 << COORDINATE_BITS);
        Self {
            at: at + margin,
            across,
            down,
        }
    }
}

/// The convex outline of the light's frustum, continued without end behind the casters.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Outline {
    count: u32,
    /// Seven limits make at most three times four pairs.
    sides: [Side; 12],
}

impl Outline {
    /// Takes the depth out of the limits, by the method of Fourier and Motzkin.
    #[inline(never)]
    pub fn set(&mut self, transfer: &Transfer) {
        const ONE: i32 = 1 << 28;
        let [x, y, depth, w] = transfer.rows;
        let below_w = |row: Row| Row {
            at: w.at - row.at,
            across: w.across - row.across,
            down: w.down - row.down,
            deep: w.deep - row.deep,
        };
        let [beyond_zero, before_one] = [(0, ONE), (ONE, -ONE)].map(|(at, deep)| Row {
            at,
            deep,
            ..Row::zeroed()
        });
        let limits = [
            x,
            below_w(x),
            y,
            below_w(y),
            below_w(depth),
            beyond_zero,
            before_one,
        ];
        self.count = 0;
        for rising in limits.iter().filter(|limit| limit.deep > 0) {
            for falling in limits.iter().filter(|limit| limit.deep <= 0) {
                self.sides[self.count as usize] = Side::between(rising, falling);
                self.count += 1;
            }
        }
    }

    /// Those of some `blocks` of row `y` that it may touch.
    #[inline(never)]
    pub fn blocks(&self, y: i32, mut blocks: Range<i32>) -> Range<i32> {
        for side in &self.sides[..self.count as usize] {
            let (at, step) = (side.at + side.down * y, side.across * BLOCK);
            if step >= 0 {
                while !blocks.is_empty() && at + step * (blocks.start + 1) < 0 {
                    blocks.start += 1;
                }
            } else {
                while !blocks.is_empty() && at + step * (blocks.end - 1) < 0 {
                    blocks.end -= 1;
                }
            }
        }
        blocks
    }
}

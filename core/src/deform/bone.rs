//! One bone's transform, in the form that each vertex needs.

use crate::format::Bounds;
use crate::math::{Affine, Direction, Scalar, cofactors, dot_wide, saturating_shift};
use bytemuck::{Pod, Zeroable};

/// The fraction bits of a position that a bone has carried.
pub(super) const POSITION_BITS: i32 = 4;

/// Eight times the reach of a grid. A whole share of it still fits 32 bits.
const MAX_POSITION: i64 = 1 << (18 + POSITION_BITS);

const MATRIX_BITS: i32 = 22;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Bone {
    /// From the grid at rest to that of the pose.
    rows: [[i32; 3]; 3],
    offset: [i32; 3],
    /// The inverse transpose times a positive number, with entries within `±2^14`.
    normal_rows: [[i16; 3]; 3],
    padding: i16,
}

impl Bone {
    #[inline(never)]
    pub fn new(world: &Affine, bounds: &Bounds) -> Self {
        let (linear, step) = (&world.linear, i32::from(bounds.step_exponent));
        let left = linear.exponent - step + MATRIX_BITS;
        let translation = world.translation();
        let offset = |axis: usize| {
            let from_center = translation[axis].saturating_sub(bounds.center[axis].get());
            Scalar::from_number(from_center).in_units(step - POSITION_BITS)
        };

        let normals = cofactors(linear).rows;
        let sign = dot_wide(&linear.rows[0], &normals[0]).signum() as i32 | 1;
        Self {
            rows: linear
                .rows
                .map(|row| row.map(|entry| saturating_shift(entry, left, i32::MAX))),
            offset: [0, 1, 2].map(offset),
            normal_rows: normals.map(|row| row.map(|entry| (sign * (entry >> 16)) as i16)),
            padding: 0,
        }
    }

    /// Where it carries a position whose parts are within `±2^24`.
    #[inline(always)]
    pub fn carry(&self, position: &[i32; 3]) -> [i32; 3] {
        let along = |axis: usize| {
            let moved = dot_wide(&self.rows[axis], position) >> (MATRIX_BITS - POSITION_BITS);
            (moved + i64::from(self.offset[axis])).clamp(-MAX_POSITION, MAX_POSITION) as i32
        };
        [along(0), along(1), along(2)]
    }

    /// The way that it turns a normal whose parts are within `±2^13`. That has unit length, so
    /// that a stretched bone has no more say in a blend than its share.
    #[inline(always)]
    pub fn turn(&self, [x, y, z]: &[i32; 3]) -> Direction {
        let along = |[a, b, c]: [i16; 3]| i32::from(a) * x + i32::from(b) * y + i32::from(c) * z;
        let [first, second, third] = self.normal_rows;
        Direction::of([along(first), along(second), along(third)])
    }
}

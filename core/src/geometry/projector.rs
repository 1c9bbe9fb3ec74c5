//! Takes the 16-bit positions of one object to the screen in 32-bit arithmetic.
//!
//! Each object has a clip space of its own size, chosen so that it just fills 31 bits. Where a
//! vertex lands depends only on its object and its position, never on its cluster or the band,
//! so triangles that share an edge meet exactly.

use super::{Depth, Lens, Outcode, SUBPIXELS, ScreenPoint};
use crate::Feature;
use crate::format::Antialias;
use crate::math::{
    Affine, Reciprocal, Scalar, Vector, leading_zeros, mul_q30, mul_q32_rounded, shift,
};
use crate::raster::{LINE_MARGIN, SAMPLE_REACH, SMOOTH_LINE_MARGIN};
use bytemuck::{Pod, Zeroable};

/// Coefficients are worked out for this many bits of grid steps, then split in two.
const FINE_BITS: i32 = 14;

/// Below this `w`, the error of the coarse coefficients would reach a subpixel.
const COARSE_ENOUGH_W: i32 = 1 << 28;

/// The guard band: points up to `x / w = 2^GUARD_LOG2` are projected without clipping.
pub(super) const GUARD_LOG2: u32 = 2;

/// A point in an object's clip space.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ClipPoint {
    pub x: i32,
    pub y: i32,
    /// Grows away from the eye. In perspective this is the homogeneous `w`.
    pub distance: i32,
}

/// One row of the matrix from the grid to clip space.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Row {
    pub coarse: [i32; 3],
    pub offset: i32,
}

impl Row {
    /// Partial sums may wrap. The whole does not, for a position within the object's bounds.
    #[inline(always)]
    fn apply(&self, [x, y, z]: [i32; 3]) -> i32 {
        let [a, b, c] = self.coarse;
        (self.offset.wrapping_add(a.wrapping_mul(x)))
            .wrapping_add(b.wrapping_mul(y))
            .wrapping_add(c.wrapping_mul(z))
    }
}

/// The projection of one object.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Projector {
    pub(super) rows: [Row; 3],
    /// Points less than this beyond the near plane are in perspective, before the far plane, and
    /// need no fine coefficients.
    plain_depth: u32,
    /// The middle of the screen, in subpixels.
    pub(super) middle: [i32; 2],
    /// The `distance` of the near plane.
    pub(super) near: i32,
    /// The `distance` of the far plane. If that is before the near plane, nothing is in view.
    pub(super) far: i32,
    /// In a parallel view, the `w` of every point: a power of two. In perspective, zero.
    parallel_w: i32,
    /// In perspective, depth is `depth_factor / w`, shifted by `depth_shift`.
    depth_factor: u32,
    depth_shift: i32,
    /// One step of clip space is two to this power.
    pub(super) unit: i32,
    /// The screen's size.
    pub(super) size: [i16; 2],
    /// What the coarse coefficients leave over, in Q14.
    fine: [[i16; 3]; 3],
    /// Not zero if the object is so large or so close that `fine` matters.
    needs_fine: u8,
    /// How much farther smooth edges reach than plain ones, in subpixels.
    fringe: u8,
}

impl Projector {
    /// `grid` takes the object to view space, and `half_size` bounds its positions.
    #[inline(never)]
    pub fn new(grid: &Affine, half_size: [u16; 3], lens: &Lens) -> Self {
        let (matrix, unit) = clip_matrix(grid, half_size, lens);
        let mut projector = Self {
            size: lens.size,
            middle: lens
                .size
                .map(|side| (i32::from(side) - 1) * (SUBPIXELS / 2)),
            unit,
            ..Self::zeroed()
        };
        let rows = projector.rows.iter_mut().zip(&mut projector.fine);
        for ((row, fine), exact) in rows.zip(&matrix) {
            row.offset = exact[3];
            for axis in 0..3 {
                row.coarse[axis] = ((exact[axis] >> (FINE_BITS - 1)) + 1) >> 1;
                fine[axis] = (exact[axis] - (row.coarse[axis] << FINE_BITS)) as i16;
            }
        }
        let least_w = if lens.is_parallel() {
            projector.parallel_w = 1 << (-unit).max(0);
            projector.far = if { lens.far } > { lens.near } {
                projector.parallel_w
            } else {
                -1
            };
            projector.parallel_w
        } else {
            let near = Scalar::from_number(lens.near);
            projector.near = near.in_units(unit).saturating_add(1);
            projector.far = Scalar::from_number(lens.far).in_units(unit);
            // A 256th short of the top, to leave room for errors of interpolation.
            projector.depth_factor = (near.mantissa - (near.mantissa >> 8)) as u32 >> 14;
            projector.depth_shift = unit - near.exponent + 3;
            let row = &projector.rows[2];
            row.offset.saturating_sub_unsigned(row.spread(half_size))
        };
        projector.needs_fine = (least_w < COARSE_ENOUGH_W).into();
        if !lens.is_parallel() && projector.needs_fine == 0 && projector.depth_shift <= 31 {
            projector.plain_depth = projector.far.saturating_sub(projector.near).max(0) as u32;
        }
        projector
    }

    /// Makes culling allow for smooth edges.
    #[inline(always)]
    pub fn allow_for(&mut self, antialias: Antialias) {
        self.fringe = match antialias {
            Antialias::Lines if Feature::SmoothLines.is_built() => SMOOTH_LINE_MARGIN - LINE_MARGIN,
            Antialias::Msaa4 if Feature::Msaa.is_built() => SAMPLE_REACH,
            _ => return,
        } as u8;
    }

    /// What that adds to a margin on the screen, in subpixels.
    #[inline(always)]
    pub fn fringe(&self) -> i32 {
        match Feature::SmoothLines.is_built() || Feature::Msaa.is_built() {
            true => self.fringe.into(),
            false => 0,
        }
    }

    pub fn is_parallel(&self) -> bool {
        Feature::ParallelViews.is_built() && self.parallel_w != 0
    }

    #[cfg_attr(feature = "fast-paths", inline(always))]
    pub fn transform(&self, position: &[i16; 3]) -> ClipPoint {
        let at = [position[0].into(), position[1].into(), position[2].into()];
        let [x, y, distance] = &self.rows;
        let mut point = [x.apply(at), y.apply(at), distance.apply(at)];
        if self.needs_fine != 0 {
            self.refine(&mut point, position);
        }
        let [x, y, distance] = point;
        ClipPoint { x, y, distance }
    }

    #[inline(always)]
    fn refine(&self, point: &mut [i32; 3], position: &[i16; 3]) {
        for (coordinate, fine) in point.iter_mut().zip(&self.fine) {
            let term = |axis: usize| i32::from(fine[axis]) * i32::from(position[axis]);
            *coordinate = coordinate.wrapping_add((term(0) + term(1) + term(2)) >> FINE_BITS);
        }
    }

    /// The homogeneous divisor.
    #[inline(always)]
    pub(super) fn w(&self, distance: i32) -> i32 {
        if self.is_parallel() {
            self.parallel_w
        } else {
            distance
        }
    }

    /// Where a vertex is on the screen, if it is plain to tell. If not, [`project`](Self::project)
    /// must be asked, which gives the same in the plain cases.
    #[inline(always)]
    pub fn project_plain(&self, position: &[i16; 3]) -> Option<ScreenPoint> {
        let at = [position[0].into(), position[1].into(), position[2].into()];
        let [x, y, w] = &self.rows;
        let w = w.apply(at);
        if w.wrapping_sub(self.near) as u32 >= self.plain_depth {
            return None;
        }
        let (x, y) = (x.apply(at) >> GUARD_LOG2, y.apply(at) >> GUARD_LOG2);
        let is_plain = !is_beyond_guard(x, w) && !is_beyond_guard(y, w);
        is_plain.then(|| self.divide::<false>([x, y], w, w))
    }

    /// Where `point` is on the screen, or which limits keep it off.
    #[cfg_attr(feature = "fast-paths", inline(always))]
    pub fn project(&self, point: ClipPoint) -> Result<ScreenPoint, Outcode> {
        if point.distance < self.near {
            return Err(Outcode::NEAR);
        }
        if point.distance > self.far {
            return Err(Outcode::FAR);
        }
        let w = self.w(point.distance);
        let (x, y) = (point.x >> GUARD_LOG2, point.y >> GUARD_LOG2);
        if is_beyond_guard(x, w) {
            return Err(if x < 0 { Outcode::LEFT } else { Outcode::RIGHT });
        }
        if is_beyond_guard(y, w) {
            return Err(if y < 0 {
                Outcode::ABOVE
            } else {
                Outcode::BELOW
            });
        }
        Ok(self.divide::<true>([x, y], w, point.distance))
    }

    /// Where a point that was clipped is on the screen. Rounding may have left it just outside.
    #[inline(never)]
    pub fn project_clipped(&self, point: ClipPoint) -> ScreenPoint {
        let distance = point.distance.min(self.far).max(self.near);
        let w = self.w(distance);
        let within = |part: i32| (part >> GUARD_LOG2).min(w).max(-w);
        self.divide::<true>([within(point.x), within(point.y)], w, distance)
    }

    /// The depth at a `distance`, or at the closest one that is in view.
    pub fn depth_at(&self, distance: i32) -> Depth {
        self.project_clipped(ClipPoint {
            x: 0,
            y: 0,
            distance,
        })
        .depth
    }

    /// The same projection, with the near plane moved as close to the eye as precision allows.
    /// Its depths mean nothing.
    pub fn up_to_the_eye(&self) -> Self {
        Self {
            near: self.near.min(1 << 10),
            plain_depth: 0,
            ..*self
        }
    }

    /// `across` is in units of the guard band, so neither part is beyond `±w`.
    #[inline(always)]
    fn divide<const MAY_BE_PARALLEL: bool>(
        &self,
        across: [i32; 2],
        w: i32,
        distance: i32,
    ) -> ScreenPoint {
        let inverse = Reciprocal::of(w as u32);
        let (factor, zeros) = (inverse.factor(), inverse.zeros);
        let place = |axis: usize| {
            (mul_q32_rounded(across[axis].wrapping_shl(zeros - 1), factor) + self.middle[axis])
                as i16
        };
        let depth = if MAY_BE_PARALLEL && self.is_parallel() {
            let nearness = (w - distance) << (zeros - 1);
            // Clear of both ends of the range, which interpolation may overshoot.
            nearness - (nearness >> 3) + (1 << 26)
        } else {
            let right = (self.depth_shift - zeros as i32) as u32;
            (self.depth_factor * factor).wrapping_shr(if MAY_BE_PARALLEL {
                right.min(31)
            } else {
                right
            }) as i32
        };
        ScreenPoint {
            x: place(0),
            y: place(1),
            depth: Depth(depth),
        }
    }
}

#[inline(always)]
fn is_beyond_guard(part: i32, w: i32) -> bool {
    part.wrapping_add(w) as u32 > 2 * w as u32
}

/// The rows from the grid to clip space, with coefficients for `2^FINE_BITS` steps and the
/// offset last, and the power of two that one unit of them stands for.
fn clip_matrix(grid: &Affine, half_size: [u16; 3], lens: &Lens) -> ([[i32; 4]; 3], i32) {
    let grid = if lens.is_parallel() || lens.is_slanted() {
        &lens.straightened(grid)
    } else {
        grid
    };
    let origin = Vector::from_numbers(grid.translation());
    let linear_exponent = grid.linear.exponent + FINE_BITS;
    let exponent = linear_exponent.max(origin.exponent);

    let mut matrix = [[0; 4]; 3];
    let mut unit = if lens.is_parallel() { -30 } else { i32::MIN };
    for (index, row) in matrix.iter_mut().enumerate() {
        let scale = lens.scales[index];
        let scaled = |entry, own| mul_q30(shift(entry, own - exponent), scale.mantissa);
        row[3] = scaled(origin.parts[index], origin.exponent);
        let mut quarter_bound = row[3].unsigned_abs() >> 2;
        for axis in 0..3 {
            row[axis] = scaled(grid.linear.rows[index][axis], linear_exponent);
            let steps = u32::from(half_size[axis]).max(1 << FINE_BITS);
            quarter_bound += ((row[axis].unsigned_abs() >> (FINE_BITS + 2)) + 1) * steps;
        }
        let bound_bits = 34 - leading_zeros(quarter_bound + (quarter_bound >> 8)) as i32;
        unit = unit.max(exponent + scale.exponent + 30 + bound_bits - 31);
    }
    for (row, scale) in matrix.iter_mut().zip(&lens.scales) {
        for entry in row {
            *entry = shift(*entry, exponent + scale.exponent + 30 - unit);
        }
    }
    (matrix, unit)
}

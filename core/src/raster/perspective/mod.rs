//! Perspective-correct interpolation across any triangle.
//!
//! Values are divided out at the ends of short runs of pixels, and stepped in between.

mod point;
mod ramp;
mod runs;

pub(crate) use point::Blender;
pub(crate) use ramp::RampCorners;
pub(crate) use runs::RunKind;

use super::shares::Shares;
use super::{
    Active, MAX_LONG_RUN, MAX_RUN, Outline, Plane, SmallTriangle, Varyings, depth_lane, varying,
};
use crate::geometry::{Depth, ScreenPoint};
use crate::math::{Reciprocal, leading_zeros, magnitude_bits, mul_q30, root, shift};
use bytemuck::{Pod, Zeroable};

/// How the texture coordinates change over a pixel, across and down.
pub(crate) type Footprint = [[i32; 2]; 2];

/// A vertex with its values.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Corner {
    pub point: ScreenPoint,
    pub varyings: Varyings,
}

impl Corner {
    #[inline(always)]
    pub fn set<const N: usize>(&mut self, first: usize, values: [i32; N]) {
        self.varyings[first..first + N].copy_from_slice(&values);
    }
}

/// One value: `base + (weighted / weight × factor >> down)`, with the quotient in Q28.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
struct Quotient {
    weighted: Plane,
    base: i32,
    factor: i32,
    down: u32,
}

impl Quotient {
    fn new(weighted: Plane, base: i32, exponent: i32) -> Self {
        let (factor, down) = (1 << exponent.clamp(0, 31), (-exponent).clamp(0, 31) as u32);
        Self {
            weighted,
            base,
            factor,
            down,
        }
    }

    #[inline(always)]
    fn scaled(&self, quotient: i32) -> i32 {
        quotient.wrapping_mul(self.factor).wrapping_shr(self.down)
    }
}

/// A run strays by at most this many 16ths of a pixel.
const MAX_STRAY: u32 = 5;

/// The longest run at a pixel of this `weight`. Stepping linearly falls behind or runs ahead by
/// up to `length² × slope / weight / 4` pixels.
#[inline(never)]
fn run_length(weight: i32, slope: i32) -> usize {
    let (weight, slope) = (weight.max(1) as u32, slope.unsigned_abs() | 1);
    let (zeros, inverse) = (leading_zeros(weight), Reciprocal::of(slope));
    // The leading 13 bits of the weight, over the slope.
    let square = (weight << zeros >> 19) * inverse.factor() * MAX_STRAY;
    match (30 + zeros).saturating_sub(inverse.zeros) {
        ..=15 => 4 * MAX_LONG_RUN,
        right @ 16..32 => (root(square >> right) as usize).max(1),
        _ => 1,
    }
}

/// Whether a triangle is so level with the screen that a texture and colours can be stepped linearly
/// over all of it.
pub(crate) fn hides_perspective(outline: &Outline, [a, b, c]: [Depth; 3]) -> bool {
    let (nearest, farthest) = (a.0.max(b.0).max(c.0), a.0.min(b.0).min(c.0));
    let [width, height] = outline.size();
    // Values shift by a quarter of the slant: a 128th of the triangle, or a quarter of a pixel.
    let slant = nearest - farthest;
    slant <= farthest >> 5
        // A sliver's gradients would overflow, and could not choose a mip level.
        && outline.area.abs() >= 2 * (width + height) + 16
        && ((slant >> 10) + 1) * (width.max(height) >> 4) <= farthest >> 10
}

/// The planes of one triangle, with their origin at the screen's.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Perspective {
    pub depth: Plane,
    /// Proportional to `1 / w`.
    weight: Plane,
    /// Not zero if perspective does not show, and the weight is taken to be one everywhere.
    is_level: u32,
    /// The length of all runs, or zero if the weight changes too much for one to suit them all.
    steady_run: u32,
    longest_run: u32,
    /// Texture coordinates start this many 16ths of a step on, which spreads the stray of a run
    /// to both sides of the truth.
    lead: i32,
    quotients: [Quotient; varying::COUNT],
    /// The [steps](super::step_to_sample) of the depth to a pixel's samples, if it has any.
    pub sample_depths: [i32; 2],
}

/// In proportion to one over the `w` of corners at these `depths`. The greatest has 30 bits.
#[inline(always)]
fn weights_of(depths: [i32; 3], parallel: bool) -> [i32; 3] {
    let left = (30 - magnitude_bits(&depths)).min(29);
    depths.map(|depth| {
        if parallel {
            1 << 29
        } else {
            depth.max(1) << left
        }
    })
}

impl Perspective {
    /// Sets the planes for any triangle, and for runs of at most `longest` pixels.
    #[inline(never)]
    pub fn set(
        &mut self,
        outline: &Outline,
        corners: [&Corner; 3],
        (active, longest): (&Active, usize),
        parallel: bool,
    ) {
        let shares = Shares::new(outline);
        let depths = corners.map(|corner| corner.point.depth.0);
        self.depth = depth_lane(shares.plane(depths));
        self.is_level = 0;
        if active.is_empty() {
            return;
        }
        let weights = weights_of(depths, parallel);
        self.weight = shares.plane(weights);
        let (least, most) = (
            weights[0].min(weights[1]).min(weights[2]),
            weights[0].max(weights[1]).max(weights[2]),
        );
        let [shortest, at_nearest] = [least, most].map(|weight| run_length(weight, self.weight.dx));
        let is_steady = most / 2 <= least || shortest >= longest;
        self.longest_run = longest as u32;
        self.steady_run = if is_steady {
            shortest.min(longest) as u32
        } else {
            0
        };
        // Half of what a whole run strays by. It is rounded down, for the sake of shorter runs.
        let usual = if is_steady { shortest } else { at_nearest };
        let usual = usual.min(longest).min(outline.size()[0] as usize >> 5) as u32;
        let allowed = (at_nearest * if is_steady { shortest } else { at_nearest }) as u32;
        let lead = (1..=MAX_STRAY / 2)
            .filter(|lead| (4 * lead - 1) * allowed <= 2 * MAX_STRAY * usual * usual);
        self.lead = lead.count() as i32 * self.weight.dx.signum();
        // Measured from the nearest corner, a value is most exact where its pixels are largest.
        let nearest = (0..3).max_by_key(|&i| weights[i]).unwrap_or(0);
        active.each(|index| {
            let base = corners[nearest].varyings[index];
            let changes = corners.map(|corner| corner.varyings[index].wrapping_sub(base));
            // Clear of the top, so that rounding cannot make the quotient overflow.
            let left =
                30 - magnitude_bits(&changes.map(|change| change.saturating_add(change >> 4)));
            let weighted = |i: usize| mul_q30(shift(changes[i], left), weights[i]);
            let plane = shares.plane([weighted(0), weighted(1), weighted(2)]);
            self.quotients[index] = Quotient::new(plane, base, 2 - left);
        });
    }

    /// Sets the planes for a triangle that suits [`SmallTriangle`], for far less work.
    #[inline(never)]
    pub fn set_level(&mut self, outline: &Outline, [a, b, c]: [&Corner; 3], active: &Active) {
        let small = SmallTriangle::new::<true>(outline, [0, 0]);
        self.depth = small.depth([a.point.depth, b.point.depth, c.point.depth]);
        (self.is_level, self.steady_run, self.lead) = (1, MAX_RUN as u32, 0);
        active.each(|index| {
            let base = a.varyings[index];
            let [to_b, to_c] = [b, c].map(|corner| corner.varyings[index].wrapping_sub(base));
            // Eleven bits leave room for the gradients of the thinnest small triangle.
            let excess = magnitude_bits(&[to_b, to_c]) - 11;
            let rounded = |change: i32| (shift(change, 1 - excess) + 1) >> 1;
            let plane = small.plane([0, rounded(to_b), rounded(to_c)]);
            self.quotients[index] =
                Quotient::new(plane.moved_to(small.to_origin), base, excess - 15);
        });
    }

    /// Sets the planes for a triangle of any size that [`hides_perspective`].
    #[inline(never)]
    pub fn set_affine(&mut self, outline: &Outline, corners: [&Corner; 3], active: &Active) {
        let shares = Shares::new(outline);
        self.depth = depth_lane(shares.plane(corners.map(|corner| corner.point.depth.0)));
        (self.is_level, self.steady_run, self.lead) = (1, MAX_RUN as u32, 0);
        active.each(|index| {
            let base = corners[0].varyings[index];
            let changes = corners.map(|corner| corner.varyings[index].wrapping_sub(base));
            // This leaves room for gradients of eight times the change.
            let left = 27 - magnitude_bits(&changes);
            let plane = shares.plane(changes.map(|change| shift(change, left)));
            self.quotients[index] = Quotient::new(plane, base, -left);
        });
    }

    /// Sets [`sample_depths`](Self::sample_depths). A sliver's depth wraps from pixel to pixel, so
    /// they cannot be had from its plane.
    #[inline(never)]
    pub fn set_sample_depths(&mut self, outline: &Outline, corners: [&Corner; 3]) {
        let shares = Shares::new(outline).toward_samples();
        let steps = depth_lane(shares.plane(corners.map(|corner| corner.point.depth.0)));
        self.sample_depths = [steps.dx, steps.dy];
    }

    /// Whether values change linearly over the whole triangle.
    #[inline(always)]
    pub fn is_level(&self) -> bool {
        self.is_level != 0
    }
}

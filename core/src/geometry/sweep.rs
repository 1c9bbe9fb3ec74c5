//! Projects the points of one object, and where a light's rays carry them.

use super::projector::GUARD_LOG2;
use super::{ClipPoint, Cut, Depth, Lens, PIXELS_PER_UNIT_LOG2, Projector, Region, SUBPIXELS};
use crate::Number;
use crate::math::{
    Affine, Matrix, Q30_ONE, Reciprocal, Scalar, Vector, magnitude_bits, mul_q16, mul_q30,
    mul_q32_rounded, product, shift,
};
use crate::raster::stored_depth;
use bytemuck::{Pod, Zeroable};

/// The parts of a [`Projective`] have about this many bits.
const BITS: i32 = 28;

/// A parallel view shows nothing of infinity. There, rays end at two to this power times the size
/// of the clip space.
const PARALLEL_REACH_LOG2: u32 = 10;

/// What rounding may put between two depths of one surface, in steps of the buffer.
const DEPTH_SLACK: i32 = 2;

/// Where light comes from.
#[derive(Clone, Copy)]
pub(crate) enum Source {
    Point([Number; 3]),
    /// Parallel rays travel this way.
    Rays(Vector),
}

/// A point that may lie at infinity: `x`, `y`, `w`, and its depth times `w`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Projective(pub [i32; 4]);

impl Projective {
    /// How many planes bound what can be [placed](Sweep::place). The last is at the depth zero.
    pub const PLANES: usize = 6;

    /// How far inside one of them it is.
    #[inline(always)]
    pub fn clearance(&self, plane: usize) -> i32 {
        let [x, y, w, nearness] = self.0;
        match plane {
            // Just before the nearest depth that anything is drawn at.
            0 => w - (w >> 12) - nearness,
            1 => w + (x >> GUARD_LOG2),
            2 => w - (x >> GUARD_LOG2),
            3 => w + (y >> GUARD_LOG2),
            4 => w - (y >> GUARD_LOG2),
            _ => nearness,
        }
    }

    /// Where the way to `other` meets a plane that the two are this far inside.
    #[inline(never)]
    pub fn toward(mut self, other: &Self, [own, others]: [i64; 2]) -> Self {
        let (own, others) = (own.max(0), others.min(-1));
        let share = Scalar::new(own, 0).times(Scalar::new(own - others, 0).inverse());
        let share = share.in_units(-30).min(Q30_ONE);
        for (from, to) in self.0.iter_mut().zip(other.0) {
            *from += mul_q30(to - *from, share);
        }
        self
    }
}

/// A place in subpixels, with a depth in the buffer's steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Spot {
    pub x: i16,
    pub y: i16,
    pub depth: u16,
}

/// The projection of one object and its shadow.
///
/// All depths are pushed back by a quarter of a pixel's width, so that no surface shadows itself.
pub(crate) struct Sweep {
    /// The very one that draws the object.
    pub projector: Projector,
    /// The shift from its clip space to a [`Projective`].
    down: i32,
    /// In perspective, the last part of every finite point. In a parallel view, their `w`.
    constant: i32,
    /// The light's place, shifted by `light_down` more; or against the way that its rays go.
    light: [i32; 3],
    light_down: Option<i32>,
    /// A depth is multiplied by this Q16 factor, and then lowered by `setback`.
    shrink: u32,
    setback: i32,
}

impl Sweep {
    /// `grid` takes the object to view space, which `source` is in.
    #[inline(never)]
    pub fn new(grid: &Affine, half_size: [u16; 3], lens: &Lens, source: &Source) -> Self {
        let mut sweep = Self {
            projector: Projector::new(grid, half_size, lens),
            down: 31 - BITS,
            constant: 0,
            light: [0; 3],
            light_down: None,
            shrink: 1 << 16,
            setback: DEPTH_SLACK,
        };
        sweep.set_depths(lens);
        sweep.set_light(lens, source);
        sweep
    }

    #[inline(never)]
    fn set_depths(&mut self, lens: &Lens) {
        let quarter_pixel =
            Scalar::new(1, -2 - PIXELS_PER_UNIT_LOG2).times(lens.scales[0].inverse());
        if self.projector.is_parallel() {
            let steps = quarter_pixel.times(lens.scales[2].negated()).in_units(-16);
            self.setback += steps.clamp(0, 1 << 10);
            self.constant = (self.projector.w(0) >> self.down).max(1);
            return;
        }
        // Three steps more cover the error of a reciprocal.
        self.shrink -= 3 + quarter_pixel.in_units(-16).clamp(0, 1 << 10) as u32;
        let (near, unit) = (Scalar::from_number(lens.near), self.projector.unit);
        self.down = self.down.max(near.exponent + 30 - BITS - unit);
        let near = near.in_units(unit + self.down);
        self.constant = mul_q16(near - (near >> 8), self.shrink);
    }

    #[inline(never)]
    fn set_light(&mut self, lens: &Lens, source: &Source) {
        let seen = match *source {
            Source::Point(point) => {
                let placed = lens.straightened(&Affine::new(Affine::IDENTITY.linear, point));
                Vector::from_numbers(placed.translation())
            }
            Source::Rays(way) => {
                let column = Matrix::new(way.parts.map(|part| [part, 0, 0]), 0);
                let turned = lens.straightened(&Affine::new(column, [Number::ZERO; 3]));
                Vector::new(turned.linear.rows.map(|row| -i64::from(row[0])), 0)
            }
        };
        let parts = [0, 1, 2].map(|axis| {
            Scalar::new(seen.parts[axis].into(), seen.exponent).times(lens.scales[axis])
        });
        let mut unit = parts.iter().map(|it| it.exponent).max().unwrap_or(0) + 30 - BITS;
        if let Source::Point(_) = source {
            let own = self.projector.unit + self.down;
            unit = unit.max(own);
            self.light_down = Some(unit - own);
        }
        self.light = parts.map(|part| part.in_units(unit));
    }

    /// Whether all points are carried to the same place.
    pub fn converges(&self) -> bool {
        self.light_down.is_none() && !self.projector.is_parallel()
    }

    /// Where a position of the object's grid is in its clip space.
    #[inline(never)]
    pub fn transform(&self, position: &[i16; 3]) -> ClipPoint {
        self.projector.transform(position)
    }

    /// A point of the object.
    #[inline(never)]
    pub fn near(&self, point: &ClipPoint) -> Projective {
        let [x, y, distance] = [point.x, point.y, point.distance].map(|it| shift(it, -self.down));
        let w = self.constant;
        Projective(match self.projector.is_parallel() {
            true => [x, y, w, parallel_nearness(w - distance) + (w >> 4)],
            false => [x, y, distance, self.constant],
        })
    }

    /// The way that the ray through a point of the object goes, with [`BITS`].
    #[inline(never)]
    fn way(&self, point: &ClipPoint) -> [i32; 3] {
        let own = |part| {
            self.light_down
                .map_or(0, |more| shift(part, -self.down - more))
        };
        let [x, y, z] = self.light;
        let way = [own(point.x) - x, own(point.y) - y, own(point.distance) - z];
        let left = BITS - magnitude_bits(&way);
        [
            shift(way[0], left),
            shift(way[1], left),
            shift(way[2], left),
        ]
    }

    /// Where that ray ends.
    #[inline(never)]
    pub fn far(&self, point: &ClipPoint) -> Projective {
        let [x, y, distance] = self.way(point);
        if !self.projector.is_parallel() {
            return Projective([x, y, distance, 0]);
        }
        let [a, b, w, c] = self.near(point).0.map(|part| part >> PARALLEL_REACH_LOG2);
        Projective([x + a, y + b, w.max(1), parallel_nearness(-distance) + c])
    }

    /// How fast it falls toward what `ground` cuts away.
    pub fn descent(&self, point: &ClipPoint, ground: &Cut) -> i64 {
        -ground.rise_along(&self.way(point))
    }

    /// Where it has just passed into that.
    #[inline(never)]
    pub fn landed(&self, point: &ClipPoint, ground: &Cut) -> Projective {
        let height = self.projector.clearance_of(ground, point) >> self.down.min(63);
        let clearances = [height + (height >> 6), -self.descent(point, ground)];
        self.near(point).toward(&self.far(point), clearances)
    }

    /// Whether each line of sight passes all that `ground` keeps before what it cuts away.
    pub fn looks_down_on(&self, ground: &Cut) -> bool {
        match self.projector.is_parallel() {
            true => ground.rise_along(&[0, 0, 1]) < 0,
            false => self.projector.clearance_of(ground, &ClipPoint::zeroed()) > 0,
        }
    }

    /// Just where a point of the object is drawn, if it is drawn with no clipping.
    #[inline(never)]
    pub fn drawn(&self, point: &ClipPoint) -> Option<Spot> {
        let seen = self.projector.project(*point).ok()?;
        let depth = (stored_depth(seen.depth).min(u16::MAX.into()) * self.shrink) >> 16;
        Some(self.spot([seen.x, seen.y], depth as i32))
    }

    /// Where a point is that lies within all planes, or that rounding has left just outside.
    #[inline(never)]
    pub fn place(&self, point: &Projective) -> Spot {
        let [x, y, w, nearness] = point.0;
        let w = w.max(1);
        let inverse = Reciprocal::of(w as u32);
        let depth = mul_q16(
            nearness.clamp(0, w) << (inverse.zeros - 2),
            inverse.factor(),
        ) >> 13;
        let place = |part: i32, axis: usize| {
            let within = (part >> GUARD_LOG2).clamp(-w, w) << (inverse.zeros - 1);
            (mul_q32_rounded(within, inverse.factor()) + self.projector.middle[axis]) as i16
        };
        self.spot(
            [place(x, 0), place(y, 1)],
            depth + stored_depth(Depth(0)) as i32,
        )
    }

    #[inline(always)]
    fn spot(&self, [x, y]: [i16; 2], depth: i32) -> Spot {
        let depth = (depth - self.setback).clamp(0, u16::MAX.into()) as u16;
        Spot { x, y, depth }
    }

    /// One bit for each side of `area` that a point is over a pixel beyond, and one for the near
    /// plane. Points that share a bit span nothing that shows there.
    #[inline(never)]
    pub fn outcode(&self, point: &Projective, area: &Region) -> u8 {
        let [x, y, w, _] = point.0;
        let beyond = |part: i32, axis: usize, pixel: i16| {
            let edge = i32::from(pixel) * SUBPIXELS - self.projector.middle[axis];
            (i64::from(part) << (PIXELS_PER_UNIT_LOG2 + 4)) - product(w, edge)
        };
        u8::from(beyond(x, 0, area.left - 2) < 0)
            | u8::from(beyond(x, 0, area.right + 1) > 0) << 1
            | u8::from(beyond(y, 1, area.top - 2) < 0) << 2
            | u8::from(beyond(y, 1, area.bottom + 1) > 0) << 3
            | u8::from(point.clearance(0) < 0) << 4
    }
}

/// What a length toward the eye adds to a depth, as [`Projector`] has it.
fn parallel_nearness(length: i32) -> i32 {
    length - (length >> 3)
}

//! From a sample's pixel and depth to its place on the map.
//!
//! Both projections are linear in homogeneous coordinates, so one matrix undoes the camera's and
//! does the light's.

use super::frustum::Eye;
use crate::Number;
use crate::geometry::Lens;
use crate::math::{Homogeneous, Reciprocal, Scalar, leading_zeros, mul_q16};
use crate::scene::Moment;
use bytemuck::{Pod, Zeroable};

/// No term of a row is larger than two to this power, so that sums and differences of rows fit.
const TERM_BITS: i32 = 28;

/// Snapping moves a surface by up to a 22nd of a pixel. A sample is taken to be nearer to the eye,
/// and to the light, by a pixel's width over two to this power.
const SLACK_LOG2: i32 = 2;

/// `at + across × x + down × y + deep × depth / 2^16`, for a pixel and what the depth buffer has.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Row {
    pub at: i32,
    pub across: i32,
    pub down: i32,
    pub deep: i32,
}

/// A length that follows from a depth: `fixed + depth × share / 2^16`, in steps of that depth.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Steps {
    fixed: u16,
    share: u16,
}

impl Steps {
    /// As long as `count` pixels of `lens` are wide.
    pub fn of_pixels(lens: &Lens, count: Scalar) -> Self {
        let steps = lens.pixel_in_depth().times(count).in_units(-16);
        let (steps, is_parallel) = (
            steps.clamp(0, u16::MAX.into()) as u16,
            lens.toward_eye().is_some(),
        );
        Self {
            fixed: if is_parallel { steps } else { 0 },
            share: if is_parallel { 0 } else { steps },
        }
    }

    #[inline(always)]
    pub fn at(self, depth: u16) -> i32 {
        i32::from(self.fixed) + ((u32::from(depth) * u32::from(self.share)) >> 16) as i32
    }
}

/// A point on the map: how far right and down it is as a Q16 share of the way between the outermost
/// texels' centres, and its depth as a texel would have it.
pub(super) type Place = [i32; 3];

/// A [`Place`] times `w`, as shares of one.
#[derive(Clone, Copy)]
pub(super) struct Point {
    x: i32,
    y: i32,
    depth: i32,
    pub w: i32,
}

impl Point {
    /// One bit for each limit of the map that it is beyond. Nothing is beyond the far plane.
    #[inline(always)]
    pub fn outcode(&self) -> u32 {
        let Self { x, y, depth, w } = *self;
        let bit = |is_beyond: bool, place: u32| u32::from(is_beyond) << place;
        bit(x < 0, 0) | bit(x >= w, 1) | bit(y < 0, 2) | bit(y >= w, 3) | bit(depth >= w, 4)
    }

    pub fn is_beyond_casters(&self) -> bool {
        self.depth < 0
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Transfer {
    /// They give the fields of a [`Point`].
    pub rows: [Row; 4],
    /// For a spot light, what the slack takes off `w`. A parallel light has it in its rows.
    slack: u32,
    /// The width of a pixel of the camera, in steps of its depth buffer.
    pub pixel: Steps,
}

impl Transfer {
    #[inline(never)]
    pub fn new(moment: &Moment<'_>, (view, lens): Eye<'_>) -> Self {
        let turn = view.rotation.after(&moment.view.rotation.transposed());
        let start = view.of_point(moment.view.in_world([Number::ZERO; 3]));
        let start = start.map(Scalar::from_number);
        // The buffer's floor lifts each depth by one or two steps. That is kept, so that rounding
        // never puts a sample under its surface.
        let [mut middle, across, down, mut deep] = (moment.lens.unprojection().each_ref())
            .map(|column| lens.projection(&column.transformed(&turn, &start)));

        let lead = moment
            .lens
            .pixel_in_depth()
            .times(Scalar::new(1, -SLACK_LOG2));
        let led = deep.map(|part| part.times(lead));
        let column = match moment.lens.toward_eye() {
            Some(_) => &mut middle,
            None => &mut deep,
        };
        for (part, led) in column.iter_mut().zip(led) {
            *part = part.plus(led);
        }

        let (zero, pixel) = (Scalar::new(0, 0), moment.lens.pixel_size(Number::ONE));
        let mut slack = pixel.times(Scalar::new(1, -SLACK_LOG2));
        if lens.toward_eye().is_some() {
            let nearer = lens.projection(&Homogeneous::direction([zero, zero, slack]));
            (middle[2], slack) = (middle[2].plus(nearer[2]), zero);
        }

        let screen = moment.lens.screen();
        let [width, height] = [screen.right, screen.bottom].map(i32::from);
        let half_side_bits = 31 - leading_zeros(width.max(height) as u32) as i32;
        let largest = |column: &[Scalar; 4]| column.iter().fold(i32::MIN, |a, b| a.max(b.exponent));
        let unit = (largest(&across).max(largest(&down)) + half_side_bits)
            .max(largest(&middle).max(largest(&deep)))
            + (30 - TERM_BITS);
        let row = |index: usize| {
            let [middle, across, down, deep] =
                [&middle, &across, &down, &deep].map(|column| column[index].in_units(unit));
            Row {
                at: middle - ((across * (width - 1) + down * (height - 1)) >> 1),
                across,
                down,
                deep,
            }
        };
        Self {
            rows: [0, 1, 2, 3].map(row),
            slack: slack.in_units(unit).max(0) as u32,
            pixel: Steps::of_pixels(moment.lens, Scalar::ONE),
        }
    }

    /// The rows at a place of the screen, in subpixels, before the depth is added.
    #[inline(always)]
    pub fn ray(&self, [x, y]: [i32; 2]) -> Ray {
        let part = |row: &Row| {
            let whole = row.at + row.across * (x >> 4) + row.down * (y >> 4);
            whole + (row.across >> 4) * (x & 15) + (row.down >> 4) * (y & 15)
        };
        let [a, b, c, d] = &self.rows;
        Ray([part(a), part(b), part(c), part(d)])
    }

    /// The point with this `depth`, that many pixels right of a `ray`.
    #[inline(always)]
    pub fn point(&self, ray: &Ray, right: i32, depth: u32) -> Point {
        let part = |index: usize| self.part(index, ray, right, depth);
        Point {
            x: part(0),
            y: part(1),
            depth: part(2),
            w: part(3),
        }
    }

    #[inline(always)]
    fn part(&self, index: usize, ray: &Ray, right: i32, depth: u32) -> i32 {
        let row = &self.rows[index];
        ray.0[index] + row.across * right + mul_q16(row.deep, depth)
    }

    /// The place of such a point, unless it is beyond a limit of the map.
    #[inline(always)]
    pub fn place(&self, ray: &Ray, right: i32, depth: u32) -> Option<Place> {
        let part = |index: usize| self.part(index, ray, right, depth);
        let w = part(3);
        let within = |part: i32| (0..w).contains(&part).then_some(part);
        let (x, y) = (within(part(0))?, within(part(1))?);
        let depth = part(2);
        (depth < w).then(|| self.divide(&Point { x, y, depth, w }))
    }

    /// The place of a point whose outcode is zero.
    #[inline(always)]
    pub fn divide(&self, point: &Point) -> Place {
        let inverse = Reciprocal::of(point.w as u32);
        let mut depth = inverse.share(point.depth.max(0) as u32);
        if self.slack != 0 {
            depth += ((depth >> 1) * inverse.share(self.slack.min(point.w as u32))) >> 15;
        }
        let share = |part: i32| inverse.share(part as u32) as i32;
        [share(point.x), share(point.y), depth as i32]
    }
}

/// The part of each row that does not depend on the depth.
pub(super) struct Ray([i32; 4]);

//! Perspective-correct interpolation across any triangle.
//!
//! Values are divided out at the ends of short runs of pixels, and stepped in between.

use super::{Outline, Plane, Varyings, depth_lane, varying};
use crate::geometry::{SUBPIXELS, ScreenPoint};
use crate::math::{Reciprocal, Scalar, Vector, magnitude_bits, mul_q16, mul_q30, product, shift};
use core::ops::Range;

/// The most pixels in a run.
pub(crate) const MAX_RUN: usize = 16;

/// `2^16 / steps`, and zero for no steps.
static PER_STEP: [u32; MAX_RUN + 1] = {
    let mut table = [0; MAX_RUN + 1];
    let mut steps = 1;
    while steps <= MAX_RUN {
        table[steps] = (1 << 16) / steps as u32;
        steps += 1;
    }
    table
};

/// A vertex with its values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Corner {
    pub point: ScreenPoint,
    pub varyings: Varyings,
}

/// Pixels in a row, over which all values change linearly.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Run {
    pub pixel: [i32; 2],
    /// From 1 to [`MAX_RUN`].
    pub count: usize,
    pub start: Varyings,
    pub step: Varyings,
}

impl Run {
    /// Sets the steps that lead from `start` to `end` in `steps` pixels.
    #[inline(always)]
    pub fn aim(&mut self, active: Range<usize>, end: &Varyings, steps: usize) {
        let per_step = PER_STEP[steps];
        for i in active {
            self.step[i] = mul_q16(end[i].wrapping_sub(self.start[i]), per_step);
        }
    }
}

/// One value: `base + weighted / weight × 2^exponent`.
#[derive(Clone, Copy, Debug, Default)]
struct Quotient {
    weighted: Plane,
    base: i32,
    exponent: i32,
}

/// The planes of one triangle, with their origin at the screen's.
#[derive(Clone, Debug, Default)]
pub(crate) struct Perspective {
    pub depth: Plane,
    /// Proportional to `1 / w`.
    weight: Plane,
    quotients: [Quotient; varying::COUNT],
}

impl Perspective {
    #[inline(never)]
    pub fn new(
        outline: &Outline<'_>,
        corners: [&Corner; 3],
        active: Range<usize>,
        parallel: bool,
    ) -> Self {
        let shares = Shares::new(outline);
        let depths = corners.map(|corner| corner.point.depth.0);
        let mut planes = Self {
            depth: depth_lane(shares.plane(depths)),
            ..Self::default()
        };
        if active.is_empty() {
            return planes;
        }
        let left = 30 - magnitude_bits(&depths);
        let weights = depths.map(|depth| {
            if parallel {
                1 << 29
            } else {
                depth.max(1) << left.min(29)
            }
        });
        planes.weight = shares.plane(weights);
        // Measured from the nearest corner, a value is most exact where its pixels are largest.
        let nearest = (0..3).max_by_key(|&i| weights[i]).unwrap_or(0);
        for index in active {
            let base = corners[nearest].varyings[index];
            let weighted =
                |i: usize| product(corners[i].varyings[index].wrapping_sub(base), weights[i]);
            let weighted = Vector::new([weighted(0), weighted(1), weighted(2)], 0);
            planes.quotients[index] = Quotient {
                weighted: shares.plane(weighted.parts.map(|part| part >> 1)),
                base,
                exponent: weighted.exponent + 1 - 31,
            };
        }
        planes
    }

    /// Works out the `active` values at a pixel.
    #[inline(always)]
    fn evaluate(&self, active: Range<usize>, pixel: [i32; 2], values: &mut Varyings) {
        let inverse = Reciprocal::of(self.weight.value(pixel).max(1) as u32);
        let factor = inverse.factor();
        for i in active {
            let quotient = &self.quotients[i];
            let scaled = mul_q16(quotient.weighted.value(pixel), factor);
            let left = quotient.exponent + inverse.zeros as i32;
            values[i] = quotient.base.wrapping_add(shift(scaled, left));
        }
    }

    /// The longest run from `pixel` that strays at most a quarter of a pixel from the truth.
    #[inline(always)]
    fn run_length(&self, pixel: [i32; 2]) -> usize {
        let (weight, slant) = (self.weight.value(pixel), self.weight.dx.unsigned_abs());
        match weight.max(0) as u32 {
            weight if slant <= weight >> 8 => MAX_RUN,
            weight if slant <= weight >> 6 => 8,
            weight if slant <= weight >> 4 => 4,
            _ => 1,
        }
    }

    /// Cuts the `columns` of row `y` into runs.
    #[inline(always)]
    pub fn for_each_run(
        &self,
        active: Range<usize>,
        y: i32,
        columns: Range<i32>,
        mut shade: impl FnMut(&Run),
    ) {
        let mut run = Run {
            pixel: [columns.start, y],
            ..Run::default()
        };
        let mut end = Varyings::default();
        self.evaluate(active.clone(), run.pixel, &mut end);
        while run.pixel[0] < columns.end {
            let left = (columns.end - run.pixel[0]) as usize;
            run.count = self.run_length(run.pixel).min(left);
            // The last run ends on its own last pixel, as the next lies outside the triangle.
            let steps = run.count.min(left - 1);
            run.start = end;
            if steps > 0 {
                self.evaluate(active.clone(), [run.pixel[0] + steps as i32, y], &mut end);
            }
            run.aim(active.clone(), &end, steps);
            shade(&run);
            run.pixel[0] += run.count as i32;
        }
    }

    /// How the texture coordinates change over a pixel, across and down, at the start of `run`.
    #[inline(never)]
    pub fn footprint(&self, run: &Run) -> [[i32; 2]; 2] {
        let [x, y] = run.pixel;
        let change_to = |pixel| {
            let mut there = Varyings::default();
            self.evaluate(varying::UV, pixel, &mut there);
            [0, 1].map(|i| there[i].wrapping_sub(run.start[i]))
        };
        // Toward the eye, since the other neighbour may lie beyond the horizon.
        let nearer = |slant: i32| if slant < 0 { -1 } else { 1 };
        let across = match run.count {
            1 => change_to([x + nearer(self.weight.dx), y]),
            _ => [run.step[0], run.step[1]],
        };
        [across, change_to([x, y + nearer(self.weight.dy)])]
    }
}

/// The shares of a triangle's second and third corner at each pixel, to 28 bits.
struct Shares {
    /// Their origin is `anchor`, and they have `fraction_bits`.
    planes: [Plane; 2],
    anchor: [i32; 2],
    fraction_bits: u32,
}

impl Shares {
    fn new(outline: &Outline<'_>) -> Self {
        let [a, b, c] = outline.corners;
        let ([bx, by], [cx, cy]) = (b.from(a), c.from(a));
        let inverse = Scalar::new(outline.area.into(), 0).inverse();
        let left = 29 - magnitude_bits(&[bx, by, cx, cy]);
        let anchor = a.xy().map(|part| (part + SUBPIXELS / 2) >> 4);
        let [x, y] = [0, 1].map(|axis| anchor[axis] * SUBPIXELS - a.xy()[axis]);
        let share = |across: i32, down: i32| {
            let [dx, dy] = [across, down].map(|length| mul_q30(length << left, inverse.mantissa));
            let at = (dx >> 4) * x + (dy >> 4) * y;
            Plane { at, dx, dy }
        };
        Self {
            planes: [share(cy, -cx), share(-by, bx)],
            anchor,
            fraction_bits: (left - 34 - inverse.exponent) as u32,
        }
    }

    /// The plane through three values that differ by less than `2^31`.
    #[inline(never)]
    fn plane(&self, [first, second, third]: [i32; 3]) -> Plane {
        let mix = |b: i32, c: i32| {
            let sum = product(second - first, b) + product(third - first, c);
            (((sum >> (self.fraction_bits - 1)) + 1) >> 1) as i32
        };
        let [b, c] = &self.planes;
        let plane = Plane {
            at: mix(b.at, c.at),
            dx: mix(b.dx, c.dx),
            dy: mix(b.dy, c.dy),
        };
        plane.plus(first).moved_to(self.anchor.map(|part| -part))
    }
}

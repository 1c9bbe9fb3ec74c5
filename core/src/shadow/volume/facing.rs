//! Finds the triangles of a hull that face a light.
//!
//! Each is judged once, so a volume is closed whichever way rounding decides.

use super::hull::{Header, Hull, Patch};
use crate::format::{Bounds, Cluster, Cone, StoredNumber};
use crate::geometry::Source;
use crate::math::{
    Affine, Direction, Scalar, Vector, cofactors, dot_wide, magnitude_bits, product, shift,
};
use crate::scene::Moment;

/// The way to the light has this many bits, and so has the low half of a normal.
const BITS: i32 = 14;

/// Sets the `bits` of those triangles. They start as zeros.
#[inline(never)]
pub(super) fn find<'a>(
    moment: &Moment<'a>,
    hull: &Hull<'a>,
    source: &Source,
    bits: &mut [u32],
) -> Header {
    let world = moment.placements.world(hull.first_node().placement);
    let light = GridLight::new(&world, hull.bounds(), source);
    hull.each_patch(moment, &mut |patch| light.mark(patch, bits));
    Header::new(light.is_mirrored, light.is_within(hull.bounds()))
}

/// A light on the grid of a hull.
struct GridLight {
    /// In units of `2^down` steps.
    place: [i32; 3],
    /// None for a light so far away that `place` is only the way to it, with [`BITS`].
    down: Option<u32>,
    is_mirrored: bool,
}

impl GridLight {
    #[inline(never)]
    fn new(world: &Affine, bounds: &Bounds, source: &Source) -> Self {
        let toward = match *source {
            Source::Rays(way) => Vector::new(way.parts.map(|part| -i64::from(part)), 0),
            Source::Point(point) => {
                let center = world.apply(bounds.center.map(StoredNumber::get));
                Vector::from_numbers([0, 1, 2].map(|i| point[i].saturating_sub(center[i])))
            }
        };
        // The inverse is the transposed cofactors over the determinant. They still tell the sides
        // apart for a hull that is squashed flat.
        let normals = cofactors(&world.linear);
        let volume = dot_wide(&world.linear.rows[0], &normals.rows[0]);
        let exponent = world.linear.exponent + i32::from(bounds.step_exponent);
        let inverse = Scalar::new(volume | 1, exponent).inverse();
        let turned = toward.transformed(&normals.transposed().rows, inverse.exponent);
        let scaled = turned.parts.map(|part| product(part, inverse.mantissa));
        let Vector { parts, exponent } = Vector::new(scaled, turned.exponent);
        let down = (matches!(source, Source::Point(_)) && exponent < 4).then_some(exponent.max(0));
        let left = down.map_or(BITS - 30, |down| exponent - down);
        Self {
            place: parts.map(|part| shift(part, left)),
            down: down.map(|down| down as u32),
            is_mirrored: volume < 0,
        }
    }

    /// If it is not, all of the box lies well within a right angle of some way from the light.
    fn is_within(&self, bounds: &Bounds) -> bool {
        let half_size = bounds.half_size.map(u32::from);
        let margin = 2 + (half_size[0] | half_size[1] | half_size[2]) / 128;
        let is_close = |axis: usize| self.place[axis].unsigned_abs() <= half_size[axis] + margin;
        self.down == Some(0) && (0..3).all(is_close)
    }

    #[inline(always)]
    fn seen_from(&self, point: &[i16; 3], down: u32) -> [i32; 3] {
        let along = |axis: usize| self.place[axis] - (i32::from(point[axis]) >> down);
        [along(0), along(1), along(2)]
    }

    /// Whether all of a cluster faces the light, if its cone tells that all of it is alike.
    #[inline(never)]
    fn faces_all(&self, cluster: &Cluster) -> Option<bool> {
        let Cluster { cone, extent, .. } = cluster;
        if cone.cutoff == Cone::OPEN.cutoff {
            return None;
        }
        let seen = self.down.map(|down| self.seen_from(&extent.center, down));
        let (way, length, exponent) = Direction::with_length(seen.unwrap_or(self.place));
        let cosine = way.dot(&Direction(cone.axis.map(i32::from))) / 128;
        // The cutoff is rounded up by more than the axis and the way can be off.
        let lead = cosine.abs() - (i32::from(cone.cutoff) + 4) * (Direction::ONE / 256);
        let radius: i32 = extent.half_size.iter().map(|&half| i32::from(half)).sum();
        let is_clear = |down: u32| {
            Scalar::new((lead * length as i32).into(), exponent - BITS + down as i32).in_units(0)
                > radius
        };
        (lead > 0 && self.down.is_none_or(is_clear)).then_some(cosine > 0)
    }

    #[inline(never)]
    fn mark(&self, patch: &Patch<'_>, bits: &mut [u32]) {
        let of_all = self.faces_all(patch.cluster);
        if of_all == Some(false) {
            return;
        }
        for (number, corners) in (patch.first..).zip(patch.triangles) {
            let corner = |index: usize| &patch.positions[usize::from(corners[index])];
            if of_all.is_some() || self.faces(corner(0), corner(1), corner(2)) {
                bits[number / 32] |= 1 << (number % 32);
            }
        }
    }

    #[inline(always)]
    fn faces(&self, a: &[i16; 3], b: &[i16; 3], c: &[i16; 3]) -> bool {
        let from_a = |to: &[i16; 3]| {
            let along = |axis: usize| i32::from(to[axis]) - i32::from(a[axis]);
            [along(0), along(1), along(2)]
        };
        let way = self.down.map_or(self.place, |down| {
            let [x, y, z] = self.seen_from(a, down);
            let right = (magnitude_bits(&[x, y, z]) - BITS).max(0);
            [x >> right, y >> right, z >> right]
        });
        let (u @ [ux, uy, uz], v @ [vx, vy, vz]) = (from_a(b), from_a(c));
        let span = |part: i32| part + (1 << BITS);
        if (span(ux) | span(uy) | span(uz) | span(vx) | span(vy) | span(vz)) >> (BITS + 1) != 0 {
            return large_faces(&u, &v, &way);
        }
        let [x, y, z] = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
        let high = (x >> BITS) * way[0] + (y >> BITS) * way[1] + (z >> BITS) * way[2];
        let low = |part: i32| part & ((1 << BITS) - 1);
        let low = low(x) * way[0] + low(y) * way[1] + low(z) * way[2];
        high > -low >> BITS
    }
}

/// Whether `(u × v) · way` is positive.
#[inline(never)]
fn large_faces(u: &[i32; 3], v: &[i32; 3], way: &[i32; 3]) -> bool {
    // Halved, so that a difference of two products fits.
    let minor = |i: usize, j: usize| ((v[i] * way[j]) >> 1) - ((v[j] * way[i]) >> 1);
    dot_wide(u, &[minor(1, 2), minor(2, 0), minor(0, 1)]) > 0
}

//! Interpolation across a triangle that is small enough for 32-bit products, and so level with
//! the screen that perspective does not show.

use super::{Outline, Plane};
use crate::geometry::{Depth, SUBPIXELS};
use crate::math::Reciprocal;

/// The most that width and height add up to, in subpixels. Each pixel from the middle adds up
/// to half a step of error to a packed colour, whose fields have 15 steps to spare.
const MAX_GIRTH: i32 = 35 * SUBPIXELS;

/// Lifts depth two steps of the buffer, so that even the farthest passes against a cleared one.
const DEPTH_FLOOR: i32 = 1 << 17;

/// A depth as it is stepped: the buffer holds its top 16 bits.
#[inline(always)]
pub(crate) fn depth_lane(depth: Plane) -> Plane {
    depth.map(|part| part << 2).plus(DEPTH_FLOOR)
}

/// What the buffer holds for a depth.
pub(crate) fn stored_depth(depth: Depth) -> u32 {
    (depth.0 as u32 + (DEPTH_FLOOR as u32 >> 2)) >> 14
}

/// The most that a decal is brought forward, in steps of the buffer. The near plane leaves 256.
pub(crate) const MAX_DECAL_LEAD: u32 = 192;

/// A depth lane brought forward by more than snapping can put a coplanar surface before it.
pub(crate) fn decal_lane(lane: Plane, layer: u8) -> Plane {
    let slope = (lane.dx.unsigned_abs() >> 19) + (lane.dy.unsigned_abs() >> 19);
    lane.plus(((u32::from(layer) * (slope + 4)).min(MAX_DECAL_LEAD) << 16) as i32)
}

/// The depth that a lane holds.
#[inline(always)]
pub(crate) fn depth_of_lane(lane: i32) -> Depth {
    Depth(((lane as u32).saturating_sub(DEPTH_FLOOR as u32) >> 2) as i32)
}

/// The shares of a triangle's second and third corner at each pixel, in Q15.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SmallTriangle {
    /// Their origin is the pixel closest to the centroid.
    shares: [Plane; 2],
    /// From that pixel to the spans' origin.
    pub to_origin: [i32; 2],
}

impl SmallTriangle {
    /// Whether a triangle can be drawn this way.
    #[inline(always)]
    pub fn suits(outline: &Outline<'_>, textured: bool) -> bool {
        let [width, height] = outline.size();
        let girth = width + height;
        let [a, b, c] = outline.corners;
        let farthest = a.depth.min(b.depth).min(c.depth).0;
        let slant = a.depth.max(b.depth).max(c.depth).0 - farthest;
        // A sliver's gradients would overflow.
        girth <= MAX_GIRTH
            && outline.is_short()
            && outline.area.abs() >= girth.max(16)
            // Ignoring perspective shifts values by a quarter of `slant / farthest` of the
            // triangle's size: here at most a 32nd, and for a texture a quarter of a pixel.
            && slant <= farthest >> 3
            && (!textured || (slant >> 6) * width.max(height) <= farthest >> 2)
    }

    #[inline(always)]
    pub fn new(outline: &Outline<'_>, origin: [i32; 2]) -> Self {
        let [a, b, c] = outline.corners;
        let ([ax, ay], [bx, by], [cx, cy]) = (a.xy(), b.from(a), c.from(a));
        let inverse = Reciprocal::of(outline.area.unsigned_abs());
        let mut factor = inverse.factor() as i32;
        if outline.area < 0 {
            factor = -factor;
        }
        let right = 27 - inverse.zeros;
        let per_pixel = |length: i32| (((length * factor) >> right) + 1) >> 1;

        let center = |first: i32, others: i32| (first + ((others * 85) >> 8) + SUBPIXELS / 2) >> 4;
        let [x, y] = [center(ax, bx + cx), center(ay, by + cy)];
        let share = |dx: i32, dy: i32| Plane {
            at: (dx * (x * SUBPIXELS - ax) + dy * (y * SUBPIXELS - ay)) >> 4,
            dx,
            dy,
        };
        Self {
            shares: [
                share(per_pixel(cy), per_pixel(-cx)),
                share(per_pixel(-by), per_pixel(bx)),
            ],
            to_origin: [origin[0] - x, origin[1] - y],
        }
    }

    /// The plane through three values, times `2^15`, with its origin by the centroid.
    #[inline(always)]
    pub fn plane(&self, [first, second, third]: [i32; 3]) -> Plane {
        let (to_second, to_third) = (second.wrapping_sub(first), third.wrapping_sub(first));
        let mix = |b: i32, c: i32| {
            to_second
                .wrapping_mul(b)
                .wrapping_add(to_third.wrapping_mul(c))
        };
        let [b, c] = &self.shares;
        Plane {
            at: mix(b.at, c.at).wrapping_add(first << 15),
            dx: mix(b.dx, c.dx),
            dy: mix(b.dy, c.dy),
        }
    }

    /// The depth lane, from the spans' origin.
    #[inline(always)]
    pub fn depth(&self, [a, b, c]: [Depth; 3]) -> Plane {
        // Half of what the shift drops comes back with the floor.
        let plane = self.plane([a.0 >> 13, b.0 >> 13, c.0 >> 13]);
        plane.plus(DEPTH_FLOOR + (1 << 14)).moved_to(self.to_origin)
    }

    /// Whether these Q16 texture coordinates change by less than a whole image from one pixel
    /// to the next. Otherwise their gradients wrap, and cannot choose a mip level.
    #[inline(always)]
    pub fn has_room_for(&self, uvs: &[[i32; 2]; 3]) -> bool {
        let [b, c] = &self.shares;
        let steepest = b.dx.abs() | b.dy.abs() | c.dx.abs() | c.dy.abs();
        let span = |corner: usize, axis: usize| uvs[corner][axis].abs_diff(uvs[0][axis]);
        let widest = span(1, 0) | span(1, 1) | span(2, 0) | span(2, 1);
        ((widest >> 12) + 1) * ((steepest as u32 >> 10) + 1) < 1 << 8
    }
}

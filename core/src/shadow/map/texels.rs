//! Draws the casters' depths into the map.
//!
//! A texel has the top 16 bits of the nearest [`Depth`](crate::geometry::Depth), less a bias. Zero
//! is empty.

use super::Bench;
use super::caster::{Body, for_each_body};
use super::cutout::Cutout;
use super::frustum::Eye;
use super::triangles::{Projection, ProjectionRoom, Triangle};
use crate::format::{Cluster, Light};
use crate::geometry::{Orientation, Region, SUBPIXELS, ScreenPoint};
use crate::math::{Reciprocal, keep_rolled, leading_zeros, mul_q16, saturating_shift};
use crate::raster::{Outline, Plane, SpanRoom, Spans, by_height};
use crate::scene::Moment;

/// Values are stepped in Q26, which leaves room for steep triangles.
const LANE_BITS: u32 = 26;

/// One, in a lane.
const WHOLE: i32 = 1 << LANE_BITS;

/// The most that a lane changes from one texel to the next.
const STEEPEST: i32 = WHOLE / 2;

/// What drawing and reading a texel can add up to by rounding: five of its steps.
const ROUNDING: i32 = 5 << (LANE_BITS - 16);

/// A point is at most half a texel from the nearest centre along each axis, and snapping adds a
/// little. The bias is this many 16ths of what a whole texel's way changes the depth by.
const SLOPE_SHARE: i32 = 10;

#[inline(never)]
pub(super) fn draw_casters(
    moment: &Moment<'_>,
    light: &Light,
    eye: Eye<'_>,
    bench: &mut Bench,
    texels: &mut [u16],
) {
    let mut sheet = Sheet {
        texels,
        region: eye.1.screen(),
        bias: light.map_bias.into(),
        spans: &mut bench.spans,
    };
    for_each_body(moment, &mut |index, node| {
        if node.casts_shadows() && !bench.backdrops.is_idle(index) {
            let body = Body::new(moment, eye.0, index);
            sheet.draw_body(moment, eye, &body, &mut bench.projection);
        }
    });
}

/// The map while it is drawn.
struct Sheet<'a> {
    texels: &'a mut [u16],
    region: Region,
    /// [`Light::map_bias`].
    bias: i32,
    spans: &'a mut SpanRoom,
}

impl Sheet<'_> {
    #[inline(never)]
    fn draw_body(
        &mut self,
        moment: &Moment<'_>,
        eye: Eye<'_>,
        body: &Body<'_>,
        room: &mut ProjectionRoom,
    ) {
        let orientation = Orientation::new(&body.grid, eye.1.toward_eye());
        if orientation.has_collapsed() {
            return;
        }
        let mut projection = Projection::new(moment, eye, body, room);
        let cutout = Cutout::new(moment, body, eye.1);
        // The light meets the front of a whole solid first. Anything else casts from both sides.
        let is_solid = body.mesh.is_closed && cutout.is_none() && !projection.is_cut();
        let back = match orientation.is_mirrored() {
            _ if !is_solid => 0,
            true => -1,
            false => 1,
        };
        for cluster in body.clusters {
            if !(is_solid && orientation.faces_away(cluster)) && projection.reaches(cluster) {
                self.draw_cluster(&mut projection, cluster, back, cutout.as_ref());
            }
        }
    }

    /// Leaves out the triangles whose area has the sign of `back`.
    #[inline(never)]
    fn draw_cluster(
        &mut self,
        projection: &mut Projection<'_>,
        cluster: &Cluster,
        back: i32,
        cutout: Option<&Cutout<'_>>,
    ) {
        projection.place(cluster);
        projection.for_each_triangle(cluster, &mut |triangle| {
            let area = ScreenPoint::area(triangle.points);
            if area != 0 && area * back <= 0 {
                match cutout {
                    None => self.fill(triangle.points, |_| true),
                    Some(cutout) => self.fill_cut_out(cutout, cluster, triangle),
                }
            }
        });
    }

    #[inline(never)]
    fn fill_cut_out(&mut self, cutout: &Cutout<'_>, cluster: &Cluster, triangle: &Triangle<'_>) {
        let holes = cutout.of(cluster, triangle);
        self.fill(triangle.points, |texel| !holes.is_at(texel));
    }

    #[inline(never)]
    fn fill(&mut self, points: [&ScreenPoint; 3], is_there: impl Fn([i32; 2]) -> bool) {
        let points = by_height(points, |point| point.y);
        let (outline, side) = (Outline::new(points), i32::from(self.region.right));
        let mut rows = outline.rows();
        rows = rows.start.max(0)..rows.end.min(side);
        if rows.is_empty() {
            return;
        }
        let lane = self.biased(&outline, points);
        while !rows.is_empty() {
            let spans = outline.next_spans(&mut rows, &self.region, self.spans);
            cover(self.texels, side, &spans, &lane, &is_there);
        }
    }

    /// A triangle's depth, moved away from the light by as much as it changes within a texel.
    #[inline(always)]
    fn biased(&self, outline: &Outline, points: [&ScreenPoint; 3]) -> Plane {
        let lane = lane_through(outline, points.map(|point| point.depth.0));
        if lane.dx.abs().max(lane.dy.abs()) == STEEPEST {
            // It lies along the rays, so its depth at a texel means nothing.
            return Plane::default();
        }
        let needed = ((lane.dx.abs() + lane.dy.abs()) >> 4) * SLOPE_SHARE + ROUNDING;
        lane.plus(-(needed.min(WHOLE) >> Light::MAP_BIAS_BITS) * self.bias)
    }
}

/// Keeps the nearer depth in each texel of `spans` at which the triangle `is_there`.
#[inline(never)]
fn cover(
    texels: &mut [u16],
    side: i32,
    spans: &Spans<'_>,
    lane: &Plane,
    is_there: &impl Fn([i32; 2]) -> bool,
) {
    let [left, top] = spans.origin;
    let (mut row, mut at_left) = (top * side + left, lane.value(spans.origin));
    for (index, &[first, end]) in spans.rows.iter().enumerate() {
        let mut depth = at_left.wrapping_add(lane.dx.wrapping_mul(first as i32));
        for column in first as i32..end as i32 {
            let (own, texel) = (
                (depth >> (LANE_BITS - 16)).max(1),
                &mut texels[(row + column) as usize],
            );
            if own > i32::from(*texel) && is_there([left + column, top + index as i32]) {
                *texel = own as u16;
            }
            depth = depth.wrapping_add(lane.dx);
            keep_rolled();
        }
        (row, at_left) = (row + side, at_left.wrapping_add(lane.dy));
    }
}

/// The plane through Q30 values at the corners of a triangle, which has an area, as a lane.
#[inline(always)]
pub(super) fn lane_through(outline: &Outline, [a, b, c]: [i32; 3]) -> Plane {
    let ([x, y], [[bx, by], [cx, cy]]) = (outline.top, outline.sides);
    // The values give up as many bits as the sides have, so that their products fit.
    let dropped = 32 - leading_zeros((bx.abs() | cx.abs() | cy) as u32) as i32;
    let (to_b, to_c) = ((b - a) >> dropped, (c - a) >> dropped);
    let inverse = Reciprocal::of(outline.area.unsigned_abs());
    let left = dropped + inverse.zeros as i32 - 31;
    let slope = |rise: i32| {
        let slope = saturating_shift(mul_q16(rise, inverse.factor()), left, STEEPEST);
        slope * outline.area.signum()
    };
    let (dx, dy) = (slope(to_b * cy - to_c * by), slope(to_c * bx - to_b * cx));
    let at = (a >> (30 - LANE_BITS)) - ((dx * (x % SUBPIXELS) + dy * (y % SUBPIXELS)) >> 4);
    Plane { at, dx, dy }.moved_to([-(x / SUBPIXELS), -(y / SUBPIXELS)])
}

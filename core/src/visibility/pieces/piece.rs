//! A triangle on the screen, with a depth at every pixel.

use super::Contact;
use crate::geometry::{Depth, Region, SUBPIXELS, ScreenPoint, first_pixel};
use crate::math::{Reciprocal, product};
use crate::raster::{Outline, Plane, SpanRoom, decal_lane};
use bytemuck::{Pod, Zeroable, cast};
use core::ops::Range;

/// The most rows that [`Piece::spans`] covers.
pub(crate) const ROWS_AT_ONCE: usize = size_of::<SpanRoom>() / size_of::<[u32; 2]>();

/// Where a piece comes from. Of two pieces at the same depth, the lesser is in front.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Source {
    pub node: u32,
    pub cluster: u32,
    pub primitive: u16,
    /// For a triangle of the fan that clipping leaves, the number of its last corner. Else zero.
    pub fan: u8,
    /// One if the eye sees its back.
    pub is_back: u8,
}

/// A [`Depth`] for every pixel of the screen. Unlike a [`Plane`], it never wraps.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct DepthPlane {
    /// An `i64`, which the caller's memory is not aligned for.
    at: [u32; 2],
    /// Across and down. Their size is below `2^30`.
    pub slopes: [i32; 2],
}

impl DepthPlane {
    /// The corners are clockwise.
    fn through([a, b, c]: &[ScreenPoint; 3], decal_layer: u8) -> Self {
        let ([bx, by], [cx, cy]) = (b.from(a), c.from(a));
        let [to_b, to_c] = [b.depth.0 - a.depth.0, c.depth.0 - a.depth.0];
        // Its 16 bits tilt a plane no more than the snapping of its corners does.
        let inverse = Reciprocal::of(ScreenPoint::area([a, b, c]) as u32);
        let factor = inverse.factor().min(0xffff) as i32;
        let slope = |along_b: i32, along_c: i32| {
            let rise = product(to_b, along_b * factor) - product(to_c, along_c * factor);
            ((rise >> (42 - inverse.zeros)) + 1) >> 1
        };
        let (across, down) = (slope(cy, by), slope(-cx, -bx));
        // A sliver that crosses the whole range of depth within a pixel is taken to be level.
        let (depth, [dx, dy]) = match (across.abs() | down.abs()) >> 30 {
            0 => (a.depth.0, [across as i32, down as i32]),
            _ => (a.depth.0 + to_b / 3 + to_c / 3, [0, 0]),
        };
        let lane = Plane { at: 0, dx, dy }.map(|part| part.clamp(-1 << 28, 1 << 28) << 2);
        let lead = decal_lane(lane, decal_layer).at >> 2;
        let to_corner = (product(dx, a.x.into()) + product(dy, a.y.into())) >> 4;
        Self {
            at: cast(i64::from(depth) + i64::from(lead) - to_corner),
            slopes: [dx, dy],
        }
    }

    /// The depth at the top left pixel.
    pub fn at(&self) -> i64 {
        cast(self.at)
    }

    /// The depth at a point in subpixels, rounded down and saturating.
    fn at_corner(&self, [x, y]: [i16; 2]) -> Depth {
        let [dx, dy] = self.slopes;
        let depth = self.at() + ((product(dx, x.into()) + product(dy, y.into())) >> 4);
        Depth(depth.clamp(i32::MIN.into(), i32::MAX.into()) as i32)
    }
}

/// A triangle that is clipped and faces a way that is drawn.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Piece {
    /// It has no pixel outside this, in the region at hand. The triangle crosses all its rows.
    pub bounds: Region,
    /// None of its pixels is farther.
    pub farthest: Depth,
    /// None is nearer.
    pub nearest: Depth,
    /// In subpixels, clockwise from the highest.
    pub(super) corners: [[i16; 2]; 3],
    pub(super) plane: DepthPlane,
    pub source: Source,
}

impl Piece {
    /// None if the triangle plainly misses `region`.
    #[inline(never)]
    pub(super) fn new(
        mut points: [ScreenPoint; 3],
        source: Source,
        decal_layer: u8,
        region: &Region,
    ) -> Option<Self> {
        match ScreenPoint::area(points.each_ref()) {
            0 => return None,
            ..0 => points.swap(1, 2),
            _ => {}
        }
        while points[0].y > points[1].y.min(points[2].y) {
            points = [points[1], points[2], points[0]];
        }
        let [a, b, c] = &points;
        let sides = [
            a.x.min(b.x).min(c.x),
            a.y,
            a.x.max(b.x).max(c.x),
            b.y.max(c.y),
        ];
        let whole: Region = cast(sides.map(|side| first_pixel(side.into()) as i16));
        let mut piece = Self {
            bounds: whole,
            farthest: a.depth,
            nearest: a.depth,
            corners: points.map(|point| [point.x, point.y]),
            plane: DepthPlane::zeroed(),
            source,
        };
        if piece.contact(region) == Contact::Apart {
            return None;
        }
        piece.bounds = whole.within(region);
        piece.plane = DepthPlane::through(&points, decal_layer);
        let [a, b, c] = piece.corners.map(|corner| piece.plane.at_corner(corner));
        (piece.farthest, piece.nearest) = (a.min(b).min(c), a.max(b).max(c));
        Some(piece)
    }

    /// Whether `test` holds for any row in which it has pixels, and their columns.
    pub fn any_span(
        &self,
        room: &mut SpanRoom,
        mut test: impl FnMut(i32, Range<i32>) -> bool,
    ) -> bool {
        slabs(&self.bounds).any(|slab| {
            let mut rows = (slab.top.into()..).zip(self.spans(&slab, room));
            rows.any(|(y, span)| !span.is_empty() && test(y, span))
        })
    }

    /// Its columns in each row of `area`, which lies within its bounds and has at most
    /// [`ROWS_AT_ONCE`] rows. They are those that drawing it fills.
    #[inline(never)]
    pub fn spans<'r>(
        &self,
        area: &Region,
        room: &'r mut SpanRoom,
    ) -> impl Iterator<Item = Range<i32>> + use<'r> {
        let depth = Depth(0);
        let [a, b, c] = &self.corners.map(|[x, y]| ScreenPoint { x, y, depth });
        let outline = Outline::new(if b.y <= c.y { [a, b, c] } else { [a, c, b] });
        let spans = outline.next_spans(&mut (area.top.into()..area.bottom.into()), area, room);
        let left = spans.origin[0];
        (spans.rows.iter()).map(move |&[first, end]| left + first as i32..left + end as i32)
    }
}

/// `area` in parts of at most [`ROWS_AT_ONCE`] rows.
pub(super) fn slabs(area: &Region) -> impl Iterator<Item = Region> + use<> {
    let mut rest = *area;
    core::iter::from_fn(move || {
        let bottom = rest.bottom.min(rest.top + ROWS_AT_ONCE as i16);
        let slab = Region { bottom, ..rest };
        rest.top = bottom;
        (!slab.is_empty()).then_some(slab)
    })
}

/// The centres of the pixels in the corners of `area`, in subpixels.
pub(super) fn corners_of(area: &Region) -> [[i16; 2]; 4] {
    let sides = [area.left, area.top, area.right - 1, area.bottom - 1];
    let [left, top, right, bottom] = sides.map(|side| side * SUBPIXELS as i16);
    [[left, top], [right, top], [right, bottom], [left, bottom]]
}

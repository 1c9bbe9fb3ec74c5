//! Takes a polygon of a volume to the screen.
//!
//! An edge is cut the same way in each face that has it, so a volume stays closed. Only the near
//! plane opens it, and what lies before that is behind no sample.

use super::face::{Face, Label, Sink};
use crate::geometry::{Projective, Spot, Sweep};
use crate::math::quotient;
use bytemuck::Zeroable;
use heapless::Vec;

/// Each plane can add a corner to a side, and one more is there until it is done.
const MAX_CORNERS: usize = 4 + Projective::PLANES + 2;

/// The plane at the depth zero.
const LAST_PLANE: usize = Projective::PLANES - 1;

/// What a corner means for the edges at it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    /// The edge to the next corner is a [rim](Label::rims). Both ends have a spot.
    Rim,
    /// The middle of a fan, whose spokes cancel each other.
    Hub,
    /// The plane at hand takes it away.
    Lost,
}

#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub point: Projective,
    /// Where it is, if no plane takes it away.
    pub spot: Option<Spot>,
    pub role: Role,
}

impl Corner {
    #[inline(never)]
    pub fn new(sweep: &Sweep, point: Projective, drawn: Option<Spot>) -> Self {
        let is_inside = || (0..Projective::PLANES).all(|plane| point.clearance(plane) >= 0);
        Self {
            point,
            spot: drawn.or_else(|| is_inside().then(|| sweep.place(&point))),
            role: Role::Plain,
        }
    }

    #[inline(always)]
    fn is_outside(&self, plane: usize) -> bool {
        self.spot.is_none() && self.point.clearance(plane) < 0
    }

    /// Where the edge from here to a corner outside `plane` meets it.
    #[inline(never)]
    fn crossing(&self, outside: &Self, plane: usize) -> Self {
        let clearances = [self, outside].map(|it| i64::from(it.point.clearance(plane)));
        Self {
            point: self.point.toward(&outside.point, clearances),
            spot: None,
            role: Role::Plain,
        }
    }
}

/// How a polygon's depths count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Depths {
    /// Not at all: it lies behind every sample.
    Behind,
    Tested,
    /// They are tested, and a surface that was drawn in the same place must not shadow itself.
    Lenient,
}

/// Gives `sink` what shows of a polygon.
#[inline(never)]
pub(super) fn emit(
    sweep: &Sweep,
    corners: &[Corner],
    depths: Depths,
    weight: i8,
    sink: &mut Sink<'_>,
) {
    if corners.iter().all(|corner| corner.spot.is_some()) {
        return place(sweep, corners, depths, weight, sink);
    }
    if depths == Depths::Behind {
        return clip(sweep, corners, None, (depths, weight), sink);
    }
    clip(sweep, corners, Some(false), (depths, weight), sink);
    // Only in a parallel view can anything lie beyond the last depth.
    if corners.iter().any(|corner| corner.is_outside(LAST_PLANE)) {
        clip(sweep, corners, Some(true), (Depths::Behind, weight), sink);
    }
}

/// Sutherland-Hodgman. `keeps_beyond` chooses a side of the last plane, if that is to cut.
#[inline(never)]
fn clip(
    sweep: &Sweep,
    whole: &[Corner],
    keeps_beyond: Option<bool>,
    (depths, weight): (Depths, i8),
    sink: &mut Sink<'_>,
) {
    let mut corners = Vec::<Corner, MAX_CORNERS>::new();
    let _ = corners.extend_from_slice(whole);
    for plane in 0..LAST_PLANE + usize::from(keeps_beyond.is_some()) {
        let loses_outside = plane < LAST_PLANE || keeps_beyond == Some(false);
        if loses_outside && !corners.iter().any(|corner| corner.is_outside(plane)) {
            continue;
        }
        // Backward, so that a new corner moves none that is still to come.
        let Some(mut next) = corners.first().copied() else {
            return;
        };
        for index in (0..corners.len()).rev() {
            let own = corners[index];
            let crossing = match (own.is_outside(plane), next.is_outside(plane)) {
                (false, true) => Some(own.crossing(&next, plane)),
                (true, false) => Some(next.crossing(&own, plane)),
                _ => None,
            };
            if own.is_outside(plane) == loses_outside {
                corners[index].role = Role::Lost;
            }
            if let Some(crossing) = crossing {
                let _ = corners.insert(index + 1, crossing);
            }
            next = own;
        }
        corners.retain(|corner| corner.role != Role::Lost);
    }
    if !corners.is_empty() {
        place(sweep, &corners, depths, weight, sink);
    }
}

#[inline(never)]
fn place(sweep: &Sweep, corners: &[Corner], depths: Depths, weight: i8, sink: &mut Sink<'_>) {
    let mut spots = [Spot::zeroed(); MAX_CORNERS];
    let (spots, mut rims) = (&mut spots[..corners.len()], 0);
    for (index, (spot, corner)) in spots.iter_mut().zip(corners).enumerate() {
        *spot = corner.spot.unwrap_or_else(|| sweep.place(&corner.point));
        let next = corners.get(index + 1).unwrap_or(&corners[0]);
        let is_rim = match depths {
            Depths::Behind => corner.role != Role::Hub && next.role != Role::Hub,
            _ => corner.role == Role::Rim,
        };
        rims |= u16::from(is_rim) << index;
    }
    if depths == Depths::Lenient {
        set_back(spots);
    }
    sink(&match depths {
        Depths::Behind => Face::new(spots, rims, -weight),
        _ => Face::new(spots, rims | Label::TESTED, weight),
    });
}

/// Twice the area of a polygon, positive if it looks clockwise.
pub(super) fn area(spots: &[Spot]) -> i32 {
    let from_first = |spot: &Spot| {
        [(spot.x, spots[0].x), (spot.y, spots[0].y)]
            .map(|(to, from)| i32::from(to) - i32::from(from))
    };
    spots[1..].windows(2).fold(0, |sum: i32, pair| {
        let ([bx, by], [cx, cy]) = (from_first(&pair[0]), from_first(&pair[1]));
        sum.saturating_add((bx * cy).saturating_sub(cx * by))
    })
}

/// Lowers a polygon's depths by what they change over a few subpixels, which is more than snapping
/// can put between two drawings of it.
#[inline(never)]
pub(super) fn set_back(spots: &mut [Spot]) {
    let span = |along: fn(&Spot) -> i32| {
        let values = || spots.iter().map(along);
        values().max().unwrap_or(0) - values().min().unwrap_or(0)
    };
    let half_girth = (span(|it| it.x.into()) + span(|it| it.y.into())) / 2;
    let share = quotient(half_girth, area(spots).saturating_abs().max(1), 15).min(1 << 12) * 6;
    let setback = (span(|it| it.depth.into()) * share) >> 15;
    for spot in spots {
        spot.depth = spot.depth.saturating_sub(setback as u16);
    }
}

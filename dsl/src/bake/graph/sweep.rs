//! The room that something can reach under an animated transform.

use super::placements::Frame;
use crate::geometry::{Extent, angle, stretch};
use crate::scene::Transform;
use crate::signal::{Interval, Signal, Signals};
use glam::{DAffine3, DMat3, DVec3};

/// How a placement follows from its parent's.
#[derive(Clone)]
pub enum Movement {
    Animated(Box<Transform>),
    /// A billboard's.
    Facing,
    /// An upright billboard's.
    Upright,
}

impl Movement {
    /// Holds `extent` in the space of the anchor of `outer`: at all times, for all parameters and
    /// from every view. `None` if there is no known limit.
    pub fn sweep(&self, extent: Extent, outer: &Frame, signals: &Signals) -> Option<Extent> {
        match self {
            Self::Animated(transform) => {
                Some(animated(extent, transform, signals)?.transformed(&outer.offset))
            }
            Self::Upright => Some(spun(extent, 1).transformed(&outer.offset)),
            // It carries the longest of its axes in any direction, which a distorted anchor does not.
            Self::Facing => outer.keeps_shapes.then(|| {
                let radius = extent.radius * stretch(outer.offset.matrix3);
                let origin = outer.offset.translation;
                ball(radius).moved(origin, origin)
            }),
        }
    }
}

/// Holds `extent` under `transform` at all times, if there is a known limit.
pub fn animated(extent: Extent, transform: &Transform, signals: &Signals) -> Option<Extent> {
    let mut extent = scaled(extent, bounded(transform.scale, signals)?);
    if transform.shear != Transform::IDENTITY.shear {
        // Each point is linear in the factors, so their ends take it farthest.
        let shears = shears(bounded(transform.shear, signals)?).into_iter();
        let sheared = shears.map(|shear| extent.transformed(&DAffine3::from_mat3(shear)));
        extent = sheared.fold(Extent::EMPTY, Extent::union);
    }
    for (axis, degrees) in transform.rotate.into_iter().enumerate() {
        extent = match degrees.constant() {
            Some(degrees) => {
                extent.transformed(&DAffine3::from_mat3(angle::rotation(axis, degrees)))
            }
            None => spun(extent, axis),
        };
    }
    if transform.quaternion.is_some() {
        extent = match transform.quaternion_matrix() {
            Some(turn) => extent.transformed(&DAffine3::from_mat3(turn)),
            None => ball(extent.radius),
        };
    }
    let (least, most) = ends(bounded(transform.position, signals)?);
    Some(extent.moved(least, most))
}

/// The shears whose factors each lie at an end of their range.
pub fn shears(ranges: [Interval; 6]) -> Vec<DMat3> {
    let is_high = |corner: u32, index: usize| corner >> index & 1 == 1;
    let is_new =
        |&corner: &u32| (0..6).all(|i| !is_high(corner, i) || ranges[i].min < ranges[i].max);
    let factors = |corner| {
        std::array::from_fn(|i| match is_high(corner, i) {
            true => ranges[i].max,
            false => ranges[i].min,
        })
    };
    let corners = (0..1 << 6).filter(is_new).map(factors);
    corners.map(Transform::shear_matrix).collect()
}

fn bounded<const N: usize>(numbers: [Signal; N], signals: &Signals) -> Option<[Interval; N]> {
    let ranges = numbers.map(|signal| signals.range(signal));
    let is_bounded = ranges.iter().all(|range| range.is_bounded());
    is_bounded.then_some(ranges)
}

fn ball(radius: f64) -> Extent {
    let max = DVec3::splat(radius);
    Extent {
        min: -max,
        max,
        radius,
    }
}

fn ends(ranges: [Interval; 3]) -> (DVec3, DVec3) {
    (ranges.map(|r| r.min).into(), ranges.map(|r| r.max).into())
}

fn scaled(extent: Extent, factors: [Interval; 3]) -> Extent {
    let side = |axis: usize| Interval::new(extent.min[axis], extent.max[axis]).times(factors[axis]);
    let (min, max) = ends([0, 1, 2].map(side));
    let radius = extent.radius * DVec3::from(factors.map(Interval::magnitude)).max_element();
    Extent { min, max, radius }.tightened()
}

/// A full turn leaves the box as it is along the axis, and makes it a disc's across.
pub fn spun(mut extent: Extent, axis: usize) -> Extent {
    let mut across = extent.min.abs().max(extent.max.abs());
    across[axis] = 0.0;
    for other in (0..3).filter(|&other| other != axis) {
        (extent.min[other], extent.max[other]) = (-across.length(), across.length());
    }
    extent.tightened()
}

//! Remembers from band to band which of a cluster's primitives are still to be drawn.
//!
//! With that, a cluster is projected and culled once in a frame, and each later band projects only
//! the vertices that it draws, or none if there was room to keep them. Without it,
//! each band surveys the cluster again, to the same result.

use super::carried::{Carried, Place};
use crate::Feature;
use crate::format::{MAX_CLUSTER_PRIMITIVES, MAX_CLUSTER_VERTICES};
use crate::geometry::{CoarseRow, ScreenPoint};
use bytemuck::{Pod, Zeroable};

/// Tells one cluster of a frame from all others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Tag {
    pub node: u32,
    /// The cluster's number in its mesh, and which of its sides are drawn.
    pub part: u32,
}

impl Tag {
    pub const NONE: Self = Self {
        node: u32::MAX,
        part: 0,
    };
}

/// When each primitive of one cluster is next due.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Schedule {
    tag: Tag,
    /// The first row that the cluster cannot touch, from which on this is free for another.
    free_from: CoarseRow,
    /// Not zero if all its vertices are projected, and none lies beside its window.
    pub(super) is_between_sides: u8,
    /// How many are still to be drawn.
    pub(super) pending: u8,
    /// The head of the list of those whose set-up is carried.
    pub(super) carried: Place,
    pub(super) due: [CoarseRow; MAX_CLUSTER_PRIMITIVES],
}

/// Where the vertices of a cluster landed, if it lies between the sides of its window.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct KeptPoints {
    /// [`Tag::NONE`] while this is free.
    pub(super) tag: Tag,
    pub(super) points: [ScreenPoint; MAX_CLUSTER_VERTICES],
}

/// The schedules of one worker.
pub(crate) struct Schedules<'a> {
    pub all: &'a mut [Schedule],
    /// For some of the clusters that have primitives pending.
    pub points: &'a mut [KeptPoints],
    pub carried: &'a mut [Carried],
}

impl Schedules<'_> {
    pub fn clear(&mut self) {
        for schedule in self.all.iter_mut() {
            (schedule.tag, schedule.free_from) = (Tag::NONE, CoarseRow::TOP);
            schedule.carried = 0;
        }
        if Feature::Msaa.is_built() {
            Carried::clear(self.carried);
        }
        for kept in self.points.iter_mut() {
            kept.tag = Tag::NONE;
        }
    }

    /// Which schedule serves a cluster that may touch the rows from `reach[0]` to `reach[1]`, in a
    /// band of such rows, and whether it is filled in already. There must be at least one schedule.
    #[inline(always)]
    pub(super) fn find(
        &mut self,
        tag: Tag,
        reach: [CoarseRow; 2],
        band: [CoarseRow; 2],
    ) -> (usize, bool) {
        // The first is never kept, so that it is always free.
        let kept = &self.all[1..];
        let may_be_known = reach[0] <= band[0];
        if may_be_known && let Some(known) = kept.iter().position(|kept| kept.tag == tag) {
            return (1 + known, true);
        }
        let free = match reach[1] > band[1] {
            true => kept.iter().position(|kept| kept.free_from <= band[0]),
            false => None,
        };
        let place = free.map_or(0, |free| 1 + free);
        let schedule = &mut self.all[place];
        (schedule.tag, schedule.free_from) = (tag, reach[1].next());
        (place, false)
    }
}

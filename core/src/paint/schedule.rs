//! Remembers from band to band which of a cluster's primitives are still to be drawn.
//!
//! With that, a cluster is projected and culled once in a frame, and each later band projects only
//! the vertices that it draws. Without it, each band surveys the cluster again, to the same result.

use crate::format::MAX_CLUSTER_PRIMITIVES;
use crate::geometry::CoarseRow;
use bytemuck::{Pod, Zeroable};

/// Tells one cluster of a frame from all others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Tag {
    pub node: u32,
    /// The cluster's number in its mesh, and which of its sides are drawn.
    pub part: u32,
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
    pub(super) pending: u16,
    pub(super) due: [CoarseRow; MAX_CLUSTER_PRIMITIVES],
}

/// The schedules of one worker.
pub(crate) struct Schedules<'a>(pub &'a mut [Schedule]);

impl Schedules<'_> {
    pub fn clear(&mut self) {
        for schedule in self.0.iter_mut() {
            (schedule.tag.node, schedule.free_from) = (u32::MAX, CoarseRow::TOP);
        }
    }

    /// The schedule for a cluster that may touch the rows from `reach[0]` to `reach[1]`, in a band
    /// of such rows, and whether it is filled in already. There must be at least one schedule.
    #[inline(always)]
    pub(super) fn find(
        &mut self,
        tag: Tag,
        reach: [CoarseRow; 2],
        band: [CoarseRow; 2],
    ) -> (&mut Schedule, bool) {
        // The first is never kept, so that it is always free.
        let kept = &self.0[1..];
        let may_be_known = reach[0] <= band[0];
        if may_be_known && let Some(known) = kept.iter().position(|kept| kept.tag == tag) {
            return (&mut self.0[1 + known], true);
        }
        let free = match reach[1] > band[1] {
            true => kept.iter().position(|kept| kept.free_from <= band[0]),
            false => None,
        };
        let schedule = &mut self.0[free.map_or(0, |free| 1 + free)];
        (schedule.tag, schedule.free_from) = (tag, reach[1].next());
        (schedule, false)
    }
}

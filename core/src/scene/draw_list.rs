//! Keeps each draw's set-up for the whole frame, as far as there is room.
//!
//! What does not fit is worked out again for each band. The order and the results are the same
//! either way.

use super::{Draw, Moment};
use crate::format::{Cluster, NodeKind, Sections};
use crate::geometry::Region;
use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut, from_bytes, from_bytes_mut};

/// The start of an entry. The rows of its first `kept_clusters` clusters follow.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Entry {
    draw: Draw,
    kept_clusters: u32,
}

const ENTRY_WORDS: usize = size_of::<Entry>() / 4;

/// The first and the last row of a cluster, each shifted right until it fits a byte.
type Rows = [u8; 2];

const NO_ROWS: Rows = [u8::MAX, 0];

/// The draws of one frame.
pub(crate) struct DrawList<'a> {
    entries: &'a [u32],
    /// The node at which the room ran out.
    first_unlisted: usize,
    row_shift: u32,
}

impl<'a> DrawList<'a> {
    /// The room that holds every draw of a scene.
    pub fn full_words(sections: &Sections<'_>) -> usize {
        let meshes = sections.nodes.iter().filter(|n| n.kind == NodeKind::Mesh);
        meshes
            .map(|node| sections.meshes[node.mesh as usize].cluster_count as usize)
            .map(|clusters| ENTRY_WORDS + clusters.div_ceil(2))
            .fold(0, usize::saturating_add)
    }

    #[inline(never)]
    pub fn new(moment: &Moment<'_>, room: &'a mut [u32]) -> Self {
        let screen = moment.lens.screen();
        let row_shift = (screen.bottom as u32)
            .div_ceil(255)
            .next_power_of_two()
            .ilog2();
        let (mut used, mut next_node) = (0, 0);
        while let Some((entry, rest)) = room[used..].split_at_mut_checked(ENTRY_WORDS) {
            let Some(draw) = moment.next_draw(&mut next_node, &screen) else {
                break;
            };
            let clusters = draw.clusters(moment.sections());
            let mut kept_clusters = 0;
            for (rows, cluster) in cast_slice_mut::<_, Rows>(rest).iter_mut().zip(clusters) {
                let reach = draw.cluster_reach(moment.sections(), cluster);
                *rows = reach.map_or(NO_ROWS, |reach| coarse_rows(&reach, row_shift));
                kept_clusters += 1;
            }
            *from_bytes_mut(cast_slice_mut(entry)) = Entry {
                draw,
                kept_clusters,
            };
            used += ENTRY_WORDS + kept_clusters.div_ceil(2) as usize;
        }
        Self {
            entries: &room[..used],
            first_unlisted: next_node,
            row_shift,
        }
    }

    /// Calls `visit` with each draw that may touch `band`, and those of its clusters that may.
    pub fn for_each(
        &self,
        moment: &Moment<'_>,
        band: &Region,
        visit: &mut dyn FnMut(&Draw, Clusters<'_>),
    ) {
        let mut visit_with = |draw: &Draw, kept: &[Rows]| {
            let clusters = Clusters {
                draw,
                sections: moment.sections(),
                rest: draw.clusters(moment.sections()).iter(),
                kept: kept.iter(),
                band: *band,
                coarse_band: coarse_rows(band, self.row_shift),
            };
            visit(draw, clusters);
        };
        let mut entries = self.entries;
        while let Some((entry, rest)) = entries.split_at_checked(ENTRY_WORDS) {
            let entry: &Entry = from_bytes(cast_slice(entry));
            let kept_clusters = entry.kept_clusters as usize;
            if entry.draw.reach.overlaps(band) {
                visit_with(&entry.draw, &cast_slice(rest)[..kept_clusters]);
            }
            entries = &rest[kept_clusters.div_ceil(2)..];
        }
        let mut next_node = self.first_unlisted;
        while let Some(draw) = moment.next_draw(&mut next_node, band) {
            visit_with(&draw, &[]);
        }
    }
}

fn coarse_rows(region: &Region, shift: u32) -> Rows {
    [region.top, region.bottom - 1].map(|row| (row >> shift) as u8)
}

/// The clusters of one draw that may touch one band.
pub(crate) struct Clusters<'a> {
    draw: &'a Draw,
    sections: &'a Sections<'a>,
    rest: core::slice::Iter<'a, Cluster>,
    kept: core::slice::Iter<'a, Rows>,
    band: Region,
    coarse_band: Rows,
}

impl<'a> Iterator for Clusters<'a> {
    type Item = &'a Cluster;

    fn next(&mut self) -> Option<&'a Cluster> {
        let [band_first, band_last] = self.coarse_band;
        self.rest.find(|cluster| match self.kept.next() {
            Some(&[first, last]) => first.max(band_first) <= last.min(band_last),
            None => {
                let reach = self.draw.cluster_reach(self.sections, cluster);
                reach.is_some_and(|reach| reach.overlaps(&self.band))
            }
        })
    }
}

//! Keeps each draw's set-up for the whole frame, as far as there is room.
//!
//! What does not fit is worked out again for each band. The order and the results are the same
//! either way.

use super::{Draw, Moment, Pass};
use crate::format::{Cluster, NodeKind, Sections};
use crate::geometry::Region;
use crate::paint::CoarseRow;
use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut, from_bytes, from_bytes_mut};

/// The start of an entry. The rows of its first `kept_clusters` clusters follow.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Entry {
    draw: Draw,
    kept_clusters: u32,
}

const ENTRY_WORDS: usize = size_of::<Entry>() / 4;

/// The first and the last row of a cluster.
type Rows = [CoarseRow; 2];

const NO_ROWS: Rows = [CoarseRow::NEVER, CoarseRow::TOP];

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
        let meshes = sections.nodes.iter().filter(|n| n.kind != NodeKind::Group);
        meshes
            .map(|node| sections.meshes[node.mesh as usize].cluster_count as usize)
            .map(|clusters| ENTRY_WORDS + clusters.div_ceil(2))
            .fold(0, usize::saturating_add)
    }

    #[inline(never)]
    pub fn new(moment: &Moment<'_>, room: &'a mut [u32]) -> Self {
        let screen = moment.lens.screen();
        let row_shift = CoarseRow::shift(screen.bottom);
        let (mut used, mut next_node) = (0, 0);
        while let Some((entry, rest)) = room[used..].split_at_mut_checked(ENTRY_WORDS) {
            let Some(draw) = moment.next_draw(&mut next_node, &Pass::ALL, &screen) else {
                break;
            };
            let clusters = draw.clusters(moment.sections());
            let mut kept_clusters = 0;
            for (rows, cluster) in cast_slice_mut::<_, Rows>(rest).iter_mut().zip(clusters) {
                let reach = draw.cluster_reach(moment.sections(), cluster);
                *rows = reach.map_or(NO_ROWS, |reach| reach.coarse_rows(row_shift));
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

    /// Calls `visit` with each draw of `passes` that may touch `band`, and those of its clusters
    /// that may.
    pub fn for_each(&self, moment: &Moment<'_>, passes: &[Pass], band: &Region, visit: Visit<'_>) {
        for (draw, kept) in self.listed() {
            if draw.reach.overlaps(band) && passes.contains(&draw.pass()) {
                visit(draw, self.clusters(moment, draw, kept, band));
            }
        }
        if self.first_unlisted < moment.sections().nodes.len() {
            self.for_each_unlisted(moment, passes, band, visit);
        }
    }

    /// Apart, so that only a frame that needs it has this on its stack.
    #[inline(never)]
    fn for_each_unlisted(
        &self,
        moment: &Moment<'_>,
        passes: &[Pass],
        band: &Region,
        visit: Visit<'_>,
    ) {
        let mut next_node = self.first_unlisted;
        while let Some(draw) = &moment.next_draw(&mut next_node, passes, band) {
            visit(draw, self.clusters(moment, draw, &[], band));
        }
    }

    /// The same for one node that [`for_each`](Self::for_each) has visited.
    pub fn with_node(&self, moment: &Moment<'_>, node: u32, band: &Region, visit: Visit<'_>) {
        if let Some((draw, kept)) = self.listed().find(|(draw, _)| draw.node == node) {
            visit(draw, self.clusters(moment, draw, kept, band));
        } else if let Some(draw) = &moment.next_draw(&mut (node as usize), &Pass::ALL, band) {
            visit(draw, self.clusters(moment, draw, &[], band));
        }
    }

    fn listed(&self) -> impl Iterator<Item = (&Draw, &[Rows])> {
        let mut entries = self.entries;
        core::iter::from_fn(move || {
            let (entry, rest) = entries.split_at_checked(ENTRY_WORDS)?;
            let entry: &Entry = from_bytes(cast_slice(entry));
            let kept_clusters = entry.kept_clusters as usize;
            entries = &rest[kept_clusters.div_ceil(2)..];
            Some((&entry.draw, &cast_slice(rest)[..kept_clusters]))
        })
    }

    fn clusters<'c>(
        &self,
        moment: &Moment<'c>,
        draw: &'c Draw,
        kept: &'c [Rows],
        band: &Region,
    ) -> Clusters<'c> {
        Clusters {
            draw,
            sections: moment.sections(),
            rest: draw.clusters(moment.sections()).iter().enumerate(),
            kept,
            coarse_band: band.coarse_rows(self.row_shift),
            row_shift: self.row_shift,
        }
    }
}

type Visit<'a> = &'a mut dyn FnMut(&Draw, Clusters<'_>);

/// A cluster that may touch a band.
pub(crate) struct ClusterVisit<'a> {
    /// Its number in the mesh.
    pub index: usize,
    pub cluster: &'a Cluster,
    /// The first and the last row that it may touch.
    pub rows: Rows,
}

/// The clusters of one draw that may touch one band.
#[derive(Clone)]
pub(crate) struct Clusters<'a> {
    draw: &'a Draw,
    sections: &'a Sections<'a>,
    rest: core::iter::Enumerate<core::slice::Iter<'a, Cluster>>,
    kept: &'a [Rows],
    row_shift: u32,
    coarse_band: Rows,
}

impl<'a> Iterator for Clusters<'a> {
    type Item = ClusterVisit<'a>;

    fn next(&mut self) -> Option<Self::Item> {
        let [band_first, band_last] = self.coarse_band;
        self.rest.find_map(|(index, cluster)| {
            let rows @ [first, last] = match self.kept.get(index) {
                Some(&rows) => rows,
                None => {
                    (self.draw.cluster_reach(self.sections, cluster)?).coarse_rows(self.row_shift)
                }
            };
            let touches = first.max(band_first) <= last.min(band_last);
            touches.then_some(ClusterVisit {
                index,
                cluster,
                rows,
            })
        })
    }
}

//! Keeps nodes' set-up from band to band, as far as there is room.
//!
//! What does not fit is worked out again for each band, with the same result.

use crate::FAST_PATHS;
use crate::format::Cluster;
use crate::geometry::{CoarseRow, Region};
use crate::inspect::{Culled, Event};
use crate::scene::{Draw, Moment};
use bytemuck::{Pod, Zeroable};

/// The clusters of a mesh whose rows are kept.
const KEPT_CLUSTERS: usize = 32;

/// The places where a node may be kept.
const PROBES: usize = 4;

/// A first and a last row.
type Rows = [CoarseRow; 2];

const NO_ROWS: Rows = [CoarseRow::NEVER, CoarseRow::TOP];

/// A node's set-up, and the rows of its first clusters.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct CachedDraw {
    pub draw: Draw,
    /// How many of `rows` are filled in.
    known_clusters: u32,
    rows: [Rows; KEPT_CLUSTERS],
}

impl CachedDraw {
    /// The draw, and those of its clusters that may touch `band`.
    #[inline(never)]
    pub fn clusters<'a>(&'a mut self, moment: &'a Moment<'a>, band: &Region) -> Clusters<'a> {
        let (all, row_shift) = (moment.clusters(&self.draw), moment.row_shift());
        if FAST_PATHS && self.known_clusters == 0 {
            for (rows, cluster) in self.rows.iter_mut().zip(all) {
                *rows = rows_of(&self.draw, moment, cluster);
                self.known_clusters += 1;
            }
        }
        Clusters {
            cached: self,
            moment,
            all,
            next: 0,
            band: band.coarse_rows(row_shift),
        }
    }
}

fn rows_of(draw: &Draw, moment: &Moment<'_>, cluster: &Cluster) -> Rows {
    match draw.cluster_reach(moment, cluster) {
        Ok(reach) => reach.region.coarse_rows(moment.row_shift()),
        Err(reason) => {
            moment
                .probe
                .note(Event::cluster(draw.node, cluster, reason));
            NO_ROWS
        }
    }
}

/// The set-ups that one worker keeps. There is at least one place, which is never kept.
pub(crate) struct DrawCache<'a>(pub &'a mut [CachedDraw]);

impl DrawCache<'_> {
    pub fn clear(&mut self) {
        for cached in self.0.iter_mut() {
            (cached.draw.node, cached.draw.reach) = (u32::MAX, Region::EMPTY);
        }
    }

    /// The place of a node where it is set up unless it is there already.
    /// Nodes that end above `band` give their places up.
    #[inline(never)]
    pub fn place_of(&mut self, moment: &Moment<'_>, node: usize, band: &Region) -> usize {
        let kept = if FAST_PATHS { self.0.len() - 1 } else { 0 };
        let mut probe = match node < kept {
            true => node,
            false => ((node as u16).wrapping_mul(40_503) as usize * kept.min(0xffff)) >> 16,
        };
        let mut free = 0;
        for _ in 0..PROBES.min(kept) {
            let draw = &self.0[1 + probe].draw;
            if draw.node == node as u32 {
                return 1 + probe;
            }
            if free == 0 && draw.reach.bottom <= band.top {
                free = 1 + probe;
            }
            probe = if probe + 1 == kept { 0 } else { probe + 1 };
        }
        let cached = &mut self.0[free];
        if cached.draw.node != node as u32 {
            cached.draw.set_up(moment, node);
            cached.known_clusters = 0;
        }
        free
    }
}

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
    cached: &'a CachedDraw,
    moment: &'a Moment<'a>,
    /// All of the mesh's.
    pub all: &'a [Cluster],
    next: usize,
    band: Rows,
}

impl<'a> Clusters<'a> {
    pub fn draw(&self) -> &'a Draw {
        &self.cached.draw
    }
}

impl<'a> Iterator for Clusters<'a> {
    type Item = ClusterVisit<'a>;

    #[inline(never)]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (index, cluster) = (self.next, self.all.get(self.next)?);
            self.next += 1;
            let rows @ [first, last] = match self.cached.rows.get(index) {
                Some(&rows) if FAST_PATHS => rows,
                _ => rows_of(self.draw(), self.moment, cluster),
            };
            if first.max(self.band[0]) <= last.min(self.band[1]) {
                return Some(ClusterVisit {
                    index,
                    cluster,
                    rows,
                });
            }
            if self.moment.probe.is_on() && rows != NO_ROWS {
                // In a frame of one band, only a window leaves rows out.
                let reason = match self.moment.cells {
                    [] => Culled::Frustum,
                    _ => Culled::Portal,
                };
                self.moment
                    .probe
                    .note(Event::cluster(self.draw().node, cluster, reason));
            }
        }
    }
}

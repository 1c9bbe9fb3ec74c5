//! Draws the triangles of one mesh from back to front, for blending.

use super::{Painter, Streams};
use crate::format::{Cluster, MAX_CLUSTER_PRIMITIVES};
use crate::geometry::Outcode;
use crate::order::{Key, Sorter};
use crate::scene::Clusters;

impl Painter<'_> {
    /// `all` are the mesh's clusters, and `in_band` those that may touch the band.
    #[inline(never)]
    pub fn draw_sorted(&mut self, all: &[Cluster], in_band: &Clusters<'_>, room: &mut [Key]) {
        let mut sorter = Sorter::new(room);
        while sorter.next_round() {
            for (index, cluster) in in_band.clone() {
                self.offer_triangles(index, cluster, &mut sorter);
            }
            let mut at_hand = None;
            for key in sorter.sorted() {
                let item = key.item as usize;
                let cluster = item / MAX_CLUSTER_PRIMITIVES;
                if at_hand.replace(cluster) != Some(cluster) {
                    self.streams = Streams::new(self.sections, self.mesh, &all[cluster]);
                }
                let triangle = item % MAX_CLUSTER_PRIMITIVES;
                for vertex in self.streams.indices[triangle].map(usize::from) {
                    self.project_vertices(vertex..vertex + 1);
                }
                self.draw_primitives(triangle..triangle + 1);
            }
        }
    }

    fn offer_triangles(&mut self, index: usize, cluster: &Cluster, sorter: &mut Sorter<'_>) {
        if self.take_cluster(cluster).has(Outcode::OUTSIDE) {
            return;
        }
        for (triangle, &indices) in self.streams.indices.iter().enumerate() {
            if self.shows(indices) {
                let quarters = indices.map(|vertex| self.clip_point(vertex).distance >> 2);
                sorter.offer(Key {
                    rank: !quarters.iter().sum::<i32>() as u32 ^ 1 << 31,
                    item: (index * MAX_CLUSTER_PRIMITIVES + triangle) as u32,
                });
            }
        }
    }
}

//! Draws the triangles of one mesh from back to front, for blending.

use super::Painter;
use super::schedule::{Schedule, Schedules};
use crate::format::{Cull, MAX_CLUSTER_PRIMITIVES};
use crate::visibility::{Clusters, Key, Sorter};

impl Painter<'_> {
    /// Each of `sides` is lit by itself, and all are sorted together.
    #[inline(never)]
    pub fn draw_sorted(
        &mut self,
        clusters: &Clusters<'_>,
        sides: &[Cull],
        schedules: &mut Schedules<'_>,
        room: &mut [Key],
    ) {
        let schedule = &mut schedules.all[0];
        let mut sorter = Sorter::new(room);
        while sorter.next_round() {
            for (side, &cull) in sides.iter().enumerate() {
                self.set_cull(cull);
                for visit in clusters.clone() {
                    self.take_cluster(visit.cluster);
                    self.survey(schedule);
                    self.offer_triangles(schedule, 2 * visit.index + side, &mut sorter);
                }
            }
            let mut at_hand = None;
            for key in sorter.sorted() {
                let item = key.item as usize;
                let part = item / MAX_CLUSTER_PRIMITIVES;
                if at_hand.replace(part) != Some(part) {
                    self.set_cull(sides[part % 2]);
                    self.take_cluster(&clusters.all[part / 2]);
                    self.forget_vertices();
                }
                let triangle = item % MAX_CLUSTER_PRIMITIVES;
                self.fill_any(triangle, &self.streams.indices[triangle]);
            }
        }
    }

    fn offer_triangles(&self, schedule: &Schedule, part: usize, sorter: &mut Sorter<'_>) {
        for (triangle, (indices, &due)) in
            self.streams.indices.iter().zip(&schedule.due).enumerate()
        {
            if due <= self.coarse_band[1] {
                let quarters = indices.map(|vertex| self.clip_point(vertex).distance >> 2);
                sorter.offer(Key {
                    rank: !quarters.iter().sum::<i32>() as u32 ^ 1 << 31,
                    item: (part * MAX_CLUSTER_PRIMITIVES + triangle) as u32,
                });
            }
        }
    }
}

//! Levels of detail: a range node for each.

use super::Setting;
use super::branch::{Branch, union};
use crate::bake::Baker;
use crate::import::Instance;
use crate::limits::MAX_NUMBER;
use crate::scene;
use crate::signal::Signal;
use rastrum_core::format::{DistanceRange, NodeKind};

/// Where the last level ends.
const ENDLESS: Signal = Signal::Constant(f64::INFINITY);

impl Baker<'_> {
    pub(super) fn levels(
        &mut self,
        nodes: &[scene::Node<Instance>],
        distances: Option<&[Signal]>,
        setting: &Setting,
    ) -> Vec<Branch> {
        let inner = setting.deeper();
        let level = |node| {
            let branches = self.node(node, &inner);
            self.group(branches, &inner)
        };
        let levels: Vec<_> = nodes.iter().map(level).collect();
        let drawn = || levels.iter().filter(|level| level.mesh_count > 0);
        let center = union(drawn().map(|level| level.local))
            .map_or(setting.frame.offset.translation, |all| all.center());
        let ends = distances.map_or_else(|| self.fitted_distances(&levels), <[_]>::to_vec);
        let starts = [Signal::ZERO].into_iter().chain(ends.clone());
        let ranges = starts.zip(ends.into_iter().chain([ENDLESS]));
        let shown = levels.into_iter().zip(ranges);
        let shown = shown.filter(|(level, (near, far))| level.mesh_count > 0 && near != far);
        let ranged = shown.map(|(mut level, (near, far))| {
            let center = center * self.numbers.unit();
            let [near, far] = [near, far].map(|distance| match distance == ENDLESS {
                true => self.numbers.value(Signal::Constant(MAX_NUMBER)),
                false => self.numbers.length(distance),
            });
            let center = center.to_array().map(|length| self.numbers.stored(length));
            let (index, _) = self
                .graph
                .ranges
                .insert_full(DistanceRange { center, near, far });
            (level.node.kind, level.node.content) = (NodeKind::Range, index as u32);
            level
        });
        ranged.collect()
    }

    /// From where on each level but the first strays by less than a pixel.
    fn fitted_distances(&self, levels: &[Branch]) -> Vec<Signal> {
        let mut distance = 0.0;
        let start = |level: &Branch| {
            distance = self.pixel.covers_from(level.error).max(distance);
            match distance * self.numbers.unit() < MAX_NUMBER / 2.0 {
                true => Signal::Constant(distance),
                false => ENDLESS,
            }
        };
        levels.iter().skip(1).map(start).collect()
    }
}

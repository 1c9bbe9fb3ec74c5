//! The bones of a rigged model, and the room that it can reach in any pose.

use super::{Frame, Grid, Movement, Setting};
use crate::bake::Baker;
use crate::bake::mesh::Rigging;
use crate::diagnostic::Span;
use crate::geometry::{Extent, Model};
use crate::import::Rig;
use crate::signal::{Interval, Signal};
use glam::DVec3;
use indexmap::IndexMap;
use rastrum_core::format::{Influence, MorphShift};

/// What the meshes of one rigged model share.
pub struct Skeleton<'a> {
    pub rigging: Rigging<'a>,
    /// Holds every pose, in the coordinates of the model's node.
    pub reach: Extent,
}

impl Baker<'_> {
    /// `None` after reporting why the device cannot play it.
    pub(super) fn skeleton<'r>(
        &mut self,
        model: &Model,
        rig: &'r Rig,
        setting: &Setting,
        span: Span,
    ) -> Option<Skeleton<'r>> {
        let extents = self.bone_extents(model, rig);
        let targets: indexmap::IndexSet<_> = (0..rig.weights.len())
            .filter(|&target| rig.weights[target] != Signal::ZERO)
            .collect();
        let limits = [
            (extents.len(), Influence::MAX_BONES, "joints"),
            (targets.len(), 1 << u16::BITS, "morph targets"),
        ];
        if let Some((count, limit, what)) = limits.iter().find(|(count, limit, _)| count > limit) {
            let message = format!(
                "a mesh of this model follows {count} {what}, but at most {limit} can be played"
            );
            self.report
                .error(span, message)
                .help("split the mesh, or set `animation: off`");
            return None;
        }
        let grid = Grid::around(&rest_extent(model, rig), self.numbers.unit_exponent);
        let (mut frames, mut reach, mut bones) =
            (vec![None; rig.joints.len()], Extent::EMPTY, Vec::new());
        for (&bone, extent) in &extents {
            let bone = rig.bones[bone];
            let frame = self
                .joint_frame(rig, bone.joint, &mut frames, span)
                .then(bone.inverse_bind);
            let Some(own) = self.in_world(extent.transformed(&frame.offset), frame.anchor) else {
                let error = self
                    .report
                    .error(span, "a joint of this model moves without limit");
                error.help("give each `param` that moves or scales a `part` a range, and move the `model` itself for endless motion");
                return None;
            };
            reach = reach.union(own);
            bones.push(self.placement(frame.then(grid.of_steps(self.numbers.unit())), span));
        }
        let weights: Vec<_> = targets
            .iter()
            .map(|&it| self.numbers.value(rig.weights[it]))
            .collect();
        let shown = self.numbers.value(setting.shown);
        // The device's rounding may carry a vertex a little farther.
        let margin = DVec3::splat(reach.longest_side() / 4096.0);
        let reach = reach.moved(-margin, margin);
        let bounds = self.bounds(&Grid::around(&reach, self.numbers.unit_exponent));
        let rigging = Rigging {
            rig,
            grid,
            template: self.deformations.template(&bones, &weights, bounds, shown),
            bones: extents.into_keys().collect(),
            targets,
        };
        Some(Skeleton { rigging, reach })
    }

    /// For each bone that moves a vertex, the room that its vertices take as they morph.
    fn bone_extents(&self, model: &Model, rig: &Rig) -> IndexMap<usize, Extent> {
        let limit = f64::from(MorphShift::MAX_WEIGHT);
        let range = |target: usize| {
            let range = self
                .numbers
                .signals
                .range(rig.weights.get(target).copied().unwrap_or_default());
            let Interval { min, max } = range;
            [min, max].map(|end| end.clamp(-limit, limit))
        };
        let mut extents = IndexMap::new();
        for vertex in model
            .parts
            .iter()
            .flat_map(|part| part.corners.as_flattened())
        {
            let binding = &rig.bindings[vertex.binding as usize];
            let own = binding
                .shifts
                .iter()
                .fold(Extent::of([vertex.position]), |own, shift| {
                    let [a, b] = range(shift.target).map(|weight| shift.position * weight);
                    own.moved(a.min(b), a.max(b))
                });
            for &(bone, _) in binding.influences(rig.bones.len()) {
                let extent = extents.entry(bone).or_insert(own);
                *extent = extent.union(own);
            }
        }
        extents
    }

    /// Joints have placements of their own, for which the model's coordinates are the world.
    fn joint_frame(
        &mut self,
        rig: &Rig,
        joint: Option<usize>,
        known: &mut [Option<Frame>],
        span: Span,
    ) -> Frame {
        let Some(index) = joint else {
            return Frame::WORLD;
        };
        if let Some(frame) = known[index] {
            return frame;
        }
        let joint = &rig.joints[index];
        let outer = self.joint_frame(rig, joint.parent, known, span);
        *known[index].insert(match joint.transform.constant() {
            Some(transform) => outer.then(transform),
            None => self.moving_frame(outer, Movement::Animated(joint.transform.into()), span),
        })
    }
}

/// Holds the mesh at rest, and is large enough that every shift fits its grid.
fn rest_extent(model: &Model, rig: &Rig) -> Extent {
    let shifts = rig.bindings.iter().flat_map(|binding| &binding.shifts);
    let longest = shifts.fold(DVec3::ZERO, |most, shift| most.max(shift.position.abs()));
    let margin = (longest - model.extent.size() / 2.0).max(DVec3::ZERO);
    model.extent.moved(-margin, margin)
}

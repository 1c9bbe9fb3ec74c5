//! Animations.

use super::accessors::index_below;
use super::{Fault, Reader, Result};
use crate::import::assembly::{Channel, Clip, Easing, Member, Target};
use gltf::json::animation::{Animation, Channel as Given, Interpolation, Property};
use gltf::json::validation::Checked;

impl Reader<'_, '_> {
    pub(super) fn clips(&mut self, member_of: &[usize], members: &[Member]) -> Result<Vec<Clip>> {
        let mut clips = Vec::new();
        for (index, animation) in self.root.animations.iter().enumerate() {
            let mut channels = Vec::new();
            for (number, given) in animation.channels.iter().enumerate() {
                let place =
                    |fault: Fault| fault.at(format!("animations[{index}].channels[{number}]"));
                let node = given.target.node.value() as f64;
                let member =
                    member_of[index_below(node, member_of.len(), "node").map_err(place)?];
                let channel = self.channel(animation, given, member, members[member].weights.len());
                channels.extend(channel.map_err(place)?);
            }
            let name = animation.name.clone().unwrap_or_default();
            clips.push(Clip { name, channels });
        }
        Ok(clips)
    }

    /// `None` for one that moves nothing that is drawn.
    fn channel(
        &mut self,
        animation: &Animation,
        given: &Given,
        member: usize,
        weight_count: usize,
    ) -> Result<Option<Channel>> {
        let (target, width, element) = match given.target.path {
            Checked::Valid(Property::Translation) => (Target::Position, 3, 3),
            Checked::Valid(Property::Rotation) => (Target::Rotation, 4, 4),
            Checked::Valid(Property::Scale) => (Target::Scale, 3, 3),
            Checked::Valid(Property::MorphTargetWeights) if weight_count > 0 => {
                (Target::Weights, weight_count, 1)
            }
            _ => return Ok(None),
        };
        let sampler = &animation.samplers[given.sampler.value()];
        let times = self.table(sampler.input.value(), &[1])?.numbers;
        if let Some(key) = times.windows(2).position(|pair| pair[1] < pair[0]) {
            return Err(format!("key {} comes before key {key}", key + 1).into());
        }
        let mode = sampler.interpolation.unwrap();
        let rows_for_a_key = if mode == Interpolation::CubicSpline {
            3
        } else {
            1
        };
        let values = self.table(sampler.output.value(), &[element])?;
        let values = values.of_length(times.len() * rows_for_a_key * width / element);
        let values = values.map_err(|fault| fault.at("output"))?.numbers;
        self.spend(values.len())?;
        let rows = |first| {
            values
                .chunks(width)
                .skip(first)
                .step_by(rows_for_a_key)
                .map(Vec::from)
        };
        let (first, easing) = match mode {
            Interpolation::Step => (0, Easing::Step),
            Interpolation::Linear => (0, Easing::Linear),
            Interpolation::CubicSpline => (
                1,
                Easing::Cubic(rows(0).zip(rows(2)).map(Into::into).collect()),
            ),
        };
        let channel = || {
            Channel::new(
                member,
                target,
                times.to_vec(),
                rows(first).collect(),
                easing,
            )
        };
        Ok((!times.is_empty()).then(channel))
    }
}

//! Where each member stands: as in the file, moved by the clip, and then by the script.

use super::casting::{Direction, Playing};
use super::{Assembly, Member, Target};
use crate::import::rig::{Bone, Joint, Rig};
use crate::scene::Transform;
use crate::signal::{Signal, Signals, constants};
use glam::{DAffine3, DVec3};
use rastrum_core::format::Operation;
use std::ops::Range;
use std::rc::Rc;

pub struct Stance {
    pub joints: Rc<[Joint]>,
    /// The joints of each member, outermost first: one, or three with the script's in the middle.
    pub chains: Vec<Range<usize>>,
    /// Those of each member's morph targets.
    weights: Vec<Vec<Signal>>,
}

impl Stance {
    /// `cast` may be shorter than the list of members.
    pub fn new(
        assembly: &Assembly,
        playing: Option<Playing>,
        cast: &[Option<Direction>],
        signals: &mut Signals,
    ) -> Self {
        let members = &assembly.members;
        let mut transforms: Vec<_> = members.iter().map(|member| member.rest).collect();
        let rest_weights = |member: &Member| {
            member
                .weights
                .iter()
                .copied()
                .map(Signal::Constant)
                .collect()
        };
        let mut weights: Vec<Vec<_>> = members.iter().map(rest_weights).collect();
        if let Some(Playing { clip, at, .. }) = playing {
            for channel in &clip.channels {
                let (numbers, transform) =
                    (channel.play(at, signals), &mut transforms[channel.member]);
                match channel.target {
                    Target::Position => transform.position.copy_from_slice(&numbers),
                    Target::Scale => transform.scale.copy_from_slice(&numbers),
                    Target::Rotation => transform.quaternion = numbers.try_into().ok(),
                    Target::Weights => weights[channel.member] = numbers,
                }
            }
        }
        let (mut joints, mut chains) = (Vec::new(), Vec::<Range<usize>>::new());
        for (index, (member, own)) in members.iter().zip(transforms).enumerate() {
            let chain = match cast.get(index).and_then(Option::as_ref) {
                Some(direction) => {
                    for (weight, given) in weights[index].iter_mut().zip(&direction.weights) {
                        *weight = *given;
                    }
                    directed(member, own, direction, signals).into()
                }
                None => vec![own],
            };
            let (start, mut parent) = (joints.len(), member.parent.map(|it| chains[it].end - 1));
            for transform in chain {
                joints.push(Joint { parent, transform });
                parent = Some(joints.len() - 1);
            }
            chains.push(start..joints.len());
        }
        let joints = joints.into();
        Self {
            joints,
            chains,
            weights,
        }
    }

    /// What bends the body of a member, if anything can. With a skin it ends in the model's
    /// coordinates, and otherwise in the member's.
    pub fn rig(&self, assembly: &Assembly, index: usize) -> Option<Rig> {
        let member = &assembly.members[index];
        let bindings = &assembly.bodies[member.body?].bindings;
        let bone = |bone: &Bone| Bone {
            joint: bone.joint.map(|member| self.chains[member].end - 1),
            ..*bone
        };
        (bindings.len() > 1).then(|| Rig {
            bindings: bindings.clone(),
            joints: self.joints.clone(),
            bones: match member.skin.is_empty() {
                true => vec![Bone::STILL],
                false => member.skin.iter().map(bone).collect(),
            },
            weights: self.weights[index].clone(),
        })
    }

    /// From each member's coordinates to the model's. A joint that moves counts as none.
    pub fn worlds(&self) -> Vec<DAffine3> {
        let mut worlds = Vec::<DAffine3>::new();
        for Joint { parent, transform } in self.joints.iter() {
            let own = transform.constant().unwrap_or_default();
            worlds.push(parent.map_or(own, |parent| worlds[parent] * own));
        }
        self.chains
            .iter()
            .map(|chain| worlds[chain.end - 1])
            .collect()
    }
}

/// The script's transform goes inside the member's turn, but outside its scale, so that turning a
/// stretched part does not distort it.
fn directed(
    member: &Member,
    own: Transform,
    direction: &Direction,
    signals: &mut Signals,
) -> [Transform; 3] {
    let pivot = direction.pivot * constants(member.rest.scale).map_or(DVec3::ONE, DVec3::from);
    let (plain, mut given) = (Transform::IDENTITY, direction.transform);
    for (position, offset) in given.position.iter_mut().zip(pivot.to_array()) {
        *position = signals.binary(Operation::Add, *position, Signal::Constant(offset));
    }
    let outer = Transform {
        scale: plain.scale,
        shear: plain.shear,
        ..own
    };
    let inner = Transform {
        quaternion: None,
        position: (-pivot).to_array().map(Signal::Constant),
        ..own
    };
    [outer, given, inner]
}

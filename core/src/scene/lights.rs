//! The lights at one moment.

use super::{Color, Placements, View};
use crate::format::{Light, LightKind};
use crate::math::{Direction, Vector};
use bytemuck::{Pod, Zeroable};

/// A light that is on, in view space.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ViewLight {
    pub color: Color,
    /// From a surface to the light.
    pub toward: Direction,
    /// Halfway between `toward` and the way to a distant viewer.
    pub halfway: Direction,
}

impl ViewLight {
    fn new(light: &Light, view: &View, scene: &Placements<'_>) -> Self {
        let mut travel = Vector::from_numbers(scene.values.triple(&light.direction));
        if light.kind != LightKind::Headlight {
            travel = scene.world(light.placement).linear.apply(&travel);
            travel = view.rotation.apply(&travel);
        }
        let toward = Direction::of(travel.parts.map(|part| -part));
        Self {
            color: scene.values.light_color(&light.color),
            toward,
            halfway: toward.halfway(&Direction([0, 0, Direction::ONE])),
        }
    }
}

/// Puts the lights that are on into `room`, which has a place for each light of the scene.
#[inline(never)]
pub(super) fn set_up<'r>(
    view: &View,
    scene: &Placements<'_>,
    room: &'r mut [ViewLight],
) -> &'r [ViewLight] {
    let lights = scene.sections.lights.iter();
    let mut count = 0;
    for light in lights.filter(|light| scene.values.is_on(light.visible)) {
        room[count] = ViewLight::new(light, view, scene);
        count += 1;
    }
    &room[..count]
}

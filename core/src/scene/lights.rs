//! The lights at one moment.

use super::{Color, Placements, View};
use crate::format::{Light, LightKind, Link, StoredNumber};
use crate::math::{Direction, Q30_ONE, Scalar, SineCosine, Vector};
use crate::{Feature, Number};
use bytemuck::{Pod, Zeroable};

/// The directions in which a light shines.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct LightCone {
    /// The Q29 `1 - cos` of the angles from the axis at which it ends, and starts to fade.
    pub cutoff_versine: u32,
    pub beam_versine: u32,
    /// The beam and the cutoff, in Q14 radians.
    pub angles: [i32; 2],
    pub falloff: Link,
}

impl LightCone {
    const ALL_AROUND: Self = Self {
        cutoff_versine: u32::MAX,
        beam_versine: u32::MAX,
        angles: [0; 2],
        falloff: Link::NONE,
    };

    fn new(light: &Light, scene: &Placements<'_>) -> Self {
        let degrees =
            |value| (scene.values.number(value)).clamp(Number::ZERO, const { Number::lit("90") });
        let (beam, cutoff) = (degrees(light.beam), degrees(light.cutoff));
        let versine = |degrees| (Q30_ONE - SineCosine::of(degrees).cosine) as u32 >> 1;
        // π / 180 is 1,144 / 65,536.
        let radians = |degrees: Number| ((degrees.to_bits() >> 18) as i32 * 1144) >> 16;
        Self {
            cutoff_versine: versine(cutoff),
            beam_versine: versine(beam),
            angles: [beam, cutoff].map(radians),
            falloff: light.falloff,
        }
    }
}

/// A light that is on, in view space.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ViewLight {
    pub color: Color,
    /// Against the way that it shines.
    pub toward: Direction,
    /// Halfway between `toward` and the way to a distant viewer.
    pub halfway: Direction,
    is_local: u32,
    position: [StoredNumber; 3],
    /// The constant, linear and quadratic factor. None is negative.
    pub attenuation: [Scalar; 3],
    pub cone: LightCone,
}

impl ViewLight {
    fn set(&mut self, light: &Light, view: &View, scene: &Placements<'_>) {
        let values = &scene.values;
        let world = scene.world(light.placement);
        let mut travel = Vector::from_numbers(values.triple(&light.direction));
        if light.kind != LightKind::Headlight {
            travel = view.rotation.apply(&world.linear.apply(&travel));
        } else if Feature::Mirrors.is_built() && view.rotation != scene.view.rotation {
            // It stays with the camera, also for a view that a mirror has turned.
            travel = (view.rotation).apply(&scene.view.rotation.transposed().apply(&travel));
        }
        self.color = values.light_color(&light.color);
        self.toward = Direction::of(travel.parts.map(|part| -part));
        self.halfway = (self.toward).halfway(&Direction([0, 0, Direction::ONE]));
        self.is_local = matches!(light.kind, LightKind::Point | LightKind::Spot).into();
        if self.is_local() {
            let position = view.of_point(world.apply(values.triple(&light.position)));
            self.position = position.map(StoredNumber::new);
            let factor = |factor: Number| Scalar::from_number(factor.max(Number::ZERO));
            self.attenuation = values.triple(&light.attenuation).map(factor);
            self.cone = match light.kind {
                LightKind::Spot => LightCone::new(light, scene),
                _ => LightCone::ALL_AROUND,
            };
        }
    }

    /// Whether it has a position, an attenuation and a cone. Otherwise those are stale.
    pub fn is_local(&self) -> bool {
        Feature::RichLighting.is_built() && self.is_local != 0
    }

    pub fn position(&self) -> [Number; 3] {
        self.position.map(StoredNumber::get)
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
        room[count].set(light, view, scene);
        count += 1;
    }
    &room[..count]
}

//! A light at one moment.

use super::Viewpoint;
use crate::scene::Light;
use crate::signal::Values;
use glam::{DAffine3, DVec3};
use rastrum_core::format::{LightKind, Shadows};

/// The most of a light that can arrive, as on the device.
const MAX_STRENGTH: f64 = 4096.0;

#[derive(Clone, Copy, Debug)]
pub struct Lamp {
    pub color: DVec3,
    /// The unit vector along which it shines.
    pub direction: DVec3,
    /// `None` if it is endlessly far away.
    pub position: Option<DVec3>,
    pub attenuation: DVec3,
    pub cone: Option<Cone>,
    /// Whether the script has the rasteriser draw its shadows.
    pub has_shadows: bool,
}

/// Its angles are in radians.
#[derive(Clone, Copy, Debug)]
pub struct Cone {
    beam: f64,
    cutoff: f64,
    exponent: f64,
}

/// What reaches a point from a lamp, if nothing is in the way.
pub struct Arrival {
    /// The unit vector to the lamp.
    pub toward: DVec3,
    pub distance: f64,
    pub color: DVec3,
}

impl Lamp {
    pub(super) fn new(
        light: &Light,
        to_world: &DAffine3,
        view: &Viewpoint,
        values: &Values,
    ) -> Self {
        let turn = match light.kind {
            LightKind::Headlight => view.axes,
            _ => to_world.matrix3,
        };
        let radians = |degrees| values.number(degrees).clamp(0.0, 90.0).to_radians();
        Self {
            color: values
                .vector(light.color)
                .clamp(DVec3::ZERO, DVec3::splat(4.0)),
            direction: (turn * values.vector(light.direction)).normalize_or_zero(),
            position: light.is_local().then_some(to_world.translation),
            attenuation: values.vector(light.attenuation).max(DVec3::ZERO),
            cone: (light.kind == LightKind::Spot).then(|| Cone {
                beam: radians(light.beam),
                cutoff: radians(light.cutoff),
                exponent: light.exponent,
            }),
            has_shadows: light.shadows.method != Shadows::Off,
        }
    }

    pub fn arrival(&self, point: DVec3) -> Arrival {
        let Some(position) = self.position else {
            return Arrival {
                toward: -self.direction,
                distance: f64::INFINITY,
                color: self.color,
            };
        };
        let distance = position.distance(point);
        let toward = (position - point) / distance.max(f64::MIN_POSITIVE);
        let share = self
            .cone
            .map_or(1.0, |it| it.share(-toward.dot(self.direction)));
        let divisor = self
            .attenuation
            .dot(DVec3::new(1.0, distance, distance * distance));
        Arrival {
            toward,
            distance,
            color: self.color * (share / divisor.max(f64::MIN_POSITIVE)).min(MAX_STRENGTH),
        }
    }
}

impl Cone {
    /// How much leaves it at the angle from its axis that has this `cosine`.
    fn share(&self, cosine: f64) -> f64 {
        let angle = libm::acos(cosine.clamp(-1.0, 1.0));
        let fade = match angle {
            _ if angle > self.cutoff => return 0.0,
            _ if angle > self.beam => (self.cutoff - angle) / (self.cutoff - self.beam),
            _ => 1.0,
        };
        fade * libm::pow(cosine.max(0.0), self.exponent)
    }
}

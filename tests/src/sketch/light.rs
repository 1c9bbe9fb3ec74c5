//! Lights and fog.

use glam::{DMat4, DVec3, dvec3};

/// A source of light. It ignores the fields that its kind has no use for.
#[derive(Clone, Copy, Debug)]
pub struct Light {
    /// Its shape.
    pub kind: LightKind,
    /// Its colour.
    pub color: DVec3,
    /// The way that it travels.
    pub direction: DVec3,
    /// Where it is.
    pub position: DVec3,
    /// The constant, linear and quadratic factor of what it is divided by.
    pub attenuation: DVec3,
}

/// The shape of a light.
#[derive(Clone, Copy, Debug)]
pub enum LightKind {
    /// Parallel rays.
    Directional,
    /// Parallel rays along the view.
    Headlight,
    /// Rays in all directions.
    Point,
    /// Rays in a cone.
    Spot(Cone),
}

/// Where a spot light shines.
#[derive(Clone, Copy, Debug)]
pub struct Cone {
    /// Degrees from the axis to the edge.
    pub cutoff: f64,
    /// Degrees from the axis to where it starts to fade. OpenGL has none.
    pub beam: Option<f64>,
    /// The power of the cosine that dims it.
    pub exponent: f64,
}

impl Light {
    /// A light of parallel rays.
    pub fn directional(direction: DVec3, color: DVec3) -> Self {
        Self {
            kind: LightKind::Directional,
            color,
            direction,
            position: DVec3::ZERO,
            attenuation: DVec3::X,
        }
    }

    /// Whether it has a position and an attenuation.
    pub fn is_local(&self) -> bool {
        matches!(self.kind, LightKind::Point | LightKind::Spot(_))
    }

    pub(super) fn moved_by(mut self, transform: DMat4) -> Self {
        self.position = transform.transform_point3(self.position);
        self.direction = transform.transform_vector3(self.direction).normalize();
        self
    }

    pub(super) fn resize(&mut self, factor: f64) {
        self.position *= factor;
        self.attenuation /= dvec3(1.0, factor, factor * factor);
    }
}

/// Haze that hides distant surfaces.
#[derive(Clone, Copy, Debug)]
pub struct Fog {
    /// How it thickens.
    pub mode: FogMode,
    /// The colour that surfaces fade to.
    pub color: DVec3,
    /// The distances at which linear fog begins, and hides all.
    pub range: [f64; 2],
    /// For the exponential modes.
    pub density: f64,
}

keywords! {
    FogMode { Linear, Exp, Exp2 }
}

impl Fog {
    pub(super) fn resize(&mut self, factor: f64) {
        self.range = self.range.map(|distance| distance * factor);
        self.density /= factor;
    }
}

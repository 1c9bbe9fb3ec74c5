//! The lighting equation, as the textbooks have it.

use crate::sketch::{Cone, Highlight, Light, LightKind, Material, Shading, Sketch};
use glam::{DVec3, dvec3};

/// A point of a surface, in view space.
pub(super) struct Surface<'a> {
    pub material: &'a Material,
    /// The material's times the vertices'.
    pub color: DVec3,
    pub point: DVec3,
    pub normal: DVec3,
}

impl Surface<'_> {
    pub fn lit(&self, sketch: &Sketch, lights: &[Light]) -> DVec3 {
        let viewer = match sketch.local_viewer {
            true => -self.point.normalize(),
            false => DVec3::Z,
        };
        let mut sum = self.material.emissive + sketch.ambient * self.color;
        for light in lights {
            let (toward, strength) = self.arrival(light);
            let mut cosine = self.normal.dot(toward);
            if cosine <= 0.0 {
                continue;
            }
            if self.material.shading == Shading::Cel {
                let steps = f64::from(self.material.cel_steps);
                cosine = (cosine * steps).ceil() / steps;
            }
            sum += light.color * strength * (self.color * cosine + self.highlight(toward, viewer));
        }
        sum.min(DVec3::ONE)
    }

    /// The way to a light, and the share of it that arrives.
    fn arrival(&self, light: &Light) -> (DVec3, f64) {
        if !light.is_local() {
            return (-light.direction, 1.0);
        }
        let (toward, distance) = (light.position - self.point).normalize_and_length();
        let share = match light.kind {
            LightKind::Spot(cone) => spot_share(cone, light.direction.angle_between(-toward)),
            _ => 1.0,
        };
        let powers = dvec3(1.0, distance, distance * distance);
        (toward, share / light.attenuation.dot(powers))
    }

    fn highlight(&self, light: DVec3, viewer: DVec3) -> DVec3 {
        let (material, halfway) = (self.material, (light + viewer).normalize());
        let cosine = match material.highlight {
            Highlight::Blinn => self.normal.dot(halfway),
            Highlight::Phong => (-light).reflect(self.normal).dot(viewer),
            Highlight::CookTorrance => return self.cook_torrance(light, viewer, halfway),
        };
        let share = cosine.max(0.0).powf(material.shininess);
        match material.shading {
            Shading::Cel => material.specular * share.round(),
            _ => material.specular * share,
        }
    }

    fn cook_torrance(&self, light: DVec3, viewer: DVec3, halfway: DVec3) -> DVec3 {
        let [to_light, to_viewer, to_halfway] =
            [light, viewer, halfway].map(|d| self.normal.dot(d));
        // In perspective, a distant viewer sees some surfaces that face away from it.
        let to_viewer = to_viewer.max(1e-9);
        let (slope, square) = (self.material.roughness.powi(2), to_halfway.powi(2));
        let distribution = (-(1.0 - square) / square / slope).exp() / (slope * square * square);
        let geometry = (2.0 * to_halfway * to_viewer.min(to_light) / viewer.dot(halfway)).min(1.0);
        let grazing = (1.0 - viewer.dot(halfway)).powi(5);
        let fresnel = self.material.specular.lerp(DVec3::ONE, grazing);
        fresnel * distribution * geometry.max(0.0) / (4.0 * to_viewer)
    }
}

fn spot_share(cone: Cone, radians: f64) -> f64 {
    let inside = cone.cutoff - radians.to_degrees();
    if inside < 0.0 {
        return 0.0;
    }
    let fade = cone.beam.map_or(1.0, |beam| inside / (cone.cutoff - beam));
    radians.cos().powf(cone.exponent) * fade.min(1.0)
}

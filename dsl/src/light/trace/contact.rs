//! The point at which a ray meets a surface, and the ways on from there.

use super::chance::Chance;
use crate::light::bvh::{Hit, Ray};
use crate::light::world::{Paint, Surface, World};
use glam::{DMat3, DVec3};
use std::f64::consts::PI;

/// Both its normals are on the side that the ray came from.
pub struct Contact<'a> {
    pub hit: Hit,
    pub surface: &'a Surface,
    pub paint: Paint,
    pub point: DVec3,
    /// Smooth, and bent by a normal map.
    pub normal: DVec3,
    flat: DVec3,
    gap: f64,
}

impl<'a> Contact<'a> {
    pub fn new(world: &'a World, hit: Hit) -> Self {
        let (face, surface) = (&world.faces[hit.face], world.surface(hit.face));
        let mut normal = face.normal(hit.weights);
        if let Some(map) = &surface.look.normal_map {
            let corners = &surface.tangents[3 * (hit.face - surface.faces.start)..];
            let [a, b, c] = [0, 1, 2].map(|corner| corners[corner].along_u);
            let along_u = DMat3::from_cols(a, b, c) * hit.weights;
            let along_u = along_u.reject_from_normalized(normal).normalize_or_zero();
            let along_v = normal.cross(along_u) * if corners[0].is_mirrored { -1.0 } else { 1.0 };
            let texel = map.at(face.mix(hit.weights, |vertex| vertex.uv));
            let bent = DMat3::from_cols(along_u, along_v, normal) * (texel.truncate() * 2.0 - 1.0);
            normal = bent.normalize_or(normal);
        }
        let side = if hit.is_front { 1.0 } else { -1.0 };
        Self {
            hit,
            surface,
            paint: world.paint(hit.face, hit.weights),
            point: face.point(hit.weights),
            normal: normal * side,
            flat: face.flat_normal() * side,
            gap: world.gap,
        }
    }

    /// The cosine between a unit `direction` and the normal of the flat face.
    pub fn rise(&self, direction: DVec3) -> f64 {
        direction.dot(self.flat)
    }

    /// The ray that leaves along `direction`, on either side.
    pub fn ray(&self, direction: DVec3) -> Ray {
        Ray {
            origin: self.point + self.flat * self.gap.copysign(self.rise(direction)),
            direction,
            reach: f64::INFINITY,
        }
    }

    /// A smooth normal can send a ray into its own face. Folding it back loses no light.
    fn folded(&self, direction: DVec3) -> DVec3 {
        direction - self.flat * (2.0 * self.rise(direction).min(0.0))
    }

    pub fn reflected(&self, arriving: DVec3) -> DVec3 {
        self.folded(arriving.reflect(self.normal))
    }

    /// One of the directions from which a matt surface takes its light.
    pub fn scattered(&self, chance: &mut Chance) -> DVec3 {
        self.folded(chance.around(self.normal))
    }

    /// How likely [`scattered`](Self::scattered) is to give `direction`, for a unit of solid angle.
    pub fn density(&self, direction: DVec3) -> f64 {
        let cosine = |way: DVec3| way.dot(self.normal).max(0.0);
        match self.rise(direction) > 0.0 {
            true => (cosine(direction) + cosine(direction.reflect(self.flat))) / PI,
            false => 0.0,
        }
    }

    /// The way on by Snell's law, and the share of the light that takes it by Fresnel's equations.
    /// `index` is that of what lies behind the front.
    pub fn refracted(&self, arriving: DVec3, index: f64) -> (DVec3, f64) {
        let ratio = if self.hit.is_front {
            1.0 / index
        } else {
            index
        };
        let normal = if arriving.dot(self.normal) < 0.0 {
            self.normal
        } else {
            self.flat
        };
        let onward = arriving.refract(normal, ratio);
        let [before, after] = [arriving, onward].map(|way| -way.dot(normal));
        if after <= 0.0 {
            return (arriving, 0.0);
        }
        let across = (ratio * before - after) / (ratio * before + after);
        let along = (before - ratio * after) / (before + ratio * after);
        (onward, 1.0 - (across * across + along * along) / 2.0)
    }
}

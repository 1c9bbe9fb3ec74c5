//! What rays meet in the world, and how much light gets past it.

use super::{Arrival, Surface, World};
use crate::light::bvh::{Hit, Ray};
use glam::DVec3;
use rastrum_core::format::Blend;
use std::cell::Cell;

/// How far one layer of decals lies above the next, as a share of the world's gap.
pub(super) const LAYER: f64 = 1.0 / 32.0;

impl World {
    /// The first surface along `ray`, from either side, that is at least half opaque there.
    pub fn nearest(&self, ray: &Ray) -> Option<Hit> {
        self.bvh.nearest(ray, |hit| self.is_solid(hit))
    }

    /// Whether [`nearest`](Self::nearest) would find anything.
    pub fn is_blocked(&self, ray: &Ray) -> bool {
        self.bvh.is_blocked(ray, |hit| self.is_solid(hit))
    }

    fn is_solid(&self, hit: &Hit) -> bool {
        self.cover(hit.face, hit.weights) >= 0.5
    }

    /// The first surface that `accept` lets count, past the distance `after` along a unit ray.
    pub fn next_hit(&self, ray: &Ray, after: f64, accept: impl Fn(&Hit) -> bool) -> Option<Hit> {
        let least = after + self.gap * LAYER / 2.0;
        self.bvh.nearest(ray, |hit| {
            hit.distance > least && accept(hit) && self.is_there(hit.face, hit.weights)
        })
    }

    /// Whether neither a clip plane nor a cut-out takes a point away.
    pub fn is_there(&self, face: usize, weights: DVec3) -> bool {
        let Surface {
            look, clip_planes, ..
        } = self.surface(face);
        let keeps = |&[on_it, normal]: &[DVec3; 2]| {
            (self.faces[face].point(weights) - on_it).dot(normal) >= 0.0
        };
        // Half a step of alpha forgives the rounding of the weights.
        let is_uncut = || self.paint(face, weights).alpha >= look.alpha_cutoff - 0.5 / 255.0;
        clip_planes.iter().all(keeps) && (look.alpha_cutoff == 0.0 || is_uncut())
    }

    /// The share of the light that a point stops.
    pub fn cover(&self, face: usize, weights: DVec3) -> f64 {
        match self.surface(face).look.blend {
            _ if !self.is_there(face, weights) => 0.0,
            Blend::Opaque => 1.0,
            Blend::Alpha => self.paint(face, weights).alpha,
            Blend::Additive => 0.0,
        }
    }

    /// The share of the light that gets along `ray`, if each hit stops the share `cover` of it.
    pub fn clearness(&self, ray: &Ray, cover: impl Fn(&Hit) -> f64) -> f64 {
        let left = Cell::new(1.0);
        self.bvh.is_blocked(ray, |hit| {
            left.set(left.get() * (1.0 - cover(hit)));
            left.get() <= 0.0
        });
        left.get().max(0.0)
    }

    /// The share of a lamp's light that gets to `origin`, past the surfaces that `casts` lets count.
    pub fn unshadowed(
        &self,
        origin: DVec3,
        light: &Arrival,
        casts: impl Fn(&Surface) -> bool,
    ) -> f64 {
        let ray = Ray {
            origin,
            direction: light.toward,
            // A lamp may sit right on a wall.
            reach: light.distance * (1.0 - 1e-6) - self.gap,
        };
        self.clearness(&ray, |hit| match self.surface(hit.face) {
            surface if surface.casts_shadows && casts(surface) => self.cover(hit.face, hit.weights),
            _ => 0.0,
        })
    }

    /// The light that arrives straight from the lamps, at a point of a surface with a unit `normal`.
    pub fn direct(&self, point: DVec3, normal: DVec3) -> DVec3 {
        let origin = point + normal * self.gap;
        let share = |light: Arrival| match normal.dot(light.toward) {
            cosine if cosine <= 0.0 || light.color == DVec3::ZERO => DVec3::ZERO,
            cosine => light.color * cosine * self.unshadowed(origin, &light, |_| true),
        };
        self.lamps.iter().map(|it| share(it.arrival(origin))).sum()
    }

    /// Where the rays to lamps start for a point of a face: on the curved surface that its normals
    /// describe. From the flat face, a coarse ball would shade its own lit side in steps.
    pub fn lifted(&self, face: usize, weights: DVec3, is_front: bool) -> DVec3 {
        let (face, side) = (&self.faces[face], if is_front { 1.0 } else { -1.0 });
        let point = face.point(weights);
        let rise = face.mix(weights, |vertex| {
            let normal = vertex.normal * side;
            normal * (vertex.position - point).dot(normal).max(0.0)
        });
        point + rise + face.flat_normal() * (side * self.gap)
    }
}

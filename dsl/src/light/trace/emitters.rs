//! Surfaces that glow, as lights.
//!
//! A matt point finds them in two ways: by aiming at one, and by scattering a ray that happens to
//! meet one. The power heuristic shares each find between the two.

use super::chance::Chance;
use super::contact::Contact;
use crate::light::bvh::Ray;
use crate::light::world::World;
use glam::DVec3;

#[derive(Default)]
pub struct Emitters {
    /// The faces that glow, each with the power of those up to it.
    powers: Vec<(usize, f64)>,
    /// For each face of the world, how likely a unit of its area is to be aimed at.
    densities: Vec<f64>,
}

impl Emitters {
    pub fn new(world: &World) -> Self {
        let (mut powers, mut densities, mut total) =
            (Vec::new(), vec![0.0; world.faces.len()], 0.0);
        let glowing = world.surfaces.iter().filter(|it| it.look.may_glow());
        for face in glowing.flat_map(|surface| surface.faces.clone()) {
            // A glow that these points miss is still met by scattered rays.
            let points = DVec3::AXES.map(|corner| corner / 2.0 + 1.0 / 6.0);
            let brightness = points.map(|weights| world.emission(face, weights).element_sum());
            densities[face] = brightness.iter().sum();
            let power = densities[face] * world.faces[face].area();
            if power > 0.0 {
                total += power;
                powers.push((face, total));
            }
        }
        densities
            .iter_mut()
            .for_each(|it| *it /= f64::max(total, f64::MIN_POSITIVE));
        Self { powers, densities }
    }

    /// The share of the light that arrives at `contact` which one aimed ray accounts for.
    pub fn aim(&self, world: &World, contact: &Contact, chance: &mut Chance) -> Option<DVec3> {
        let &(_, total) = self.powers.last()?;
        let square = chance.in_square();
        let place = square.x * total;
        let index = self.powers.partition_point(|&(_, end)| end <= place);
        let &(face, end) = self.powers.get(index)?;
        let start = index.checked_sub(1).map_or(0.0, |it| self.powers[it].1);
        let root = ((place - start) / (end - start)).sqrt();
        let weights = DVec3::new(1.0 - root, root * (1.0 - square.y), root * square.y);

        let (point, normal) = (
            world.faces[face].point(weights),
            world.faces[face].flat_normal(),
        );
        let (direction, distance) = (point - contact.point).normalize_and_length();
        let (cosine, scattering) = (-direction.dot(normal), contact.density(direction));
        let surface = world.surface(face);
        let faces_it = cosine > 0.0 || (cosine < 0.0 && surface.is_two_sided);
        if !faces_it || scattering == 0.0 || distance == 0.0 || !world.is_there(face, weights) {
            return None;
        }
        let origin = contact.ray(direction).origin;
        let ray = Ray {
            origin,
            direction: point + normal * world.gap.copysign(cosine) - origin,
            reach: 1.0,
        };
        // Light that glass bends is left to scattered rays.
        let clearness = world.clearness(&ray, |hit| match world.surface(hit.face).look.bending() {
            Some(_) => world.is_there(hit.face, hit.weights).into(),
            None => world.cover(hit.face, hit.weights),
        });
        let aiming = self.densities[face] * distance * distance / cosine.abs();
        let paint = world.paint(face, weights);
        let share = aiming * scattering / (aiming * aiming + scattering * scattering);
        Some(paint.emission() * (surface.look.shares(&paint).own * clearness * share))
    }

    /// The share of its glow that counts, where a ray scattered with this density meets `contact`.
    pub fn unaimed_share(&self, contact: &Contact, direction: DVec3, scattering: f64) -> f64 {
        let distance = contact.hit.distance;
        let aiming = self.densities[contact.hit.face] * distance * distance;
        let scattering = scattering * contact.rise(direction);
        match aiming > 0.0 {
            true => scattering * scattering / (aiming * aiming + scattering * scattering),
            false => 1.0,
        }
    }
}

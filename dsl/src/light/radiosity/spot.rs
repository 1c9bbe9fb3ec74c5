//! A point of a surface at which light can be measured.

use super::sampling::heading;
use crate::geometry::positions;
use crate::light::bvh::{Hit, Ray};
use crate::light::world::World;
use glam::{DVec3, dvec3};

/// How many of the world's gaps a spot keeps from the edges of its face, where walls may stand.
const MARGIN: f64 = 1000.0;

/// In how many directions along its surface a spot looks for the sides of a solid around it.
const HEADINGS: usize = 12;

/// Through how many overlapping solids the way out may lead.
const MOST_SOLIDS: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub face: usize,
    pub weights: DVec3,
    pub is_front: bool,
    /// Just off the face.
    pub point: DVec3,
    /// The smooth normal of its side.
    pub normal: DVec3,
    /// The true one.
    pub flat: DVec3,
}

impl Spot {
    /// It lies a hair further inside the face than `weights` say.
    pub fn new(world: &World, index: usize, weights: DVec3, is_front: bool) -> Self {
        let face = &world.faces[index];
        let [a, b, c] = positions(&face.corners);
        let sides = dvec3(b.distance(c), c.distance(a), a.distance(b));
        // Uneven steps also take it off a wall that crosses the face.
        let steps = sides * dvec3(1.0, 1.37, 1.91) * (MARGIN * world.gap);
        let doubled_area = (2.0 * face.area()).max(f64::MIN_POSITIVE);
        let weights = weights.max(DVec3::ZERO) + (steps / doubled_area).min(DVec3::splat(0.05));
        let weights = weights / weights.element_sum();
        let side = if is_front { 1.0 } else { -1.0 };
        let normal = face.normal(weights).normalize_or(DVec3::Y);
        let flat = face.flat_normal().normalize_or(normal) * side;
        Self {
            face: index,
            weights,
            is_front,
            point: face.point(weights) + flat * world.gap,
            normal: normal * side,
            flat,
        }
    }

    /// The same on the curved surface that the normals describe, unless something lies between.
    pub fn lifted(self, world: &World) -> Self {
        let point = world.lifted(self.face, self.weights, self.is_front);
        let is_apart = point.distance(self.point) > world.gap;
        match is_apart && !world.is_blocked(&between(self.point, point)) {
            true => Self { point, ..self },
            false => self,
        }
    }

    /// Rays in `directions`, for which z is the smooth normal and x is near `tangent`.
    pub fn rays(
        self,
        tangent: DVec3,
        directions: impl Iterator<Item = DVec3>,
        reach: f64,
    ) -> impl Iterator<Item = Ray> {
        let y = self.normal.cross(tangent).try_normalize();
        let y = y.unwrap_or_else(|| self.normal.any_orthonormal_vector());
        let x = y.cross(self.normal);
        directions.map(move |local| {
            let direction = x * local.x + y * local.y + self.normal * local.z;
            Ray {
                origin: self.point,
                // What would go into the face is mirrored in it.
                direction: direction - self.flat * (2.0 * direction.dot(self.flat).min(0.0)),
                reach,
            }
        })
    }

    /// What stands on the way to `other`. The way arches over a curved surface.
    pub fn obstacle(&self, world: &World, other: &Self) -> Option<Hit> {
        let bend = self.flat.distance(other.flat);
        let rise = (other.point - self.point).dot(self.flat).abs();
        if bend < 1e-4 && rise < MARGIN * world.gap {
            return world.nearest(&between(self.point, other.point));
        }
        let height = self.point.distance(other.point) * (bend + 0.2) / 4.0;
        let apex = self.point.midpoint(other.point) + (self.flat + other.flat) * height;
        let blocker = |spot: &Self| world.nearest(&between(spot.point, apex));
        blocker(self).or_else(|| blocker(other))
    }

    /// Whether it lies inside a solid, as a floor does under a box.
    pub fn is_buried(&self, world: &World) -> bool {
        let is_enclosed = |direction| {
            let ray = self.toward(direction);
            way_out(world, &ray, 0.0).is_some_and(|exit| {
                let figure = world.surface(exit.face).figure;
                let enters = |hit: &Hit| hit.is_front && world.surface(hit.face).figure == figure;
                let reach = exit.distance;
                world.next_hit(&Ray { reach, ..ray }, 0.0, enters).is_none()
            })
        };
        is_enclosed(self.flat) && self.headings().all(is_enclosed)
    }

    /// Itself, or if it is buried, the nearest spot where its surface comes to light.
    pub fn in_the_open(self, world: &World) -> Self {
        if !self.is_buried(world) {
            return self;
        }
        let mut nearest = None;
        let mut reach = f64::INFINITY;
        for direction in self.headings() {
            let ray = Ray {
                reach,
                ..self.toward(direction)
            };
            if let Some((spot, distance)) = self.emerged(world, &ray) {
                (nearest, reach) = (Some(spot), distance);
            }
        }
        let corners = DVec3::AXES.map(|corner| Self::new(world, self.face, corner, self.is_front));
        let open_corner = || corners.into_iter().find(|it| !it.is_buried(world));
        nearest.or_else(open_corner).unwrap_or(self)
    }

    /// The first open spot of a like surface under `ray`, and how far away it is.
    fn emerged(&self, world: &World, ray: &Ray) -> Option<(Self, f64)> {
        let step = 10.0 * MARGIN * world.gap;
        let exits = std::iter::successors(way_out(world, ray, 0.0), |last| {
            way_out(world, ray, last.distance)
        });
        exits.take(MOST_SOLIDS).find_map(|exit| {
            let distance = exit.distance + step;
            let ground = world.nearest(&Ray {
                origin: ray.origin + ray.direction * distance,
                direction: -self.flat,
                reach: distance,
            })?;
            let spot = Self::new(world, ground.face, ground.weights, ground.is_front);
            let is_alike = spot.is_front == self.is_front && spot.flat.dot(self.flat) > 0.5;
            (is_alike && !spot.is_buried(world)).then_some((spot, distance))
        })
    }

    fn headings(&self) -> impl Iterator<Item = DVec3> {
        let (x, y) = self.flat.any_orthonormal_pair();
        (0..HEADINGS).map(move |index| {
            // Off the axes, along which edges tend to run.
            let turn = heading((index as f64 + 0.1) / HEADINGS as f64);
            x * turn.x + y * turn.y + self.flat * 1e-3
        })
    }

    fn toward(&self, direction: DVec3) -> Ray {
        Ray {
            origin: self.point,
            direction,
            reach: f64::INFINITY,
        }
    }
}

/// The first back of a one-sided face past the distance `after`.
fn way_out(world: &World, ray: &Ray, after: f64) -> Option<Hit> {
    world.next_hit(ray, after, |hit| {
        !hit.is_front
            && !world.surface(hit.face).is_two_sided
            && world.cover(hit.face, hit.weights) >= 1.0
    })
}

fn between(origin: DVec3, end: DVec3) -> Ray {
    Ray {
        origin,
        direction: end - origin,
        reach: 1.0,
    }
}

//! The light that comes straight from glowing surfaces: exact form factors, and rays for shadows.

use super::outline::{clipped, fan, mixed};
use super::sampling::scatter;
use super::spot::Spot;
use crate::geometry::positions;
use crate::light::bvh::Ray;
use crate::light::world::{Surface, World};
use glam::{DVec3, dvec3};
use std::f64::consts::{PI, TAU};

/// Beyond this many, some emitters stand in for the rest.
const MOST_EMITTERS: usize = 512;

/// A dim surface with more faces than this is left to the rays of the patches.
const MOST_DIM_FACES: usize = 64;

/// From this many of its own lengths away, an emitter counts as a point.
const FAR: f64 = 8.0;

/// The longest chord of a glimpse. In a wider one, rays would not be spread as the light is.
const WIDEST: f64 = 0.6;

/// How often a glimpse is halved at most.
const MOST_HALVINGS: u32 = 10;

pub struct Emitters {
    emitters: Vec<Emitter>,
    /// For each face, whether its glow is counted here.
    is_counted: Vec<bool>,
}

/// One side of a glowing face.
struct Emitter {
    face: usize,
    corners: [DVec3; 3],
    center: DVec3,
    normal: DVec3,
    area: f64,
    /// The square of the distance from which it is [`FAR`].
    far_squared: f64,
    /// The sum of the channels of its mean glow.
    brightness: f64,
    /// How many like it it stands for.
    multiple: f64,
}

/// A part of an emitter, as a triangle of directions from a spot.
struct Glimpse<'a> {
    emitter: &'a Emitter,
    directions: [DVec3; 3],
}

/// All that a spot would see of the emitters if nothing were in the way.
#[derive(Default)]
struct View<'a> {
    glimpses: Vec<Glimpse<'a>>,
    /// What each of them brings.
    brightnesses: Vec<f64>,
}

impl Emitters {
    pub fn new(world: &World) -> Self {
        let mut emitters = Vec::new();
        for surface in world.surfaces.iter().filter(|it| it.look.may_glow()) {
            let own = Emitter::all_of(world, surface);
            if surface.faces.len() <= MOST_DIM_FACES || own.iter().any(Emitter::is_bright) {
                emitters.extend(own);
            }
        }
        let mut is_counted = vec![false; world.faces.len()];
        for emitter in &emitters {
            is_counted[emitter.face] = true;
        }
        Self {
            emitters: thinned(emitters),
            is_counted,
        }
    }

    /// Whether [`light_at`](Self::light_at) includes the glow of a face.
    pub fn counts(&self, face: usize) -> bool {
        self.is_counted[face]
    }

    /// With this many `rays` to find the shadows.
    pub fn light_at(&self, world: &World, spot: &Spot, rays: usize) -> DVec3 {
        let mut view = View::default();
        for emitter in &self.emitters {
            view.look_at(emitter, spot);
        }
        let seen = scatter(&view.brightnesses, rays).map(|(index, weights)| {
            let glimpse = &view.glimpses[index];
            let direction = mixed(glimpse.directions, weights);
            glimpse.emitter.glow_along(world, spot.point, direction) / glimpse.emitter.brightness
        });
        seen.sum::<DVec3>() * (view.brightnesses.iter().sum::<f64>() / rays as f64)
    }
}

/// Keeps the strong ones, and of the weak ones enough to give off what all of them do.
fn thinned(mut emitters: Vec<Emitter>) -> Vec<Emitter> {
    if emitters.len() <= MOST_EMITTERS {
        return emitters;
    }
    let power = |it: &Emitter| it.area * it.brightness;
    let step = emitters.iter().map(power).sum::<f64>() / MOST_EMITTERS as f64;
    let mut credit = 0.5;
    emitters.retain_mut(|emitter| {
        let share = (power(emitter) / step).min(1.0);
        emitter.multiple = 1.0 / share;
        credit += share;
        let is_kept = credit >= 1.0;
        credit -= f64::from(is_kept);
        is_kept
    });
    emitters
}

fn glow(world: &World, face: usize, weights: DVec3) -> DVec3 {
    world.emission(face, weights) * world.cover(face, weights)
}

impl Emitter {
    fn all_of(world: &World, surface: &Surface) -> Vec<Self> {
        const SAMPLES: usize = 34;
        let sides = &[1.0, -1.0][..1 + usize::from(surface.is_two_sided)];
        let mut all = Vec::new();
        for index in surface.faces.clone() {
            let face = &world.faces[index];
            let samples = scatter(&[1.0], SAMPLES).map(|(_, weights)| glow(world, index, weights));
            let brightness = samples.sum::<DVec3>().element_sum() / SAMPLES as f64;
            let corners @ [a, b, c] = positions(&face.corners);
            let far = FAR * a.distance(b).max(b.distance(c)).max(c.distance(a));
            all.extend(sides.iter().map(|side| Self {
                face: index,
                corners,
                center: (a + b + c) / 3.0,
                normal: face.flat_normal() * side,
                area: face.area(),
                far_squared: far * far,
                brightness,
                multiple: 1.0,
            }));
        }
        all.retain(|it| it.area * it.brightness > 0.0);
        all
    }

    /// Whether it is brighter than white.
    fn is_bright(&self) -> bool {
        self.brightness > 3.001
    }

    fn seen_from(&self, origin: DVec3) -> [DVec3; 3] {
        let [a, b, c] = self.corners;
        [a - origin, b - origin, c - origin]
    }

    /// What comes from it along a line that meets it.
    fn glow_along(&self, world: &World, origin: DVec3, direction: DVec3) -> DVec3 {
        let [a, b, c] = self.seen_from(origin);
        let distance = a.dot(self.normal) / direction.dot(self.normal);
        let ray = Ray {
            origin,
            direction,
            // It may lie right on a wall.
            reach: distance * (1.0 - 1e-5),
        };
        let volume = |one: DVec3, other| one.cross(other).dot(direction).abs();
        let weights = dvec3(volume(b, c), volume(c, a), volume(a, b));
        let weights = weights / weights.element_sum();
        match !weights.is_finite() || world.is_blocked(&ray) {
            true => DVec3::ZERO,
            false => glow(world, self.face, weights),
        }
    }
}

impl<'a> View<'a> {
    fn look_at(&mut self, emitter: &'a Emitter, spot: &Spot) {
        let toward = emitter.center - spot.point;
        let height = -toward.dot(emitter.normal);
        if height <= 0.0 {
            return;
        }
        let corners = emitter.seen_from(spot.point);
        let squared = toward.length_squared();
        if squared > emitter.far_squared {
            let cosines = height * toward.dot(spot.normal) / squared;
            return self.add(emitter, corners, emitter.area * cosines / (PI * squared));
        }
        for triangle in fan(&clipped(&corners, |corner| corner.dot(spot.normal))) {
            let directions = triangle.map(DVec3::normalize_or_zero);
            self.add_in_parts(emitter, directions, spot.normal, MOST_HALVINGS);
        }
    }

    fn add_in_parts(
        &mut self,
        emitter: &'a Emitter,
        [a, b, c]: [DVec3; 3],
        normal: DVec3,
        halvings: u32,
    ) {
        let chord = |[a, b, _]: &[DVec3; 3]| a.distance_squared(*b);
        let longer = |one, other| {
            if chord(&other) > chord(&one) {
                other
            } else {
                one
            }
        };
        let turned @ [from, to, apex] = longer(longer([a, b, c], [b, c, a]), [c, a, b]);
        if halvings == 0 || chord(&turned) <= WIDEST * WIDEST {
            return self.add(emitter, [a, b, c], form_factor([a, b, c], normal));
        }
        let middle = (from + to).normalize_or_zero();
        for half in [[from, middle, apex], [middle, to, apex]] {
            self.add_in_parts(emitter, half, normal, halvings - 1);
        }
    }

    fn add(&mut self, emitter: &'a Emitter, directions: [DVec3; 3], form_factor: f64) {
        if form_factor > 0.0 {
            self.glimpses.push(Glimpse {
                emitter,
                directions,
            });
            self.brightnesses
                .push(form_factor * emitter.brightness * emitter.multiple);
        }
    }
}

/// From a point to a triangle of unit directions above its horizon, by Lambert's formula.
fn form_factor([a, b, c]: [DVec3; 3], normal: DVec3) -> f64 {
    let edge = |from: DVec3, to: DVec3| {
        let axis = from.cross(to);
        let sine = axis.length().max(f64::MIN_POSITIVE);
        libm::atan2(sine, from.dot(to)) * (axis.dot(normal) / sine)
    };
    (edge(a, b) + edge(b, c) + edge(c, a)).abs() / TAU
}

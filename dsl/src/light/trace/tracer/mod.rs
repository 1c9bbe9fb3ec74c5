//! Follows one ray from the eye, and all that come of it.

mod meeting;

use super::chance::Chance;
use super::contact::Contact;
use super::emitters::Emitters;
use super::{Atmosphere, Sight, TraceMethod};
use crate::light::bvh::{Hit, Ray};
use crate::light::world::{Look, World};
use glam::DVec3;
use meeting::Meeting;
use rastrum_core::format::Cull;

/// A ray that is yet to be followed.
#[derive(Clone, Copy)]
pub struct Leg {
    ray: Ray,
    /// How far along it the last surface lay that it passed through.
    after: f64,
    /// The share of what it finds that reaches the pixel.
    weight: DVec3,
    turns: u32,
    purpose: Purpose,
}

#[derive(Clone, Copy)]
enum Purpose {
    /// The eye sees what it finds, if only in mirrors or through glass.
    Sight {
        /// That of its origin, for the fog.
        depth: f64,
        /// The way to a distant viewer, while there is one.
        viewer: Option<DVec3>,
        /// The face whose `environment` stands in for what it misses.
        reflector: Option<usize>,
    },
    /// It lights a matt point. If it comes straight from there, it has the density of its direction.
    Light(Option<f64>),
}

pub struct Tracer<'a> {
    world: &'a World,
    atmosphere: &'a Atmosphere,
    method: TraceMethod,
    emitters: Emitters,
}

impl<'a> Tracer<'a> {
    pub fn new(world: &'a World, atmosphere: &'a Atmosphere, method: TraceMethod) -> Self {
        Self {
            world,
            atmosphere,
            method,
            emitters: match method {
                TraceMethod::Path => Emitters::new(world),
                _ => Emitters::default(),
            },
        }
    }

    /// What `sight` sees, times `weight`. `legs` is empty room to work in.
    pub(super) fn color(
        &self,
        sight: &Sight,
        weight: DVec3,
        chance: &mut Chance,
        legs: &mut Vec<Leg>,
    ) -> DVec3 {
        legs.push(Leg {
            ray: sight.ray,
            after: 0.0,
            weight,
            turns: 0,
            purpose: Purpose::Sight {
                depth: sight.depth,
                viewer: (!sight.has_local_viewer).then_some(sight.axes.z_axis),
                reflector: None,
            },
        });
        let mut sum = DVec3::ZERO;
        while let Some(leg) = legs.pop() {
            let is_light = matches!(leg.purpose, Purpose::Light(_));
            let stops = |hit: &Hit| {
                let look = &self.world.surface(hit.face).look;
                is_light || is_drawn(look, hit) || self.bending(look).is_some()
            };
            sum += leg.weight
                * match self.world.next_hit(&leg.ray, leg.after, stops) {
                    None => self.beyond(&leg, sight),
                    Some(hit) => {
                        let contact = &Contact::new(self.world, hit);
                        Meeting {
                            tracer: self,
                            sight,
                            leg: &leg,
                            contact,
                            chance,
                            legs,
                        }
                        .color()
                    }
                };
        }
        sum
    }

    fn bending(&self, look: &Look) -> Option<f64> {
        look.bending()
            .filter(|_| self.method != TraceMethod::Direct)
    }

    /// What a ray finds that leaves the scene.
    fn beyond(&self, leg: &Leg, sight: &Sight) -> DVec3 {
        let Purpose::Sight {
            depth, reflector, ..
        } = leg.purpose
        else {
            return self.world.ambient;
        };
        let direction = if leg.turns == 0 {
            sight.skyward
        } else {
            leg.ray.direction
        };
        let backdrop = || self.atmosphere.backdrop(sight, direction);
        let Some(face) = reflector else {
            return backdrop();
        };
        let map = self.world.surface(face).look.environment.as_ref();
        let color = map.map_or_else(backdrop, |map| map.toward(direction, &sight.axes));
        self.atmosphere
            .fog_color
            .lerp(color, self.atmosphere.clearness(depth))
    }
}

fn is_drawn(look: &Look, hit: &Hit) -> bool {
    look.cull
        != if hit.is_front {
            Cull::Front
        } else {
            Cull::Back
        }
}

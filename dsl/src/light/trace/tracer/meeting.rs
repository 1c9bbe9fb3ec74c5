//! What a ray finds at a surface, and the rays that it sends on.

use super::{Leg, Purpose, Tracer, is_drawn};
use crate::light::trace::chance::Chance;
use crate::light::trace::contact::Contact;
use crate::light::trace::{Sight, TraceMethod, highlight};
use crate::light::world::{Shares, Surface};
use glam::DVec3;
use rastrum_core::format::Blend;

/// A path that carries less than this goes on only by chance, and then carries this much.
const ROULETTE_WEIGHT: f64 = 0.25;

/// After so many turns, a path goes on by no better than `DEEP_CHANCE`, even among white walls.
/// Without chance, it ends there.
const DEEP_TURNS: u32 = 32;
const DEEP_CHANCE: f64 = 0.98;

/// Without chance, a ray that carries less than this is dropped.
const FAINT_WEIGHT: f64 = 1.0 / 1024.0;

/// A ray at a surface.
pub struct Meeting<'a> {
    pub tracer: &'a Tracer<'a>,
    pub sight: &'a Sight,
    pub leg: &'a Leg,
    pub contact: &'a Contact<'a>,
    pub chance: &'a mut Chance,
    pub legs: &'a mut Vec<Leg>,
}

impl Meeting<'_> {
    /// What the ray finds right here. It sends out others for the rest.
    pub fn color(&mut self) -> DVec3 {
        let Contact {
            hit,
            surface,
            paint,
            ..
        } = self.contact;
        let (look, atmosphere) = (&surface.look, self.tracer.atmosphere);
        let mut shares = look.shares(paint);
        let is_light = matches!(self.leg.purpose, Purpose::Light(_));
        if !(is_drawn(look, hit) || is_light && hit.is_front) {
            // A back that is not drawn is black, but for the far side of a piece of glass.
            let is_glass = self.tracer.bending(look).is_some();
            self.pass(if is_glass { 1.0 } else { shares.through });
            return DVec3::ZERO;
        }
        let is_direct = self.tracer.method == TraceMethod::Direct;
        if is_direct && self.leg.turns > 0 {
            // The rasteriser reflects once.
            shares = look.shares_with_mirror(paint, 0.0);
        }
        let clearness = self.depth().map_or(1.0, |it| atmosphere.clearness(it));
        let (mut color, mut fogged) = (self.own_color(&shares, clearness), shares.own);
        match &look.environment {
            Some(map) if is_direct => {
                let direction = (-self.toward_eye()).reflect(self.contact.normal);
                color += map.toward(direction, &self.sight.axes) * shares.environment;
                fogged += shares.environment;
            }
            _ => self.reflect(shares.environment, Some(hit.face)),
        }
        self.reflect(shares.mirror, None);
        self.pass(shares.through);
        (atmosphere.fog_color * fogged).lerp(color, clearness)
    }

    /// `None` if the eye does not see this point.
    fn depth(&self) -> Option<f64> {
        let Purpose::Sight { depth, .. } = self.leg.purpose else {
            return None;
        };
        Some(depth + self.contact.hit.distance * self.sight.depth_rate)
    }

    fn toward_eye(&self) -> DVec3 {
        match self.leg.turns {
            0 => (self.sight.eye - self.contact.point).normalize_or(DVec3::Z),
            _ => -self.leg.ray.direction,
        }
    }

    /// The surface's own share of its colour, before fog leaves `clearness` of it.
    fn own_color(&mut self, shares: &Shares, clearness: f64) -> DVec3 {
        let (tracer, contact) = (self.tracer, self.contact);
        let (paint, look) = (&contact.paint, &contact.surface.look);
        let [diffuse, highlights] = self.lamplight();
        // Clear glass has its highlights in full.
        let sheen = tracer.bending(look).map_or(0.0, |_| shares.through);
        let sheen = highlights * sheen;
        let emission = paint.emission()
            * match self.leg.purpose {
                Purpose::Light(Some(density)) => {
                    tracer
                        .emitters
                        .unaimed_share(contact, self.leg.ray.direction, density)
                }
                _ => 1.0,
            };
        if tracer.method != TraceMethod::Path {
            let lit = paint.emissive + paint.color * (tracer.world.ambient + diffuse) + highlights;
            return (lit.min(DVec3::ONE) * paint.tint + paint.overlay) * shares.own + sheen;
        }
        let reflectance = paint.reflectance();
        let mut color =
            (emission + reflectance * diffuse + highlights * paint.tint) * shares.own + sheen;
        if self.leg.turns == 0 && clearness == 1.0 {
            // More cannot show, but would make the edge of a bright lamp jagged.
            color = color.min(DVec3::ONE / self.leg.weight.max_element().min(1.0));
        }
        // An additive surface takes no light away, so bounces between two would never fade.
        if look.blend == Blend::Additive || reflectance * shares.own == DVec3::ZERO {
            return color + reflectance * tracer.world.ambient * shares.own;
        }
        let aimed = tracer.emitters.aim(tracer.world, contact, self.chance);
        let direction = contact.scattered(self.chance);
        let purpose = Purpose::Light(Some(contact.density(direction)));
        self.turn(direction, reflectance * shares.own * clearness, purpose);
        color + reflectance * aimed.unwrap_or_default() * shares.own
    }

    /// The light that arrives from the lamps, and their highlights.
    fn lamplight(&self) -> [DVec3; 2] {
        let Contact {
            hit,
            surface,
            point,
            normal,
            ..
        } = *self.contact;
        let (world, look) = (self.tracer.world, &surface.look);
        let [mut diffuse, mut highlights] = [DVec3::ZERO; 2];
        if look.is_unlit || world.lamps.is_empty() {
            return [diffuse, highlights];
        }
        let is_direct = self.tracer.method == TraceMethod::Direct;
        let shows_front = is_direct && !hit.is_front && !look.lights_back;
        let normal = if shows_front { -normal } else { normal };
        let origin = world.lifted(hit.face, hit.weights, hit.is_front || shows_front);
        let casts = |it: &Surface| !is_direct || it.look.blend == Blend::Opaque;
        for lamp in &world.lamps {
            let arrival = lamp.arrival(point);
            let (mut color, mut cosine) = (arrival.color, normal.dot(arrival.toward));
            if cosine <= 0.0 || color == DVec3::ZERO {
                continue;
            }
            if surface.receives_shadows && casts(surface) && (lamp.has_shadows || !is_direct) {
                color *= world.unshadowed(origin, &lamp.arrival(origin), casts);
            }
            if let steps @ 1.. = look.cel_steps {
                cosine = (cosine * f64::from(steps)).ceil() / f64::from(steps);
            }
            diffuse += color * cosine;
            if let Purpose::Sight { viewer, .. } = self.leg.purpose {
                let viewer = viewer.unwrap_or_else(|| self.toward_eye());
                highlights += color * highlight::share(look, normal, arrival.toward, viewer);
            }
        }
        [diffuse, highlights]
    }

    /// Sends this `share` of the ray on to what lies behind.
    fn pass(&mut self, share: f64) {
        let Some(index) = self.tracer.bending(&self.contact.surface.look) else {
            let after = self.contact.hit.distance;
            return self.send(Leg { after, ..*self.leg }, DVec3::splat(share));
        };
        let (direction, passing) = self.contact.refracted(self.leg.ray.direction, index);
        self.turn(
            direction,
            DVec3::splat(share * passing),
            self.onward(None, None),
        );
        self.reflect(share * (1.0 - passing), None);
    }

    fn reflect(&mut self, share: f64, reflector: Option<usize>) {
        if share <= 0.0 {
            return;
        }
        // As in the rasteriser, a `mirror` reflects the distant viewer too.
        let is_mirror = self.contact.surface.look.mirror > 0.0 && reflector.is_none();
        let viewer = match self.leg.purpose {
            Purpose::Sight { viewer, .. } if is_mirror => viewer,
            _ => None,
        };
        let purpose = self.onward(viewer.map(|it| it.reflect(self.contact.normal)), reflector);
        let direction = self.contact.reflected(self.leg.ray.direction);
        self.turn(direction, DVec3::splat(share), purpose);
    }

    /// The purpose of a ray that is reflected or refracted here.
    fn onward(&self, viewer: Option<DVec3>, reflector: Option<usize>) -> Purpose {
        match self.depth() {
            Some(depth) => Purpose::Sight {
                depth,
                viewer,
                reflector,
            },
            None => Purpose::Light(None),
        }
    }

    fn turn(&mut self, direction: DVec3, share: DVec3, purpose: Purpose) {
        let leg = Leg {
            ray: self.contact.ray(direction),
            after: 0.0,
            turns: self.leg.turns + 1,
            purpose,
            ..*self.leg
        };
        self.send(leg, share);
    }

    /// Russian roulette: a ray that goes on against the odds carries that much more.
    fn send(&mut self, leg: Leg, share: DVec3) {
        let weight = leg.weight * share;
        let strength = weight.max_element();
        let is_deep = leg.turns > DEEP_TURNS;
        let chance = match self.tracer.method {
            _ if strength <= 0.0 => return,
            TraceMethod::Path if is_deep => DEEP_CHANCE * strength / leg.weight.max_element(),
            TraceMethod::Path if leg.turns <= 1 => 1.0,
            TraceMethod::Path => (strength / ROULETTE_WEIGHT).min(1.0),
            _ => f64::from(!is_deep && strength >= FAINT_WEIGHT),
        };
        if self.chance.number() < chance {
            self.legs.push(Leg {
                weight: weight / chance,
                ..leg
            });
        }
    }
}

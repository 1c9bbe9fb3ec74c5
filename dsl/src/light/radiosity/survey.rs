//! Casts rays from a patch, to find its form factors and the light that it gets at first hand.

use super::emitters::Emitters;
use super::patchwork::Patchwork;
use super::sampling::{Hemisphere, tangent};
use super::spot::Spot;
use crate::light::world::World;
use glam::DVec3;

/// From how many spots of a patch its rays start.
pub const SPOTS: usize = 24;

/// How many rays look for the shadows of emitters at each.
const SHADOW_RAYS: usize = 5;

pub struct Survey {
    /// The mean of its spots.
    pub center: DVec3,
    pub normal: DVec3,
    /// The spot that is nearest to the centre.
    pub anchor: Spot,
    /// The mean light from lamps and emitters.
    pub direct: DVec3,
    /// By how much that light strays from its mean.
    pub unevenness: f64,
    /// The share of its rays that end within its own radius.
    pub closeness: f64,
    /// The light from the sky, and from the glow that the emitters leave out.
    pub surrounding: DVec3,
    /// Each patch in sight, and the form factor to it times its reflectance.
    pub sources: Vec<(usize, DVec3)>,
}

pub struct Surveyor<'a> {
    pub world: &'a World,
    pub emitters: &'a Emitters,
    pub patchwork: &'a Patchwork,
    pub hemisphere: Hemisphere,
}

impl Surveyor<'_> {
    pub fn survey(&self, index: usize) -> Survey {
        let world = self.world;
        let spots = self.open_spots(index);
        let mean =
            |of: fn(&Spot) -> DVec3| spots.iter().map(of).sum::<DVec3>() / spots.len() as f64;
        let center = mean(|spot| spot.point);
        let distance = |spot: &&Spot| spot.point.distance_squared(center);
        let nearest = spots
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let anchor = *nearest.expect("a patch has an area, and so has spots");
        let tangent = tangent(anchor.normal, index);
        let (mut directs, mut seen, mut surrounding) = (Vec::new(), Vec::new(), DVec3::ZERO);
        let (radius, mut close_hits) = (self.patchwork.patches[index].radius, 0);
        for (share, spot) in spots.iter().enumerate() {
            let spot = spot.lifted(world);
            directs.push(direct_light(world, self.emitters, &spot, SHADOW_RAYS));
            for ray in spot.rays(
                tangent,
                self.hemisphere.share(share, spots.len()),
                f64::INFINITY,
            ) {
                let Some(hit) = world.nearest(&ray) else {
                    surrounding += world.ambient;
                    continue;
                };
                close_hits += u32::from(hit.distance < radius);
                let point = ray.origin + ray.direction * hit.distance;
                if let Some(source) = self.patchwork.find(hit.face, hit.is_front, point) {
                    let paint = world.paint(hit.face, hit.weights);
                    seen.push((source, paint.reflectance().min(DVec3::ONE)));
                    if !self.emitters.counts(hit.face) {
                        surrounding += paint.emission();
                    }
                }
            }
        }
        let form_factor = 1.0 / self.hemisphere.all().len() as f64;
        let direct = directs.iter().sum::<DVec3>() / spots.len() as f64;
        let strays = directs
            .iter()
            .map(|each| (each - direct).abs().max_element());
        seen.sort_by_key(|&(source, _)| source);
        let sources = seen.chunk_by(|a, b| a.0 == b.0).map(|hits| {
            (
                hits[0].0,
                hits.iter().map(|hit| hit.1).sum::<DVec3>() * form_factor,
            )
        });
        Survey {
            center,
            normal: mean(|spot| spot.normal).normalize_or(anchor.normal),
            anchor,
            direct,
            unevenness: strays.sum::<f64>() / spots.len() as f64,
            closeness: f64::from(close_hits) * form_factor,
            surrounding: surrounding * form_factor,
            sources: sources.collect(),
        }
    }

    /// Those that rays can meet, so that a patch gives off what its open part gets. All, if none is.
    fn open_spots(&self, index: usize) -> Vec<Spot> {
        let world = self.world;
        let is_open = |it: &Spot| world.is_there(it.face, it.weights) && !it.is_buried(world);
        let spots = self.patchwork.patches[index].spots(world, SPOTS);
        let (open, hidden): (Vec<_>, _) = spots.into_iter().partition(is_open);
        if open.is_empty() { hidden } else { open }
    }
}

/// What comes straight from the lamps and the emitters.
pub fn direct_light(world: &World, emitters: &Emitters, spot: &Spot, shadow_rays: usize) -> DVec3 {
    world.direct(spot.point, spot.normal) + emitters.light_at(world, spot, shadow_rays)
}

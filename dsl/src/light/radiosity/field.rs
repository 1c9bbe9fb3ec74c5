//! Makes one smooth field of the light of the patches, across faces and parts.

use super::spot::Spot;
use crate::geometry::Extent;
use crate::light::world::World;
use glam::{DMat3, DVec3};

/// How many of its radii a patch's light counts for.
pub const REACH: f64 = 2.8;

/// The cosine of the angle between two normals from which they share no light.
const CREASE: f64 = 0.7;

/// How far off a patch's surface, as a share of its reach, a point may lie.
const THICKNESS: f64 = 0.15;

/// Damps a slope that the patches around say little about.
const STIFFNESS: f64 = 2e-4;

/// The light of one patch.
pub struct Site {
    pub center: DVec3,
    pub normal: DVec3,
    pub anchor: Spot,
    pub reach: f64,
    pub light: DVec3,
}

pub struct Field {
    pub sites: Vec<Site>,
    /// A tree, parents first, of boxes around all that some sites reach.
    nodes: Vec<Node>,
}

struct Node {
    extent: Extent,
    site: Option<usize>,
    /// The first node that is not under it.
    end: usize,
}

impl Site {
    /// How much it counts at a point. Small patches know better than large ones.
    fn weight(&self, point: DVec3, normal: DVec3) -> f64 {
        let offset = (point - self.center) / self.reach;
        let near = (1.0 - offset.length_squared()).max(0.0);
        let alike = (normal.dot(self.normal) - CREASE).max(0.0);
        // On a ball as on a plane, a chord lies across the mean of the normals at its ends.
        let level = 1.0 - offset.dot(normal.midpoint(self.normal)).abs() / THICKNESS;
        let root = near * alike / (self.reach * self.reach);
        root * root * near * level.max(0.0)
    }
}

impl Field {
    pub fn new(sites: Vec<Site>) -> Self {
        let mut order = Vec::from_iter(0..sites.len());
        let nodes = Vec::new();
        let mut field = Self { sites, nodes };
        field.grow(&mut order);
        field
    }

    fn grow(&mut self, order: &mut [usize]) {
        let sites = order.iter().map(|&index| &self.sites[index]);
        let extent = Extent::of(sites.flat_map(|it| [it.center - it.reach, it.center + it.reach]));
        let node = self.nodes.len();
        let site = (order.len() == 1).then(|| order[0]);
        self.nodes.push(Node {
            extent,
            site,
            end: 0,
        });
        if order.len() > 1 {
            let place = |index: usize| self.sites[index].center[extent.size().max_position()];
            order.sort_by(|&a, &b| place(a).total_cmp(&place(b)));
            let (low, high) = order.split_at_mut(order.len() / 2);
            self.grow(low);
            self.grow(high);
        }
        self.nodes[node].end = self.nodes.len();
    }

    /// The sites that count at a spot, with their weights. None lies behind a wall.
    fn around(&self, world: &World, spot: &Spot) -> Vec<(&Site, f64)> {
        let (mut found, mut next) = (Vec::new(), 0);
        while let Some(Node { extent, site, end }) = self.nodes.get(next) {
            if spot.point.cmplt(extent.min).any() || spot.point.cmpgt(extent.max).any() {
                next = *end;
                continue;
            }
            next += 1;
            if let Some(site) = site.map(|index| &self.sites[index]) {
                let weight = site.weight(spot.point, spot.normal);
                if weight > 0.0 && spot.obstacle(world, &site.anchor).is_none() {
                    found.push((site, weight));
                }
            }
        }
        let total: f64 = found.iter().map(|(_, weight)| weight).sum();
        found.iter_mut().for_each(|(_, weight)| *weight /= total);
        found
    }

    /// Fits a slope to the sites around, since their mean would lag behind near an edge.
    pub fn light_at(&self, world: &World, spot: &Spot) -> Option<DVec3> {
        let around = self.around(world, spot);
        let (mut least, mut most) = (around.first()?.0.light, DVec3::ZERO);
        let (mut mean, mut center, mut reach) = (DVec3::ZERO, DVec3::ZERO, 0.0);
        for &(site, weight) in &around {
            (least, most) = (least.min(site.light), most.max(site.light));
            mean += site.light * weight;
            center += (site.center - spot.point) * weight;
            reach += site.reach * weight;
        }
        let offset = |site: &Site| (site.center - spot.point - center) / reach;
        let mut spread = DMat3::IDENTITY * STIFFNESS;
        for &(site, weight) in &around {
            let offset = offset(site);
            spread +=
                DMat3::from_cols(offset * offset.x, offset * offset.y, offset * offset.z) * weight;
        }
        let lever = spread.inverse() * (-center / reach);
        let slope =
            |&(site, weight): &(&Site, f64)| site.light * (weight * offset(site).dot(lever));
        let fitted = mean + around.iter().map(slope).sum::<DVec3>();
        Some(fitted.clamp(least / 2.0, most * 2.0))
    }

    /// By how much the light of the sites around one differs from its own.
    pub fn contrast(&self, world: &World, site: &Site) -> f64 {
        let around = self.around(world, &site.anchor).into_iter();
        around
            .map(|(other, weight)| (other.light - site.light).abs().max_element() * weight)
            .sum()
    }
}

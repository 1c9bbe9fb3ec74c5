//! Moves the colours of vertices to where their triangles follow the light best, by least squares.
//!
//! Colours that are right at the vertices cut every peak and fill every trough between them.

use super::Refinery;
use super::bisection::Probe;
use crate::light::radiosity::outline::mixed;
use glam::DVec3;
use std::collections::HashMap;

const SWEEPS: usize = 8;

/// The weight of a corner, where the middle of a side has 1. Together they integrate a parabola's
/// rise above the corners exactly.
const CORNER_WEIGHT: f64 = 1.0 / 3.0;

/// Corners in one place move together if their light differs by less, so that no seam opens.
const SAME_LIGHT: f64 = 1.0 / 128.0;

/// What the light of a triangle is known to be at one point.
struct Check {
    /// Those of the triangle's corners.
    groups: [usize; 3],
    shares: DVec3,
    weight: f64,
    /// What the colours that were read at the corners miss there.
    error: DVec3,
}

impl Refinery<'_> {
    /// All triangles must be judged.
    pub(super) fn fit(&mut self) {
        let (groups, count) = self.groups();
        let checks = Vec::from_iter(
            (0..self.mesh.triangles.len()).flat_map(|index| self.checks(index, &groups)),
        );
        let mut changes = vec![DVec3::ZERO; count];
        for _ in 0..SWEEPS {
            let mut pulls = vec![(DVec3::ZERO, 0.0); count];
            for check in &checks {
                let rest =
                    check.error - mixed(check.groups.map(|group| changes[group]), check.shares);
                for (group, share) in check.groups.into_iter().zip(check.shares.to_array()) {
                    pulls[group].0 += check.weight * share * rest;
                    pulls[group].1 += check.weight * share;
                }
            }
            for (change, (pull, weight)) in changes.iter_mut().zip(pulls) {
                if weight > 0.0 {
                    *change += pull / weight;
                }
            }
        }
        for (point, group) in groups {
            let reading = &mut self.readings[point];
            reading.light = (reading.shown() + changes[group]).clamp(DVec3::ZERO, DVec3::ONE);
        }
    }

    /// The group of each vertex's point, and how many there are.
    fn groups(&self) -> (HashMap<usize, usize>, usize) {
        let (mut groups, mut count) = (HashMap::new(), 0);
        let mut at_place = HashMap::<usize, Vec<(DVec3, usize)>>::new();
        for corner in self.mesh.triangles.iter().flat_map(|it| it.corners) {
            groups.entry(corner.point).or_insert_with(|| {
                let (light, others) = (
                    self.readings[corner.point].shown(),
                    at_place.entry(corner.place).or_default(),
                );
                let same = others
                    .iter()
                    .find(|(other, _)| other.abs_diff_eq(light, SAME_LIGHT));
                same.map(|&(_, group)| group).unwrap_or_else(|| {
                    others.push((light, count));
                    count += 1;
                    count - 1
                })
            });
        }
        (groups, count)
    }

    fn checks(&mut self, index: usize, groups: &HashMap<usize, usize>) -> Vec<Check> {
        let mut inner = Vec::new();
        if !self.is_least(index) {
            inner.extend([0, 1, 2].map(|side| self.mesh.middle(index, side)));
            inner.extend(&self.mesh.triangles[index].probes);
        }
        let triangle = &self.mesh.triangles[index];
        let points = triangle.corners.map(|corner| corner.point);
        let corners = [0, 1, 2].map(|i| Probe {
            point: points[i],
            shares: DVec3::AXES[i],
        });
        let total = inner.len() as f64 + 3.0 * CORNER_WEIGHT;
        let all = (inner.into_iter().map(|probe| (probe, 1.0 / total)))
            .chain(corners.map(|probe| (probe, CORNER_WEIGHT / total)));
        let shown = |point: usize| self.readings[point].shown();
        let check = |(probe, share): (Probe, f64)| Check {
            groups: points.map(|point| groups[&point]),
            shares: probe.shares,
            weight: share * triangle.area,
            error: shown(probe.point) - mixed(points.map(shown), probe.shares),
        };
        let counts = |(probe, _): &(Probe, f64)| {
            points.contains(&probe.point) || self.readings[probe.point].is_in_sight
        };
        all.filter(counts).map(check).collect()
    }
}

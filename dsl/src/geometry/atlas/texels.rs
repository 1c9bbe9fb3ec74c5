//! The two ways between charts that are laid out and their picture.

use super::charts::{Chart, Flat, beyond_edges, bounds, lattice};
use super::layout::Layout;
use glam::{DVec2, DVec3};
use std::collections::VecDeque;

/// A texel, with the triangle that is nearest to it.
#[derive(Clone, Copy)]
pub struct Spot {
    pub triangle: usize,
    /// In texels from its middle.
    corners: Flat,
}

impl Spot {
    /// The share of each corner in its middle. In a gutter, some are below zero.
    pub fn weights(&self) -> DVec3 {
        weights_at(self.corners, DVec2::ZERO)
    }

    /// The same for the point of the triangle that is nearest to `offset` texels from there.
    pub fn nearest(&self, offset: DVec2) -> DVec3 {
        match weights_at(self.corners, offset) {
            weights if weights.min_element() >= 0.0 => weights,
            _ => nearest_on_rim(self.corners, offset),
        }
    }
}

/// The coordinates of the corners of `count` triangles. Those with no area get zero.
pub fn uvs(charts: &[Chart], layout: &Layout, size: DVec2, count: usize) -> Vec<[DVec2; 3]> {
    let mut uvs = vec![[DVec2::ZERO; 3]; count];
    for (chart, [corner, _]) in charts.iter().zip(&layout.tiles) {
        for (index, flat) in in_tile(chart, layout) {
            uvs[index] = flat.map(|point| (corner + point) / size);
        }
    }
    uvs
}

/// The spot of each texel that is in use, bottom row first.
pub fn spots(charts: &[Chart], layout: &Layout, size: DVec2) -> Vec<Option<Spot>> {
    let mut spots = vec![None; size.element_product() as usize];
    for (chart, &[corner, tile_size]) in charts.iter().zip(&layout.tiles) {
        let faces = Vec::from_iter(in_tile(chart, layout));
        fill_tile(tile_size, &faces, |middle, &(triangle, flat)| {
            let place = (corner + middle).floor();
            let corners = flat.map(|corner| corner - middle);
            spots[(place.y * size.x + place.x) as usize] = Some(Spot { triangle, corners });
        });
    }
    spots
}

/// The members of a chart, in texels from the corner of its tile.
fn in_tile(chart: &Chart, layout: &Layout) -> impl Iterator<Item = (usize, Flat)> {
    let place = |point: DVec2| point * layout.density + layout.gutter;
    (chart.members.iter()).map(move |&(index, flat)| (index, flat.map(place)))
}

/// Visits the middle of each texel, with the face that is nearest to it.
fn fill_tile(size: DVec2, faces: &[(usize, Flat)], mut visit: impl FnMut(DVec2, &(usize, Flat))) {
    let middle = |[x, y]: [i64; 2]| DVec2::new(x as f64, y as f64) + 0.5;
    let slot = |[x, y]: [i64; 2]| (y * size.x as i64 + x) as usize;
    let within = |area: [DVec2; 2]| lattice(area.map(|p| p.floor().clamp(DVec2::ZERO, size - 1.0)));
    let mut nearest = vec![None::<(f64, usize)>; size.element_product() as usize];
    for (face, (_, flat)) in faces.iter().enumerate() {
        for texel in within(bounds(*flat)) {
            let distance = DVec3::from(beyond_edges(flat, middle(texel))).max_element();
            if nearest[slot(texel)].is_none_or(|(least, _)| distance < least) {
                nearest[slot(texel)] = Some((distance, face));
            }
        }
    }
    let all = within([DVec2::ZERO, size]);
    let mut front: VecDeque<_> = all
        .filter_map(|texel| Some((texel, nearest[slot(texel)]?.1)))
        .collect();
    while let Some((texel, face)) = front.pop_front() {
        visit(middle(texel), &faces[face]);
        for next in within([middle(texel) - 1.0, middle(texel) + 1.0]) {
            if nearest[slot(next)].is_none() {
                nearest[slot(next)] = Some((0.0, face));
                front.push_back((next, face));
            }
        }
    }
}

fn weights_at([a, b, c]: Flat, place: DVec2) -> DVec3 {
    let (ab, ac, offset) = (b - a, c - a, place - a);
    let shares = DVec2::new(offset.perp_dot(ac), ab.perp_dot(offset)) / ab.perp_dot(ac);
    match shares.is_finite() {
        true => DVec3::new(1.0 - shares.element_sum(), shares.x, shares.y),
        false => DVec3::X,
    }
}

/// The weights of the point on the triangle's edges that is nearest to `place`.
fn nearest_on_rim(flat: Flat, place: DVec2) -> DVec3 {
    let on_edge = |(from, to): (usize, usize)| {
        let edge = flat[to] - flat[from];
        let share = (place - flat[from]).dot(edge) / edge.length_squared().max(f64::MIN_POSITIVE);
        let share = share.clamp(0.0, 1.0);
        let distance = place.distance(flat[from] + edge * share);
        (distance, DVec3::AXES[from].lerp(DVec3::AXES[to], share))
    };
    let nearer = |a: (f64, DVec3), b: (f64, DVec3)| if b.0 < a.0 { b } else { a };
    let [a, b, c] = [(0, 1), (1, 2), (2, 0)].map(on_edge);
    nearer(nearer(a, b), c).1
}

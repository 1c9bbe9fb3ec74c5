//! Deals the clusters of a large mesh into compact pieces.

use super::weld::{WeldedMesh, vector};
use crate::geometry::Extent;
use glam::DVec3;

/// The renderer keeps the rows of this many clusters of a node from band to band.
const MAX_CLUSTERS: usize = 32;

/// The primitives of a cluster.
type Members = Vec<usize>;

/// The clusters of each piece.
pub fn split(mesh: &WeldedMesh, clusters: Vec<Members>) -> Vec<Vec<Members>> {
    let center = |members: &Members| {
        let corners = members.iter().flat_map(|&member| mesh.positions(member));
        Extent::of(corners.map(vector)).center()
    };
    let placed = clusters
        .into_iter()
        .map(|members| (center(&members), members));
    let mut pieces = Vec::new();
    halve(placed.collect(), &mut pieces);
    pieces
}

fn halve(mut clusters: Vec<(DVec3, Members)>, pieces: &mut Vec<Vec<Members>>) {
    let count = clusters.len().div_ceil(MAX_CLUSTERS);
    if count <= 1 {
        return pieces.push(clusters.into_iter().map(|(_, members)| members).collect());
    }
    let axis = Extent::of(clusters.iter().map(|(center, _)| *center))
        .size()
        .max_position();
    clusters.sort_by(|(a, _), (b, _)| a[axis].total_cmp(&b[axis]));
    let upper = clusters.split_off(clusters.len() * (count / 2) / count);
    halve(clusters, pieces);
    halve(upper, pieces);
}

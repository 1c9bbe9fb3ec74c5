//! Thins a cloud of points.

use super::{Extent, Vertex};
use optimesh::simplifier::{VertexData, simplify_points};

/// At most `limit` of the points, in their order. They are spread evenly through space, so the
/// sparse parts of a scan are the last to lose any.
pub fn thinned(points: &[Vertex], limit: usize) -> impl Iterator<Item = Vertex> {
    let mut is_kept = vec![points.len() <= limit; points.len()];
    if points.len() > limit {
        let chosen = one_for_each_cell(points, limit);
        for &index in &chosen {
            is_kept[index as usize] = true;
        }
        // A grid seldom has just that many cells, and one stray point makes it coarse.
        let [wanted, left] = [limit, points.len()].map(|count| count - chosen.len());
        let mut credit = 0;
        for is_kept in is_kept.iter_mut().filter(|is_kept| !**is_kept) {
            credit += wanted;
            *is_kept = credit >= left;
            credit %= left;
        }
    }
    let marked = points.iter().zip(is_kept);
    marked.filter_map(|(&point, is_kept)| is_kept.then_some(point))
}

/// Indices of points, from the finest grid in which they fill at most `limit` cells.
fn one_for_each_cell(points: &[Vertex], limit: usize) -> Vec<u32> {
    let extent = Extent::of(points.iter().map(|point| point.position));
    let positions = points
        .iter()
        .flat_map(|point| extent.normalized(point.position).to_array());
    let positions: Vec<_> = positions.map(|part| part as f32).collect();
    let data = VertexData {
        positions: &positions,
        count: points.len(),
        stride: size_of::<[f32; 3]>(),
    };
    let mut chosen = vec![0; limit];
    let count = simplify_points(&mut chosen, &data, None, 0.0, limit);
    chosen.truncate(count);
    chosen
}

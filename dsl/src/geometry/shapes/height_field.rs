//! A plane whose points are raised.

use super::{Segments, grid};
use crate::geometry::{Corners, Vertex, fill_normals};
use glam::{DVec2, DVec3};

/// Numbers over a rectangle, corner to corner: rows along x, from the one at -z.
#[derive(Clone, Debug)]
pub struct Heights {
    pub columns: usize,
    pub values: Vec<f64>,
}

impl Heights {
    fn rows(&self) -> usize {
        self.values.len() / self.columns
    }

    /// Multiplies each by what `other` has at its place: mixed from the nearest four, or averaged
    /// where `other` is the finer.
    pub fn multiply(&mut self, other: &Self) {
        let across = taps(self.columns, other.columns);
        let down = taps(self.rows(), other.rows());
        for (row, down) in self.values.chunks_mut(self.columns).zip(&down) {
            for (value, across) in row.iter_mut().zip(&across) {
                let along = |y: usize| -> f64 {
                    let row = &other.values[y * other.columns..];
                    across.iter().map(|&(x, weight)| row[x] * weight).sum()
                };
                *value *= down
                    .iter()
                    .map(|&(y, weight)| along(y) * weight)
                    .sum::<f64>();
            }
        }
    }
}

/// For each of `count` places along `sources` numbers, the ones that it mixes and their weights.
fn taps(count: usize, sources: usize) -> Vec<Vec<(usize, f64)>> {
    let last = (sources - 1) as f64;
    let step = last / (count - 1) as f64;
    let at = |index: usize| {
        let center = index as f64 * step;
        // It narrows at the rim, where a one-sided average would flatten a slope.
        let reach = step.min(center + 1.0).min(last - center + 1.0).max(1.0);
        let near = (center - reach).ceil() as usize..=(center + reach).min(last) as usize;
        let tent = near.map(|source| (source, reach - (source as f64 - center).abs()));
        let total: f64 = tent.clone().map(|(_, weight)| weight).sum();
        tent.map(|(source, weight)| (source, weight / total))
            .collect()
    };
    (0..count).map(at).collect()
}

#[derive(Clone, Debug)]
pub struct HeightField {
    /// Along x and z.
    pub size: DVec2,
    /// One for each point, so at least two each way.
    pub heights: Heights,
    pub crease: f64,
}

impl HeightField {
    pub(super) fn triangles(&self) -> Vec<Corners> {
        let Heights { columns, values } = &self.heights;
        let segments: Segments = [*columns, self.heights.rows()].map(|count| count as u32 - 1);
        let mut triangles = grid(segments, [false; 2], |uv| {
            let shares = DVec2::new(uv.x, 1.0 - uv.y);
            let place = (shares * DVec2::from(segments.map(f64::from))).round();
            let height = values[place.y as usize * columns + place.x as usize];
            let ground = (shares - 0.5) * self.size;
            Vertex::new(DVec3::new(ground.x, height, ground.y), DVec3::ZERO, uv)
        });
        fill_normals(&mut triangles, self.crease);
        triangles
    }
}

//! Any list of triangles, cut into clusters in the order that it has.

use super::grid::Grid;
use super::normals::Face;
use super::storage::{Counts, Streams};
use super::{LiveError, LiveScene};
use crate::Pack;
use crate::format::{MAX_CLUSTER_PRIMITIVES, MAX_CLUSTER_VERTICES};
use embedded_graphics::pixelcolor::Rgb888;

/// Half empty at worst, so that a search is short.
const TABLE_SIZE: usize = 2 * MAX_CLUSTER_VERTICES;

/// The counts if no triangles share a vertex within a cluster.
pub(super) const fn most_counts(positions: usize, triangles: usize) -> Counts {
    Counts {
        clusters: triangles.div_ceil(MAX_CLUSTER_VERTICES / 3),
        vertices: 3 * triangles,
        triangles,
        sums: positions,
    }
}

pub(super) fn build<'s>(
    scene: &LiveScene,
    positions: &[[i16; 3]],
    triangles: &[[u16; 3]],
    colors: &[Rgb888],
    storage: &'s mut [u32],
) -> Result<Pack<'s>, LiveError> {
    let counts = count(positions.len(), triangles)?;
    let (mut streams, sums) = Streams::new(scene, counts, colors, storage)?;
    if !sums.is_empty() {
        sums.fill([0; 3]);
        for &[a, b, c] in triangles {
            let at = |index: u16| &positions[usize::from(index)];
            Face::new([at(a), at(b), at(c)]).add_normal([a, b, c], sums);
        }
    }
    let spans = [0, 1, 2].map(|axis| Grid::span(positions.iter().map(|point| point[axis])));
    let grid = Grid::new(spans.map(|span| span.0), spans.map(|span| span.1));
    let mut rest = triangles;
    while !rest.is_empty() {
        let members = Members::take(&mut rest, |corners| streams.add_triangle(corners));
        for index in members.indices().iter().map(|&index| usize::from(index)) {
            let [x, y, z] = positions[index];
            let halves = |whole: i16| 2 * i32::from(whole);
            let position = grid.snap([halves(x), halves(y), halves(z)]);
            streams.add_vertex(index, position, || sums[index]);
        }
        streams.end_cluster();
    }
    streams.finish(&grid)
}

/// Checks the indices, and cuts the mesh once without storing it.
fn count(positions: usize, mut triangles: &[[u16; 3]]) -> Result<Counts, LiveError> {
    let indices = triangles.as_flattened();
    if let Some(place) = (indices.iter()).position(|&index| usize::from(index) >= positions) {
        let (triangle, index) = (place / 3, indices[place]);
        return Err(LiveError::Index { triangle, index });
    }
    let mut counts = Counts {
        triangles: triangles.len(),
        sums: positions,
        ..Counts::default()
    };
    while !triangles.is_empty() {
        counts.vertices += Members::take(&mut triangles, |_| {}).count;
        counts.clusters += 1;
    }
    Ok(counts)
}

/// The vertices of one cluster.
struct Members {
    /// The caller's index of each.
    indices: [u16; MAX_CLUSTER_VERTICES],
    count: usize,
    /// A hash table of places in `indices`. A free entry is beyond them.
    table: [u8; TABLE_SIZE],
}

impl Members {
    /// Takes a cluster off the front of `rest`, and hands each triangle on with its new indices.
    fn take(rest: &mut &[[u16; 3]], mut add_triangle: impl FnMut([u8; 3])) -> Self {
        let mut members = Self {
            indices: [0; _],
            count: 0,
            table: [u8::MAX; _],
        };
        for _ in 0..MAX_CLUSTER_PRIMITIVES {
            let has_room = members.count + 3 <= MAX_CLUSTER_VERTICES;
            let Some(&[a, b, c]) = has_room.then(|| rest.split_off_first()).flatten() else {
                break;
            };
            add_triangle([members.place(a), members.place(b), members.place(c)]);
        }
        members
    }

    /// The place of a vertex in the cluster, which it joins if it is new.
    #[inline(never)]
    fn place(&mut self, index: u16) -> u8 {
        // The golden ratio scatters indices that are a row apart, whatever its length.
        let mut entry = usize::from(index.wrapping_mul(40_503) >> (16 - TABLE_SIZE.ilog2()));
        while let Some(&member) = self.indices.get(usize::from(self.table[entry])) {
            if member == index {
                return self.table[entry];
            }
            entry = (entry + 1) % TABLE_SIZE;
        }
        (self.indices[self.count], self.table[entry]) = (index, self.count as u8);
        self.count += 1;
        self.table[entry]
    }

    fn indices(&self) -> &[u16] {
        &self.indices[..self.count]
    }
}

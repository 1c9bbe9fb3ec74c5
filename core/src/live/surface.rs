//! A grid of heights, cut into square tiles.

use super::grid::Grid;
use super::storage::{Counts, Streams};
use super::{LiveError, LiveScene};
use crate::Pack;
use crate::format::{MAX_CLUSTER_PRIMITIVES, MAX_CLUSTER_VERTICES};
use core::ops::Range;
use embedded_graphics::pixelcolor::Rgb888;

/// The most heights on a side. At any spacing, so many span less than `2^31`.
pub(super) const MAX_SIDE: usize = 1 << 15;

/// The cells on a side of a cluster.
const TILE_CELLS: usize = MAX_CLUSTER_VERTICES.isqrt() - 1;
const _: () = assert!(2 * TILE_CELLS * TILE_CELLS <= MAX_CLUSTER_PRIMITIVES);

pub(super) const fn counts(columns: usize, rows: usize) -> Counts {
    let (across, down) = (columns.saturating_sub(1), rows.saturating_sub(1));
    let tiles = (across.div_ceil(TILE_CELLS), down.div_ceil(TILE_CELLS));
    Counts {
        clusters: tiles.0 * tiles.1,
        vertices: (across + tiles.0) * (down + tiles.1),
        triangles: 2 * across * down,
        sums: 0,
    }
}

/// The heights of each tile along a side. Neighbours share one.
fn tiles(side: usize) -> impl Iterator<Item = Range<usize>> {
    let starts = (0..side - 1).step_by(TILE_CELLS);
    starts.map(move |start| start..side.min(start + TILE_CELLS + 1))
}

pub(super) struct Surface<'a> {
    heights: &'a [i16],
    columns: usize,
    rows: usize,
    spacing: i32,
}

impl<'a> Surface<'a> {
    pub fn new(heights: &'a [i16], columns: usize, spacing: u16) -> Result<Self, LiveError> {
        let (rows, sides) = (heights.len() / columns.max(1), 2..=MAX_SIDE);
        if !sides.contains(&columns) || !sides.contains(&rows) || rows * columns != heights.len() {
            let heights = heights.len();
            return Err(LiveError::SurfaceSize { heights, columns });
        }
        if spacing == 0 {
            return Err(LiveError::ZeroSpacing);
        }
        Ok(Self {
            heights,
            columns,
            rows,
            spacing: spacing.into(),
        })
    }

    pub fn build<'s>(
        &self,
        scene: &LiveScene,
        colors: &[Rgb888],
        storage: &'s mut [u32],
    ) -> Result<Pack<'s>, LiveError> {
        let counts = counts(self.columns, self.rows);
        let (mut streams, _) = Streams::new(scene, counts, colors, storage)?;
        let (middle, reach) = Grid::span(self.heights.iter().copied());
        let [x, z] = [self.columns, self.rows].map(|side| self.along(side - 1, side));
        let grid = Grid::new([0, middle, 0], [x, reach, z]);
        for rows in tiles(self.rows) {
            for columns in tiles(self.columns) {
                self.add_vertices(&columns, &rows, &grid, &mut streams);
                add_cells(columns.len() as u8, rows.len() as u8, &mut streams);
                streams.end_cluster();
            }
        }
        streams.finish(&grid)
    }

    /// Where the line `index` of a side lies, in halves.
    fn along(&self, index: usize, side: usize) -> i32 {
        (2 * index as i32 + 1 - side as i32) * self.spacing
    }

    #[inline(never)]
    fn add_vertices(
        &self,
        columns: &Range<usize>,
        rows: &Range<usize>,
        grid: &Grid,
        streams: &mut Streams<'_, '_>,
    ) {
        for row in rows.clone() {
            for column in columns.clone() {
                let index = row * self.columns + column;
                let (x, z) = (self.along(column, self.columns), self.along(row, self.rows));
                let position = grid.snap([x, 2 * i32::from(self.heights[index]), z]);
                streams.add_vertex(index, position, || {
                    let x = self.fall(index, 1, column, self.columns);
                    let z = self.fall(index, self.columns, row, self.rows);
                    [x, 2 * self.spacing, z]
                });
            }
        }
    }

    /// How far the surface falls over two cells around the height `index`, which is at `place`
    /// on a `side` whose heights are `stride` apart.
    #[inline(always)]
    fn fall(&self, index: usize, stride: usize, place: usize, side: usize) -> i32 {
        let height = |index: usize| i32::from(self.heights[index]);
        match place {
            0 => 2 * (height(index) - height(index + stride)),
            _ if place + 1 == side => 2 * (height(index - stride) - height(index)),
            _ => height(index - stride) - height(index + stride),
        }
    }
}

#[inline(never)]
fn add_cells(columns: u8, rows: u8, streams: &mut Streams<'_, '_>) {
    for row in 1..rows {
        for near in row * columns..(row + 1) * columns - 1 {
            let far = near - columns;
            streams.add_triangle([far, near, far + 1]);
            streams.add_triangle([far + 1, near, near + 1]);
        }
    }
}

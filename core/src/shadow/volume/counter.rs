//! Counts the faces that lie behind each sample of a band.
//!
//! Until all are in, a sample's byte holds how its count differs from that of the same sample in the
//! pixel to its left. So a span costs two writes, and an outline one for each row.

use super::edge::Edge;
use super::face::{Face, Label};
use super::line::{Line, add, sum};
use crate::Feature;
use crate::geometry::{Region, SUBPIXELS, Spot, first_pixel};
use crate::math::{in_memory, keep_rolled, mostly};
use crate::target::Canvas;
use core::ops::Range;

pub(super) struct Counter<'a> {
    canvas: &'a Canvas<'a>,
    stencil: &'a mut [u8],
    area: Region,
    /// Holds all that was written.
    touched: Region,
}

/// One sample of each pixel, of which there are `N`.
#[derive(Clone, Copy)]
struct Lattice<const N: usize> {
    index: usize,
    offset: [i32; 2],
}

impl<const N: usize> Lattice<N> {
    /// The first row at or below a corner.
    #[inline(always)]
    fn row_of(&self, corner: &Spot) -> i32 {
        first_pixel(i32::from(corner.y) - self.offset[1])
    }

    /// The edge between two corners from `row` on.
    #[inline(always)]
    fn edge(&self, [from, to]: [&Spot; 2], row: i32) -> Edge {
        let (top, bottom) = if from.y < to.y {
            (from, to)
        } else {
            (to, from)
        };
        Edge::new(
            top,
            bottom,
            [self.offset[0], row * SUBPIXELS + self.offset[1]],
        )
    }
}

impl<'a> Counter<'a> {
    /// `area` is part of the canvas.
    pub fn new(canvas: &'a Canvas<'a>, area: Region, stencil: &'a mut [u8]) -> Self {
        Self {
            canvas,
            stencil,
            area,
            touched: Region::EMPTY,
        }
    }

    #[inline(never)]
    pub fn count(&mut self, face: &Face<'_>) {
        if !face.label.crosses(&self.area) {
            return;
        }
        let (mut reach, area) = (face.reach(), self.area);
        reach.left = reach.left.clamp(area.left, area.right - 1);
        reach.right = (reach.right + 1).clamp(area.left + 1, area.right);
        self.touched = self.touched.around(&reach.within(&area));
        match self.canvas.sample_offsets() {
            offsets @ [_, _, _, _] if Feature::Msaa.is_built() => {
                for (index, &offset) in offsets.iter().enumerate() {
                    self.count_on(face, Lattice::<4> { index, offset });
                }
            }
            _ => self.count_on(
                face,
                Lattice::<1> {
                    index: 0,
                    offset: [0; 2],
                },
            ),
        }
    }

    #[inline(always)]
    fn count_on<const N: usize>(&mut self, face: &Face<'_>, lattice: Lattice<N>) {
        let Face { label, corners } = *face;
        let (mut rims, mut index) = (label.rims & !Label::TESTED, 0);
        while rims != 0 {
            if rims & 1 != 0 {
                let next = corners.get(index + 1).unwrap_or(&corners[0]);
                self.follow([next, &corners[index]], label.weight, lattice);
            }
            (rims, index) = (rims >> 1, index + 1);
        }
        if label.rims & Label::TESTED != 0 {
            self.fill(corners, label.weight, lattice);
        }
    }

    /// Where a row's first sample of `lattice` is in the buffers.
    #[inline(always)]
    fn start_of<const N: usize>(&self, row: i32, lattice: Lattice<N>) -> usize {
        self.canvas.index([0, row]) * N + lattice.index
    }

    /// Counts an edge of an outline: all that is right of it gains `weight` if it goes up.
    #[inline(never)]
    fn follow<const N: usize>(&mut self, ends: [&Spot; 2], weight: i8, lattice: Lattice<N>) {
        let (from, to) = (lattice.row_of(ends[0]), lattice.row_of(ends[1]));
        let first = from.min(to).max(self.area.top.into());
        let count = from.max(to).min(self.area.bottom.into()) - first;
        if count <= 0 {
            return;
        }
        let weight = if from > to { weight } else { -weight };
        self.trace(
            &lattice.edge(ends, first),
            first..first + count,
            weight,
            lattice,
        );
    }

    #[inline(never)]
    fn trace<const N: usize>(
        &mut self,
        edge: &Edge,
        rows: Range<i32>,
        weight: i8,
        lattice: Lattice<N>,
    ) {
        let (left, right) = (i32::from(self.area.left), i32::from(self.area.right));
        let (mut start, pitch) = (self.start_of(rows.start, lattice), self.canvas.width() * N);
        for row in 0..rows.end - rows.start {
            let column = edge.column(row).max(left);
            if column < right {
                add(&mut self.stencil[start + column as usize * N], weight);
            }
            start += pitch;
            keep_rolled();
        }
    }

    /// Goes down a polygon from corner to corner. Around it, the edges that cross a row go down and
    /// up in turn, so each two of them bound a span.
    #[inline(never)]
    fn fill<const N: usize>(&mut self, corners: &[Spot], weight: i8, lattice: Lattice<N>) {
        let (mut row, bottom) = (i32::from(self.area.top), i32::from(self.area.bottom));
        let Some(last) = corners.last() else {
            return;
        };
        while row < bottom {
            let (mut end, mut has_below) = (bottom, false);
            for own in corners.iter().map(|it| lattice.row_of(it)) {
                if own > row {
                    (end, has_below) = (end.min(own), true);
                }
                keep_rolled();
            }
            if !has_below {
                return;
            }
            let (mut from, mut waiting) = (last, None);
            let mut was_below = lattice.row_of(last) > row;
            for to in corners {
                let is_below = lattice.row_of(to) > row;
                if is_below != was_below {
                    if let Some(other) = waiting.take() {
                        let edges = [&lattice.edge(other, row), &lattice.edge([from, to], row)];
                        let weight = if is_below { weight } else { -weight };
                        self.test_between(edges, row..end, weight, lattice);
                    } else {
                        waiting = Some([from, to]);
                    }
                }
                (from, was_below) = (to, is_below);
            }
            row = end;
        }
    }

    /// Adds `weight` to the samples from the first edge to the second that the face lies behind.
    #[inline(never)]
    fn test_between<const N: usize>(
        &mut self,
        edges: [&Edge; 2],
        rows: Range<i32>,
        weight: i8,
        lattice: Lattice<N>,
    ) {
        let middle = (rows.end - rows.start) / 2;
        let (edges @ [left, right], weight) = match edges[0].x(middle) <= edges[1].x(middle) {
            true => (edges, weight),
            false => ([edges[1], edges[0]], -weight),
        };
        let (least, most) = (i32::from(self.area.left), i32::from(self.area.right));
        let (depths, sample) = (self.canvas.depths.as_chunks::<N>().0, lattice.index % N);
        let changes = &mut self.stencil.as_chunks_mut::<N>().0[..depths.len()];
        let (mut start, pitch) = (self.canvas.index([0, rows.start]), self.canvas.width());
        for row in 0..rows.end - rows.start {
            let [left, right] = [in_memory(left), in_memory(right)];
            let (first, end) = (left.column(row), right.column(row));
            let is_plain = least <= first && first < end && end < most;
            let is_done = first == end
                || is_plain && {
                    let (first, end) = (start + first as usize, start + end as usize);
                    let (pixels, a, b) = (&depths[first..end], left.depth(row), right.depth(row));
                    let (farthest, nearest) = if a < b { (a, b) } else { (b, a) };
                    if all(pixels, sample, |depth| depth >= nearest) {
                        add(&mut changes[first][sample], weight);
                        add(&mut changes[end][sample], -weight);
                        true
                    } else {
                        all(pixels, sample, |depth| depth < farthest)
                    }
                };
            if !mostly(is_done) {
                let columns = start + least as usize..start + most as usize;
                let line = Line {
                    left: least,
                    depths: &depths[columns.clone()],
                    changes: &mut changes[columns],
                    sample,
                };
                line.count(edges, row, weight);
            }
            start += pitch;
        }
    }

    /// Sums each row, and leaves one where there is shadow. It gives a region around that.
    #[inline(never)]
    pub fn finish(self) -> Region {
        let mut dark = Region::EMPTY;
        for (at, top) in self.canvas.stretches(&self.touched).zip(self.touched.top..) {
            let (row, samples) = (&mut self.stencil[at], self.canvas.samples());
            for sample in 0..samples {
                let columns = match samples {
                    1 => sum::<1>(row, 0),
                    _ => sum::<4>(row, sample),
                };
                dark = dark.around(&Region {
                    left: self.touched.left + columns.start as i16,
                    top,
                    right: self.touched.left + columns.end as i16,
                    bottom: top + 1,
                });
            }
        }
        dark
    }
}

#[inline(always)]
fn all<const N: usize>(pixels: &[[u16; N]], sample: usize, test: impl Fn(i32) -> bool) -> bool {
    pixels.iter().all(|pixel| {
        keep_rolled();
        test(pixel[sample].into())
    })
}

//! Counts the faces that lie behind each sample of a band.
//!
//! Until all are in, a sample's byte holds how its count differs from that of the same sample in the
//! pixel to its left. So a span costs two writes, and an outline one for each row.

use super::edge::Edge;
use super::face::{Face, Label};
use super::span::{Span, add};
use crate::Feature;
use crate::geometry::{Region, SUBPIXELS, Spot, first_pixel};
use crate::math::keep_rolled;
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
            let below = corners
                .iter()
                .map(|it| lattice.row_of(it))
                .filter(|&it| it > row);
            let Some(end) = below.min().map(|end| end.min(bottom)) else {
                return;
            };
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
        let (least, most) = (i32::from(self.area.left), i32::from(self.area.right));
        let (mut start, pitch) = (self.canvas.index([0, rows.start]), self.canvas.width());
        let (depths, sample) = (self.canvas.depths.as_chunks::<N>().0, lattice.index % N);
        let [one, other] = edges;
        for row in 0..rows.end - rows.start {
            keep_rolled();
            let (from, to) = (one.column(row), other.column(row));
            let (first, end) = (from.min(to).max(least), from.max(to).min(most));
            let own = start;
            start += pitch;
            if first >= end {
                continue;
            }
            let (a, b) = (one.depth(row), other.depth(row));
            let samples = &depths[own + first as usize..own + end as usize];
            let all = |test: &dyn Fn(i32) -> bool| samples.iter().all(|it| test(it[sample].into()));
            if all(&|depth| depth < a.min(b)) {
                continue;
            }
            let (weight, edges) = if from < to {
                (weight, [one, other])
            } else {
                (-weight, [other, one])
            };
            let changes = &mut self.stencil[(own + first as usize) * N + sample..];
            let ends_behind = match all(&|depth| depth >= a.max(b)) {
                true => {
                    add(&mut changes[0], weight);
                    true
                }
                false => Span::new(edges, row, first).count(samples, sample, weight, changes),
            };
            if ends_behind && end < most {
                add(&mut changes[samples.len() * N], -weight);
            }
        }
    }

    /// Sums each row, and leaves one where a surface is in shadow. It gives a region around those.
    #[inline(never)]
    pub fn finish(self) -> Region {
        let (samples, mut dark) = (self.canvas.samples(), Region::EMPTY);
        for (at, top) in self.canvas.stretches(&self.touched).zip(self.touched.top..) {
            let (counts, depths) = (&mut self.stencil[at.clone()], &self.canvas.depths[at]);
            let (mut first, mut last) = (usize::MAX, 0);
            for sample in 0..samples {
                let mut count = 0i8;
                for place in (sample..counts.len()).step_by(samples) {
                    count = count.wrapping_add(counts[place] as i8);
                    let is_dark = count > 0 && depths[place] != 0;
                    counts[place] = is_dark.into();
                    if is_dark {
                        (first, last) = (first.min(place), last.max(place));
                    }
                }
            }
            if first <= last {
                let column = |place: usize| self.touched.left + (place >> samples.ilog2()) as i16;
                dark = dark.around(&Region {
                    left: column(first),
                    top,
                    right: column(last) + 1,
                    bottom: top + 1,
                });
            }
        }
        dark
    }
}

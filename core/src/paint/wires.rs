//! A shorter way for wireframes of one colour, where there is no depth buffer.
//!
//! A vertex is one word, and a triangle needs only its facing and its top. Each stage is a loop of
//! its own, so that it has few values to hold.

use super::schedule::{KeptPoints, Schedule, Tag};
use super::{Painter, VertexRoom};
use crate::format::{DrawMode, MAX_CLUSTER_PRIMITIVES, MAX_CLUSTER_VERTICES, Shading};
use crate::geometry::{CoarseRow, Projector, ScreenPoint};
use crate::math::{keep_rolled, mostly};
use crate::raster::LineEnd;
use crate::shade::{Technique, solid_color, solid_edges};
use bytemuck::{cast_mut, cast_ref, cast_slice, cast_slice_mut};

/// The room for vertices, as this way uses it. Any byte is an index into it.
type Ends = [LineEnd; 1 << u8::BITS];

/// The part of it that a cluster can fill.
type ClusterEnds = [LineEnd; MAX_CLUSTER_VERTICES];

const _: () = assert!(size_of::<Ends>() == size_of::<VertexRoom>());

/// The numbers of the triangles that are due in a band, in order.
type Due = heapless::Vec<u8, MAX_CLUSTER_PRIMITIVES>;

/// Where a cluster's vertices are kept from band to band.
pub(super) struct Keeping<'a> {
    pub tag: Tag,
    pub room: &'a mut [KeptPoints],
    /// Its place in the room, if it has one.
    pub kept: Option<usize>,
    /// Whether a later band will find its schedule.
    pub is_worthwhile: bool,
}

impl Painter<'_> {
    /// Draws the cluster at hand, if this way serves it, and tells whether it does. The answer is
    /// the same in every band. `is_known` tells that `schedule` is filled in.
    #[inline(never)]
    pub(super) fn draw_wires(
        &mut self,
        schedule: &mut Schedule,
        is_known: bool,
        keeping: Keeping<'_>,
    ) -> bool {
        let serves = (self.brush.technique, self.brush.shading)
            == (Technique::Solid, Shading::Unlit)
            && self.brush.material.draw == DrawMode::Wireframe
            && !self.canvas.has_depth()
            && !self.canvas.smooths_lines()
            && self.cuts.is_empty()
            && !self.probe.is_on()
            && match is_known {
                true => schedule.is_between_sides != 0,
                false => self.place_ends::<true>(),
            };
        if !serves {
            return false;
        }
        let due = &mut Due::new();
        match (is_known, keeping.kept) {
            (false, _) => self.survey_wires(schedule, due),
            (true, Some(kept)) => {
                copy(ends_in(&mut keeping.room[kept]), self.used_ends());
                self.find_due::<false>(schedule, due);
            }
            (true, None) => {
                self.find_due::<true>(schedule, due);
                if !due.is_empty() {
                    self.place_ends::<false>();
                }
            }
        }
        let (color, mut due) = (solid_color(&self.brush.unlit), &due[..]);
        while !due.is_empty() {
            let count = self.list_edges(schedule, &mut due);
            solid_edges(&mut self.canvas, cast_slice(&self.spans[..count]), color);
        }
        match keeping.kept {
            Some(kept) if schedule.pending == 0 => keeping.room[kept].tag = Tag::NONE,
            None if !is_known && keeping.is_worthwhile && schedule.pending > 0 => {
                if let Some(free) = keeping.room.iter_mut().find(|it| it.tag == Tag::NONE) {
                    free.tag = keeping.tag;
                    copy(self.used_ends(), ends_in(free));
                }
            }
            _ => {}
        }
        true
    }

    #[inline(always)]
    fn used_ends(&mut self) -> &mut ClusterEnds {
        &mut cast_mut::<_, [_; 4]>(self.vertices)[0]
    }

    /// Projects `ALL` vertices, and tells whether they lie between the sides of the window. Or
    /// projects again those that are [`LineEnd::NOWHERE`].
    #[inline(always)]
    fn place_ends<const ALL: bool>(&mut self) -> bool {
        self.try_to_place_ends::<ALL, true>()
            .or_else(|| self.try_to_place_ends::<ALL, false>())
            .unwrap_or(false)
    }

    /// `None` if a vertex has no place, or with `PLAIN` none that is plain to tell.
    #[inline(never)]
    fn try_to_place_ends<const ALL: bool, const PLAIN: bool>(&mut self) -> Option<bool> {
        let (projector, positions, sides) = (self.projector, self.streams.positions, self.sides()?);
        for (end, position) in self.used_ends().iter_mut().zip(positions) {
            if ALL || *end == LineEnd::NOWHERE {
                let xy = match PLAIN {
                    true => projector.project_plain(position)?.xy(),
                    false => project_any(projector, position)?.xy(),
                };
                if ALL && !sides.hold(xy[0]) {
                    return Some(false);
                }
                *end = LineEnd::new(xy);
            }
            keep_rolled();
        }
        Some(true)
    }

    /// Fills `schedule` in, and lists the triangles that are due in this band.
    #[inline(never)]
    fn survey_wires(&self, schedule: &mut Schedule, due: &mut Due) {
        let (ends, facing) = (cast_ref::<_, Ends>(self.vertices), self.facing);
        let below_band = LineEnd::clear_of_rows_above(self.canvas.region.bottom);
        let mut later = 0;
        schedule.due.fill(CoarseRow::NEVER);
        let triangles = schedule.due.iter_mut().zip(self.streams.indices);
        for (triangle, (row, indices)) in triangles.enumerate() {
            let [a, b, c] = corners(ends, indices);
            if facing.keeps(LineEnd::area([a, b, c])) {
                let top = a.min(b).min(c);
                if top < below_band {
                    *row = CoarseRow::TOP;
                    note(due, triangle);
                } else if top.first_row() < i32::from(self.to_come.bottom) {
                    *row = CoarseRow::new(top.first_row(), self.row_shift);
                    later += 1;
                }
            }
            keep_rolled();
        }
        (schedule.is_between_sides, schedule.pending) = (1, (due.len() + later) as u8);
    }

    /// Lists the triangles that are due in this band. `MARKS` sets their vertices to
    /// [`LineEnd::NOWHERE`].
    #[inline(never)]
    fn find_due<const MARKS: bool>(&mut self, schedule: &Schedule, due: &mut Due) {
        let (ends, last_row) = (cast_mut::<_, Ends>(self.vertices), self.coarse_band[1]);
        let all = self.streams.indices;
        for (triangle, &row) in schedule.due[..all.len()].iter().enumerate() {
            if !mostly(row > last_row) {
                note(due, triangle);
                if MARKS {
                    for &index in &all[triangle] {
                        ends[usize::from(index)] = LineEnd::NOWHERE;
                    }
                }
            }
            keep_rolled();
        }
    }

    /// Takes triangles off `due` while their edges fit the room for spans, and counts the edges.
    ///
    /// It goes backward, so that an earlier neighbour is still marked as due if this band draws
    /// it, and with it the edge that they share.
    #[inline(never)]
    fn list_edges(&mut self, schedule: &mut Schedule, due: &mut &[u8]) -> usize {
        let (band, last_row) = (self.canvas.region, self.coarse_band[1]);
        // A line with both ends in here has no pixel below the band, and may have one in it.
        let last_here = LineEnd::reaching(band.top)..LineEnd::reaching(band.bottom);
        let ends = cast_ref::<_, Ends>(self.vertices);
        let room = cast_slice_mut::<_, [LineEnd; 2]>(&mut self.spans[..]);
        let all = self.streams.indices;
        let neighbors = &self.streams.neighbors[..all.len()];
        let (mut left, mut count) = (*due, 0);
        // All count as done, until they turn out to go on.
        schedule.pending -= left.len() as u8;
        while count <= room.len() - 3
            && let [rest @ .., triangle] = left
        {
            left = rest;
            let triangle = usize::from(*triangle) % MAX_CLUSTER_PRIMITIVES;
            let [a, b, c] = corners(ends, &all[triangle]);
            let sides = [[a, b], [b, c], [c, a]];
            let mut list = |side: usize| {
                let row = schedule.due.get(usize::from(neighbors[triangle][side]));
                if row.is_none_or(|&row| row > last_row) {
                    room[count] = sides[side];
                    count += 1;
                }
            };
            if a.is_in(&last_here) && b.is_in(&last_here) && c.is_in(&last_here) {
                list(0);
                list(1);
                list(2);
            } else {
                let below_band = LineEnd::clear_of_rows_above(band.bottom);
                let mut list_if_near = |side: usize, from: LineEnd, to: LineEnd| {
                    if (from >= last_here.start || to >= last_here.start)
                        && (from < below_band || to < below_band)
                    {
                        list(side);
                    }
                };
                list_if_near(0, a, b);
                list_if_near(1, b, c);
                list_if_near(2, c, a);
                if a.max(b).max(c) >= last_here.end {
                    schedule.pending += 1;
                    continue;
                }
            }
            schedule.due[triangle] = CoarseRow::NEVER;
            keep_rolled();
        }
        schedule.pending += left.len() as u8;
        *due = left;
        count
    }
}

#[inline(always)]
fn note(due: &mut Due, triangle: usize) {
    // There is room for all of a cluster's triangles.
    let _ = due.push(triangle as u8);
}

#[inline(always)]
fn corners(ends: &Ends, &[a, b, c]: &[u8; 3]) -> [LineEnd; 3] {
    let end = |index| ends[usize::from(index)];
    [end(a), end(b), end(c)]
}

#[inline(always)]
fn ends_in(kept: &mut KeptPoints) -> &mut ClusterEnds {
    &mut cast_mut::<_, [_; 2]>(&mut kept.points)[0]
}

/// The library's routine takes a turn of its loop for each word.
#[inline(never)]
fn copy(from: &ClusterEnds, to: &mut ClusterEnds) {
    for (to, from) in to.as_chunks_mut::<4>().0.iter_mut().zip(from.as_chunks().0) {
        *to = *from;
        keep_rolled();
    }
}

#[inline(never)]
fn project_any(projector: &Projector, position: &[i16; 3]) -> Option<ScreenPoint> {
    projector.project(projector.transform(position)).ok()
}

//! The faces that are kept for all bands of a view.
//!
//! The room holds a [`Summary`], the region in which each job that did not fit must be run again,
//! and then faces: each a [`Label`] and its corners.

use super::caster::Job;
use super::face::{Face, Label, Sink};
use super::hull::Hull;
use crate::format::{Light, LightKind, Sections, Shadows};
use crate::geometry::{Region, Spot};
use crate::words::{read, take, words_of};
use crate::{FAST_PATHS, Pack};
use bytemuck::{Pod, Zeroable, cast_ref, cast_slice, cast_slice_mut, from_bytes};

/// The most words that the faces of all lights and views take together.
const MOST_WORDS: usize = 2048;

/// A face is kept in words of half the size.
const LABEL: usize = size_of::<Label>() / 2;
const SPOT: usize = size_of::<Spot>() / 2;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Summary {
    /// The half-words that faces take.
    length: u32,
    jobs_left_out: u32,
}

/// Each job of each hull has a place, and some are spare where hulls have several parts.
fn region_count(all: &Sections<'_>) -> usize {
    all.hulls.len() * Job::ALL.len()
}

pub(super) fn words(pack: &Pack<'_>, light: &Light) -> usize {
    let all = &pack.sections;
    // A silhouette seldom has more edges than this.
    let edges = Hull::all(all).map(|hull| 4 + 5 * hull.triangle_count().isqrt());
    let corners = if light.kind == LightKind::Directional {
        4
    } else {
        5
    };
    let wanted = edges.sum::<usize>().saturating_mul(LABEL + corners * SPOT) / 2;
    let lights = all.lights.iter().filter(|it| it.shadows == Shadows::Volume);
    let views = all.exposures.len().max(1) * (1 + all.mirrors.len());
    let share = MOST_WORDS / lights.count().saturating_mul(views).max(1);
    let for_faces = if FAST_PATHS { wanted.min(share) } else { 0 };
    words_of::<Summary>(1) + words_of::<Region>(region_count(all)) + for_faces
}

pub(super) struct Keeper<'a> {
    summary: &'a mut Summary,
    regions: &'a mut [Region],
    faces: &'a mut [u16],
}

impl<'a> Keeper<'a> {
    pub fn new(all: &Sections<'_>, mut room: &'a mut [u32]) -> Self {
        let summary = &mut take(&mut room, 1)[0];
        let regions = take(&mut room, region_count(all));
        *summary = Summary::zeroed();
        regions.fill(Region::EMPTY);
        Self {
            summary,
            regions,
            faces: cast_slice_mut(room),
        }
    }

    /// Keeps all faces that `run` gives for one job of a hull, or else none.
    #[inline(always)]
    pub fn keep(
        &mut self,
        hull: usize,
        job: Job,
        screen: &Region,
        run: impl FnOnce(&mut Sink<'_>),
    ) {
        let (mut length, mut reach) = (self.summary.length as usize, Region::EMPTY);
        run(&mut |face| {
            let mut own = face.reach();
            // An outline counts for all that is right of it, until another one ends that.
            if face.label.rims & !Label::TESTED != 0 {
                (own.left, own.right) = (screen.left, screen.right);
            }
            if !own.overlaps(screen) {
                return;
            }
            reach = reach.around(&own);
            let end = length.saturating_add(LABEL + SPOT * face.corners.len());
            if let Some(room) = self.faces.get_mut(length..end) {
                room[..LABEL].copy_from_slice(cast_ref::<_, [u16; LABEL]>(&face.label));
                room[LABEL..].copy_from_slice(cast_slice(face.corners));
            }
            length = end;
        });
        if length <= self.faces.len() {
            self.summary.length = length as u32;
        } else {
            self.summary.jobs_left_out += 1;
            self.regions[hull * Job::ALL.len() + job as usize] = reach;
        }
    }
}

pub(super) struct Kept<'a> {
    summary: &'a Summary,
    regions: &'a [Region],
    faces: &'a [u16],
}

impl<'a> Kept<'a> {
    pub fn new(all: &Sections<'_>, mut room: &'a [u32]) -> Self {
        let summary: &Summary = &read(&mut room, 1)[0];
        Self {
            summary,
            regions: read(&mut room, region_count(all)),
            faces: &cast_slice(room)[..summary.length as usize],
        }
    }

    /// Gives `sink` the faces that cross the rows of `area`.
    #[inline(always)]
    pub fn replay(&self, area: &Region, mut sink: impl FnMut(&Face<'_>)) {
        let mut faces = self.faces;
        while let Some((label, rest)) = faces.split_first_chunk::<LABEL>() {
            let label: Label = *from_bytes(cast_slice(label));
            let corners;
            (corners, faces) = rest.split_at(SPOT * usize::from(label.corner_count));
            if label.crosses(area) {
                let corners = cast_slice(corners.as_chunks::<SPOT>().0);
                sink(&Face { label, corners });
            }
        }
    }

    pub fn is_partial(&self) -> bool {
        self.summary.jobs_left_out != 0
    }

    /// The jobs of a hull that must be run for `area`.
    pub fn left_out(&self, hull: usize, area: &Region) -> impl Iterator<Item = Job> {
        let jobs = Job::ALL
            .into_iter()
            .zip(&self.regions[hull * Job::ALL.len()..]);
        jobs.filter_map(|(job, region)| region.overlaps(area).then_some(job))
    }
}

//! What takes more than one pass over a band: shadows, mirrors, masks, smooth edges and exposures.
//!
//! None of it changes a loop. A pass is kept to some samples by their depths alone: lowering one
//! lets the same surface pass again, and [`BLOCKED`](crate::target::BLOCKED) lets nothing pass.

mod buffers;
mod lines;
mod masks;
mod mirrors;
mod relight;
mod studio;
mod views;

pub(super) use views::Views;

use super::Frame;
use super::worker::Tools;
use crate::geometry::Region;
use crate::visibility::Key;
use crate::{Feature, Pack};
use buffers::Buffers;
use studio::Studio;

/// Whether the scene has any of them.
#[inline(always)]
pub(super) fn are_used(pack: &Pack<'_>) -> bool {
    pack.uses(Feature::Msaa) | takes_passes(pack)
}

/// Whether it has any but samples.
#[inline(always)]
pub(crate) fn takes_passes(pack: &Pack<'_>) -> bool {
    use Feature::*;
    pack.uses(ShadowMaps)
        | pack.uses(ShadowVolumes)
        | pack.uses(Mirrors)
        | pack.uses(Masks)
        | pack.uses(SmoothLines)
        | pack.uses(Accumulation)
}

#[inline(always)]
pub(super) fn stage_words(pack: &Pack<'_>) -> usize {
    if are_used(pack) {
        Views::words(pack)
    } else {
        0
    }
}

#[inline(always)]
pub(super) fn scratch_words(pack: &Pack<'_>, rows: u16) -> usize {
    if are_used(pack) {
        Buffers::words(pack, rows)
    } else {
        0
    }
}

/// How many places to keep things in, beside the first, so that each view has `count` of its own.
#[inline(always)]
pub(super) fn for_each_view(pack: &Pack<'_>, count: usize) -> usize {
    if are_used(pack) {
        Views::count(pack) * (1 + count) - 1
    } else {
        count
    }
}

/// Draws the band of `region` into `pixels`. `room` has the [`scratch_words`].
#[inline(never)]
pub(super) fn draw_band(
    frame: &Frame<'_>,
    (tools, sort_room, room): (&mut Tools<'_>, &mut [Key], &mut [u32]),
    region: Region,
    (pixels, depths): (&mut [u32], &mut [u32]),
) {
    let mut studio = Studio::new(frame, (tools, sort_room, room), region);
    match frame.pack.uses(Feature::Accumulation) {
        true => studio.accumulate((pixels, depths)),
        false => studio.expose((0, &studio.views.only()), (pixels, depths)),
    }
}

//! Shadow maps: the casters' depths as the light sees them, drawn once for each instant.
//!
//! A sample's place follows from its pixel and its depth, so the loops that colour pixels know
//! nothing of the map.

mod backdrop;
mod caster;
mod cutout;
mod fit;
mod frustum;
mod lookup;
mod outline;
mod rows;
mod texels;
mod transfer;
mod triangles;

use crate::Pack;
use crate::format::Light;
use crate::geometry::{Lens, Region};
use crate::raster::SpanRoom;
use crate::scene::{Moment, View};
use crate::target::Canvas;
use crate::words::{read, take, words_of};
use backdrop::Backdrops;
use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut};
use frustum::Eye;
use lookup::Map;
use outline::Outline;
use transfer::{Steps, Transfer};
use triangles::ProjectionRoom;

/// How the map was drawn. A [`Bench`] follows it, and then the texels.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Header {
    /// Zero if nothing casts. Then the rest is stale.
    is_drawn: u32,
    view: View,
    lens: Lens,
    clearance: Steps,
}

impl Header {
    fn eye(&self) -> Eye<'_> {
        (&self.view, &self.lens)
    }
}

/// What fitting and drawing a map keep here, to spare the stack.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Bench {
    /// The light's view, before it is moved to the middle of a frustum.
    base: View,
    backdrops: Backdrops,
    projection: ProjectionRoom,
    spans: SpanRoom,
}

/// What one view needs to read the map.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Aim {
    transfer: Transfer,
    outline: Outline,
}

pub(super) fn words(_: &Pack<'_>, light: &Light) -> usize {
    words_of::<Header>(1) + words_of::<Bench>(1) + usize::from(light.map_size).pow(2).div_ceil(2)
}

pub(super) fn view_words(_: &Pack<'_>, _: &Light) -> usize {
    words_of::<Aim>(1)
}

#[inline(never)]
pub(super) fn prepare(moment: &Moment<'_>, light: &Light, mut room: &mut [u32]) {
    let header: &mut Header = &mut take(&mut room, 1)[0];
    let bench: &mut Bench = &mut take(&mut room, 1)[0];
    header.is_drawn = fit::fit(moment, light, header, bench).is_some().into();
    if header.is_drawn != 0 {
        header.clearance = Steps::of_pixels(&header.lens, Map::clearance(light));
        room.fill(0);
        texels::draw_casters(moment, light, header.eye(), bench, cast_slice_mut(room));
    }
}

#[inline(never)]
pub(super) fn aim(moment: &Moment<'_>, _: &Light, mut room: &[u32], mut view_room: &mut [u32]) {
    let header: &Header = &read(&mut room, 1)[0];
    let aim: &mut Aim = &mut take(&mut view_room, 1)[0];
    if header.is_drawn != 0 {
        aim.transfer = Transfer::new(moment, header.eye());
        aim.outline.set(&aim.transfer);
    }
}

#[inline(never)]
pub(super) fn darken(
    _: &Moment<'_>,
    light: &Light,
    [mut room, mut view_room]: [&[u32]; 2],
    canvas: &Canvas<'_>,
    area: Region,
    stencil: &mut [u8],
) -> Region {
    let header: &Header = &read(&mut room, 1)[0];
    if header.is_drawn == 0 {
        return Region::EMPTY;
    }
    let aim: &Aim = &read(&mut view_room, 1)[0];
    let map = Map::new(
        light,
        header.clearance,
        cast_slice(&room[words_of::<Bench>(1)..]),
    );
    rows::darken(&map, aim, canvas, area, stencil)
}

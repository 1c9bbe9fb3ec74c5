//! Shadow volumes.

use crate::Pack;
use crate::format::Light;
use crate::geometry::Region;
use crate::scene::Moment;
use crate::target::Canvas;

pub(super) fn words(_: &Pack<'_>, _: &Light) -> usize {
    0
}

pub(super) fn view_words(_: &Pack<'_>, _: &Light) -> usize {
    0
}

pub(super) fn prepare(_: &Moment<'_>, _: &Light, _: &mut [u32]) {}

pub(super) fn aim(_: &Moment<'_>, _: &Light, _: &[u32], _: &mut [u32]) {}

pub(super) fn darken(
    _: &Moment<'_>,
    _: &Light,
    _: [&[u32]; 2],
    _: &Canvas<'_>,
    _: Region,
    _: &mut [u8],
) -> Region {
    Region::EMPTY
}

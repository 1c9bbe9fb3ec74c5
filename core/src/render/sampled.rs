//! A shorter way for a scene whose only effect is `msaa4`.
//!
//! Resolving a band leaves its samples cleared for the next, so only the columns that were drawn on
//! cost anything.

use super::worker::Tools;
use super::{Easel, Frame};
use crate::geometry::Region;
use crate::target::{Canvas, Touched, cleared_for, even_word, resolve, resolve_touched};
use crate::visibility::Key;

/// The colours and the depths of a band's samples.
pub(super) struct SampleRoom<'a> {
    pub buffers: (&'a mut [u32], &'a mut [u32]),
    /// Whether this way drew a band of the frame before, which was at least as high.
    pub is_used: bool,
}

#[inline(never)]
pub(super) fn draw_band(
    frame: &Frame<'_>,
    (tools, sort_room): (&mut Tools<'_>, &mut [Key]),
    region: Region,
    (pixels, room): (&mut [u32], SampleRoom<'_>),
) {
    let mut easel = cleared_easel(frame, tools, region, room);
    easel.draw_in_order_of_tree(sort_room);
    finish(frame, &mut easel, pixels);
}

/// Not inlined, so that its temporaries have left the stack before drawing.
#[inline(never)]
fn cleared_easel<'e>(
    frame: &'e Frame<'_>,
    tools: &'e mut Tools<'_>,
    region: Region,
    SampleRoom { buffers, is_used }: SampleRoom<'e>,
) -> Easel<'e> {
    let (pack, moment) = (frame.pack, &frame.moment);
    let canvas = match is_used && even_word(pack.display(), moment.background).is_some() {
        true => Canvas::multisampled(pack.display(), region, buffers),
        false => cleared_for(pack, region, moment.background, buffers),
    };
    let easel = tools.easel(pack, moment, canvas);
    *easel.scratch.touched() = Touched::NONE;
    easel
}

#[inline(never)]
fn finish(frame: &Frame<'_>, easel: &mut Easel<'_>, pixels: &mut [u32]) {
    let (canvas, touched) = (&mut easel.canvas, *easel.scratch.touched());
    match even_word(frame.pack.display(), frame.moment.background) {
        Some(word) => resolve_touched(canvas, pixels, (touched, word)),
        None => resolve(canvas, pixels),
    }
}

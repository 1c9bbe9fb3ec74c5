//! The stages that read and write the canvas.

use super::{Fragments, Shown};
use crate::format::Blend;
use crate::shade::Rgba;
use crate::target::{Canvas, is_nearer, store_depth};

/// The pixels that nothing hides yet.
#[inline(always)]
pub(super) fn test_depth(canvas: &Canvas<'_>, fragments: &Fragments<'_>) -> Shown {
    let (first, count, mut lanes) = (fragments.first, fragments.run.count, fragments.depth);
    let Some(depths) = canvas.depths.get(first..first + count) else {
        return Shown((1 << count) - 1);
    };
    let mut shown = 0;
    for (offset, &stored) in depths.iter().enumerate() {
        shown |= u32::from(is_nearer(lanes.advance()[0], stored)) << offset;
    }
    Shown(shown)
}

pub(super) fn cut_out(colors: &[Rgba], cutoff: u8, Shown(mut shown): Shown) -> Shown {
    for (offset, color) in colors.iter().enumerate() {
        shown &= !(u32::from(color.alpha() < u32::from(cutoff)) << offset);
    }
    Shown(shown)
}

#[inline(never)]
pub(super) fn write(
    canvas: &mut Canvas<'_>,
    blend: Blend,
    fragments: &Fragments<'_>,
    shown: Shown,
    colors: &mut [Rgba],
) {
    let pixels = fragments.first..fragments.first + colors.len();
    match blend {
        Blend::Opaque => {
            let mut lanes = fragments.depth;
            let depths = canvas.depths.get_mut(pixels).unwrap_or_default();
            for (offset, stored) in depths.iter_mut().enumerate() {
                let [lane] = lanes.advance();
                if shown.has(offset) {
                    store_depth(stored, lane);
                }
            }
        }
        Blend::Alpha => {
            for (color, index) in colors.iter_mut().zip(pixels) {
                *color = color.over(canvas.get(index));
            }
        }
        Blend::Additive => {
            for (color, index) in colors.iter_mut().zip(pixels) {
                *color = color.added_to(canvas.get(index));
            }
        }
    }
    canvas.put(fragments.first, colors, shown.0);
}

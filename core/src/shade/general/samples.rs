//! The general loop on a canvas with four samples for each pixel.

use super::{Fragments, Shown, color_run};
use crate::Feature;
use crate::format::Blend;
use crate::raster::{Coverage, Samples};
use crate::shade::{Brush, Rgba};
use crate::target::Canvas;

/// Fills `colors` in for the pixels that are `shown`, and gives those that are not cut out.
#[inline(never)]
pub(crate) fn general_colors(
    brush: &Brush<'_>,
    fragments: &Fragments<'_>,
    shown: u32,
    colors: &mut [Rgba],
) -> u32 {
    color_run(brush, fragments, Shown(shown), colors).0
}

/// Shades a run whose pixels all have the coverage of the `first`. `room` has a place for each.
#[inline(never)]
pub(crate) fn sampled_run(
    canvas: &mut Canvas<'_>,
    brush: &Brush<'_>,
    (fragments, first): (&Fragments<'_>, &Samples),
    room: &mut [Rgba],
) {
    let (colors, [x, y]) = (&mut room[..fragments.run.count], fragments.run.pixel);
    let samples = |offset: usize| first.after(fragments.depth.step[0].wrapping_mul(offset as i32));
    let mut shown = 0;
    for offset in 0..colors.len() {
        let unhidden = canvas.unhidden(fragments.first + offset, &samples(offset));
        shown |= u32::from(unhidden != Coverage::NONE) << offset;
    }
    if shown & fragments.shown == 0 {
        return;
    }
    let shown = Shown(general_colors(
        brush,
        fragments,
        shown & fragments.shown,
        colors,
    ));
    for (offset, &color) in colors.iter().enumerate() {
        if shown.has(offset) {
            let pixel = [x + offset as i32, y];
            put_color(
                canvas,
                (pixel, &samples(offset)),
                color,
                brush.material.blend,
            );
        }
    }
}

/// Gives a colour to those of a pixel's samples that nothing hides.
#[inline(never)]
pub(crate) fn put_color(
    canvas: &mut Canvas<'_>,
    (pixel, samples): ([i32; 2], &Samples),
    color: Rgba,
    blend: Blend,
) {
    let index = canvas.index(pixel);
    if !Feature::General.is_built() || blend == Blend::Opaque {
        return canvas.put_samples(index, samples, canvas.entry(color, pixel));
    }
    // Mostly the samples are alike, and are blended once.
    let mut last = None;
    canvas.unhidden(index, samples).each(|sample| {
        let behind = canvas.get(4 * index + sample);
        let entry = match last {
            Some((same, entry)) if same == behind => entry,
            _ if blend == Blend::Alpha => canvas.entry(color.over(behind), pixel),
            _ => canvas.entry(color.added_to(behind), pixel),
        };
        canvas.set(4 * index + sample, entry);
        last = Some((behind, entry));
    });
}

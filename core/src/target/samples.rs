//! Canvases with four samples for each pixel.

use super::canvas::Canvas;
use crate::geometry::Region;
use crate::scene::Color;
use crate::shade::{Rgba, Spread};
use crate::{Feature, Pack};
use bytemuck::cast_slice_mut;
use core::ops::Range;

/// From a pixel's centre to its samples, in subpixels.
const ROTATED_GRID: [[i32; 2]; 4] = [[-2, -6], [6, -2], [-6, 2], [2, 6]];

/// How many samples a pixel of the scene has.
#[inline(always)]
pub(crate) fn samples_of(pack: &Pack<'_>) -> u16 {
    if pack.uses(Feature::Msaa) { 4 } else { 1 }
}

impl Canvas<'_> {
    /// How many entries a pixel has in each buffer.
    #[inline(always)]
    pub fn samples(&self) -> usize {
        self.sample_offsets().len()
    }

    /// From a pixel's centre to each of its samples, in subpixels.
    #[inline(always)]
    pub fn sample_offsets(&self) -> &'static [[i32; 2]] {
        match Feature::Msaa.is_built() && self.is_multisampled {
            true => &ROTATED_GRID,
            false => &[[0, 0]],
        }
    }

    /// Where the samples of each row of `area` are in the buffers.
    pub fn stretches(&self, area: &Region) -> impl Iterator<Item = Range<usize>> + use<> {
        let area = area.within(&self.region);
        let area = if area.is_empty() { Region::EMPTY } else { area };
        let (samples, top, width) = (self.samples(), self.region.top, self.width());
        (area.top..area.bottom).map(move |y| {
            let row = (y - top) as usize * width;
            (row + area.left as usize) * samples..(row + area.right as usize) * samples
        })
    }
}

/// Like [`Canvas::cleared`], with as many samples as the scene has.
#[inline(never)]
pub(crate) fn cleared_for<'a>(
    pack: &Pack<'_>,
    region: Region,
    background: &[Color; 2],
    (pixels, depths): (&'a mut [u32], &'a mut [u32]),
) -> Canvas<'a> {
    if samples_of(pack) == 1 {
        return Canvas::cleared(pack.display(), region, background, (pixels, depths));
    }
    fn spread<P: Copy>(samples: &mut [P]) {
        for index in (0..samples.len()).rev() {
            samples[index] = samples[index / 4];
        }
    }
    let quarter = pixels.len().div_ceil(4);
    let buffers = (&mut pixels[..quarter], &mut *depths);
    let is_deep = Canvas::cleared(pack.display(), region, background, buffers)
        .rgb565
        .is_empty();
    let mut canvas = Canvas::new(pack.display(), Region::EMPTY, &mut [][..], &mut []);
    canvas.region = region;
    match is_deep {
        true => canvas.rgba = cast_slice_mut(pixels),
        false => canvas.rgb565 = cast_slice_mut(pixels),
    }
    (canvas.depths, canvas.is_multisampled) = (cast_slice_mut(depths), true);
    spread(canvas.rgb565);
    spread(canvas.rgba);
    canvas
}

/// Writes the mean of each pixel's four samples to `pixels`.
#[inline(never)]
pub(crate) fn resolve(canvas: &Canvas<'_>, pixels: &mut [u32]) {
    let spread = Spread::FIELDS;
    let narrow = cast_slice_mut::<_, u16>(pixels).iter_mut();
    for (pixel, samples) in narrow.zip(canvas.rgb565.as_chunks::<4>().0) {
        *pixel = spread.round(8 * samples.map(|it| spread.of(it)).iter().sum::<u32>());
    }
    for (pixel, samples) in pixels.iter_mut().zip(canvas.rgba.as_chunks::<4>().0) {
        let mut sum = [0; 2];
        samples.iter().for_each(|sample| sample.add_to(&mut sum));
        *pixel = Rgba::mean(sum, 2).0;
    }
}

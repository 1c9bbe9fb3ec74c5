//! Fills a triangle of any size on a canvas with four samples for each pixel.
//!
//! The pixels that it covers in full go through the usual runs. Those on its edges are shaded one
//! by one, at a point that is on the triangle.

use super::triangles::{Sorted, note_pixels};
use super::{Painter, Progress};
use crate::geometry::SUBPIXELS;
use crate::inspect::{Event, Probe};
use crate::raster::{
    Blender, Coverage, LongSamples, Outline, Perspective, ROTATED_GRID, Run, Samples, Scissor,
    Spans, Stepped,
};
use crate::shade::{Brush, Fragments, Kernel, Rgba, lone_pixel, sampled_run, solid_color};
use crate::target::{Canvas, Entry};
use core::ops::Range;

/// Those of a triangle's [`sample_rows`](Outline::sample_rows) that are on a canvas.
#[inline(always)]
pub(super) fn sample_rows_of(outline: &Outline, canvas: &Canvas<'_>) -> (Range<i32>, Progress) {
    let (rows, band) = (outline.sample_rows(), &canvas.region);
    let [top, bottom] = [band.top, band.bottom].map(|row| 4 * i32::from(row));
    match rows.end > bottom {
        true => (rows.start.max(top)..bottom, Progress::Continues),
        false => (rows.start.max(top)..rows.end, Progress::Done),
    }
}

/// Shades the pixels that a triangle covers in part.
struct Rim<'a> {
    brush: &'a Brush<'a>,
    planes: &'a Perspective,
    triangle: &'a Sorted<'a>,
    is_parallel: bool,
    probe: Probe<'a>,
}

impl Painter<'_> {
    /// It has a name in this module, so that a linker script can tell it from the loops for pixels.
    #[inline(never)]
    pub(super) fn fill_small_by_samples<K: Kernel>(
        &mut self,
        triangle: usize,
        indices: &[u8; 3],
    ) -> Option<Progress> {
        self.fill_small::<K, true>(triangle, indices)
    }

    /// Fills the corners that are set.
    #[inline(never)]
    pub(super) fn fill_samples(&mut self) -> Progress {
        let triangle = &Sorted::new(&self.wide.corners);
        let (outline, planes) = (&triangle.outline, &mut self.wide.planes);
        let (mut rows, progress) = sample_rows_of(outline, &self.canvas);
        if outline.area == 0 || rows.is_empty() {
            return progress;
        }
        let is_parallel = self.projector.is_parallel();
        triangle.set_planes(planes, (&self.brush, &self.fill), is_parallel);
        planes.set_sample_depths(outline, triangle.corners);
        (self.wide.touched).add_within(outline.sample_columns(), &self.to_come);
        let rim = Rim {
            brush: &self.brush,
            planes,
            triangle,
            is_parallel,
            probe: self.probe,
        };
        let scissor = &Scissor {
            columns: [self.to_come.left.into(), self.to_come.right.into()],
            by_row: None,
        };
        while !rows.is_empty() {
            let cover = outline.next_samples(&mut rows, self.spans);
            let interior = &rim.shade(&mut self.canvas, cover, scissor.columns);
            if !interior.is_empty() {
                note_pixels(self.probe, interior, scissor);
                let (canvas, solid) = (&mut self.canvas, triangle.solid());
                (self.fill.wide)(canvas, &self.brush, (interior, scissor), planes, solid);
            }
        }
        progress
    }
}

impl Rim<'_> {
    /// Shades those of `cover` that are in `columns`, and gives the rest of it.
    #[inline(never)]
    fn shade<'r>(
        &self,
        canvas: &mut Canvas<'_>,
        cover: LongSamples<'r>,
        columns: [i32; 2],
    ) -> Spans<'r> {
        let Self {
            brush,
            planes,
            triangle,
            ..
        } = *self;
        let blender = Blender::new(&triangle.outline, triangle.corners, self.is_parallel);
        let (solid, mut run) = (solid_color(&triangle.solid()), Run::default());
        cover.split(
            (columns, canvas.width() as i32),
            |pixel @ [x, y], coverage| {
                self.probe.note(Event::Pixels(y, x..x + 1));
                let (first, center) = (canvas.index(pixel), planes.depth.value(pixel));
                let samples = &Samples::around(coverage, center, &planes.sample_depths);
                if canvas.unhidden(first, samples) == Coverage::NONE {
                    return;
                }
                let ([right, down], depth) = match coverage.shaded_sample() {
                    Some(sample) => (ROTATED_GRID[sample], samples.depths[sample]),
                    None => ([0, 0], center),
                };
                (run.pixel, run.count) = (pixel, 1);
                if !brush.varyings.is_empty() {
                    let point = [x * SUBPIXELS + right, y * SUBPIXELS + down];
                    blender.values_at(point, &brush.varyings, &mut run.start);
                }
                let fragments = &Fragments {
                    run: &run,
                    shown: 1,
                    first,
                    depth: Stepped {
                        next: [depth],
                        step: [0],
                    },
                    footprint: &|| planes.footprint_at(pixel),
                };
                match brush.is_general() {
                    true => {
                        sampled_run(canvas, brush, (fragments, samples), &mut [Rgba::default()])
                    }
                    false => canvas.put_samples(
                        first,
                        samples,
                        Entry::rgb565(lone_pixel(brush, fragments, solid)),
                    ),
                }
            },
        )
    }
}

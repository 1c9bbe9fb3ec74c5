//! Fills a triangle of any size on a canvas with four samples for each pixel.
//!
//! The pixels that it covers in full go through the usual runs. Those on its edges are shaded one
//! by one, at a point that is on the triangle.

use super::carried::{Carried, Cursor, SampledTriangle};
use super::triangles::{Sorted, note_pixels};
use super::{Painter, Progress, Schedule};
use crate::FAST_PATHS;
use crate::geometry::SUBPIXELS;
use crate::inspect::{Event, Probe};
use crate::raster::{
    Blender, Coverage, LongSamples, Outline, Perspective, ROTATED_GRID, Run, Samples, Scissor,
    ShortSides, SpanRoom, Spans, Stepped,
};
use crate::shade::{
    Brush, Fragments, Kernel, Rgba, SampledLanes, is_light, lone_pixel, sampled_run, solid_color,
};
use crate::target::{Canvas, Entry};
use bytemuck::Zeroable;
use core::ops::Range;

/// Those of a triangle's [`sample_rows`](crate::raster::Outline::sample_rows) that are on a canvas.
#[inline(always)]
pub(super) fn sample_rows_of(rows: Range<i32>, canvas: &Canvas<'_>) -> (Range<i32>, Progress) {
    let band = &canvas.region;
    let [top, bottom] = [band.top, band.bottom].map(|row| 4 * i32::from(row));
    match rows.end > bottom {
        true => (rows.start.max(top)..bottom, Progress::Continues),
        false => (rows.start.max(top)..rows.end, Progress::Done),
    }
}

#[inline(never)]
fn covers_nothing(outline: &Outline, rows: &Range<i32>, room: &mut SpanRoom) -> bool {
    let mut sides = ShortSides::zeroed();
    sides.set(outline);
    sides.cover(rows.clone(), room).is_empty()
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
    /// Fills the triangles that are due, on a canvas that has depths.
    #[inline(always)]
    pub(super) fn fill_due_by_samples<K: Kernel>(
        &mut self,
        schedule: &mut Schedule,
        carried: &mut [Carried],
    ) {
        let mut cursor =
            Cursor::new(carried, schedule.carried).filter(|_| FAST_PATHS && is_light::<K>());
        self.draw_due(schedule, |painter, triangle, indices| {
            if let Some(cursor) = &mut cursor
                && let Some(ready) = cursor.get(triangle)
            {
                let progress = painter.fill_ready::<K>(ready, None);
                match progress {
                    Progress::Continues => cursor.keep(),
                    Progress::Done => cursor.release(),
                }
                return progress;
            }
            // One after the other, so that the stack never holds both.
            let progress = painter.fill_small_by_samples::<K>(triangle, indices, cursor.as_mut());
            progress.unwrap_or_else(|| painter.fill_any(triangle, indices))
        });
        if let Some(cursor) = cursor {
            schedule.carried = cursor.head();
        }
    }

    /// It has a name in this module, so that a linker script can tell it from the loops for pixels.
    #[inline(never)]
    fn fill_small_by_samples<K: Kernel>(
        &mut self,
        triangle: usize,
        indices: &[u8; 3],
        carried: Option<&mut Cursor<'_>>,
    ) -> Option<Progress> {
        self.fill_small::<K, true>(triangle, indices, carried)
    }

    /// Fills a small triangle that is set up. Only a light kernel does without its `other` lanes.
    #[inline(never)]
    pub(super) fn fill_ready<K: Kernel>(
        &mut self,
        triangle: &SampledTriangle,
        others: Option<&SampledLanes>,
    ) -> Progress {
        let (rows, progress) = sample_rows_of(triangle.sides.rows(), &self.canvas);
        if rows.is_empty() {
            return progress;
        }
        let mut cover = triangle.sides.cover(rows, self.spans);
        if !(FAST_PATHS && self.is_between_sides) {
            cover.cut_to(&self.to_come);
        }
        self.wide.touched |= triangle.touched;
        let lanes = (&triangle.lanes, others);
        (self.job).shade_cover::<K>(&cover, &mut self.canvas, lanes, &self.brush.lighting);
        if self.probe.is_on() {
            cover.each_pixel(|[x, y]| self.probe.note(Event::Pixels(y, x..x + 1)));
        }
        progress
    }

    /// Fills the corners that are set.
    #[inline(never)]
    pub(super) fn fill_samples(&mut self) -> Progress {
        let triangle = &Sorted::new(&self.wide.corners);
        let (outline, planes) = (&triangle.outline, &mut self.wide.planes);
        let (mut rows, progress) = sample_rows_of(outline.sample_rows(), &self.canvas);
        if outline.area == 0 || rows.is_empty() {
            return progress;
        }
        // Most short triangles that come this way are slivers, and many of those cover nothing.
        if FAST_PATHS && ShortSides::suit(outline) && covers_nothing(outline, &rows, self.spans) {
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

//! Draws the bands of one frame on one core.

use super::memory::{band_depth_words, scratch_words, take, words_of};
use super::passes::Easel;
use super::{Frame, MemoryError};
use crate::Pack;
use crate::geometry::Region;
use crate::order::Key;
use crate::paint::{Schedule, Schedules, Scratch};
use crate::shade::Lamp;
use crate::target::{Band, Canvas, pixel_words};
use core::fmt;

/// What one core keeps while it draws bands of one frame.
pub(super) struct WorkRoom<'a> {
    pub scratch: &'a mut Scratch,
    pub lamps: &'a mut [Lamp],
    pub sort_room: &'a mut [Key],
    pub schedules: Schedules<'a>,
    depths: &'a mut [u32],
    band_rows: u16,
    /// The row after the last band that was drawn.
    next_row: u16,
}

impl<'a> WorkRoom<'a> {
    #[inline(never)]
    pub fn new(
        pack: &Pack<'_>,
        band_rows: u16,
        mut words: &'a mut [u32],
    ) -> Result<Self, MemoryError> {
        let band_rows = band_rows.clamp(1, pack.display().height);
        MemoryError::check(scratch_words(pack, band_rows), words.len())?;
        let scratch = &mut take(&mut words, 1)[0];
        let lamps = take(&mut words, pack.sections.lights.len());
        let sort_room = take(&mut words, pack.sort_room);
        let depths = take(&mut words, band_depth_words(pack, band_rows));
        let schedule_count = words.len() / words_of::<Schedule>(1);
        Ok(Self {
            scratch,
            lamps,
            sort_room,
            schedules: Schedules(take(&mut words, schedule_count)),
            depths,
            band_rows,
            next_row: u16::MAX,
        })
    }

    #[inline(never)]
    pub fn draw_band<'p>(
        &mut self,
        frame: &Frame<'_>,
        top: u16,
        pixels: &'p mut [u32],
    ) -> Result<Band<'p>, MemoryError> {
        let (pack, moment) = (frame.pack, &frame.moment);
        let display = pack.display();
        let bottom = top.saturating_add(self.band_rows).min(display.height);
        let top = top.min(bottom);
        let region = Region {
            top: top as i16,
            bottom: bottom as i16,
            ..moment.lens.screen()
        };
        MemoryError::check(pixel_words(display, bottom - top), pixels.len())?;
        let pixels = &mut pixels[..pixel_words(display, bottom - top)];
        // What is remembered holds only for the rows below.
        if top < core::mem::replace(&mut self.next_row, bottom) {
            self.schedules.clear();
        }
        let depths = &mut self.depths[..band_depth_words(pack, bottom - top)];
        let canvas = Canvas::cleared(display, region, &moment.background, (pixels, depths));
        if top < bottom {
            let mut easel = Easel {
                moment,
                canvas,
                scratch: self.scratch,
                lamps: self.lamps,
                schedules: Schedules(self.schedules.0),
            };
            easel.draw(&frame.draws, self.sort_room);
        }
        Ok(Band::new(display, region, pixels))
    }
}

/// Draws bands of a [`Frame`] on one core.
pub struct Worker<'a> {
    pub(super) frame: &'a Frame<'a>,
    pub(super) room: WorkRoom<'a>,
}

impl Worker<'_> {
    /// Draws the band that starts at the row `top` into `pixels`, which needs no content and has
    /// at least [`MemoryPlan::pixel_words`](crate::MemoryPlan::pixel_words).
    ///
    /// Any order of bands gives the same picture. From the top down is fastest, also when some
    /// are left to another core.
    pub fn draw_band<'p>(
        &mut self,
        top: u16,
        pixels: &'p mut [u32],
    ) -> Result<Band<'p>, MemoryError> {
        self.room.draw_band(self.frame, top, pixels)
    }
}

impl fmt::Debug for Worker<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Worker").finish_non_exhaustive()
    }
}

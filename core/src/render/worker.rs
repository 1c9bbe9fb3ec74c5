//! Draws the bands of one frame on one core.

use super::memory::{
    Spare, band_depth_words, least_schedules, pyramid_words, scratch_words, sort_keys, take,
};
use super::passes::Easel;
use super::{Frame, MemoryError};
use crate::geometry::Region;
use crate::paint::{Schedules, Scratch};
use crate::raster::MAX_DECAL_LEAD;
use crate::shade::Lamp;
use crate::target::{Band, Canvas, pixel_words};
use crate::visibility::{DrawCache, Key, Level, Pyramid, Walker};
use crate::{FAST_PATHS, Feature, Pack, overlay};
use core::fmt;

/// What one core keeps while it draws bands of one frame.
pub(super) struct WorkRoom<'a> {
    scratch: &'a mut Scratch,
    lamps: &'a mut [Lamp],
    sort_room: &'a mut [Key],
    levels: &'a mut [Level],
    cache: DrawCache<'a>,
    schedules: Schedules<'a>,
    depths: &'a mut [u32],
    pyramid: &'a mut [u32],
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
        let spare = Spare::within(pack, words.len() - scratch_words(pack, band_rows));
        Ok(Self {
            scratch: &mut take(&mut words, 1)[0],
            lamps: take(&mut words, pack.sections.lights.len()),
            sort_room: take(&mut words, sort_keys(pack)),
            levels: take(&mut words, Level::count(pack.summary.tree_depth.into())),
            cache: DrawCache(take(&mut words, 1 + spare.draws)),
            schedules: Schedules {
                all: take(&mut words, least_schedules(pack) + spare.schedules),
                points: take(&mut words, spare.points),
            },
            depths: take(&mut words, band_depth_words(pack, band_rows)),
            pyramid: take(&mut words, pyramid_words(pack, band_rows)),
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
        if top < bottom {
            let sort_room = core::mem::take(&mut self.sort_room);
            self.easel(frame, region, pixels).draw(sort_room);
            self.sort_room = sort_room;
        }
        let mut band = Band::new(display, region, pixels);
        if Feature::Text.is_built() && !pack.sections.text_lines.is_empty() {
            overlay::draw(&mut band, &pack.sections, &moment.placements.values);
        }
        Ok(band)
    }

    /// Clears a band. Not inlined, so that its temporaries have left the stack before drawing.
    #[inline(never)]
    fn easel<'e>(
        &'e mut self,
        frame: &'e Frame<'_>,
        region: Region,
        pixels: &'e mut [u32],
    ) -> Easel<'e> {
        let (pack, moment) = (frame.pack, &frame.moment);
        let (top, bottom) = (region.top as u16, region.bottom as u16);
        // What is remembered holds only for the rows below.
        if top < core::mem::replace(&mut self.next_row, bottom) {
            if FAST_PATHS {
                self.schedules.clear();
            }
            self.cache.clear();
        }
        let depths = &mut self.depths[..band_depth_words(pack, bottom - top)];
        let canvas = Canvas::cleared(pack.display(), region, moment.background, (pixels, depths));
        let room = if moment.probe.allows_culling() {
            &mut *self.pyramid
        } else {
            &mut []
        };
        let pyramid = Pyramid::new(
            room,
            &canvas,
            4 + MAX_DECAL_LEAD * u32::from(pack.summary.has_decals),
        );
        Easel {
            moment,
            canvas,
            scratch: self.scratch,
            lamps: self.lamps,
            walker: Walker::new(moment, self.levels, DrawCache(self.cache.0), pyramid),
            schedules: Schedules {
                all: self.schedules.all,
                points: self.schedules.points,
            },
        }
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

//! Drawing in one block of memory, a band at a time.

use super::memory::take;
use super::{Frame, MemoryError, MemoryPlan, Stage};
use crate::{Band, Number, Pack};
use core::ops::Range;
use embedded_graphics::draw_target::DrawTarget;
use embedded_graphics::pixelcolor::{Rgb565, Rgb888};

/// Draws a scene in one block of the caller's memory.
#[derive(Debug)]
pub struct Renderer<'a> {
    stage: Stage<'a>,
    band_rows: u16,
    scratch: &'a mut [u32],
    pixels: &'a mut [u32],
}

impl<'a> Renderer<'a> {
    /// More `memory` makes drawing faster, and does not change the picture.
    pub fn new(pack: Pack<'a>, memory: &'a mut [u32]) -> Result<Self, MemoryError> {
        let plan = MemoryPlan::within(&pack, size_of_val(memory))?;
        Self::with_plan(pack, plan, memory)
    }

    /// Shares `memory` out as `plan` says.
    pub fn with_plan(
        pack: Pack<'a>,
        plan: MemoryPlan,
        mut memory: &'a mut [u32],
    ) -> Result<Self, MemoryError> {
        MemoryError::check(plan.words(), memory.len())?;
        // The plan may have been made for another scene.
        let plan = MemoryPlan::within_rows(&pack, plan.bytes(), plan.band_rows())?;
        Ok(Self {
            stage: Stage::new(pack, take(&mut memory, plan.stage_words()))?,
            band_rows: plan.band_rows(),
            scratch: take(&mut memory, plan.scratch_words()),
            pixels: take(&mut memory, plan.pixel_words()),
        })
    }

    /// The scene.
    pub fn pack(&self) -> &Pack<'a> {
        self.stage.pack()
    }

    /// Sets a parameter for the frames to come, within its range.
    ///
    /// # Panics
    ///
    /// If the scene has no parameter at `index`. [`Pack::param_index`] finds one by name.
    pub fn set_param(&mut self, index: usize, value: Number) {
        self.stage.set_param(index, value);
    }

    /// Draws the scene at `time` seconds on an embedded-graphics display.
    pub fn draw<D>(&mut self, time: Number, display: &mut D) -> Result<(), D::Error>
    where
        D: DrawTarget<Color: From<Rgb565> + From<Rgb888>>,
    {
        let mut bands = self.bands(time);
        while let Some(band) = bands.next_band() {
            band.draw_to(display)?;
        }
        Ok(())
    }

    /// Starts the frame at `time` seconds.
    pub fn bands(&mut self, time: Number) -> Bands<'_> {
        Bands {
            rows_left: 0..self.pack().display().height,
            frame: self.stage.frame(time),
            band_rows: self.band_rows,
            scratch: self.scratch,
            pixels: self.pixels,
        }
    }
}

/// The bands of one frame, from the top down. They share a buffer, so this is no [`Iterator`].
#[derive(Debug)]
pub struct Bands<'a> {
    frame: Frame<'a>,
    rows_left: Range<u16>,
    band_rows: u16,
    scratch: &'a mut [u32],
    pixels: &'a mut [u32],
}

impl Bands<'_> {
    /// Draws the next band, if there is one.
    pub fn next_band(&mut self) -> Option<Band<'_>> {
        if self.rows_left.is_empty() {
            return None;
        }
        let rows = self.rows_left.start..self.rows_left.start + self.band_rows;
        self.rows_left.start = rows.end;
        // The plan made both buffers large enough.
        self.frame.draw_band(rows, self.scratch, self.pixels).ok()
    }
}

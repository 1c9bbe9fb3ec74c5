//! Drawing with buffers that the caller passes in for each band: for DMA, or for two cores.

use super::MemoryError;
use super::memory::{band_depth_words, least_stage_words, scratch_words, take, words_of};
use super::passes::Easel;
use crate::format::StoredNumber;
use crate::geometry::{Cut, Region};
use crate::math::Affine;
use crate::order::Key;
use crate::paint::Scratch;
use crate::scene::{DrawList, Moment, Placements, Values, ViewLight, run_program};
use crate::shade::Lamp;
use crate::target::{Band, Canvas, pixel_words};
use crate::{Number, Pack};
use core::ops::Range;

/// A scene with its parameters, and the memory for what the bands of a frame share.
///
/// [`Renderer`](crate::Renderer) is simpler, where one band at a time will do.
#[derive(Debug)]
pub struct Stage<'a> {
    pack: Pack<'a>,
    slots: &'a mut [StoredNumber],
    lights: &'a mut [ViewLight],
    cuts: &'a mut [Cut],
    cache: &'a mut [u32],
}

impl<'a> Stage<'a> {
    /// Any `memory` beyond the least keeps objects' set-up from band to band.
    /// [`MemoryPlan::stage_words`](crate::MemoryPlan::stage_words) is a good size.
    pub fn new(pack: Pack<'a>, mut memory: &'a mut [u32]) -> Result<Self, MemoryError> {
        MemoryError::check(least_stage_words(&pack), memory.len())?;
        let slots = take(&mut memory, pack.scene.slot_count as usize);
        slots.fill(StoredNumber::default());
        for (slot, param) in slots[1..].iter_mut().zip(pack.sections.params) {
            *slot = param.default;
        }
        Ok(Self {
            slots,
            lights: take(&mut memory, pack.sections.lights.len()),
            cuts: take(&mut memory, pack.sections.clip_planes.len()),
            cache: memory,
            pack,
        })
    }

    /// The scene.
    pub fn pack(&self) -> &Pack<'a> {
        &self.pack
    }

    /// Sets a parameter for the frames to come, within its range.
    ///
    /// # Panics
    ///
    /// If the scene has no parameter at `index`. [`Pack::param_index`] finds one by name.
    pub fn set_param(&mut self, index: usize, value: Number) {
        let param = &self.pack.sections.params[index];
        let value = value.max(param.min.get()).min(param.max.get());
        self.slots[index + 1] = StoredNumber::new(value);
    }

    /// Works out the scene at `time` seconds.
    #[inline(never)]
    pub fn frame(&mut self, time: Number) -> Frame<'_> {
        let (pack, mut cache) = (&self.pack, &mut *self.cache);
        self.slots[0] = StoredNumber::new(time);
        run_program(&pack.sections, self.slots);
        let values = Values {
            constants: pack.sections.constants,
            slots: self.slots,
        };
        let joints = (pack.scene.joint_count as usize).min(cache.len() / words_of::<Affine>(1));
        let placements = Placements::new(&pack.sections, values, take(&mut cache, joints));
        let moment = Moment::new(pack, placements, self.lights, self.cuts);
        Frame {
            pack,
            draws: DrawList::new(&moment, cache),
            moment,
        }
    }
}

/// A scene at one moment. Its bands can be drawn in any order, and by several cores at once.
pub struct Frame<'a> {
    pack: &'a Pack<'a>,
    moment: Moment<'a>,
    draws: DrawList<'a>,
}

impl Frame<'_> {
    /// Draws those of `rows` that are on the screen into `pixels`.
    ///
    /// A [`MemoryPlan`](crate::MemoryPlan) gives the sizes of `scratch` and `pixels`. Neither
    /// needs any content, and `scratch` is free again when this returns.
    #[inline(never)]
    pub fn draw_band<'p>(
        &self,
        rows: Range<u16>,
        mut scratch: &mut [u32],
        pixels: &'p mut [u32],
    ) -> Result<Band<'p>, MemoryError> {
        let (pack, moment) = (self.pack, &self.moment);
        let display = pack.display();
        let bottom = rows.end.min(display.height);
        let top = rows.start.min(bottom);
        let region = Region {
            top: top as i16,
            bottom: bottom as i16,
            ..moment.lens.screen()
        };
        MemoryError::check(scratch_words(pack, bottom - top), scratch.len())?;
        MemoryError::check(pixel_words(display, bottom - top), pixels.len())?;
        let pixels = &mut pixels[..pixel_words(display, bottom - top)];
        let room = &mut take::<Scratch>(&mut scratch, 1)[0];
        let lamps = take::<Lamp>(&mut scratch, pack.sections.lights.len());
        let sort_room = take::<Key>(&mut scratch, pack.sort_room);
        let depths = &mut scratch[..band_depth_words(pack, bottom - top)];

        let canvas = Canvas::cleared(display, region, &moment.background, (pixels, depths));
        if top < bottom {
            let mut easel = Easel {
                moment,
                canvas,
                scratch: room,
                lamps,
            };
            easel.draw(&self.draws, sort_room);
        }
        Ok(Band::new(display, region, pixels))
    }
}

impl core::fmt::Debug for Frame<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Frame").finish_non_exhaustive()
    }
}

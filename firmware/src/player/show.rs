//! Draws a scene's frames on one core or two.

use super::board::{Board, Buffer, SecondCore};
use super::plan::Plan;
use super::screen::{Parcel, Screen};
use crate::wiring::Panel;
use core::cell::RefCell;
use core::mem;
use critical_section::Mutex;
use rastrum_core::{ByteOrder, Frame, Number, Pack, Stage};

const PLANNED: &str = "the plan gave the size";

/// A scene with its memory.
pub(super) struct Show<'a> {
    pub stage: Stage<'a>,
    band_rows: u16,
    first: Desk,
    second: Option<(Desk, &'a mut dyn SecondCore)>,
}

/// The memory that only one core uses.
struct Desk {
    scratch: &'static mut [u32],
    pixels: Buffer,
}

/// What the cores take turns at.
struct Counter<'s, B: Board> {
    screen: &'s mut Screen<B>,
    /// The first row that no core has taken.
    next_top: u16,
}

/// One frame's work.
struct Job<'j, B: Board> {
    frame: &'j Frame<'j>,
    panel: Panel,
    band_rows: u16,
    counter: Mutex<RefCell<Counter<'j, B>>>,
}

impl<'a> Show<'a> {
    /// Takes its memory off the front of `arena`, and leaves at least a band for the bus.
    pub fn new(
        pack: Pack<'a>,
        plan: Plan,
        second_core: Option<&'a mut dyn SecondCore>,
        arena: &mut &'static mut [u32],
    ) -> Self {
        let mut take = |words| arena.split_off_mut(..words).expect(PLANNED);
        let stage = Stage::new(pack, take(plan.blocks.stage_words())).expect(PLANNED);
        let mut desk = || Desk {
            scratch: take(plan.blocks.scratch_words()),
            pixels: take(plan.blocks.pixel_words()),
        };
        Self {
            stage,
            band_rows: plan.band_rows(),
            first: desk(),
            second: second_core.map(|core| (desk(), core)),
        }
    }

    /// The last band may still be on the wire when this returns. `after_band` runs on this core.
    pub fn draw<B: Board>(
        &mut self,
        time: Number,
        screen: &mut Screen<B>,
        after_band: &mut dyn FnMut(),
    ) {
        let band_rows = self.band_rows;
        let next_top = band_rows * (1 + u16::from(self.second.is_some()));
        let job = Job {
            frame: &self.stage.frame(time),
            panel: screen.panel,
            band_rows,
            counter: Mutex::new(RefCell::new(Counter { screen, next_top })),
        };
        let mut here = || job.draw_bands(0, &mut self.first, after_band);
        match &mut self.second {
            Some((desk, core)) => {
                let mut there = || job.draw_bands(band_rows, desk, &mut || ());
                core.join(&mut there, &mut here);
            }
            None => here(),
        }
    }
}

impl<B: Board> Job<'_, B> {
    /// Draws the band at `top`, and then whichever is next, so a core with easy bands takes more.
    #[inline(never)]
    fn draw_bands(&self, mut top: u16, desk: &mut Desk, after_band: &mut dyn FnMut()) {
        let worker = self.frame.worker(self.band_rows, desk.scratch);
        let mut worker = worker.expect(PLANNED);
        while top < self.panel.display().height {
            let band = worker.draw_band(top, desk.pixels).expect(PLANNED);
            let rows = band.rows();
            band.encode(ByteOrder::Little);
            let parcel = Parcel::new(&self.panel, rows, mem::take(&mut desk.pixels));
            critical_section::with(|token| {
                let counter = &mut *self.counter.borrow_ref_mut(token);
                desk.pixels = counter.screen.show(parcel);
                top = counter.next_top;
                counter.next_top += self.band_rows;
            });
            after_band();
        }
    }
}

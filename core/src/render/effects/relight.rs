//! Turns stencils into shadows, by drawing what lies in them again with their lights put out.

use super::studio::{Studio, Visit};
use super::views::Shot;
use crate::Feature;
use crate::format::MAX_SHADOW_LIGHTS;
use crate::geometry::Region;
use crate::inspect::Probe;
use crate::scene::{Color, Moment};
use crate::shadow::FULL_SHADE;
use crate::target::{BLOCKED, Canvas};
use crate::visibility::Wanted;
use core::mem::take;

/// One bit for each light that casts and is on, in their order.
type LightSet = u8;

/// The bits of a [`LightSet`].
const SET_BITS: usize = MAX_SHADOW_LIGHTS;

impl Studio<'_, '_> {
    /// Casts the shadows in `area`, where all that is opaque is drawn.
    #[inline(never)]
    pub fn cast_shadows(&mut self, shot: &Shot<'_>, canvas: &mut Canvas<'_>, area: Region) {
        let is_built = Feature::ShadowMaps.is_built() || Feature::ShadowVolumes.is_built();
        if !is_built || self.buffers.shadows.stencil.is_empty() {
            return;
        }
        if !self.buffers.shadows.losses.is_empty() {
            return self.cast_several(shot, canvas, area);
        }
        if let Some(light) = shot.shadows.shining(shot.moment).next() {
            let stencil = &mut *self.buffers.shadows.stencil;
            let dark = light.darken(shot.moment, shot.shadow_rooms, canvas, area, stencil);
            self.relight(shot, canvas, dark, 1);
        }
    }

    /// Draws each set of lost lights in turn. A sample at the soft edge of some shadows is drawn
    /// without the lights that it loses wholly, and then mixed with itself without those too.
    #[inline(never)]
    fn cast_several(&mut self, shot: &Shot<'_>, canvas: &mut Canvas<'_>, area: Region) {
        let mut regions = [Region::EMPTY; SET_BITS];
        let buffers = &mut self.buffers.shadows;
        bytemuck::fill_zeroes(buffers.losses);
        for (bit, light) in shot.shadows.shining(shot.moment).enumerate() {
            regions[bit] = light.darken(
                shot.moment,
                shot.shadow_rooms,
                canvas,
                area,
                buffers.stencil,
            );
            let full = if light.light.has_soft_shadows() {
                FULL_SHADE
            } else {
                1
            };
            for at in canvas.stretches(&regions[bit]) {
                for (lost, [sets, most]) in buffers.stencil[at.clone()]
                    .iter_mut()
                    .zip(&mut buffers.losses[at])
                {
                    match take(lost) {
                        0 => {}
                        lost if lost >= full => *sets |= 1 << bit,
                        lost => (*sets, *most) = (*sets | 1 << SET_BITS << bit, lost.max(*most)),
                    }
                }
            }
        }
        // A set comes after all that it contains.
        for set in 1..1 << SET_BITS {
            let own = (0..SET_BITS).filter(|bit| set >> bit & 1 != 0);
            let region = own.fold(area, |common, bit| common.within(&regions[bit]));
            let buffers = &mut self.buffers.shadows;
            for at in canvas.stretches(&region) {
                for (lost, &[sets, most]) in buffers.stencil[at.clone()]
                    .iter_mut()
                    .zip(&buffers.losses[at])
                {
                    let (wholly, partly) = (sets % (1 << SET_BITS), sets >> SET_BITS);
                    if wholly == set {
                        *lost = FULL_SHADE;
                    } else if wholly | partly == set {
                        *lost = most;
                    }
                }
            }
            self.relight(shot, canvas, region, set);
        }
    }

    /// Draws the samples that the stencil marks in `region` without the lights in `set`, and clears
    /// the stencil.
    #[inline(never)]
    fn relight(&mut self, shot: &Shot<'_>, canvas: &mut Canvas<'_>, region: Region, set: LightSet) {
        let buffers = &mut self.buffers.shadows;
        let opened = open(canvas, &region, buffers.stencil);
        if !opened.is_empty() {
            let is_soft = Feature::ShadowMaps.is_built() && !buffers.colors.is_empty();
            if is_soft {
                canvas.copy_colors(&opened, buffers.colors);
            }
            self.draw_receivers(shot, canvas, opened, set);
            let buffers = &self.buffers.shadows;
            let kept = |lost| {
                if lost == 0 {
                    0
                } else {
                    FULL_SHADE.saturating_sub(lost).into()
                }
            };
            if is_soft {
                canvas.mix_in(&opened, buffers.colors, buffers.stencil, kept);
            }
        }
        for at in canvas.stretches(&region) {
            self.buffers.shadows.stencil[at].fill(0);
        }
    }

    #[inline(always)]
    fn draw_receivers(
        &mut self,
        shot: &Shot<'_>,
        canvas: &mut Canvas<'_>,
        window: Region,
        set: LightSet,
    ) {
        let room = take(&mut self.buffers.shadows.lights);
        let lights = &mut room[..shot.moment.lights.len()];
        lights.copy_from_slice(shot.moment.lights);
        for (bit, light) in shot.shadows.shining(shot.moment).enumerate() {
            if set >> bit & 1 != 0 {
                lights[light.place].color = Color([0; 3]);
            }
        }
        let mut dimmed: Moment<'_> = *shot.moment;
        (dimmed.lights, dimmed.probe) = (lights, Probe::default());
        let (mut easel, mut masks) = self.easel(shot, canvas, Visit::Again(window));
        (easel.moment, easel.walker.moment) = (&dimmed, &dimmed);
        easel.walker.start(Wanted::Solid);
        while let Some(found) = easel.next() {
            let node = easel.node(found);
            if node.receives_shadows() && !shot.is_seen_in(node) && !easel.has_smooth_lines(found) {
                masks.paint(&mut easel, found, None, &mut []);
            }
        }
        self.buffers.shadows.lights = room;
    }
}

/// Lowers the depths that the stencil marks in `region`, so that their surfaces pass again. It
/// gives a region around them.
#[inline(never)]
fn open(canvas: &mut Canvas<'_>, region: &Region, stencil: &[u8]) -> Region {
    let (region, mut opened) = (region.within(&canvas.region), Region::EMPTY);
    let shift = canvas.samples().ilog2();
    for (at, top) in canvas.stretches(&region).zip(region.top..) {
        let (mut first, mut last) = (usize::MAX, 0);
        let samples = stencil[at.clone()].iter().zip(&mut canvas.depths[at]);
        for (place, (&lost, depth)) in samples.enumerate() {
            if lost != 0 && (1..BLOCKED).contains(depth) {
                *depth -= 1;
                (first, last) = (first.min(place), place);
            }
        }
        if first <= last {
            let [left, right] = [first, last].map(|place| region.left + (place >> shift) as i16);
            opened = opened.around(&Region {
                left,
                top,
                right: right + 1,
                bottom: top + 1,
            });
        }
    }
    opened
}

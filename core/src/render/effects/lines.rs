//! Draws lines with smooth edges, once all that is opaque lies behind them.

use super::masks::Masks;
use super::studio::{Sitting, Studio, Visit};
use super::views::Shot;
use crate::Feature;
use crate::format::{Antialias, Blend, Cull};
use crate::geometry::Region;
use crate::render::Easel;
use crate::target::{Canvas, LineLayer};
use crate::visibility::{Found, Key, Wanted};
use core::mem::take;

impl Studio<'_, '_> {
    /// Draws the opaque ones in `area`. They share one layer, so that they meet without beads.
    #[inline(never)]
    pub fn draw_smooth_lines(&mut self, shot: &Shot<'_>, canvas: &mut Canvas<'_>, area: Region) {
        let pack = self.views.frame.pack;
        if !pack.uses(Feature::SmoothLines) || !pack.uses(Feature::Lines) {
            return;
        }
        let mut room = take(&mut self.buffers.lines);
        let Sitting { easel, masks } = &mut self.sitting(shot, canvas, Visit::Only);
        let (layer, mut drawn) = (&mut room.borrowed(), Region::EMPTY);
        easel.canvas.begin_lines(layer);
        easel.walker.start(Wanted::Solid);
        while let Some(found) = easel.next_in(&area) {
            if easel.has_smooth_lines(found) {
                masks.paint(easel, found, None, &mut []);
                drawn = drawn.around(&found.window);
            }
        }
        easel.canvas.end_lines(layer, &drawn, Blend::Opaque);
        self.buffers.lines = room;
    }
}

impl<'a> Easel<'a> {
    /// Whether a node is drawn through a [`LineLayer`].
    #[inline(always)]
    pub(super) fn has_smooth_lines(&self, found: Found) -> bool {
        Feature::SmoothLines.is_built()
            && self.moment.scene.antialias == Antialias::Lines
            && !self.walker.cache.0[found.place]
                .draw
                .is_filled(self.moment.sections())
    }

    /// Paints a node that blends, through `layer` if it has smooth lines.
    #[inline(always)]
    pub(super) fn paint_blended(
        &mut self,
        (masks, layer): (&mut Masks<'_>, &mut LineLayer<'a>),
        found: Found,
        (cull, sort_room): (Option<Cull>, &mut [Key]),
    ) {
        let has_lines = self.has_smooth_lines(found);
        if has_lines {
            self.canvas.begin_lines(layer);
        }
        masks.paint(self, found, cull, sort_room);
        if has_lines {
            let draw = &self.walker.cache.0[found.place].draw;
            let blend = draw.material(self.moment.sections()).blend;
            self.canvas.end_lines(layer, &found.window, blend);
        }
    }
}

//! Draws the scene again where a mirror shows, and mixes that into the mirror's own colour.

use super::studio::{Studio, Visit};
use super::views::Shot;
use crate::format::MAX_MIRRORS;
use crate::geometry::Region;
use crate::target::{BLOCKED, Canvas};
use crate::visibility::Wanted;
use bytemuck::cast_slice_mut;
use core::mem::take;

/// For each mirror, a region that holds all of its samples in the band.
type Shown = [Region; MAX_MIRRORS];

impl Studio<'_, '_> {
    /// Shadows fall on a mirror's own colour, so they come between it and its reflection.
    #[inline(never)]
    pub fn draw_mirrors_and_shadows(
        &mut self,
        (exposure, shot): (usize, &Shot<'_>),
        canvas: &mut Canvas<'_>,
    ) {
        let shown = self.draw_mirrors(shot, canvas);
        self.cast_shadows(shot, canvas, self.band);
        self.fill_mirrors((exposure, shot), canvas, &shown);
    }

    /// Draws the mirrors as plain surfaces, after all else that is opaque. The samples whose depth
    /// that changes are theirs.
    #[inline(never)]
    fn draw_mirrors(&mut self, shot: &Shot<'_>, canvas: &mut Canvas<'_>) -> Shown {
        let (buffers, mut shown) = (take(&mut self.buffers.mirrors), [Region::EMPTY; _]);
        let before = cast_slice_mut::<_, u16>(buffers.depths);
        buffers.stencil.fill(0);
        let easel = &mut self.sitting(shot, canvas, Visit::Only).easel;
        easel.walker.start(Wanted::Mirrors);
        while let Some(found) = easel.next() {
            let index = easel.node(found).stencil_index;
            for at in easel.canvas.stretches(&found.window) {
                before[at.clone()].copy_from_slice(&easel.canvas.depths[at]);
            }
            easel.paint(found, None, &mut []);
            let window = found.window.within(&easel.canvas.region);
            for (at, top) in easel.canvas.stretches(&window).zip(window.top..) {
                let (mut has_won, depths) = (false, &easel.canvas.depths[at.clone()]);
                for ((owner, old), new) in buffers.stencil[at.clone()]
                    .iter_mut()
                    .zip(&before[at])
                    .zip(depths)
                {
                    if old != new {
                        (*owner, has_won) = (1 + index, true);
                    }
                }
                if has_won {
                    let (all, bottom) = (&mut shown[usize::from(index)], top + 1);
                    *all = all.around(&Region {
                        top,
                        bottom,
                        ..window
                    });
                }
            }
        }
        self.buffers.mirrors = buffers;
        shown
    }

    /// Gives the mirrors that are `shown` in the `direct` view of an exposure their reflections.
    #[inline(never)]
    fn fill_mirrors(
        &mut self,
        (exposure, direct): (usize, &Shot<'_>),
        canvas: &mut Canvas<'_>,
        shown: &Shown,
    ) {
        let (views, buffers) = (self.views, take(&mut self.buffers.mirrors));
        for ((index, mirror), &area) in (0..).zip(direct.moment.sections().mirrors).zip(shown) {
            // From Q12 to 32nds.
            let share = (direct.moment.placements.values.share(mirror.share) as u32 + 64) >> 7;
            if area.is_empty() || share == 0 {
                continue;
            }
            views.with(exposure, Some(index), |shot| {
                if shot.window.is_empty() {
                    return;
                }
                let mut reflection = self.prime(shot, area, (buffers.colors, buffers.depths));
                for (depth, &owner) in reflection.depths.iter_mut().zip(&*buffers.stencil) {
                    if owner != 1 + index {
                        *depth = BLOCKED;
                    }
                }
                self.draw_opaque(shot, &mut reflection, area);
                self.cast_shadows(shot, &mut reflection, area);
                self.draw_smooth_lines(shot, &mut reflection, area);
                self.draw_blended(shot, &mut reflection);
                let share = |owner| if owner == 1 + index { share } else { 0 };
                canvas.mix_in(&area, buffers.colors, buffers.stencil, share);
            });
        }
        self.buffers.mirrors = buffers;
    }
}

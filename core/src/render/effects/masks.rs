//! Keeps nodes to the inside or the outside of masks.

use crate::Feature;
use crate::format::Cull;
use crate::render::Easel;
use crate::target::BLOCKED;
use crate::visibility::{Found, Key, Wanted};

/// The masks of one view in one band.
pub(super) struct Masks<'a> {
    /// A bit for each mask that covers a sample.
    pub stencil: &'a mut [u8],
    /// Room for a band's depths.
    pub depths: &'a mut [u16],
}

impl Masks<'_> {
    /// Fills the stencil in, by drawing each shape on a cleared canvas and taking its depths back.
    #[inline(never)]
    pub fn mark(&mut self, easel: &mut Easel<'_>) {
        self.stencil.fill(0);
        easel.walker.start(Wanted::Masks);
        while let Some(found) = easel.next() {
            let bit = 1 << easel.node(found).stencil_index;
            easel.paint(found, None, &mut []);
            for at in easel.canvas.stretches(&found.window) {
                for (bits, depth) in self.stencil[at.clone()]
                    .iter_mut()
                    .zip(&mut easel.canvas.depths[at])
                {
                    if core::mem::take(depth) != 0 {
                        *bits |= bit;
                    }
                }
            }
        }
    }

    /// [`Easel::paint`], where the node's mask allows it.
    #[inline(always)]
    pub fn paint(
        &mut self,
        easel: &mut Easel<'_>,
        found: Found,
        cull: Option<Cull>,
        sort_room: &mut [Key],
    ) {
        let is_masked = Feature::Masks.is_built() && easel.node(found).is_masked();
        if is_masked {
            self.each_forbidden(easel, found, |depth, kept| {
                *kept = core::mem::replace(depth, BLOCKED)
            });
        }
        easel.paint(found, cull, sort_room);
        if is_masked {
            self.each_forbidden(easel, found, |depth, kept| *depth = *kept);
        }
    }

    /// Calls `visit` with the depth of each sample where a node must not show, and a place to keep it.
    #[inline(never)]
    fn each_forbidden(
        &mut self,
        easel: &mut Easel<'_>,
        found: Found,
        visit: impl Fn(&mut u16, &mut u16),
    ) {
        let node = *easel.node(found);
        for at in easel.canvas.stretches(&found.window) {
            let depths = easel.canvas.depths[at.clone()]
                .iter_mut()
                .zip(&mut self.depths[at.clone()]);
            for ((depth, kept), bits) in depths.zip(&self.stencil[at]) {
                if !node.shows_under(*bits) {
                    visit(depth, kept);
                }
            }
        }
    }
}

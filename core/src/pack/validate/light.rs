//! The checks of lights.

use super::{Checker, links_into};
use crate::format::{Light, MAX_LIGHTS};

impl Checker<'_> {
    pub(super) fn light(&self, index: usize, light: &Light) -> bool {
        index < MAX_LIGHTS
            && links_into(light.placement, self.all.placements)
            && self.values(&[&[light.visible], &light.color, &light.direction])
            && self.values(&[
                &light.position,
                &light.attenuation,
                &[light.cutoff, light.beam],
            ])
            && links_into(light.falloff, self.all.curves)
    }
}

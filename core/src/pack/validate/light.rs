//! The checks of lights.

use super::{Checker, links_into};
use crate::Feature;
use crate::format::{Light, LightKind, MAX_LIGHTS, SHADOW_MAP_SIZES, Shadows};

impl Checker<'_> {
    pub(super) fn light(&self, index: usize, light: &Light) -> bool {
        let has_map = Feature::ShadowMaps.is_built() && light.shadows == Shadows::Map;
        let can_have_map =
            light.kind != LightKind::Point && SHADOW_MAP_SIZES.contains(&light.map_size);
        index < MAX_LIGHTS
            && (!has_map || can_have_map)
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

//! The checks of what takes several passes: shadows, mirrors, masks and exposures.

use super::Checker;
use crate::format::{
    Antialias, MAX_EXPOSURES, MAX_MASKS, MAX_MIRRORS, MAX_SHADOW_LIGHTS, Mirror, Node, NodeKind,
    Scene, Shadows, StencilRole, Visibility,
};

impl Checker<'_> {
    pub(super) fn effects(&self, _: usize, scene: &Scene) -> bool {
        let (all, camera) = (self.all, &scene.camera);
        let casting = all.lights.iter().filter(|it| it.shadows != Shadows::Off);
        let uses_stencil =
            |node: &Node| node.kind == NodeKind::Mask || node.stencil_role != StencilRole::None;
        let needs_depth = casting.clone().next().is_some()
            || scene.antialias == Antialias::Msaa4
            || !all.mirrors.is_empty()
            || all.nodes.iter().any(uses_stencil);
        let has_depth = matches!(
            scene.visibility,
            Visibility::ZBuffer | Visibility::Hierarchical
        );
        let exposures = all.exposures.len();
        (has_depth || !needs_depth)
            && casting.count() <= MAX_SHADOW_LIGHTS
            && (exposures == 0 || exposures.is_power_of_two() && exposures <= MAX_EXPOSURES)
            && self.values(&[&[camera.shutter, camera.aperture, camera.focus]])
    }

    pub(super) fn stencil_use(&self, _: usize, node: &Node) -> bool {
        usize::from(node.stencil_index)
            < match node.stencil_role {
                StencilRole::Mirror => self.all.mirrors.len().min(MAX_MIRRORS),
                _ => MAX_MASKS,
            }
    }

    pub(super) fn mirror(&self, index: usize, mirror: &Mirror) -> bool {
        index < MAX_MIRRORS && self.clip_plane(0, &mirror.plane) && self.values(&[&[mirror.share]])
    }
}

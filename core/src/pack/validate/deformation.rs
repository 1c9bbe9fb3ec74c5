//! The checks of skins and morph targets.

use super::{Checker, links_into, stretch};
use crate::format::{Deformation, Influence, MorphShift};

/// All poses together take fewer words than this, so that no size overflows.
const MAX_POSE_WORDS: usize = 1 << 28;

impl Checker<'_> {
    /// The meshes, and the deformations before this one, have been checked.
    pub(super) fn deformation(&self, index: usize, it: &Deformation) -> bool {
        let all = self.all;
        let (Some(mesh), Some(bones), Some(weights), Some(shifts)) = (
            all.meshes.get(it.mesh as usize),
            stretch(all.bones, it.first_bone as usize, it.bone_count),
            stretch(all.morph_weights, it.first_weight as usize, it.weight_count),
            stretch(all.morph_shifts, it.first_shift as usize, it.shift_count),
        ) else {
            return false;
        };
        let end_of = |it: &Deformation| {
            Deformation::words_for(&all.meshes[it.mesh as usize])
                .saturating_add(it.first_word as usize)
        };
        let before = all.deformations[..index].last();
        let is_sound = |influence: &Influence| {
            influence
                .pairs()
                .all(|(bone, share)| bone < bones.len() && share >= 0)
        };
        let influences_fit = it.influences.get().is_none_or(|first| {
            stretch(all.influences, first, mesh.vertex_count)
                .is_some_and(|own| own.iter().all(is_sound))
        });
        let has_weight = |shift: &MorphShift| usize::from(shift.weight) < weights.len();
        before.is_none_or(|before| before.mesh < it.mesh)
            && it.first_word as usize == before.map_or(0, end_of)
            && end_of(it) < MAX_POSE_WORDS
            && (it.bounds as usize) < all.bounds.len()
            && (1..=Influence::MAX_BONES).contains(&bones.len())
            && bones.iter().all(|&bone| links_into(bone, all.placements))
            && influences_fit
            && self.values(&[weights, &[it.visible]])
            && shifts.iter().all(has_weight)
    }
}

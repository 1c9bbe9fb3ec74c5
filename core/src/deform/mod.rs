//! Bends the meshes that have a skin or morph targets, once for each frame.
//!
//! A pose lies in the stage's memory, in the formats of the pack, with boxes that fit its clusters.
//! So all bands, cores and picking see the same vertices, and draw them as they draw any others.

mod bone;
mod pose;

use crate::Feature;
use crate::format::{Cluster, Deformation, Mesh, PackedNormal, Sections};
use crate::scene::Placements;
use bone::Bone;
use bytemuck::{cast_slice, cast_slice_mut, checked};

/// The poses of all meshes that bend.
#[derive(Clone, Copy)]
pub(crate) struct Poses<'a>(&'a [u32]);

impl<'a> Poses<'a> {
    /// The words that they take, with the room to work them out.
    #[inline(always)]
    pub fn words(all: &Sections<'_>) -> usize {
        match all.deformations.last() {
            Some(last) if Feature::Deformation.is_built() => Self::words_up_to(last, all),
            _ => 0,
        }
    }

    #[inline(never)]
    fn words_up_to(last: &Deformation, all: &Sections<'_>) -> usize {
        let own = Deformation::words_for(&all.meshes[last.mesh as usize]);
        last.first_word as usize + own + bone_words(all)
    }

    /// Works them out in `room`, which has as many [words](Self::words) as they take.
    #[inline(always)]
    pub fn new(placements: &Placements<'_>, room: &'a mut [u32]) -> Self {
        if Feature::Deformation.is_built() && !room.is_empty() {
            pose_all(placements, room);
        }
        Self(room)
    }

    /// Those that [`new`](Self::new) left in `room`.
    pub fn kept_in(room: &'a [u32]) -> Self {
        Self(room)
    }

    /// That of the mesh node at `index`, if it bends.
    #[inline(always)]
    pub fn of(self, all: &Sections<'_>, index: u32) -> Option<Pose<'a>> {
        match Feature::Deformation.is_built() && !self.0.is_empty() {
            true => self.find(all, index),
            false => None,
        }
    }

    #[inline(never)]
    fn find(self, all: &Sections<'_>, index: u32) -> Option<Pose<'a>> {
        let mesh = all.nodes[index as usize].content;
        let found = all.deformations.binary_search_by_key(&mesh, |it| it.mesh);
        Some(Pose(
            &self.0[all.deformations[found.ok()?].first_word as usize..],
        ))
    }
}

/// The words from the start of one mesh's pose on.
#[derive(Clone, Copy)]
pub(crate) struct Pose<'a>(&'a [u32]);

/// What takes the place of a mesh's streams in the pack. Those that it lacks are empty.
pub(crate) struct PosedStreams<'a> {
    pub clusters: &'a [Cluster],
    pub normals: &'a [PackedNormal],
    pub tangents: &'a [PackedNormal],
    pub face_normals: &'a [PackedNormal],
    pub positions: &'a [[i16; 3]],
}

impl<'a> Pose<'a> {
    #[inline(never)]
    pub fn streams(self, mesh: &Mesh) -> PosedStreams<'a> {
        let mut rest = self.0;
        let [clusters, normals, tangents, face_normals, positions] =
            Deformation::layout(mesh).map(|words| rest.split_off(..words).unwrap_or_default());
        PosedStreams {
            clusters: checked::cast_slice(clusters),
            normals: cast_slice(normals),
            tangents: cast_slice(tangents),
            face_normals: cast_slice(face_normals),
            positions: cast_slice(positions).as_chunks().0,
        }
    }
}

fn bone_words(all: &Sections<'_>) -> usize {
    let most = all.deformations.iter().map(|it| it.bone_count).max();
    most.unwrap_or(0) as usize * size_of::<Bone>() / 4
}

#[inline(never)]
fn pose_all(placements: &Placements<'_>, room: &mut [u32]) {
    let all = placements.sections;
    let (poses, bones) = room.split_at_mut(room.len() - bone_words(all));
    let (bones, mut at_hand) = (cast_slice_mut::<_, Bone>(bones), None);
    for deformation in all.deformations {
        let mut room = pose::Room::new(
            all,
            deformation,
            &mut poses[deformation.first_word as usize..],
        );
        if !placements.values.is_on(deformation.visible) {
            continue;
        }
        let Deformation {
            first_bone,
            bone_count,
            bounds,
            ..
        } = *deformation;
        // The meshes of one model follow each other, and have the same bones.
        let skeleton = Some((first_bone, bone_count, bounds));
        if core::mem::replace(&mut at_hand, skeleton) != skeleton {
            let links = &all.bones[first_bone as usize..][..bone_count as usize];
            for (bone, &link) in bones.iter_mut().zip(links) {
                *bone = Bone::new(&placements.world(link), &all.bounds[bounds as usize]);
            }
        }
        room.bend_vertices(bones, &placements.values);
        room.fit_clusters();
    }
}

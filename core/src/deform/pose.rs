//! Works out the pose of one mesh.
//!
//! A vertex depends on nothing but its own records, so its copies in other clusters stay with it.

use super::bone::{Bone, POSITION_BITS};
use crate::format::{
    Cluster, Cone, Deformation, GridBox, Influence, Link, Mesh, MorphShift, PackedNormal, Sections,
};
use crate::live::normals::{Face, packed};
use crate::scene::Values;
use bytemuck::{cast_slice_mut, checked};

const WEIGHT_BITS: i32 = 12;

/// What [`Bone`] can take.
const MAX_POSITION: i32 = 1 << 24;
const MAX_NORMAL: i32 = 1 << 13;

/// The streams of a pose while they are written.
pub(super) struct Room<'a> {
    all: &'a Sections<'a>,
    deformation: &'a Deformation,
    mesh: &'a Mesh,
    clusters: &'a mut [Cluster],
    normals: &'a mut [PackedNormal],
    tangents: &'a mut [PackedNormal],
    face_normals: &'a mut [PackedNormal],
    positions: &'a mut [[i16; 3]],
}

impl<'a> Room<'a> {
    /// Its clusters are sound at once, whatever `words` held.
    pub fn new(
        all: &'a Sections<'a>,
        deformation: &'a Deformation,
        mut words: &'a mut [u32],
    ) -> Self {
        let mesh = &all.meshes[deformation.mesh as usize];
        let [clusters, normals, tangents, face_normals, positions] =
            Deformation::layout(mesh).map(|count| words.split_off_mut(..count).unwrap_or_default());
        let clusters: &mut [Cluster] = checked::cast_slice_mut(clusters);
        clusters.copy_from_slice(&all.clusters[mesh.first_cluster as usize..][..clusters.len()]);
        Self {
            all,
            deformation,
            mesh,
            clusters,
            normals: cast_slice_mut(normals),
            tangents: cast_slice_mut(tangents),
            face_normals: cast_slice_mut(face_normals),
            positions: cast_slice_mut(positions).as_chunks_mut().0,
        }
    }

    #[inline(never)]
    pub fn bend_vertices(&mut self, bones: &[Bone], values: &Values<'_>) {
        let (all, deformation, mesh) = (self.all, self.deformation, self.mesh);
        let limits = all.bounds[deformation.bounds as usize]
            .half_size
            .map(i32::from);
        let weights = &all.morph_weights[deformation.first_weight as usize..];
        let shifts = &all.morph_shifts[deformation.first_shift as usize..];
        let mut shifts = shifts[..deformation.shift_count as usize].iter().peekable();
        for index in 0..mesh.vertex_count as usize {
            let stored = |stream: Link| stream.get().map(|first| all.normals[first + index]);
            let mut position = all.positions[mesh.positions as usize + index].map(i32::from);
            let mut normal = stored(mesh.normals).unwrap_or_default().get();
            while let Some(shift) = shifts.next_if(|shift| shift.vertex as usize == index) {
                let limit = i64::from(MorphShift::MAX_WEIGHT << WEIGHT_BITS);
                let weight = values.number(weights[usize::from(shift.weight)]).to_bits();
                let weight = (weight >> (32 - WEIGHT_BITS)).clamp(-limit, limit) as i32;
                morph(shift, weight, &mut position, &mut normal);
            }

            let influence = deformation
                .influences
                .get()
                .map(|first| all.influences[first + index]);
            let influence = influence.unwrap_or_default();
            let carried = blend(&influence, |bone| bones[bone].carry(&position));
            let one = Influence::WHOLE << POSITION_BITS;
            let snap = |axis: usize| {
                ((carried[axis] + one / 2) >> one.ilog2()).clamp(-limits[axis], limits[axis]) as i16
            };
            self.positions[index] = [snap(0), snap(1), snap(2)];
            if let Some(place) = self.normals.get_mut(index) {
                *place = turned(&normal, &influence, bones);
            }
            if let Some(tangent) = stored(mesh.tangents) {
                let own = turned(&tangent.get(), &influence, bones);
                self.tangents[index] = if tangent.is_flipped() {
                    own.flipped()
                } else {
                    own
                };
            }
        }
    }

    /// Gives the clusters their boxes, and the faces their normals.
    #[inline(never)]
    pub fn fit_clusters(&mut self) {
        for cluster in self.clusters.iter_mut() {
            let positions =
                &self.positions[cluster.first_vertex as usize..][..cluster.vertex_count.into()];
            (cluster.extent, cluster.cone) = (GridBox::around(positions), Cone::OPEN);
            let first = cluster.first_primitive as usize;
            let indices = &self.all.indices[self.mesh.indices as usize + first..]
                [..cluster.primitive_count.into()];
            for (normal, corners) in self.face_normals.iter_mut().skip(first).zip(indices) {
                *normal = packed(
                    Face::new(corners.map(|corner| &positions[usize::from(corner)])).normal(),
                );
            }
        }
    }
}

#[inline(always)]
fn morph(shift: &MorphShift, weight: i32, position: &mut [i32; 3], normal: &mut [i32; 3]) {
    let add = |sum: &mut i32, part: i32, limit: i32| {
        *sum = (*sum + ((part * weight + (1 << (WEIGHT_BITS - 1))) >> WEIGHT_BITS))
            .clamp(-limit, limit);
    };
    for axis in 0..3 {
        let turn = i32::from(shift.normal[axis]) * (PackedNormal::ONE / MorphShift::NORMAL_ONE);
        add(
            &mut position[axis],
            shift.position[axis].into(),
            MAX_POSITION,
        );
        add(&mut normal[axis], turn, MAX_NORMAL);
    }
}

/// The sum over a vertex's bones of `vector(bone)`, each times its share.
#[inline(always)]
fn blend(influence: &Influence, vector: impl Fn(usize) -> [i32; 3]) -> [i32; 3] {
    let mut sum = [0; 3];
    for (bone, share) in influence.pairs().filter(|&(_, share)| share != 0) {
        for (sum, part) in sum.iter_mut().zip(vector(bone)) {
            *sum += part * share;
        }
    }
    sum
}

#[inline(never)]
fn turned(normal: &[i32; 3], influence: &Influence, bones: &[Bone]) -> PackedNormal {
    packed(blend(influence, |bone| bones[bone].turn(normal).0))
}

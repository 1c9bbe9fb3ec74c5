//! Reads the triangles of baked mesh nodes as faces.

use super::Fault;
use super::face::{Batch, Face, Plane};
use super::tree::TOLERANCE_STEPS;
use crate::bake::mesh::vector;
use glam::{DAffine3, DVec3};
use rastrum_core::format::{Cull, DrawMode, Primitive, Sections};

/// The corners of the triangles of a batch's cluster, counter-clockwise from the side that shows.
pub fn triangles(sections: &Sections<'_>, batch: Batch) -> Vec<[[i16; 3]; 3]> {
    let mesh = &sections.meshes[sections.nodes[batch.node as usize].content as usize];
    let cluster = &sections.clusters[(mesh.first_cluster + batch.cluster) as usize];
    let positions = &sections.positions[(mesh.positions + cluster.first_vertex) as usize..];
    let indices = &sections.indices[(mesh.indices + cluster.first_primitive) as usize..];
    let corners = |&[a, b, c]: &[u8; 3]| {
        let order = if batch.shows_backs {
            [c, b, a]
        } else {
            [a, b, c]
        };
        order.map(|index| positions[usize::from(index)])
    };
    let own = indices.iter().take(cluster.primitive_count.into());
    own.map(corners).collect()
}

/// A face for each side that shows of each triangle that has an area.
pub fn faces_of(sections: &Sections<'_>, node: u32, grid: &DAffine3) -> Result<Vec<Face>, Fault> {
    let record = &sections.nodes[node as usize];
    let mesh = &sections.meshes[record.content as usize];
    let material = &sections.materials[usize::from(record.material)];
    if (mesh.primitive, material.draw) != (Primitive::Triangles, DrawMode::Solid) {
        return Err(Fault::Strokes(node));
    }
    let stray = (grid.matrix3.abs() * DVec3::ONE).length();
    let is_mirrored = grid.matrix3.determinant() < 0.0;
    let sides = [(false, Cull::Front), (true, Cull::Back)].into_iter();
    let sides = sides.filter(|&(_, culled_by)| material.cull != culled_by);
    let mut faces = Vec::new();
    for cluster in 0..mesh.cluster_count {
        for (shows_backs, _) in sides.clone() {
            let batch = Batch {
                node,
                cluster,
                shows_backs,
            };
            for (corners, triangle) in triangles(sections, batch).into_iter().zip(0..) {
                let [a, b, c] = corners.map(|corner| grid.transform_point3(vector(corner)));
                let has_area = Plane::of(corners.map(vector)).is_some();
                let plane = Plane::of(if is_mirrored { [c, b, a] } else { [a, b, c] });
                let whole = if shows_backs { [c, b, a] } else { [a, b, c] };
                faces.extend(plane.filter(|_| has_area).map(|plane| {
                    Face {
                        batch,
                        triangle,
                        whole,
                        plane,
                        step: (grid.matrix3.transpose() * plane.normal)
                            .length()
                            .max(stray / 1024.0),
                        stray,
                        points: whole.into(),
                        edges: vec![None; 3],
                    }
                }));
            }
        }
    }
    Ok(faces)
}

/// Moves each decal clear of the faces that it lies on, which orders it like any other face.
pub fn lift_decals(faces: &mut [Face], sections: &Sections<'_>) {
    const STEPS_FOR_A_LAYER: f64 = 3.0 * TOLERANCE_STEPS;
    let layer = |face: &Face| {
        let material = sections.nodes[face.batch.node as usize].material;
        f64::from(sections.materials[usize::from(material)].decal_layer)
    };
    let lift = |decal: &Face| {
        let lies_on = |face: &&Face| {
            let gap = face.plane.height(decal.whole[0]).abs();
            face.plane.normal.dot(decal.plane.normal) > 0.999
                && gap < STEPS_FOR_A_LAYER * face.step.max(decal.step)
        };
        let steps = faces.iter().filter(lies_on).map(|face| face.step);
        layer(decal) * STEPS_FOR_A_LAYER * steps.fold(decal.step, f64::max)
    };
    let decals = (0..faces.len()).filter(|&index| layer(&faces[index]) > 0.0);
    for (index, lift) in Vec::from_iter(decals.map(|index| (index, lift(&faces[index])))) {
        let face = &mut faces[index];
        face.whole = face.whole.map(|corner| corner + face.plane.normal * lift);
        face.points = face.whole.into();
        face.plane.offset += lift;
        face.stray += lift;
    }
}

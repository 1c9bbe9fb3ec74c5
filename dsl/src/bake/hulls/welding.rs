//! Makes one surface of some meshes, whatever their clusters and seams.

use indexmap::IndexSet;
use rastrum_core::format::{Influence, Sections};

/// Triangles whose corners are the same wherever they always lie in the same place.
pub struct Surface {
    pub positions: Vec<[i16; 3]>,
    pub triangles: Vec<[usize; 3]>,
}

/// All that carries a vertex away from its position at rest.
#[derive(PartialEq, Eq, Hash)]
struct Bending {
    first_bone: u32,
    influence: Influence,
    /// Each with the index of its weight.
    shifts: Vec<(u32, [i16; 3])>,
}

/// The triangles of `meshes`, in the order in which they are stored.
pub fn surface(all: &Sections<'_>, meshes: &[u32]) -> Surface {
    let (mut vertices, mut triangles) = (IndexSet::new(), Vec::new());
    for &index in meshes {
        let mesh = &all.meshes[index as usize];
        let welded = Vec::from_iter((0..mesh.vertex_count).map(|vertex| {
            let position = all.positions[(mesh.positions + vertex) as usize];
            vertices
                .insert_full((position, bending(all, index, vertex)))
                .0
        }));
        for cluster in &all.clusters[mesh.first_cluster as usize..][..mesh.cluster_count as usize] {
            let own = &all.indices[(mesh.indices + cluster.first_primitive) as usize..];
            let vertex = |corner: u8| welded[cluster.first_vertex as usize + usize::from(corner)];
            let own = &own[..cluster.primitive_count.into()];
            triangles.extend(own.iter().map(|corners| corners.map(vertex)));
        }
    }
    Surface {
        positions: vertices.into_iter().map(|vertex| vertex.0).collect(),
        triangles,
    }
}

fn bending(all: &Sections<'_>, mesh: u32, vertex: u32) -> Option<Bending> {
    let found = all.deformations.binary_search_by_key(&mesh, |it| it.mesh);
    let it = &all.deformations[found.ok()?];
    let shifts = &all.morph_shifts[it.first_shift as usize..][..it.shift_count as usize];
    let own = shifts[shifts.partition_point(|shift| shift.vertex < vertex)..].iter();
    let own = own.take_while(|shift| shift.vertex == vertex);
    let influence = it
        .influences
        .get()
        .map(|first| all.influences[first + vertex as usize]);
    Some(Bending {
        first_bone: it.first_bone,
        influence: influence.unwrap_or_default(),
        shifts: own
            .filter(|shift| shift.position != [0; 3])
            .map(|shift| (it.first_weight + u32::from(shift.weight), shift.position))
            .collect(),
    })
}

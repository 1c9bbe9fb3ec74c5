//! One mesh node, set up for one frame.

use crate::format::{Cluster, Cull, DrawMode, Material, Mesh, Primitive, Sections};
use crate::geometry::{Orientation, Projector, Region};
use crate::math::Affine;
use bytemuck::{Pod, Zeroable};

/// All that is needed to draw a mesh node, in any band.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Draw {
    pub node: u32,
    /// The pixels that it may touch.
    pub reach: Region,
    pub projector: Projector,
    pub orientation: Orientation,
}

impl Draw {
    /// `grid` takes the mesh's positions to view space.
    pub(super) fn new(node: usize, grid: &Affine, projector: Projector, reach: Region) -> Self {
        Self {
            node: node as u32,
            reach,
            orientation: Orientation::new(grid, projector.is_parallel()),
            projector,
        }
    }

    pub fn mesh<'a>(&self, sections: &Sections<'a>) -> &'a Mesh {
        &sections.meshes[sections.nodes[self.node as usize].mesh as usize]
    }

    pub fn material<'a>(&self, sections: &Sections<'a>) -> &'a Material {
        &sections.materials[usize::from(sections.nodes[self.node as usize].material)]
    }

    pub fn clusters<'a>(&self, sections: &Sections<'a>) -> &'a [Cluster] {
        let mesh = self.mesh(sections);
        &sections.clusters[mesh.first_cluster as usize..][..mesh.cluster_count as usize]
    }

    /// The pixels that one of its clusters may touch, unless it is out of view or faces away.
    #[inline(never)]
    pub fn cluster_reach(&self, sections: &Sections<'_>, cluster: &Cluster) -> Option<Region> {
        let is_filled = self.material(sections).draw == DrawMode::Solid
            && self.mesh(sections).primitive == Primitive::Triangles;
        if is_filled && self.orientation.has_collapsed() {
            return None;
        }
        let culls_backs = self.material(sections).cull == Cull::Back
            && self.mesh(sections).primitive == Primitive::Triangles;
        if culls_backs && self.orientation.faces_away(cluster) {
            return None;
        }
        self.projector.reach(cluster.center, cluster.half_size)
    }
}

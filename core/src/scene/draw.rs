//! One mesh node, set up for one frame.

use super::Moment;
use crate::Number;
use crate::format::{
    Blend, Cluster, Cull, DrawMode, Material, Mesh, Node, NodeKind, Primitive, Sections,
};
use crate::geometry::{Lens, Orientation, Projector, Region};
use crate::math::{Affine, Direction, Scalar, product};
use bytemuck::{Pod, Zeroable};

/// When a node is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pass {
    /// First, with no depth.
    Sky,
    Opaque,
    /// Last, from back to front.
    Blended,
}

impl Pass {
    const ALL: [Self; 3] = [Self::Sky, Self::Opaque, Self::Blended];

    /// None for a node that draws nothing itself.
    pub fn of(node: &Node, sections: &Sections<'_>) -> Option<Self> {
        match node.kind {
            NodeKind::Group => None,
            NodeKind::Sky => Some(Self::Sky),
            NodeKind::Mesh => Some(match sections.materials[usize::from(node.material)].blend {
                Blend::Opaque => Self::Opaque,
                Blend::Alpha | Blend::Additive => Self::Blended,
            }),
        }
    }
}

/// All that is needed to draw a mesh node, in any band.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Draw {
    pub node: u32,
    pass: u32,
    /// For blending: how near its back and its front are, from 0 up, on one scale for the frame.
    pub nearness: [u32; 2],
    /// The pixels that it may touch.
    pub reach: Region,
    pub projector: Projector,
    pub orientation: Orientation,
}

impl Draw {
    /// Sets it up for a node that has bounds. A group, or a node out of view, gets only its reach.
    #[inline(never)]
    pub fn set_up(&mut self, moment: &Moment<'_>, index: usize) {
        let sections = moment.sections();
        let node = &sections.nodes[index];
        let half_size = sections.bounds[node.bounds.get().unwrap_or_default()].half_size;
        let grid = moment.grid(node);
        let lens = match node.kind {
            NodeKind::Sky => &moment.lens.for_sky(),
            _ => &moment.lens,
        };
        self.node = index as u32;
        self.projector = Projector::new(&grid, half_size, lens);
        self.reach = (self.projector.reach([0; 3], half_size)).unwrap_or(Region::EMPTY);
        let Some(pass) = Pass::of(node, sections).filter(|_| !self.reach.is_empty()) else {
            return;
        };
        self.pass = pass as u32;
        self.orientation = Orientation::new(&grid, lens.toward_eye());
        if pass == Pass::Blended {
            self.nearness = nearness(self.clusters(sections), &grid, lens);
        }
    }

    pub fn pass(&self) -> Pass {
        Pass::ALL[self.pass as usize]
    }

    pub fn mesh<'a>(&self, sections: &Sections<'a>) -> &'a Mesh {
        &sections.meshes[sections.nodes[self.node as usize].mesh as usize]
    }

    pub fn material<'a>(&self, sections: &Sections<'a>) -> &'a Material {
        &sections.materials[usize::from(sections.nodes[self.node as usize].material)]
    }

    /// Whether it draws the insides of triangles, not lines or points.
    pub fn is_filled(&self, sections: &Sections<'_>) -> bool {
        self.mesh(sections).primitive == Primitive::Triangles
            && self.material(sections).draw == DrawMode::Solid
    }

    pub fn clusters<'a>(&self, sections: &Sections<'a>) -> &'a [Cluster] {
        let mesh = self.mesh(sections);
        &sections.clusters[mesh.first_cluster as usize..][..mesh.cluster_count as usize]
    }

    /// The pixels that one of its clusters may touch, unless it is out of view or faces away.
    #[inline(never)]
    pub fn cluster_reach(&self, sections: &Sections<'_>, cluster: &Cluster) -> Option<Region> {
        if self.is_filled(sections) && self.orientation.has_collapsed() {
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

/// The back and the front of the largest ball in a mesh's box. So a pane has the nearness of its
/// middle, and a solid that lies in another comes between that one's back and front.
#[inline(never)]
fn nearness(clusters: &[Cluster], grid: &Affine, lens: &Lens) -> [u32; 2] {
    let (mut middle, mut radius) = ([Number::ZERO; 3], Number::MAX);
    for (axis, column) in grid.linear.transposed().rows.into_iter().enumerate() {
        let end = |cluster: &Cluster, side: i32| {
            i32::from(cluster.center[axis]) + side * i32::from(cluster.half_size[axis])
        };
        let low = clusters.iter().map(|c| end(c, -1)).min().unwrap_or(0);
        let high = clusters.iter().map(|c| end(c, 1)).max().unwrap_or(0);
        middle[axis] = Number::from_bits(i64::from(low + high) << 31);
        let (_, length, exponent) = Direction::with_length(column);
        let half = product(length as i32, high - low);
        radius = radius.min(Scalar::new(half, grid.linear.exponent + exponent - 1).to_number());
    }
    let ahead = grid.apply(middle)[2];
    let unit = Scalar::from_number(lens.range()).exponent + 2;
    [ahead.saturating_sub(radius), ahead.saturating_add(radius)]
        .map(|z| Scalar::from_number(z).in_units(unit) as u32 ^ 1 << 31)
}

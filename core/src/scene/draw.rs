//! One mesh node, set up for one frame.

use super::{Moment, View};
use crate::format::{
    Blend, Bounds, Cluster, Cull, Material, Mesh, Node, NodeKind, Primitive, Sections,
};
use crate::geometry::{Depth, Lens, Orientation, Projector, Reach, Region};
use crate::inspect::Culled;
use crate::math::{Affine, Direction, Scalar, product};
use crate::{Feature, Number};
use bytemuck::{Pod, Zeroable};

/// When a node is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pass {
    /// First, with no depth.
    Sky,
    Opaque,
    /// Last, from back to front.
    Blended,
    /// Never, but into a stencil.
    Mask,
}

impl Pass {
    const ALL: [Self; 4] = [Self::Sky, Self::Opaque, Self::Blended, Self::Mask];

    /// None for a node that draws nothing itself.
    pub fn of(node: &Node, sections: &Sections<'_>) -> Option<Self> {
        match node.kind {
            NodeKind::Group | NodeKind::Cell | NodeKind::Range => None,
            NodeKind::Sky => Some(Self::Sky),
            NodeKind::Mask => Some(Self::Mask),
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
    pass: u16,
    /// Zero, or one more than the place in `REASONS` of why it is not drawn.
    culled: u16,
    /// For blending: how near its back and its front are, from 0 up, on one scale for the frame.
    pub nearness: [u32; 2],
    /// The pixels that it may touch.
    pub reach: Region,
    /// No part of it is nearer.
    pub nearest: Depth,
    pub projector: Projector,
    pub orientation: Orientation,
}

impl Draw {
    /// Sets it up for a node. A group, or a node out of view, gets only its reach.
    #[inline(never)]
    pub fn set_up(&mut self, moment: &Moment<'_>, index: usize) {
        let sections = moment.sections();
        let node = &sections.nodes[index];
        (self.node, self.culled) = (index as u32, 0);
        (self.reach, self.nearest) = (moment.lens.screen(), Depth::NEAREST);
        if Feature::SceneGraph.is_built()
            && node.kind == NodeKind::Range
            && !moment.is_in_range(node)
        {
            return self.cull(Culled::Hidden);
        }
        let Some(bounds) = node.bounds.get() else {
            return;
        };
        let (extent, grid) = (sections.bounds[bounds].extent(), moment.grid(node));
        let lens = match node.kind {
            NodeKind::Sky if Feature::Backdrop.is_built() => &moment.lens.for_sky(),
            _ => moment.lens,
        };
        self.projector = Projector::new(&grid, extent.half_size, lens);
        self.projector.allow_for(moment.scene.antialias);
        if moment.probe.allows_culling() {
            match self.projector.reach(&extent, node.has_strokes) {
                Ok(reach) => {
                    self.reach = reach.region;
                    if Feature::Hierarchical.is_built() {
                        self.nearest = self.projector.depth_at(reach.nearest);
                    }
                }
                Err(reason) => return self.cull(reason),
            }
        }
        let Some(pass) = Pass::of(node, sections) else {
            return;
        };
        self.pass = pass as u16;
        self.orientation = Orientation::new(&grid, lens.toward_eye());
        if Feature::Blending.is_built() && pass == Pass::Blended {
            self.nearness = nearness(moment.clusters(self), &grid, lens);
        }
    }

    /// Sets only its projector and orientation up, for the grid of the world.
    #[inline(never)]
    pub(super) fn set_up_for_world(&mut self, bounds: &Bounds, view: &View, lens: &Lens) {
        let grid = view.of_grid(&Affine::IDENTITY, bounds);
        self.projector = Projector::new(&grid, bounds.half_size, lens);
        self.orientation = Orientation::new(&grid, lens.toward_eye());
    }

    const REASONS: [Culled; 3] = [Culled::Hidden, Culled::Frustum, Culled::Small];

    fn cull(&mut self, reason: Culled) {
        (self.reach, self.culled) = (Region::EMPTY, 1 + reason as u16);
    }

    /// Why it is not drawn in any band, if it is not.
    pub fn culled(&self) -> Result<(), Culled> {
        let reason = Self::REASONS.get(usize::from(self.culled).wrapping_sub(1));
        reason.map_or(Ok(()), |&reason| Err(reason))
    }

    pub fn pass(&self) -> Pass {
        Pass::ALL[self.pass as usize]
    }

    pub fn mesh<'a>(&self, sections: &Sections<'a>) -> &'a Mesh {
        &sections.meshes[sections.nodes[self.node as usize].content as usize]
    }

    pub fn material<'a>(&self, sections: &Sections<'a>) -> &'a Material {
        &sections.materials[usize::from(sections.nodes[self.node as usize].material)]
    }

    /// Whether it draws the insides of triangles, not lines or points.
    pub fn is_filled(&self, sections: &Sections<'_>) -> bool {
        !Feature::Lines.is_built() || self.material(sections).fills(self.mesh(sections))
    }

    /// As the pack has them, and so at rest.
    pub fn clusters<'a>(&self, sections: &Sections<'a>) -> &'a [Cluster] {
        let mesh = self.mesh(sections);
        &sections.clusters[mesh.first_cluster as usize..][..mesh.cluster_count as usize]
    }

    /// What one of its clusters may touch.
    #[inline(never)]
    pub fn cluster_reach(&self, moment: &Moment<'_>, cluster: &Cluster) -> Result<Reach, Culled> {
        let sections = moment.sections();
        let is_filled = self.is_filled(sections);
        if is_filled && self.orientation.has_collapsed() {
            return Err(Culled::Small);
        }
        let culls_backs = self.material(sections).cull == Cull::Back
            && self.mesh(sections).primitive == Primitive::Triangles;
        if culls_backs && self.orientation.faces_away(cluster) {
            return Err(Culled::Cone);
        }
        match moment.probe.allows_culling() {
            true => self.projector.reach(&cluster.extent, !is_filled),
            false => Ok(Reach {
                region: self.reach,
                nearest: i32::MIN,
            }),
        }
    }
}

/// The back and the front of the largest ball in a mesh's box. So a pane has the nearness of its
/// middle, and a solid that lies in another comes between that one's back and front.
#[inline(never)]
fn nearness(clusters: &[Cluster], grid: &Affine, lens: &Lens) -> [u32; 2] {
    let (mut middle, mut radius) = ([Number::ZERO; 3], Number::MAX);
    for (axis, column) in grid.linear.transposed().rows.into_iter().enumerate() {
        let end = |cluster: &Cluster, side: i32| {
            i32::from(cluster.extent.center[axis])
                + side * i32::from(cluster.extent.half_size[axis])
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

//! A hull's triangles, and which of them face a light.

use crate::Feature;
use crate::format::{Bounds, Cluster, HullPart, Material, Mesh, Node, NodeKind, Sections};
use crate::scene::Moment;
use bytemuck::cast_slice;

/// The parts of one hull. There is at least one.
#[derive(Clone, Copy)]
pub(super) struct Hull<'a> {
    all: &'a Sections<'a>,
    pub parts: &'a [HullPart],
}

/// The triangles of one cluster, as they are at some moment.
pub(super) struct Patch<'a> {
    pub part: &'a HullPart,
    pub cluster: &'a Cluster,
    pub positions: &'a [[i16; 3]],
    pub triangles: &'a [[u8; 3]],
    pub neighbors: &'a [[[u8; 2]; 3]],
    /// The number of its first triangle in the hull.
    pub first: usize,
}

impl<'a> Hull<'a> {
    pub fn all(all: &'a Sections<'a>) -> impl Iterator<Item = Self> {
        let hulls = all.hulls.chunk_by(|_, next| next.continues);
        hulls.map(move |parts| Self { all, parts })
    }

    pub fn node(&self, part: &HullPart) -> &'a Node {
        &self.all.nodes[part.node as usize]
    }

    pub fn mesh(&self, part: &HullPart) -> &'a Mesh {
        &self.all.meshes[self.node(part).content as usize]
    }

    pub fn material(&self, part: &HullPart) -> &'a Material {
        &self.all.materials[usize::from(self.node(part).material)]
    }

    /// The node whose placement, bounds and clip planes stand for all.
    pub fn first_node(&self) -> &'a Node {
        self.node(&self.parts[0])
    }

    pub fn bounds(&self) -> &'a Bounds {
        &self.all.bounds[self.first_node().bounds.get().unwrap_or_default()]
    }

    pub fn triangle_count(&self) -> usize {
        let count = |part| self.mesh(part).primitive_count as usize;
        self.parts.iter().map(count).sum()
    }

    /// The size of its [`Lit`].
    pub fn words(&self) -> usize {
        1 + self.triangle_count().div_ceil(32)
    }

    #[inline(never)]
    pub fn each_patch(&self, moment: &Moment<'a>, visit: &mut dyn FnMut(&Patch<'a>)) {
        let (all, mut before) = (self.all, 0);
        for part in self.parts {
            let mesh = self.mesh(part);
            let (clusters, positions) = match moment.pose_of(part.node) {
                Some(pose) => {
                    let streams = pose.streams(mesh);
                    (streams.clusters, streams.positions)
                }
                None => (
                    &all.clusters[mesh.first_cluster as usize..][..mesh.cluster_count as usize],
                    &all.positions[mesh.positions as usize..],
                ),
            };
            for cluster in clusters {
                let (first, count) = (
                    cluster.first_primitive as usize,
                    cluster.primitive_count.into(),
                );
                let entries = &all.neighbors[part.neighbors as usize + first * HullPart::ENTRIES..];
                visit(&Patch {
                    part,
                    cluster,
                    positions: &positions[cluster.first_vertex as usize..]
                        [..cluster.vertex_count.into()],
                    triangles: &all.indices[mesh.indices as usize + first..][..count],
                    neighbors: cast_slice(&entries[..count * HullPart::ENTRIES]),
                    first: before + first,
                });
            }
            before += mesh.primitive_count as usize;
        }
    }
}

/// How a light meets a hull: a word of flags, and a bit for each triangle that faces it.
#[derive(Clone, Copy)]
pub(super) struct Lit<'a> {
    flags: u32,
    pub bits: &'a [u32],
}

impl<'a> Lit<'a> {
    pub const CASTS: u32 = 1;
    pub const MIRRORED: u32 = 1 << 1;
    pub const SURROUNDS: u32 = 1 << 2;

    /// Each hull with its words of `room`.
    pub fn of_all(
        all: &'a Sections<'a>,
        mut room: &'a [u32],
    ) -> impl Iterator<Item = (Hull<'a>, Self)> {
        Hull::all(all).map_while(move |hull| {
            let (&flags, bits) = room.split_off(..hull.words())?.split_first()?;
            Some((hull, Self { flags, bits }))
        })
    }

    pub fn casts(&self) -> bool {
        self.flags & Self::CASTS != 0
    }

    /// Whether the hull's triangles wind the other way in the world.
    pub fn is_mirrored(&self) -> bool {
        self.flags & Self::MIRRORED != 0
    }

    /// Whether the light is in the hull's box, or close to it.
    pub fn surrounds_light(&self) -> bool {
        self.flags & Self::SURROUNDS != 0
    }

    #[inline(always)]
    pub fn has(&self, triangle: usize) -> bool {
        let word = self.bits.get(triangle / 32);
        word.is_some_and(|word| word >> (triangle % 32) & 1 != 0)
    }
}

/// Tells of nodes, in their order, whether they and all above them are switched on and in range.
pub(super) struct ShownNodes<'a> {
    moment: &'a Moment<'a>,
    next: usize,
}

impl<'a> ShownNodes<'a> {
    pub fn new(moment: &'a Moment<'a>) -> Self {
        Self { moment, next: 0 }
    }

    pub fn includes(&mut self, index: usize) -> bool {
        let moment = self.moment;
        while self.next <= index {
            let (own, node) = (self.next, &moment.sections().nodes[self.next]);
            let end = own + 1 + node.descendants as usize;
            let has_range = Feature::SceneGraph.is_built() && node.kind == NodeKind::Range;
            let is_open = index < end
                && moment.placements.values.is_on(node.visible)
                && (!has_range || moment.is_in_range(node));
            self.next = if is_open { own + 1 } else { end };
            if is_open && own == index {
                return true;
            }
        }
        false
    }
}

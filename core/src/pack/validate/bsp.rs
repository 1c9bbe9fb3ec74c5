//! The checks of the BSP tree. The nodes and meshes have passed theirs.

use super::{Checker, links_into, stretch};
use crate::format::{
    BspBody, BspBranch, BspPiece, BspRun, DrawMode, MAX_PIECE_CUTS, NodeKind, Primitive,
};

impl Checker<'_> {
    pub(super) fn bsp_body(&self, _: usize, body: &BspBody) -> bool {
        links_into(body.placement, self.all.placements)
            && (body.bounds as usize) < self.all.bounds.len()
    }

    /// A walk then meets each branch once, and goes up by the way that it came down.
    pub(super) fn bsp_branch(&self, index: usize, branch: &BspBranch) -> bool {
        let is_own = |child: u16| {
            let record = self.all.bsp_branches.get(usize::from(child));
            usize::from(child) > index && record.is_some_and(|c| usize::from(c.parent) == index)
        };
        let [behind, before] = branch.children;
        (behind == 0 || is_own(behind))
            && (before == 0 || is_own(before) && before != behind)
            && usize::from(branch.body) < self.all.bsp_bodies.len()
            && branch.runs.is_sorted()
            && usize::from(branch.runs[2]) <= self.all.bsp_runs.len()
    }

    pub(super) fn bsp_run(&self, _: usize, run: &BspRun) -> bool {
        let all = self.all;
        let node = all.nodes.get(run.node as usize);
        let words = stretch(
            all.bsp_pieces,
            run.first_word as usize,
            run.word_count.into(),
        );
        let (Some(node), Some(mut words)) = (node.filter(|n| n.kind == NodeKind::Mesh), words)
        else {
            return false;
        };
        let mesh = &all.meshes[node.content as usize];
        if u32::from(run.cluster) >= mesh.cluster_count {
            return false;
        }
        let cluster = &all.clusters[mesh.first_cluster as usize + usize::from(run.cluster)];
        core::iter::from_fn(|| BspPiece::take(&mut words)).all(|piece| {
            piece.triangle < cluster.primitive_count && piece.cuts.len() <= MAX_PIECE_CUTS
        }) && words.is_empty()
            && mesh.primitive == Primitive::Triangles
            && all.materials[usize::from(node.material)].draw == DrawMode::Solid
    }
}

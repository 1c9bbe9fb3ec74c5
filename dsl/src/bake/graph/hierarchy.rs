//! The bounding-volume hierarchy over siblings, by the surface-area heuristic.

use super::branch::Branch;
use super::{Grid, Setting};
use crate::bake::Baker;
use crate::geometry::Cut;
use rastrum_core::format::{Link, MAX_NODE_DEPTH};

/// Where two halves overlap, the walk may draw what is hidden before what hides it.
const OVERLAP_COST: f64 = 4.0;

/// Setting bounds up costs about what a mesh node does, so among moving siblings only a group of
/// this many gets them.
const MESHES_WORTH_BOUNDS: usize = 8;

impl Baker<'_> {
    /// A group that holds a hierarchy over `siblings`.
    pub(super) fn group(&mut self, siblings: Vec<Branch>, setting: &Setting) -> Branch {
        let tallest = siblings.iter().map(|each| each.height).max().unwrap_or(0);
        // Each block around it may add a node, and so may the root and the group itself.
        let room = MAX_NODE_DEPTH.saturating_sub(setting.depth + tallest + 2);
        let levels = room.min(2 * siblings.len().max(1).ilog2() as usize + 4);
        let (boxed, others): (Vec<_>, Vec<_>) = siblings
            .into_iter()
            .partition(|each| each.local.is_some() && each.mesh_count > 0);
        let mut children = match others.is_empty() {
            true => self.arrange(boxed, levels, setting),
            false => self.gather(boxed, levels, setting),
        };
        children.extend(others);
        self.enclose(children, 2, setting)
    }

    /// The two halves of `branches`, each of at most `levels` new nodes' height; or all of them in
    /// their order, if they cannot be parted.
    fn arrange(&mut self, branches: Vec<Branch>, levels: usize, setting: &Setting) -> Vec<Branch> {
        let boxes: Vec<_> = branches.iter().filter_map(|each| each.local).collect();
        let may_part = boxes.len() > 2 && levels > 0;
        let Some(cut) = may_part
            .then(|| Cut::cheapest(&boxes, OVERLAP_COST))
            .flatten()
        else {
            return branches;
        };
        let is_low = |each: &Branch| each.local.is_some_and(|local| cut.is_below(&local));
        let halves: [Vec<_>; 2] = branches.into_iter().partition(is_low).into();
        let halves = halves.map(|half| self.gather(half, levels, setting));
        halves.into_iter().flatten().collect()
    }

    /// `branches` as one, where there is room for that.
    fn gather(&mut self, branches: Vec<Branch>, levels: usize, setting: &Setting) -> Vec<Branch> {
        if branches.len() < 2 || levels == 0 {
            return branches;
        }
        let children = self.arrange(branches, levels - 1, setting);
        vec![self.enclose(children, MESHES_WORTH_BOUNDS, setting)]
    }

    /// A group over `children`. If it moves, its box in the world is loose, and it gets bounds of
    /// its own from `least_meshes` on.
    fn enclose(&mut self, children: Vec<Branch>, least_meshes: usize, setting: &Setting) -> Branch {
        let mut group = Branch::over(self.blank_node(), children);
        group.node.placement = setting.frame.anchor;
        if setting.frame.moves() && group.children.len() > 1 && group.mesh_count >= least_meshes {
            let unit_exponent = self.numbers.unit_exponent;
            let grid = group
                .local
                .and_then(|local| Grid::enclosing(&local, unit_exponent));
            group.node.bounds = grid.map_or(Link::NONE, |grid| self.bounds(&grid));
        }
        group
    }
}

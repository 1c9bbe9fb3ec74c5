//! The scene tree while it grows, and how it is laid out as the pack's nodes.

use super::Grid;
use crate::geometry::Extent;
use rastrum_core::format::{Node, NodeKind, Split};

/// A node with its descendants.
pub struct Branch {
    pub node: Node,
    pub children: Vec<Branch>,
    /// Where it stays, in the space of its frame's anchor. `None` if it may go anywhere.
    pub local: Option<Extent>,
    /// The same in world space.
    pub world: Option<Extent>,
    /// The room of those meshes in it that never move.
    pub still: Extent,
    /// How far its simplified meshes stray, in world space.
    pub error: f64,
    /// The most nodes in it that lie one under another.
    pub height: usize,
    pub mesh_count: usize,
}

/// Holds all the extents, unless one of them has no limit.
pub fn union(extents: impl IntoIterator<Item = Option<Extent>>) -> Option<Extent> {
    let join = |all: Extent, each: Option<Extent>| Some(all.union(each?));
    extents.into_iter().try_fold(Extent::EMPTY, join)
}

impl Branch {
    pub fn over(node: Node, children: Vec<Self>) -> Self {
        let each = || children.iter();
        Self {
            node: Node {
                has_strokes: each().any(|child| child.node.has_strokes),
                ..node
            },
            local: union(each().map(|child| child.local)),
            world: union(each().map(|child| child.world)),
            still: each().fold(Extent::EMPTY, |all, child| all.union(child.still)),
            error: each().fold(0.0, |most, child| child.error.max(most)),
            height: 1 + each().map(|child| child.height).max().unwrap_or(0),
            mesh_count: each().map(|child| child.mesh_count).sum(),
            children,
        }
    }

    /// Lets the clip planes with these bits cut all its meshes.
    pub fn cut(&mut self, planes: u8) {
        if matches!(self.node.kind, NodeKind::Mesh | NodeKind::Mask) {
            self.node.clip_planes |= planes;
        }
        self.children.iter_mut().for_each(|child| child.cut(planes));
    }

    /// The room in the world of all in it that has a limit.
    pub fn bounded_part(&self) -> Extent {
        let of_children = || self.children.iter().map(Self::bounded_part);
        self.world
            .unwrap_or_else(|| of_children().fold(Extent::EMPTY, Extent::union))
    }

    fn box_in_world(&self) -> Option<Extent> {
        self.world.filter(|_| self.mesh_count > 0)
    }

    /// Appends its nodes, with their extents on the grid of the world.
    pub fn lay_out(mut self, grid: Option<&Grid>, nodes: &mut Vec<Node>) {
        if let Some(grid) = grid {
            if let Some(world) = self.box_in_world() {
                (self.node.extent, self.node.has_extent) = (grid.cover(&world), true);
            }
            self.order_children(grid);
        }
        let index = nodes.len();
        nodes.push(self.node);
        for child in self.children {
            child.lay_out(grid, nodes);
        }
        nodes[index].descendants = (nodes.len() - index - 1) as u32;
    }

    /// Puts the lower of two children first, along the axis on which they overlap the least.
    fn order_children(&mut self, grid: &Grid) {
        let [first, second] = &self.children[..] else {
            return;
        };
        let Some((a, b)) = first.box_in_world().zip(second.box_in_world()) else {
            return;
        };
        let (start, end) = (a.min.max(b.min), a.max.min(b.max));
        let gaps = a.gaps(&b);
        let apart = (0..3).filter(|&axis| (a.center() - b.center())[axis].abs() > grid.step());
        let Some(axis) = apart.max_by(|&one, &other| gaps[one].total_cmp(&gaps[other])) else {
            return;
        };
        if a.center()[axis] > b.center()[axis] {
            self.children.reverse();
        }
        self.node.split = [Split::X, Split::Y, Split::Z][axis];
        self.node.split_at = grid.snap(start.midpoint(end))[axis];
    }
}

//! Walks the scene tree for one band.

use super::DrawCache;
use crate::format::Node;
use crate::geometry::Region;
use crate::scene::{Moment, Pass};
use bytemuck::{Pod, Zeroable};

/// Siblings that are still to be visited.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Level {
    next: u32,
    end: u32,
    /// They draw nothing outside this.
    window: Region,
}

impl Level {
    /// How many a walk needs, for a tree of this depth.
    pub fn count(tree_depth: usize) -> usize {
        tree_depth + 1
    }
}

/// The nodes that a walk stops at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    /// The sky, and then all that is opaque.
    Solid,
    Blended,
    Node(u32),
}

impl Wanted {
    /// Whether it may be this node or lie under it.
    fn may_be_in(self, index: u32, node: &Node) -> bool {
        match self {
            Self::Node(wanted) => (index..=index + node.descendants).contains(&wanted),
            Self::Solid | Self::Blended => true,
        }
    }

    fn is(self, index: u32, pass: Pass) -> bool {
        match self {
            Self::Node(wanted) => index == wanted,
            Self::Solid => pass != Pass::Blended,
            Self::Blended => pass == Pass::Blended,
        }
    }
}

/// A walk that has got some way. Its levels are kept outside it, in the worker's memory.
pub(crate) struct Walk {
    wanted: Wanted,
    depth: usize,
}

impl Walk {
    pub fn new(moment: &Moment<'_>, wanted: Wanted, levels: &mut [Level]) -> Self {
        levels[0] = Level {
            next: 0,
            end: moment.sections().nodes.len() as u32,
            window: moment.lens.screen(),
        };
        Self { wanted, depth: 1 }
    }

    /// The next wanted node that may touch `band`: its place in `cache`, and its window.
    #[inline(never)]
    pub fn next(
        &mut self,
        moment: &Moment<'_>,
        band: &Region,
        levels: &mut [Level],
        cache: &mut DrawCache<'_>,
    ) -> Option<(usize, Region)> {
        let sections = moment.sections();
        loop {
            let level = &mut levels[self.depth.checked_sub(1)?];
            if level.next == level.end {
                self.depth -= 1;
                continue;
            }
            let (index, mut window) = (level.next, level.window);
            let node = &sections.nodes[index as usize];
            level.next += 1 + node.descendants;
            let pass = Pass::of(node, sections);
            if !self.wanted.may_be_in(index, node)
                || pass.is_some_and(|pass| !self.wanted.is(index, pass))
                || !moment.placements.values.is_on(node.visible)
            {
                continue;
            }
            if node.bounds.get().is_some() {
                let place = cache.place_of(moment, index as usize, band);
                // Rounding may leave a group's reach short of a child's. Cutting the child to it
                // keeps the result the same in every band.
                window = window.within(&cache.0[place].draw.reach);
                if !window.overlaps(band) {
                    continue;
                }
                if pass.is_some() {
                    return Some((place, window));
                }
            }
            let (next, end) = (index + 1, level.next);
            levels[self.depth] = Level { next, end, window };
            self.depth += 1;
        }
    }
}

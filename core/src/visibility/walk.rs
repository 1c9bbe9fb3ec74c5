//! Walks the scene tree for one band, from front to back, and culls whole branches.

use super::{DrawCache, Pyramid};
use crate::Feature;
use crate::format::{Node, NodeKind, Split, StencilRole};
use crate::geometry::{Depth, Region};
use crate::inspect::{Culled, Event};
use crate::scene::{Moment, Pass};
use crate::target::Canvas;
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
    /// How many a walk needs, for a tree of this depth. A split takes two.
    pub fn count(tree_depth: usize) -> usize {
        2 * tree_depth + 1
    }
}

/// The nodes that a walk stops at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    /// The sky, and then all that is opaque.
    Solid,
    Blended,
    /// The shapes that masks are made of.
    Masks,
    Mirrors,
    Node(u32),
}

impl Wanted {
    /// Whether it may be this node or lie under it.
    fn may_be_in(self, index: u32, node: &Node, pass: Option<Pass>) -> bool {
        match self {
            Self::Node(wanted) => (index..=index + node.descendants).contains(&wanted),
            Self::Solid => !matches!(pass, Some(Pass::Blended | Pass::Mask)),
            Self::Masks => Feature::Masks.is_built() && pass.is_none_or(|pass| pass == Pass::Mask),
            Self::Mirrors => {
                Feature::Mirrors.is_built()
                    && pass.is_none_or(|pass| {
                        (pass, node.stencil_role) == (Pass::Opaque, StencilRole::Mirror)
                    })
            }
            Self::Blended => pass.is_none_or(|pass| pass == Pass::Blended),
        }
    }
}

/// A node that may touch the band.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Found {
    /// Where its set-up is in the cache, until the walk goes on.
    pub place: usize,
    /// It draws nothing outside this.
    pub window: Region,
}

/// What one worker needs to find the nodes of a band. It makes one walk at a time.
pub(crate) struct Walker<'a> {
    pub moment: &'a Moment<'a>,
    pub cache: DrawCache<'a>,
    pub pyramid: Pyramid<'a>,
    /// Nothing is drawn outside this.
    pub window: Region,
    levels: &'a mut [Level],
    depth: usize,
    wanted: Wanted,
}

impl<'a> Walker<'a> {
    pub fn new(
        moment: &'a Moment<'a>,
        levels: &'a mut [Level],
        cache: DrawCache<'a>,
        pyramid: Pyramid<'a>,
    ) -> Self {
        Self {
            moment,
            cache,
            pyramid,
            window: moment.lens.screen(),
            levels,
            depth: 0,
            wanted: Wanted::Solid,
        }
    }

    /// Starts a new walk.
    pub fn start(&mut self, wanted: Wanted) {
        (self.wanted, self.depth) = (wanted, 0);
        let end = self.moment.sections().nodes.len() as u32;
        self.push(0..end, self.window);
    }

    fn push(&mut self, nodes: core::ops::Range<u32>, window: Region) {
        let (next, end) = (nodes.start, nodes.end);
        self.levels[self.depth] = Level { next, end, window };
        self.depth += 1;
    }

    /// The next wanted node that may touch `area`, which lies within the canvas.
    #[inline(never)]
    pub fn next(&mut self, canvas: &Canvas<'_>, area: &Region) -> Option<Found> {
        let sections = self.moment.sections();
        loop {
            let level = &mut self.levels[self.depth.checked_sub(1)?];
            if level.next == level.end {
                self.depth -= 1;
                continue;
            }
            let (index, window) = (level.next, level.window);
            let node = &sections.nodes[index as usize];
            let end = index + 1 + node.descendants;
            level.next = end;
            let pass = Pass::of(node, sections);
            if !self.wanted.may_be_in(index, node, pass) {
                continue;
            }
            match self.admit(index as usize, window, canvas, area) {
                Ok(found) if pass.is_some() => return Some(found),
                Ok(Found { window, .. }) => {
                    // The children that come after the first are visited before it, or not.
                    let second = match self.moment.is_above_split(node) {
                        true if node.descendants > 0 => {
                            index + 2 + sections.nodes[index as usize + 1].descendants
                        }
                        _ => index + 1,
                    };
                    if second > index + 1 {
                        self.push(index + 1..second, window);
                    }
                    self.push(second..end, window);
                }
                Err(reason) => self.moment.probe.note(Event::Node(index as usize, reason)),
            }
        }
    }

    /// Culls a node, or gives the window for it and its descendants.
    ///
    /// Rounding may leave a box's reach short of what lies in it. Cutting that to the reach keeps
    /// the result the same in every band.
    #[inline(never)]
    fn admit(
        &mut self,
        index: usize,
        mut window: Region,
        canvas: &Canvas<'_>,
        area: &Region,
    ) -> Result<Found, Culled> {
        let moment = self.moment;
        let node = &moment.sections().nodes[index];
        if !moment.placements.values.is_on(node.visible) {
            return Err(Culled::Hidden);
        }
        let mut narrow = |reach: &Region, nearest: &dyn Fn() -> Depth| {
            window = window.within(reach);
            let part = window.within(area);
            if part.is_empty() {
                // Without cells, two boxes around one thing share no pixel only if it covers none.
                return Err(match reach.overlaps(area) {
                    false if node.kind != NodeKind::Cell => Culled::Frustum,
                    _ if moment.cells.is_empty() => Culled::Small,
                    _ => Culled::Portal,
                });
            }
            let may_hide = self.pyramid.is_on() && node.kind != NodeKind::Sky;
            match may_hide && self.pyramid.hides(canvas, &part, nearest()) {
                true => Err(Culled::Occluded),
                false => Ok(()),
            }
        };
        if Feature::Portals.is_built() && node.kind == NodeKind::Cell {
            narrow(&moment.cells[node.content as usize].window, &|| {
                Depth::NEAREST
            })?;
        }
        if let Some(world) = moment.world.filter(|_| {
            Feature::SceneGraph.is_built() && node.has_extent && moment.probe.allows_culling()
        }) {
            let reach = world.projector.reach(&node.extent, node.has_strokes)?;
            narrow(&reach.region, &|| world.projector.depth_at(reach.nearest))?;
        }
        let mut place = 0;
        if node.bounds.get().is_some() || node.kind == NodeKind::Range {
            place = self.cache.place_of(moment, index, &canvas.region);
            let draw = &self.cache.0[place].draw;
            draw.culled()?;
            narrow(&draw.reach, &|| draw.nearest)?;
        }
        Ok(Found { place, window })
    }
}

impl Moment<'_> {
    /// Whether a node is split, and the eye is on the side of its later children.
    fn is_above_split(&self, node: &Node) -> bool {
        let axis = match node.split {
            _ if !Feature::SceneGraph.is_built() => return false,
            Split::None => return false,
            Split::X => 0,
            Split::Y => 1,
            Split::Z => 2,
        };
        self.world
            .is_some_and(|world| world.orientation.is_eye_above(axis, node.split_at))
    }
}

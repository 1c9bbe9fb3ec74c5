//! Follows a ray down the bounding hierarchy: cells, extents, bounds, clusters and primitives.
//!
//! A ray meets a box only if its pixel is in the box's reach. So the tests are those that cull for
//! drawing, and they pass over the same things.

use super::contact::{Contact, Target};
use crate::Feature;
use crate::format::{Node, NodeKind};
use crate::geometry::{Depth, Region};
use crate::raster::{MAX_DECAL_LEAD, stored_depth};
use crate::scene::{Draw, Moment};
use bytemuck::Zeroable;

/// What rounding may take off the depth of a box, in steps of the depth buffer.
const DEPTH_SLACK: u32 = 4;

struct Search<'a> {
    moment: &'a Moment<'a>,
    pixel: [i32; 2],
    nearest: Option<Contact>,
    /// A bit for each mask that covers the pixel.
    masks: u8,
}

/// The point that a pixel shows.
pub(super) fn nearest(moment: &Moment<'_>, pixel: [i32; 2]) -> Option<Contact> {
    let mut search = Search {
        moment,
        pixel,
        nearest: None,
        masks: 0,
    };
    if !search.may_find(&moment.lens.screen(), Depth::NEAREST) {
        return None;
    }
    if Feature::Masks.is_built() {
        search.walk(NodeKind::Mask);
    }
    search.walk(NodeKind::Mesh);
    search.nearest
}

impl Search<'_> {
    /// Looks at the nodes of one kind.
    fn walk(&mut self, kind: NodeKind) {
        let (mut index, mut draw) = (0, Draw::zeroed());
        while let Some(node) = self.moment.sections().nodes.get(index) {
            let is_other = node.mesh().is_some() && node.kind != kind;
            if is_other || !node.shows_under(self.masks) || !self.admits(index, node, &mut draw) {
                index += node.descendants as usize;
            } else if node.kind == kind {
                self.look_at_mesh(&draw);
                if kind == NodeKind::Mask && self.nearest.take().is_some() {
                    self.masks |= 1 << node.stencil_index;
                }
            }
            index += 1;
        }
    }

    /// Whether something within `region`, and no nearer than `depth`, may be what is looked for.
    fn may_find(&self, region: &Region, depth: Depth) -> bool {
        let ([x, y], foremost) = (
            self.pixel,
            stored_depth(depth) + MAX_DECAL_LEAD + DEPTH_SLACK,
        );
        (i32::from(region.left)..region.right.into()).contains(&x)
            && (i32::from(region.top)..region.bottom.into()).contains(&y)
            && (self.nearest).is_none_or(|found| stored_depth(found.depth) <= foremost)
    }

    /// Whether the ray may meet a node. If so, and it is a mesh node, `draw` is set up for it.
    fn admits(&self, index: usize, node: &Node, draw: &mut Draw) -> bool {
        let moment = self.moment;
        if !moment.placements.values.is_on(node.visible) {
            return false;
        }
        if node.kind == NodeKind::Cell
            && !self.may_find(&moment.cells[node.content as usize].window, Depth::NEAREST)
        {
            return false;
        }
        if let Some(Draw { projector, .. }) = moment.world.filter(|_| node.has_extent) {
            let reach = projector.reach(&node.extent, node.has_strokes);
            if !reach.is_ok_and(|it| self.may_find(&it.region, projector.depth_at(it.nearest))) {
                return false;
            }
        }
        draw.set_up(moment, index);
        self.may_find(&draw.reach, draw.nearest)
    }

    #[inline(never)]
    fn look_at_mesh(&mut self, draw: &Draw) {
        let target = Target::new(self.moment, draw, self.pixel);
        for cluster in self.moment.clusters(draw) {
            let reach = draw.cluster_reach(self.moment, cluster);
            if reach.is_ok_and(|it| self.may_find(&it.region, draw.projector.depth_at(it.nearest)))
            {
                target.touch(cluster, &mut |contact| {
                    if self.nearest.is_none_or(|found| contact.hides(&found)) {
                        self.nearest = Some(contact);
                    }
                });
            }
        }
    }
}

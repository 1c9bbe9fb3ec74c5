//! Everything about one frame that does not depend on the band.

use super::{Color, Draw, Placements, View, ViewLight, camera, lights};
use crate::Pack;
use crate::format::{NodeKind, Sections};
use crate::geometry::{Lens, Projector, Region};

/// The scene at one moment, seen through its camera.
pub(crate) struct Moment<'a> {
    pub placements: Placements<'a>,
    pub view: View,
    pub lens: Lens,
    pub lights: &'a [ViewLight],
    pub ambient: Color,
    pub background: Color,
}

impl<'a> Moment<'a> {
    pub fn new(pack: &Pack<'_>, placements: Placements<'a>, room: &'a mut [ViewLight]) -> Self {
        let (view, lens) = camera::set_up(&pack.scene.camera, pack.display(), &placements);
        Self {
            lights: lights::set_up(&view, &placements, room),
            ambient: placements.values.light_color(&pack.scene.ambient),
            background: placements.values.color(&pack.scene.background),
            placements,
            view,
            lens,
        }
    }

    pub fn sections(&self) -> &'a Sections<'a> {
        self.placements.sections
    }

    /// The first mesh node from `next_node` on that may reach into `region`. Moves `next_node`
    /// past it.
    #[inline(never)]
    pub fn next_draw(&self, next_node: &mut usize, region: &Region) -> Option<Draw> {
        let sections = self.sections();
        while let Some(node) = sections.nodes.get(*next_node) {
            let index = *next_node;
            *next_node += 1;
            if self.placements.values.is_on(node.visible) {
                let Some(bounds) = node.bounds.get() else {
                    continue;
                };
                let bounds = &sections.bounds[bounds];
                let world = self.placements.world(node.placement);
                let grid = self.view.of_grid(&world, bounds);
                let projector = Projector::new(&grid, bounds.half_size, &self.lens);
                let reach = projector.reach([0; 3], bounds.half_size);
                // A group is held against the screen alone: rounding may leave its reach short of
                // a child's, and which children are drawn must not depend on the band.
                if let Some(reach) =
                    reach.filter(|reach| node.kind != NodeKind::Mesh || reach.overlaps(region))
                {
                    if node.kind == NodeKind::Mesh {
                        return Some(Draw::new(index, &grid, projector, reach));
                    }
                    continue;
                }
            }
            *next_node += node.descendants as usize;
        }
        None
    }
}

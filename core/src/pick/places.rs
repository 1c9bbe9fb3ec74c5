//! Carries points between a node, the world and the screen, as to pin a label to a node.

use crate::{Frame, Number};
use embedded_graphics::geometry::Point;

/// Where a point of the world is seen. It may be off the display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ScreenPosition {
    /// Pixels from the display's left edge. The centre of the first pixel is at a half.
    pub x: Number,
    /// Pixels from its top edge.
    pub y: Number,
    /// How far ahead of the eye the point is, along the view, in the script's units.
    pub distance: Number,
}

impl ScreenPosition {
    /// The pixel that it lies in.
    pub fn pixel(&self) -> Point {
        Point::new(self.x.to_num(), self.y.to_num())
    }
}

impl Frame<'_> {
    /// Where a point of the world is seen, whether or not something hides it. None if it is
    /// behind the eye.
    pub fn project(&self, position: [Number; 3]) -> Option<ScreenPosition> {
        let position = position.map(|part| self.in_pack_units(part));
        let in_view = self.moment.view.of_point(position);
        let [x, y] = self.moment.lens.screen_of(in_view)?;
        let distance = self.in_script_units(in_view[2].saturating_neg());
        Some(ScreenPosition { x, y, distance })
    }

    /// The point of the world that is seen at `position`: the inverse of [`project`](Self::project).
    pub fn unproject(&self, position: ScreenPosition) -> [Number; 3] {
        let distance = self.in_pack_units(position.distance);
        let in_view = (self.moment.lens).point_on_ray([position.x, position.y], distance);
        (self.moment.view.in_world(in_view)).map(|part| self.in_script_units(part))
    }

    /// Where the origin of a node is in the world. None if there is no node at that index.
    /// [`Pack::node_index`](crate::Pack::node_index) finds one by name.
    pub fn node_position(&self, node: usize) -> Option<[Number; 3]> {
        self.node_point(node, [Number::ZERO; 3])
    }

    /// Where a point that is given in the coordinates of a node is in the world.
    pub fn node_point(&self, node: usize, local_position: [Number; 3]) -> Option<[Number; 3]> {
        let local = local_position.map(|part| self.in_pack_units(part));
        Some((self.world_of(node)?.apply(local)).map(|part| self.in_script_units(part)))
    }
}

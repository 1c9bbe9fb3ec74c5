//! Tells floors and walls that can shadow nothing, by the boxes on the world's grid.

use super::hull::Hull;
use crate::format::{Node, StoredNumber};
use crate::geometry::Source;
use crate::math::Scalar;
use crate::scene::Moment;

/// The boxes of two things that touch overlap by up to this many steps.
const OVERLAP: i32 = 8;

/// That overlap is nothing beside a hull that reaches this far from its middle.
const BROAD: u16 = 64 * OVERLAP as u16;

/// Each axis, forward and backward.
const WAYS: [(usize, i32); 6] = [(0, 1), (0, -1), (1, 1), (1, -1), (2, 1), (2, -1)];

/// How far things reach along each of the [`WAYS`].
pub(super) struct Receivers {
    /// Where the first two receivers begin.
    lowest: [[i32; 2]; 6],
    light: [i32; 6],
}

/// Where a node begins and ends along one way.
fn reach(node: &Node, (axis, sign): (usize, i32)) -> [i32; 2] {
    let center = sign * i32::from(node.extent.center[axis]);
    let half = i32::from(node.extent.half_size[axis]);
    match node.has_extent {
        true => [center - half, center + half],
        false => [i32::MIN, i32::MAX],
    }
}

impl Receivers {
    #[inline(never)]
    pub fn new(moment: &Moment<'_>, source: &Source) -> Self {
        let mut receivers = Self {
            lowest: [[i32::MAX; 2]; 6],
            light: [i32::MIN; 6],
        };
        let all = moment.sections();
        let Some(world) = moment.scene.world.get().map(|index| &all.bounds[index]) else {
            return receivers;
        };
        receivers.light = WAYS.map(|(axis, sign)| {
            sign * match source {
                Source::Rays(way) => -way.parts[axis].signum() * i32::MAX,
                Source::Point(point) => {
                    let offset = point[axis].saturating_sub(StoredNumber::get(world.center[axis]));
                    Scalar::from_number(offset).in_units(world.step_exponent.into())
                }
            }
        });
        for node in all.nodes.iter().filter(|node| node.receives_shadows()) {
            for ([first, second], way) in receivers.lowest.iter_mut().zip(WAYS) {
                let [start, _] = reach(node, way);
                (*first, *second) = (start.min(*first), start.max(*first).min(*second));
            }
        }
        receivers
    }

    /// Whether the light and all receivers lie beyond one side of the hull's box.
    #[inline(never)]
    pub fn are_clear_of(&self, hull: &Hull<'_>) -> bool {
        let node = hull.first_node();
        // What is convex shadows only those of its own faces that are dark anyway.
        let spares_itself =
            node.receives_shadows() && matches!(hull.parts, [only] if hull.mesh(only).is_convex);
        let is_clear = |(index, way): (usize, (usize, i32))| {
            let ends = hull.parts.iter().map(|part| reach(hull.node(part), way)[1]);
            let end = ends.max().unwrap_or(i32::MAX);
            let [first, second] = self.lowest[index];
            let is_first = spares_itself && reach(node, way)[0] == first;
            self.light[index] > end && if is_first { second } else { first } >= end - OVERLAP
        };
        node.extent.half_size.iter().any(|&half| half >= BROAD)
            && WAYS.into_iter().enumerate().any(is_clear)
    }
}

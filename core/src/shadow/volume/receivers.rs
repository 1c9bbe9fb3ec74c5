//! Where shadows can fall, by the boxes on the world's grid. That tells which floors and walls can
//! shadow nothing, and where a volume may end.

use super::hull::Hull;
use crate::format::{Node, StoredNumber};
use crate::geometry::{Cut, Source};
use crate::math::{Scalar, product};
use crate::scene::Moment;
use bytemuck::{Pod, Zeroable};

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
    /// Where the light is, or for parallel rays how fast the way to it rises.
    light: [i32; 6],
    is_local: bool,
}

/// A plane that no receiver lies under: `level` steps along one of the [`WAYS`].
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Ground {
    way: u32,
    level: i32,
}

impl Ground {
    pub const NONE: Self = Self {
        way: u32::MAX,
        level: 0,
    };

    /// It keeps the side of the receivers.
    #[inline(never)]
    pub fn in_view(&self, moment: &Moment<'_>) -> Option<Cut> {
        let (axis, sign) = *WAYS.get(self.way as usize)?;
        let world = &moment.sections().bounds[moment.scene.world.get()?];
        let offset = Scalar::new(product(sign, self.level), world.step_exponent.into());
        let mut point = world.center.map(StoredNumber::get);
        point[axis] = point[axis].saturating_add(offset.to_number());
        let normal = moment.view.rotation.rows.map(|row| sign * row[axis]);
        Some(Cut::new(moment.lens, moment.view.of_point(point), normal))
    }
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
            light: [0; 6],
            is_local: false,
        };
        let all = moment.sections();
        let Some(world) = moment.scene.world.get().map(|index| &all.bounds[index]) else {
            return receivers;
        };
        receivers.is_local = matches!(source, Source::Point(_));
        receivers.light = WAYS.map(|(axis, sign)| {
            sign * match source {
                Source::Rays(way) => -way.parts[axis],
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

    /// How fast the way from `level` to the light rises along one of the ways.
    fn rise(&self, way: usize, level: i32) -> i32 {
        self.light[way].saturating_sub(if self.is_local { level } else { 0 })
    }

    /// The side of all receivers that the hull's shadow passes soonest, if it passes one.
    #[inline(never)]
    pub fn ground_under(&self, hull: &Hull<'_>) -> Ground {
        let (mut ground, mut soonest) = (Ground::NONE, [1, 0]);
        for (index, [level, _]) in self.lowest.into_iter().enumerate() {
            let [_, end] = reach(hull.first_node(), WAYS[index]);
            let (drop, rise) = (end.saturating_sub(level), self.rise(index, end));
            if rise > 0
                && (0..i32::MAX).contains(&drop)
                && product(drop, soonest[1]) < product(soonest[0], rise)
            {
                (ground.way, ground.level, soonest) = (index as u32, level, [drop, rise]);
            }
        }
        ground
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
            self.rise(index, end) > 0 && if is_first { second } else { first } >= end - OVERLAP
        };
        node.extent.half_size.iter().any(|&half| half >= BROAD)
            && WAYS.into_iter().enumerate().any(is_clear)
    }
}

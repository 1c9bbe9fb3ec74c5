//! Finds where a coordinate system is in the world.

use super::Values;
use crate::format::{Link, PlacementKind, Sections};
use crate::math::Affine;

/// The placements at one moment.
#[derive(Clone, Copy)]
pub(crate) struct Placements<'a> {
    pub sections: &'a Sections<'a>,
    pub values: Values<'a>,
    /// The world transforms of the first few. The others are worked out when needed, with the
    /// same result.
    pub kept: &'a [Affine],
}

impl<'a> Placements<'a> {
    /// Works out the first placements, as many as `room` holds.
    pub fn new(sections: &'a Sections<'a>, values: Values<'a>, room: &'a mut [Affine]) -> Self {
        for index in 0..room.len() {
            let (kept, rest) = room.split_at_mut(index);
            let so_far = Placements {
                sections,
                values,
                kept,
            };
            rest[0] = so_far.world(Link::to(index));
        }
        Self {
            sections,
            values,
            kept: room,
        }
    }

    /// The transform from `placement` to world space.
    #[inline(never)]
    pub fn world(&self, placement: Link) -> Affine {
        let parent = |index: usize| self.sections.placements[index].parent.get();
        let Some(target) = placement.get() else {
            return Affine::IDENTITY;
        };
        // Chains are short, so going up again for each link beats keeping them on the stack.
        let upward = || core::iter::successors(Some(target), |&index| parent(index));
        let is_start = |&index: &usize| index < self.kept.len() || parent(index).is_none();
        let mut reached = upward().find(is_start).unwrap_or(target);
        let mut world = (self.kept.get(reached).copied()).unwrap_or_else(|| self.local(reached));
        while let Some(child) = upward().find(|&index| parent(index) == Some(reached)) {
            (world, reached) = (world.after(&self.local(child)), child);
        }
        world
    }

    #[inline(never)]
    fn local(&self, index: usize) -> Affine {
        let placement = &self.sections.placements[index];
        let transform = placement.transform as usize;
        match placement.kind {
            PlacementKind::Fixed => (&self.sections.fixed_transforms[transform]).into(),
            PlacementKind::Moving => {
                let motion = &self.sections.motions[transform];
                Affine::from_motion(
                    self.values.triple(&motion.scale),
                    self.values.triple(&motion.rotate),
                    self.values.triple(&motion.position),
                )
            }
        }
    }
}

//! Finds where a coordinate system is in the world.

use super::Values;
use crate::format::{Link, MAX_PLACEMENT_DEPTH, PlacementKind, Sections};
use crate::math::Affine;
use heapless::Vec;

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
        let mut unknown = Vec::<u32, MAX_PLACEMENT_DEPTH>::new();
        let mut link = placement.get();
        while let Some(index) = link.filter(|&index| index >= self.kept.len()) {
            // Opening the pack checked the depth.
            unknown.push(index as u32).ok();
            link = self.sections.placements[index].parent.get();
        }
        let mut world = match link {
            Some(index) => self.kept[index],
            None => match unknown.pop() {
                Some(root) => self.local(root as usize),
                None => Affine::IDENTITY,
            },
        };
        while let Some(index) = unknown.pop() {
            world = world.after(&self.local(index as usize));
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

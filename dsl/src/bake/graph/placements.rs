//! Coordinate systems. Constant transforms are gathered until something needs them placed.

use super::sweep::Movement;
use crate::bake::Baker;
use crate::diagnostic::Span;
use crate::geometry::{Extent, stretch};
use crate::scene::Transform;
use glam::{DAffine3, DMat3, DVec3};
use indexmap::IndexSet;
use rastrum_core::format::{
    FixedTransform, Link, MAX_PLACEMENT_DEPTH, Motion, Placement, PlacementKind,
};
use std::collections::HashMap;

/// The largest entry of a stored matrix is at most two to this power.
const MATRIX_BITS: i32 = 30;

/// A constant `offset` from the nearest moving placement, or from world space.
#[derive(Clone, Copy)]
pub struct Frame {
    pub anchor: Link,
    pub offset: DAffine3,
    /// How long a unit of the anchor gets in the world.
    anchor_stretch: f64,
    /// Whether the anchor and all above it only move, turn and scale evenly.
    pub keeps_shapes: bool,
}

impl Frame {
    pub const WORLD: Self = Self {
        anchor: Link::NONE,
        offset: DAffine3::IDENTITY,
        anchor_stretch: 1.0,
        keeps_shapes: true,
    };

    pub fn moves(&self) -> bool {
        self.anchor != Link::NONE
    }

    /// How long a unit of it gets in the world.
    pub fn stretch(&self) -> f64 {
        self.anchor_stretch * stretch(self.offset.matrix3)
    }

    /// The frame of a child with this transform.
    pub fn then(self, transform: DAffine3) -> Self {
        Self {
            offset: self.offset * transform,
            ..self
        }
    }
}

#[derive(Default)]
pub struct Placements {
    pub records: Vec<Placement>,
    pub fixed_transforms: IndexSet<FixedTransform>,
    pub motions: IndexSet<Motion>,
    known: HashMap<Placement, Link>,
    /// How each anchor comes about.
    movements: HashMap<Link, (Frame, Movement)>,
}

impl Placements {
    /// Moves the parents and the shared placements to the front, and gives their number.
    /// `users` are all the links to placements from other sections.
    pub fn put_joints_first(&mut self, users: Vec<&mut Link>) -> u32 {
        let mut uses = vec![0; self.records.len()];
        users
            .iter()
            .filter_map(|link| link.get())
            .for_each(|index| uses[index] += 1);
        let mut is_joint: Vec<_> = uses.iter().map(|&count| count > 1).collect();
        for parent in self.records.iter().filter_map(|record| record.parent.get()) {
            is_joint[parent] = true;
        }
        // The sort is stable and every parent is a joint, so parents still come first.
        let mut order: IndexSet<_> = (0..self.records.len()).collect();
        order.sort_by_key(|&index| !is_joint[index]);
        self.records = order.iter().map(|&index| self.records[index]).collect();
        let parents = self.records.iter_mut().map(|record| &mut record.parent);
        for link in parents.chain(users) {
            let index = link.get().and_then(|old| order.get_index_of(&old));
            *link = index.map_or(Link::NONE, Link::to);
        }
        is_joint.iter().filter(|&&is_joint| is_joint).count() as u32
    }

    fn depth(&self, link: Link) -> usize {
        std::iter::successors(link.get(), |&index| self.records[index].parent.get()).count()
    }
}

impl Baker<'_> {
    /// The placement whose coordinate system is `frame`.
    pub(super) fn placement(&mut self, frame: Frame, span: Span) -> Link {
        if frame.offset == DAffine3::IDENTITY {
            return frame.anchor;
        }
        let rows = frame.offset.matrix3.transpose().to_cols_array_2d();
        let largest = rows
            .as_flattened()
            .iter()
            .fold(0.0, |max, entry| entry.abs().max(max));
        let (fraction, power) = libm::frexp(largest);
        // A power of two, such as 1, may use the top value itself.
        let exponent = (power - i32::from(fraction == 0.5)).clamp(-512, 512) - MATRIX_BITS;
        let translation = frame.offset.translation * self.numbers.unit();
        let record = FixedTransform {
            rows: rows.map(|row| row.map(|entry| libm::scalbn(entry, -exponent).round() as i32)),
            exponent,
            translation: translation
                .to_array()
                .map(|length| self.numbers.stored(length)),
        };
        let (index, _) = self.graph.placements.fixed_transforms.insert_full(record);
        self.place(frame.anchor, PlacementKind::Fixed, index, span)
    }

    /// The frame that `movement` makes of `outer`.
    pub(super) fn moving_frame(&mut self, outer: Frame, movement: Movement, span: Span) -> Frame {
        let parent = self.placement(outer, span);
        let (kind, index, transform) = match &movement {
            Movement::Animated(transform) => {
                let record = self.numbers.motion(transform);
                let (index, _) = self.graph.placements.motions.insert_full(record);
                (PlacementKind::Moving, index, **transform)
            }
            Movement::Facing => (PlacementKind::Billboard, 0, Transform::IDENTITY),
            Movement::Upright => (PlacementKind::UprightBillboard, 0, Transform::IDENTITY),
        };
        let anchor = self.place(parent, kind, index, span);
        self.graph
            .placements
            .movements
            .insert(anchor, (outer, movement));
        let signals = &self.numbers.signals;
        let largest = |factor| match signals.range(factor) {
            range if range.is_bounded() => range.magnitude(),
            _ => signals.start(factor).abs(),
        };
        let Transform { scale, shear, .. } = transform;
        let own_stretch = DVec3::from(scale.map(largest)).max_element()
            * stretch(Transform::shear_matrix(shear.map(largest)));
        Frame {
            anchor,
            offset: DAffine3::IDENTITY,
            anchor_stretch: outer.stretch() * own_stretch,
            keeps_shapes: outer.keeps_shapes
                && scale == [scale[0]; 3]
                && shear == Transform::IDENTITY.shear
                && is_similarity(outer.offset.matrix3),
        }
    }

    /// Holds, in world space and at all times, what `extent` holds in the space of `anchor`.
    pub(super) fn in_world(&self, mut extent: Extent, mut anchor: Link) -> Option<Extent> {
        while let Some((outer, movement)) = self.graph.placements.movements.get(&anchor) {
            extent = movement.sweep(extent, outer, &self.numbers.signals)?;
            anchor = outer.anchor;
        }
        Some(extent)
    }

    fn place(&mut self, parent: Link, kind: PlacementKind, transform: usize, span: Span) -> Link {
        let placements = &mut self.graph.placements;
        if placements.depth(parent) == MAX_PLACEMENT_DEPTH {
            let message = format!("moving nodes are nested more than {MAX_PLACEMENT_DEPTH} deep");
            let error = self.report.error(span, message);
            error.help("constant transforms between moving ones count as one level");
        }
        let record = Placement {
            parent,
            transform: transform as u32,
            kind,
            reserved: [0; 3],
        };
        *placements.known.entry(record).or_insert_with(|| {
            placements.records.push(record);
            Link::to(placements.records.len() - 1)
        })
    }
}

fn is_similarity(matrix: DMat3) -> bool {
    let squares = matrix.transpose() * matrix;
    let size = squares.x_axis.x;
    squares.abs_diff_eq(DMat3::IDENTITY * size, size * 1e-9)
}

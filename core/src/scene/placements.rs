//! Finds where a coordinate system is in the world.

use super::{Values, View};
use crate::format::{Link, Motion, PlacementKind, Sections, Twist};
use crate::math::{Affine, Matrix, Q30_ONE, Vector, cofactors, dot_wide, mul_q30};
use crate::{FAST_PATHS, Feature, Number};

/// The placements at one moment.
#[derive(Clone, Copy)]
pub(crate) struct Placements<'a> {
    pub sections: &'a Sections<'a>,
    pub values: Values<'a>,
    /// What billboards face.
    pub view: &'a View,
    /// The world transforms of the first few. The others are worked out when needed, with the
    /// same result.
    pub kept: &'a [Affine],
}

impl<'a> Placements<'a> {
    /// Works out the first placements, as many as `room` holds.
    pub fn new(
        sections: &'a Sections<'a>,
        values: Values<'a>,
        view: &'a View,
        room: &'a mut [Affine],
    ) -> Self {
        for index in 0..room.len() {
            let (kept, rest) = room.split_at_mut(index);
            let so_far = Placements {
                sections,
                values,
                view,
                kept,
            };
            rest[0] = so_far.world(Link::to(index));
        }
        Self {
            sections,
            values,
            view,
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
        let kept = if FAST_PATHS { self.kept } else { &[] };
        let is_start = |&index: &usize| index < kept.len() || parent(index).is_none();
        let mut reached = upward().find(is_start).unwrap_or(target);
        let mut world = (kept.get(reached).copied()).unwrap_or_else(|| self.placed(reached, None));
        while let Some(child) = upward().find(|&index| parent(index) == Some(reached)) {
            (world, reached) = (self.placed(child, Some(&world)), child);
        }
        world
    }

    /// The world transform of a placement, from that of its parent.
    #[inline(never)]
    fn placed(&self, index: usize, parent: Option<&Affine>) -> Affine {
        let placement = &self.sections.placements[index];
        let transform = placement.transform as usize;
        let local = match placement.kind {
            PlacementKind::Fixed => (&self.sections.fixed_transforms[transform]).into(),
            PlacementKind::Moving => {
                let motion = &self.sections.motions[transform];
                match motion.twist.get().filter(|_| Feature::Twists.is_built()) {
                    Some(twist) => twisted(motion, &self.sections.twists[twist], &self.values),
                    None => Affine::from_motion(
                        self.values.triple(&motion.scale),
                        self.values.triple(&motion.rotate),
                        self.values.triple(&motion.position),
                    ),
                }
            }
            _ if !Feature::SceneGraph.is_built() => Affine::IDENTITY,
            PlacementKind::Billboard => {
                return facing(parent.unwrap_or(&Affine::IDENTITY), self.view);
            }
            PlacementKind::UprightBillboard => {
                upright(parent.unwrap_or(&Affine::IDENTITY), self.view)
            }
        };
        parent.map_or(local, |parent| parent.after(&local))
    }
}

#[inline(never)]
fn twisted(motion: &Motion, twist: &Twist, values: &Values<'_>) -> Affine {
    const ZERO: [Number; 3] = [Number::ZERO; 3];
    let linear = |scale, degrees| Affine::from_motion(scale, degrees, ZERO).linear;
    let (scale, degrees) = (values.triple(&motion.scale), values.triple(&motion.rotate));
    let shear = twist.shear.map(|value| values.number(value));
    let mut matrix = Matrix::from_quaternion(twist.quaternion.map(|value| values.number(value)));
    if degrees != ZERO {
        matrix = matrix.after(&linear([Number::ONE; 3], degrees));
    }
    if shear != [Number::ZERO; 6] {
        matrix = matrix.after(&Matrix::from_shear(shear));
    }
    if scale != [Number::ONE; 3] {
        matrix = matrix.after(&linear(scale, ZERO));
    }
    Affine::new(matrix, values.triple(&motion.position))
}

/// `parent` with the axes of the view, each as long as its own.
#[inline(never)]
fn facing(parent: &Affine, view: &View) -> Affine {
    let mut axes = view.rotation;
    for (axis, own) in axes.rows.iter_mut().zip(parent.linear.transposed().rows) {
        // Halved, so that it fits.
        let length = Vector::new(own.map(i64::from), 0).length().in_units(1);
        *axis = axis.map(|part| mul_q30(part, length));
    }
    let axes = Matrix::new(axes.rows, axes.exponent + parent.linear.exponent + 31);
    Affine::new(axes.transposed(), parent.translation())
}

/// The turn about y that makes the z of `parent` face the eye.
#[inline(never)]
fn upright(parent: &Affine, view: &View) -> Affine {
    let inverse = cofactors(&parent.linear);
    let sign = dot_wide(&parent.linear.rows[0], &inverse.rows[0]).signum();
    let [x, _, z] = inverse
        .transposed()
        .apply(&view.toward_eye(parent.translation()))
        .parts;
    let Some([x, _, z]) = Vector::new([x, 0, z].map(|part| i64::from(part) * sign), 0).unit()
    else {
        return Affine::IDENTITY;
    };
    let turn = Matrix::new([[z, 0, x], [0, Q30_ONE, 0], [-x, 0, z]], -30);
    Affine::new(turn, Affine::IDENTITY.translation())
}

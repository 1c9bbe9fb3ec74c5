//! The grid of one body, as the eye sees it.

use crate::format::BspBranch;
use crate::geometry::{Orientation, Projector};
use crate::math::{Affine, Vector, cofactors, dot_wide};
use crate::scene::Moment;
use bytemuck::Zeroable;

#[derive(Clone, Copy, Zeroable)]
pub(super) struct BodyView {
    pub projector: Projector,
    /// The eye on the grid, or the way to it if it is far.
    eye: [i32; 3],
    is_eye_far: bool,
}

impl BodyView {
    #[inline(never)]
    pub fn set_up(&mut self, moment: &Moment<'_>, body: u16) {
        let sections = moment.sections();
        let body = &sections.bsp_bodies[usize::from(body)];
        let bounds = &sections.bounds[body.bounds as usize];
        let grid = (moment.view).of_grid(&moment.placements.world(body.placement), bounds);
        self.projector = Projector::new(&grid, bounds.half_size, moment.lens);
        self.find_eye(&grid, moment.lens.toward_eye());
    }

    #[inline(never)]
    fn find_eye(&mut self, grid: &Affine, toward_eye: Option<Vector>) {
        let orientation = Orientation::new(grid, toward_eye);
        let near_eye = orientation.eye_on_grid();
        self.is_eye_far = near_eye.is_none();
        self.eye = near_eye.unwrap_or_else(|| {
            let to_origin = || Vector::from_numbers(grid.translation().map(|t| t.saturating_neg()));
            let inverse = cofactors(&grid.linear).transposed();
            let way = inverse.apply(&toward_eye.unwrap_or_else(to_origin)).parts;
            way.map(|part| {
                if orientation.is_mirrored() {
                    -part
                } else {
                    part
                }
            })
        });
    }

    /// The child of `branch` that is across its plane from the eye, and then the other.
    pub fn children_in_order(&self, branch: &BspBranch) -> [u16; 2] {
        let [behind, before] = branch.children;
        let offset = if self.is_eye_far { 0 } else { branch.offset };
        match dot_wide(&branch.normal.map(i32::from), &self.eye) > i64::from(offset) {
            true => [behind, before],
            false => [before, behind],
        }
    }
}

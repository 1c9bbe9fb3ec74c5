//! The camera: where it stands, and how it flattens what it sees.

use super::{Placements, Values};
use crate::format::{Bounds, Camera, Display, Link, NodeKind, Projection, StoredNumber};
use crate::geometry::{Lens, PIXELS_PER_UNIT_LOG2};
use crate::math::{
    Affine, Matrix, Q30_ONE, Scalar, SineCosine, Vector, cross_q30, dot_wide, mul_q30,
};
use crate::{Feature, Number};
use bytemuck::{Pod, Zeroable};

/// View space: the eye is at the origin and looks along -z, with y up.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct View {
    /// The point of the world from which the others are measured: precision falls with the
    /// distance from it.
    origin: [StoredNumber; 3],
    /// Its z in view space.
    origin_z: StoredNumber,
    /// The distance to the point that the camera looks at, in a build that has a use for it.
    focus: StoredNumber,
    is_parallel: u32,
    /// Turns world directions into view space.
    pub rotation: Matrix,
}

impl View {
    #[inline(never)]
    pub fn new(eye: [Number; 3], look_at: [Number; 3], up: [Number; 3]) -> Self {
        let back = Vector::from_numbers(difference(eye, look_at));
        let back = back.unit().unwrap_or([0, 0, Q30_ONE]);
        // Looking along `up` leaves the roll open. Seen from above, -z is then up, as on a map.
        let up = Vector::from_numbers(up).unit().unwrap_or_default();
        let ups = [up, [0, 0, -back[1].signum() * Q30_ONE], [0, Q30_ONE, 0]];
        let right = ups.iter().find_map(|up| {
            let right = cross_q30(up, &back);
            let is_clear = right.iter().any(|part| part.abs() > 1 << 12);
            Vector::new(right.map(i64::from), 0)
                .unit()
                .filter(|_| is_clear)
        });
        let right = right.unwrap_or([Q30_ONE, 0, 0]);
        let rotation = Matrix::new([right, cross_q30(&back, &right), back], -30);
        Self {
            origin: eye.map(StoredNumber::new),
            rotation,
            ..Self::zeroed()
        }
    }

    /// Works the view of `camera` out in `room`.
    #[inline(never)]
    pub fn of_camera<'r>(camera: &Camera, values: &Values<'_>, room: &'r mut Self) -> &'r Self {
        let look_at = values.triple(&camera.look_at);
        *room = Self::new(
            values.triple(&camera.position),
            look_at,
            values.triple(&camera.up),
        );
        if !Feature::ParallelViews.is_built() && !Feature::FittedDepth.is_built() {
            return room;
        }
        let focus = room.of_point(look_at)[2].saturating_abs();
        room.focus = StoredNumber::new(focus);
        if is_parallel(camera) {
            // The eye of a parallel view can be any distance from what it shows.
            (room.origin, room.origin_z) =
                (look_at.map(StoredNumber::new), StoredNumber::new(-focus));
            room.is_parallel = 1;
        }
        room
    }

    /// The same, from an eye that stands this much farther right and up.
    pub fn moved(&self, [right, up]: [Number; 2]) -> Self {
        self.standing_at(self.in_world([right, up, self.origin_z.get()]))
    }

    /// The same, measured from another point of the world.
    pub fn standing_at(&self, origin: [Number; 3]) -> Self {
        Self {
            origin: origin.map(StoredNumber::new),
            ..*self
        }
    }

    /// The view that sees the world reflected in a plane, which has a Q30 unit `normal` in this
    /// view's space. It is left-handed.
    #[inline(never)]
    pub fn mirrored(&self, point: [Number; 3], normal: [i32; 3]) -> Self {
        // In Q29, so that twice a product fits.
        let entry =
            |i: usize, j: usize| (Q30_ONE >> 1) * i32::from(i == j) - mul_q30(normal[i], normal[j]);
        let flip = Matrix::new([0, 1, 2].map(|i| [0, 1, 2].map(|j| entry(i, j))), -29);
        let offset = difference([Number::ZERO, Number::ZERO, self.origin_z.get()], point);
        let origin = self.in_world(Affine::new(flip, point).apply(offset));
        Self {
            origin: origin.map(StoredNumber::new),
            rotation: flip.after(&self.rotation),
            ..*self
        }
    }

    /// The way from a point of the world to the eye, in world space.
    pub fn toward_eye(&self, point: [Number; 3]) -> Vector {
        match self.is_parallel {
            0 => Vector::from_numbers(difference(self.origin.map(StoredNumber::get), point)),
            _ => Vector::new(self.rotation.rows[2].map(i64::from), 0),
        }
    }

    /// The transform from the grid of `bounds`, placed at `world`, to view space.
    #[inline(never)]
    pub fn of_grid(&self, world: &Affine, bounds: &Bounds) -> Affine {
        let center = world.apply(bounds.center.map(StoredNumber::get));
        let mut linear = self.rotation.after(&world.linear);
        linear.exponent += i32::from(bounds.step_exponent);
        Affine::new(linear, self.of_point(center))
    }

    /// Where a point of the world is in view space.
    #[inline(never)]
    pub fn of_point(&self, point: [Number; 3]) -> [Number; 3] {
        // The origin comes off first, exactly, so that a scene far from zero loses nothing.
        let offset = Vector::from_numbers(difference(point, self.origin.map(StoredNumber::get)));
        let [x, y, z] = self.rotation.apply(&offset).to_numbers();
        match Feature::ParallelViews.is_built() {
            true => [x, y, z.saturating_add(self.origin_z.get())],
            false => [x, y, z],
        }
    }

    /// Where a point of view space is in the world.
    pub fn in_world(&self, [x, y, z]: [Number; 3]) -> [Number; 3] {
        let origin = self.origin.map(StoredNumber::get);
        let offset = [x, y, z.saturating_sub(self.origin_z.get())];
        Affine::new(self.rotation.transposed(), origin).apply(offset)
    }
}

fn is_parallel(camera: &Camera) -> bool {
    Feature::ParallelViews.is_built() && camera.projection != Projection::Perspective
}

fn difference(mut a: [Number; 3], b: [Number; 3]) -> [Number; 3] {
    for (a, b) in a.iter_mut().zip(&b) {
        *a = a.saturating_sub(*b);
    }
    a
}

/// The lens of `camera` at this moment.
#[inline(never)]
pub(super) fn lens(camera: &Camera, display: Display, scene: &Placements<'_>, view: &View) -> Lens {
    let (values, focus) = (&scene.values, view.focus.get());
    let parallel = is_parallel(camera);

    let (mut near, mut far) = (values.number(camera.near), values.number(camera.far));
    if Feature::FittedDepth.is_built() && (camera.fit_near || camera.fit_far) {
        let (nearest, farthest) = depth_range(scene, view);
        // A little room, so that rounding cannot clip a face that lies on its bounds.
        let room = (farthest.saturating_sub(nearest) >> 6u32).max(farthest >> 12u32);
        if camera.fit_far {
            far = farthest.saturating_add(room);
        }
        if camera.fit_near {
            // With the eye inside the bounds, the near plane is a compromise between clipping
            // what is close and wasting the depth range.
            let closest = match parallel {
                true => Number::ZERO,
                false if focus.is_zero() => far >> 8u32,
                false => (far >> 8u32).min(focus >> 5u32),
            };
            near = nearest.saturating_sub(room).max(closest);
        }
    }

    let rows = Scalar::new(display.height.into(), -PIXELS_PER_UNIT_LOG2);
    let field = values.number(camera.field);
    let picture_height = if parallel {
        Scalar::from_number(field.max(Number::DELTA))
    } else {
        const FIELDS: [Number; 2] = [Number::lit("0.01"), Number::lit("179")];
        let half = SineCosine::of(field.clamp(FIELDS[0], FIELDS[1]) >> 1u32);
        Scalar::new(half.sine.into(), 1).times(Scalar::new(half.cosine.into(), 0).inverse())
    };
    let zoom = rows.times(picture_height.inverse());
    let mut lens = Lens::new(display, zoom, parallel, near, far);
    if parallel && camera.projection == Projection::Oblique {
        lens.set_slant(camera.slant.map(|value| values.number(value)), focus);
    }
    lens
}

/// The least and greatest distance in front of the eye that the outermost bounds reach.
#[inline(never)]
fn depth_range(scene: &Placements<'_>, view: &View) -> (Number, Number) {
    let (mut nearest, mut farthest) = (Number::MAX, Number::ZERO);
    let (mut nodes, world) = (scene.sections.nodes, scene.sections.scene[0].world.get());
    while let [node, rest @ ..] = nodes {
        let shown = node.kind != NodeKind::Sky && scene.values.is_on(node.visible);
        let own = (node.bounds.get())
            .map(|own| (own, node.placement, scene.sections.bounds[own].extent()));
        let in_world = world
            .filter(|_| node.has_extent)
            .map(|world| (world, Link::NONE, node.extent));
        let boxed = own.or(in_world);
        nodes = rest;
        if !shown || boxed.is_some() {
            nodes = &rest[node.descendants as usize..];
        }
        let Some((bounds, placement, extent)) = boxed.filter(|_| shown) else {
            continue;
        };
        let grid = view.of_grid(&scene.world(placement), &scene.sections.bounds[bounds]);
        let reach = dot_wide(
            &grid.linear.rows[2].map(i32::abs),
            &extent.half_size.map(i32::from),
        );
        let reach = Scalar::new(reach, grid.linear.exponent).to_number();
        let middle = grid.apply(extent.center.map(Number::from))[2].saturating_neg();
        if middle.saturating_add(reach).is_positive() {
            nearest = nearest.min(middle.saturating_sub(reach));
            farthest = farthest.max(middle.saturating_add(reach));
        }
    }
    (nearest.min(farthest), farthest)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seen(eye: [i32; 3], point: [i32; 3]) -> [i32; 3] {
        let numbers = |triple: [i32; 3]| triple.map(Number::from_num);
        let view = View::new(numbers(eye), numbers([0; 3]), numbers([0, 1, 0]));
        let point = view.of_point(numbers(point));
        point.map(|part| part.round().to_num())
    }

    #[test]
    fn the_camera_looks_along_negative_z() {
        assert_eq!(seen([0, 0, 5], [1, 2, 3]), [1, 2, -2]);
        assert_eq!(seen([5, 0, 0], [1, 2, 3]), [-3, 2, -4]);
    }

    #[test]
    fn looking_down_shows_a_map() {
        assert_eq!(seen([0, 5, 0], [1, 2, -3]), [1, 3, -3]);
    }

    #[test]
    fn a_camera_that_looks_at_itself_looks_along_negative_z() {
        assert_eq!(seen([0, 0, 0], [1, 2, 3]), [1, 2, 3]);
    }
}

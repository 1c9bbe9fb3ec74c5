//! The lens for single points and rays, with all the precision that drawing does without.
//!
//! Places on the screen are in pixels from its top left corner.

use super::{Depth, DepthScale, Lens, PIXELS_PER_UNIT_LOG2};
use crate::Number;
use crate::math::{Affine, Matrix, Scalar, Vector};

impl Lens {
    /// The width of a pixel at a `distance` ahead of the eye.
    pub fn pixel_size(&self, distance: Number) -> Scalar {
        let size = (self.scales[0].inverse()).times(Scalar::new(1, -PIXELS_PER_UNIT_LOG2));
        match self.is_parallel() {
            true => size,
            false => size.times(Scalar::from_number(distance)),
        }
    }

    /// The depth at a `distance`. None outside the near and far planes.
    pub fn depth_at(&self, distance: Number) -> Option<Depth> {
        let depth = match self.depth_scale() {
            DepthScale::Inverse(factor) => factor.times(Scalar::from_number(distance).inverse()),
            DepthScale::Linear { at_zero, factor } => {
                Scalar::from_number(distance.saturating_sub(at_zero)).times(factor.inverse())
            }
        };
        let depth = Depth(depth.in_units(0).clamp(0, Depth::NEAREST.0));
        (self.near..=self.far).contains(&distance).then_some(depth)
    }

    /// Where a point of view space is on the screen. None if it is behind the eye, unless the
    /// near plane of a parallel view is farther behind.
    pub fn screen_of(&self, point: [Number; 3]) -> Option<[Number; 2]> {
        let distance = point[2].saturating_neg();
        if distance <= 0 && distance < { self.near } {
            return None;
        }
        let pixels = self.pixel_size(distance).inverse();
        let middle = self.middle();
        let axis = self.point_on_ray(middle, distance);
        let [right, up] = [0, 1].map(|i| {
            let aside = Scalar::from_number(point[i].saturating_sub(axis[i]));
            aside.times(pixels).to_number()
        });
        Some([
            middle[0].saturating_add(right),
            middle[1].saturating_sub(up),
        ])
    }

    /// The point of view space that is seen at `place`, and is a `distance` ahead of the eye.
    pub fn point_on_ray(&self, place: [Number; 2], distance: Number) -> [Number; 3] {
        let middle = self.middle();
        let pixels = [
            place[0].saturating_sub(middle[0]),
            middle[1].saturating_sub(place[1]),
        ];
        let (pixel, z) = (self.pixel_size(distance), distance.saturating_neg());
        // Where the slant takes the point of the view's axis.
        let drift = self.straightened(&Affine::IDENTITY.moved_along_z(z));
        let [x, y] = [0, 1].map(|i| {
            let aside = Scalar::from_number(pixels[i]).times(pixel).to_number();
            aside.saturating_sub(drift.translation()[i])
        });
        [x, y, z]
    }

    /// Takes a point of view space to how far it is right of the ray through `place`, above it,
    /// and ahead of the eye.
    #[inline(never)]
    pub fn along_ray(&self, place: [Number; 2]) -> Affine {
        let start = self.point_on_ray(place, Number::ZERO);
        let toward_eye = self.toward_eye().unwrap_or_else(|| {
            // Far enough for a narrow view to keep its bits.
            let ahead = self.point_on_ray(place, Number::ONE << 10u32);
            Vector::from_numbers(ahead.map(Number::saturating_neg))
        });
        let [x, y, z] = toward_eye.parts;
        let scale = Scalar::new(z.into(), 0).inverse();
        let slope = |part: i32| Scalar::new(part.into(), 0).times(scale).in_wide_units(-30);
        let Vector {
            parts: [x, y, one],
            exponent,
        } = Vector::new([slope(x), slope(y), 1 << 30], -30);
        let shear = Matrix::new([[one, 0, -x], [0, one, -y], [0, 0, -one]], exponent);
        Affine::new(shear, start.map(Number::saturating_neg))
    }

    fn middle(&self) -> [Number; 2] {
        self.size.map(|side| Number::from_num(side) / 2)
    }
}

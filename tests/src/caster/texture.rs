//! Reading images.

use crate::sketch::{CubeMap, Filter, Texture};
use glam::{DVec2, DVec3, dvec2};
use image::RgbaImage;

/// The colour at texture coordinates.
pub(super) fn repeating(texture: &Texture, uv: DVec2) -> DVec3 {
    let place = dvec2(uv.x, 1.0 - uv.y);
    sample(&texture.image, texture.filter, place, f64::rem_euclid)
}

/// The colour that a ray of the world meets, by the table in OpenGL's specification.
pub(super) fn on_cube(CubeMap(faces): &CubeMap, ray: DVec3) -> DVec3 {
    let (axis, DVec3 { x, y, z }) = (ray.abs().max_position(), ray);
    let face = 2 * axis + usize::from(ray[axis] < 0.0);
    let place = [[-z, -y], [z, -y], [x, z], [x, -z], [x, -y], [-x, -y]][face];
    let place = DVec2::from(place) / ray[axis].abs() / 2.0 + 0.5;
    let clamp = |at: f64, length: f64| at.clamp(0.0, length - 1.0);
    sample(&faces[face], Filter::Bilinear, place, clamp)
}

/// `place` runs from the top left corner. `wrap` takes a column or row, and their number.
fn sample(image: &RgbaImage, filter: Filter, place: DVec2, wrap: fn(f64, f64) -> f64) -> DVec3 {
    let size = dvec2(image.width().into(), image.height().into());
    let texel = |at: DVec2| {
        let [red, green, blue, _] = image[(wrap(at.x, size.x) as u32, wrap(at.y, size.y) as u32)].0;
        DVec3::new(red.into(), green.into(), blue.into()) / 255.0
    };
    if filter == Filter::Nearest {
        return texel((place * size).floor());
    }
    let place = place * size - 0.5;
    let (first, share) = (place.floor(), place - place.floor());
    let row = |left: DVec2| texel(left).lerp(texel(left + DVec2::X), share.x);
    row(first).lerp(row(first + DVec2::Y), share.y)
}

//! The faces of a cube map, laid out as in OpenGL.

use super::{relief, size_log2, to_bytes};
use glam::{DVec2, DVec3};
use image::{Rgba, RgbaImage, imageops};
use rastrum_core::format::Wrap;
use std::f64::consts::{PI, TAU};

/// For each face: the way to its middle, and the ways that u and v grow.
const AXES: [[DVec3; 3]; 6] = [
    [DVec3::X, DVec3::NEG_Z, DVec3::NEG_Y],
    [DVec3::NEG_X, DVec3::Z, DVec3::NEG_Y],
    [DVec3::Y, DVec3::X, DVec3::Z],
    [DVec3::NEG_Y, DVec3::X, DVec3::NEG_Z],
    [DVec3::Z, DVec3::X, DVec3::NEG_Y],
    [DVec3::NEG_Z, DVec3::NEG_X, DVec3::NEG_Y],
];

/// The column and row of each face in a cross.
const CROSS: [[u32; 2]; 6] = [[2, 1], [0, 1], [1, 0], [1, 2], [1, 1], [3, 1]];

/// The point of a face, on the cube that reaches 1 from the origin.
pub fn point(face: usize, uv: DVec2) -> DVec3 {
    let [middle, along_u, along_v] = AXES[face];
    middle + along_u * (2.0 * uv.x - 1.0) + along_v * (2.0 * uv.y - 1.0)
}

/// A face as an opaque texture. Unlike in other pictures, its top row is at v = 0.
pub fn as_texture(face: &RgbaImage) -> RgbaImage {
    let mut texture = imageops::flip_vertical(face);
    texture.pixels_mut().for_each(|pixel| pixel[3] = u8::MAX);
    texture
}

/// One face of a 4:3 cross or a 2:1 panorama; `None` if the picture is neither.
pub fn face_of(whole: &RgbaImage, face: usize) -> Option<RgbaImage> {
    let (width, height) = whole.dimensions();
    let side = width / 4;
    if side > 0 && side == height / 3 {
        let [x, y] = CROSS[face].map(|cell| cell * side);
        return Some(imageops::crop_imm(whole, x, y, side, side).to_image());
    }
    (width.abs_diff(2 * height) <= 1).then(|| from_panorama(whole, face))
}

/// The middle of a panorama lies toward -z.
fn from_panorama(panorama: &RgbaImage, face: usize) -> RgbaImage {
    let side = 1 << size_log2([panorama.width().div_ceil(4); 2], u32::MAX)[0];
    RgbaImage::from_fn(side, side, |x, y| {
        let way = point(
            face,
            (DVec2::new(x.into(), y.into()) + 0.5) / f64::from(side),
        );
        let turn = libm::atan2(way.x, -way.z) / TAU;
        let rise = libm::asin(way.normalize().y) / PI;
        let uv = DVec2::new(turn, rise) + 0.5;
        Rgba(to_bytes(relief::sample(
            panorama,
            uv,
            [Wrap::Repeat, Wrap::Clamp],
        )))
    })
}

/// The face that lies along `direction`, and the texture coordinates there.
pub fn place_of(direction: DVec3) -> (usize, DVec2) {
    let axis = direction.abs().max_position();
    let face = 2 * axis + usize::from(direction[axis] < 0.0);
    let [forward, u, v] = AXES[face].map(|way| way.dot(direction));
    (face, DVec2::new(u, v) / (2.0 * forward) + 0.5)
}

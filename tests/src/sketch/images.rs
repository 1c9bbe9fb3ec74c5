//! Images for textures.

use super::CubeMap;
use crate::random::Random;
use glam::{DVec2, DVec3, DVec4, dvec2};
use image::{Rgba, RgbaImage};
use std::f64::consts::TAU;
use std::io::Cursor;

/// An image whose texels have the colour, from 0 to 1, of their centre's texture coordinates.
pub fn painted([width, height]: [u32; 2], color: impl Fn(DVec2) -> DVec4) -> RgbaImage {
    RgbaImage::from_fn(width, height, |x, y| {
        let texel = dvec2(x.into(), (height - 1 - y).into()) + 0.5;
        let color = color(texel / dvec2(width.into(), height.into()));
        Rgba(color.to_array().map(|part| (part * 255.0).round() as u8))
    })
}

/// Tiles of random colours under a ripple: hard edges show a shifted texture, and the ripple
/// shows a wrong filter or level.
pub fn tiles(random: &mut Random) -> RgbaImage {
    let size = random.pick(&[[64, 64], [64, 32], [32, 64], [32, 32]]);
    tiles_of_size(random, size)
}

fn tiles_of_size(random: &mut Random, [width, height]: [u32; 2]) -> RgbaImage {
    let colors = [[(); 4]; 4].map(|row| row.map(|()| random.vector(80.0..230.0)));
    RgbaImage::from_fn(width, height, |x, y| {
        let tile = colors[(y * 4 / height) as usize][(x * 4 / width) as usize];
        let ripple = 20.0 * (f64::from(x + y) * TAU / 16.0).sin();
        let color = (tile + ripple).extend(255.0);
        Rgba(color.to_array().map(|channel| channel as u8))
    })
}

/// Gives an image waves of alpha, from none to full.
pub fn veil(image: &mut RgbaImage) {
    let size = dvec2(image.width().into(), image.height().into());
    for (x, y, texel) in image.enumerate_pixels_mut() {
        let phase = dvec2(x.into(), y.into()) / size * TAU * 2.0;
        texel[3] = (128.0 + 90.0 * (phase.x.sin() + phase.y.cos())) as u8;
    }
}

/// Makes an image grey.
pub fn bleach(image: &mut RgbaImage) {
    for Rgba([red, green, blue, _]) in image.pixels_mut() {
        (*red, *blue) = (*green, *green);
    }
}

/// Smooth hills from 0 to 1 that repeat with the texture, and look different when mirrored.
pub fn hills(uv: DVec2) -> f64 {
    0.5 + 0.3 * (TAU * (2.0 * uv.x + uv.y)).sin() + 0.2 * (TAU * (uv.x - 2.0 * uv.y) + 1.0).sin()
}

/// An image of [`hills`].
pub fn height_map() -> RgbaImage {
    painted([64, 64], |uv| DVec3::splat(hills(uv)).extend(1.0))
}

/// The normals of [`hills`] of this height, on a square with sides of `side`.
pub fn normal_map(height: f64, side: f64) -> RgbaImage {
    const STEP: f64 = 1e-6;
    painted([64, 64], |uv| {
        let rise = |axis: DVec2| (hills(uv + axis * STEP) - hills(uv)) * height;
        let normal = DVec3::new(-rise(DVec2::X), -rise(DVec2::Y), STEP * side).normalize();
        (normal / 2.0 + 0.5).extend(1.0)
    })
}

/// Six faces of tiles.
pub fn cube_map(random: &mut Random) -> CubeMap {
    CubeMap(Box::new([(); 6].map(|()| tiles_of_size(random, [32, 32]))))
}

/// The bytes of a PNG file.
pub fn png(image: &RgbaImage) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let written = image.write_to(&mut file, image::ImageFormat::Png);
    written.expect("a PNG in memory");
    file.into_inner()
}

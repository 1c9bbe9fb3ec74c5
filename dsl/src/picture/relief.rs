//! Pictures as smooth functions, and the normals of those that hold heights.

use super::{brightness, from_bytes, to_bytes};
use glam::{DVec2, DVec4};
use image::{Rgba, RgbaImage};
use rastrum_core::format::Wrap;

/// The colour of a normal that points straight out.
pub const LEVEL: DVec4 = DVec4::new(0.5, 0.5, 1.0, 1.0);

/// The bilinear mix of the texels around `uv`. `wraps` apply along u and v, and a border counts
/// as the edge.
pub fn sample(image: &RgbaImage, uv: DVec2, wraps: [Wrap; 2]) -> DVec4 {
    let place = DVec2::new(uv.x, 1.0 - uv.y) * size(image) - 0.5;
    let (first, share) = (place.floor(), place - place.floor());
    let at = |dx, dy| texel(image, first + DVec2::new(dx, dy), wraps);
    let row = |dy| at(0.0, dy).lerp(at(1.0, dy), share.x);
    row(0.0).lerp(row(1.0), share.y)
}

/// The normals of a surface that is raised by the brightness of `heights`. `steepness` is the
/// height of white, over the picture's width and height on that surface.
pub fn normal_map(heights: &RgbaImage, steepness: DVec2, wrap: Wrap) -> RgbaImage {
    RgbaImage::from_fn(heights.width(), heights.height(), |x, y| {
        let place = DVec2::new(x.into(), y.into());
        let at = |step: DVec2| brightness(texel(heights, place + step, [wrap; 2]));
        let rise = DVec2::from([DVec2::X, DVec2::NEG_Y].map(|step| at(step) - at(-step))) / 2.0;
        let normal = (-rise * size(heights) * steepness).extend(1.0).normalize();
        Rgba(to_bytes((normal / 2.0 + 0.5).extend(1.0)))
    })
}

pub fn size(image: &RgbaImage) -> DVec2 {
    DVec2::new(image.width().into(), image.height().into())
}

/// The texel at a column and a row from the top.
pub fn texel(image: &RgbaImage, place: DVec2, wraps: [Wrap; 2]) -> DVec4 {
    let [x, y] = [0, 1].map(|axis| {
        let (index, count) = (place[axis] as i64, size(image)[axis] as i64);
        match wraps[axis] {
            Wrap::Repeat => index.rem_euclid(count),
            Wrap::Mirror => index
                .rem_euclid(2 * count)
                .min((!index).rem_euclid(2 * count)),
            Wrap::Clamp | Wrap::Border => index.clamp(0, count - 1),
        }
    });
    from_bytes(image[(x as u32, y as u32)].0)
}

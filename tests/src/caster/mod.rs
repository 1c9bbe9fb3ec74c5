//! The reference for what OpenGL lacks: a ray caster in `f64`.
//!
//! It draws opaque, solid models in perspective, lights each pixel, and reads the largest level
//! of repeating textures.

mod lighting;
pub mod shadows;
mod surface;
mod texture;

use crate::sketch::{Content, Cull, Instance, Mesh, Projection, Sketch};
use glam::{DMat3, DVec2, DVec3, dvec2};
use image::{Rgb, RgbImage};

/// The picture of `sketch`, from one ray through the centre of each pixel.
pub fn picture(sketch: &Sketch) -> RgbImage {
    supersampled(sketch, 1)
}

/// The picture of `sketch`, from a grid of `side × side` rays in each pixel.
pub fn supersampled(sketch: &Sketch, side: u32) -> RgbImage {
    let [width, height] = sketch.size.map(u32::from);
    let film = Film::new(sketch, [width * side, height * side]);
    let world = sketch.world();
    let mut hits = vec![None; (film.size[0] * film.size[1]) as usize];
    for instance in &world.instances {
        let Content::Model { mesh, .. } = *instance.content else {
            panic!("rays miss lines");
        };
        let mesh = &sketch.meshes[mesh];
        for corners in &mesh.triangles {
            film.cast(&Triangle::new(instance, mesh, corners), &mut hits);
        }
    }
    let color = |x: u32, y: u32| match (&hits[film.index(x, y)], &sketch.sky) {
        (Some(hit), _) => surface::color(sketch, &world.lights, hit),
        (None, Some(sky)) => texture::on_cube(sky, sketch.camera.axes() * film.ray(x, y)),
        (None, None) => DVec3::ZERO,
    };
    RgbImage::from_fn(width, height, |x, y| {
        let rays = (0..side * side).map(|i| color(x * side + i % side, y * side + i / side));
        let mean = rays.sum::<DVec3>() / f64::from(side * side);
        Rgb(mean.to_array().map(|part| (part * 255.0).round() as u8))
    })
}

/// A triangle of an instance.
#[derive(Clone, Copy)]
struct Triangle<'a> {
    instance: &'a Instance<'a>,
    mesh: &'a Mesh,
    corners: &'a [usize; 3],
}

impl<'a> Triangle<'a> {
    fn new(instance: &'a Instance<'a>, mesh: &'a Mesh, corners: &'a [usize; 3]) -> Self {
        Self {
            instance,
            mesh,
            corners,
        }
    }

    /// Its corners in view space.
    fn points(&self) -> [DVec3; 3] {
        let placed = |index: usize| self.mesh.vertices[index].position;
        (self.corners).map(|index| self.instance.transform.transform_point3(placed(index)))
    }
}

/// Where a ray meets a triangle.
#[derive(Clone, Copy)]
struct Hit<'a> {
    triangle: Triangle<'a>,
    /// The share of each corner.
    weights: DVec3,
    /// In view space.
    point: DVec3,
    is_back: bool,
}

/// A grid of rays from the eye.
struct Film {
    size: [u32; 2],
    middle: DVec2,
    focal_length: f64,
    depths: std::ops::Range<f64>,
}

impl Film {
    fn new(sketch: &Sketch, size: [u32; 2]) -> Self {
        let Projection::Perspective(fov) = sketch.camera.projection else {
            panic!("rays start at the eye");
        };
        let middle = dvec2(size[0].into(), size[1].into()) / 2.0;
        Self {
            size,
            middle,
            focal_length: middle.y / (fov / 2.0).to_radians().tan(),
            depths: sketch.camera.near..sketch.camera.far,
        }
    }

    fn index(&self, x: u32, y: u32) -> usize {
        (y * self.size[0] + x) as usize
    }

    fn ray(&self, x: u32, y: u32) -> DVec3 {
        let place = dvec2(x.into(), y.into()) + 0.5 - self.middle;
        DVec3::new(place.x, -place.y, -self.focal_length)
    }

    /// The columns and rows of the rays that may meet a triangle.
    fn bounds(&self, points: [DVec3; 3]) -> [std::ops::Range<u32>; 2] {
        if points.iter().any(|point| point.z >= 0.0) {
            return self.size.map(|length| 0..length);
        }
        let [a, b, c] = points.map(|p| self.middle + dvec2(-p.x, p.y) * self.focal_length / p.z);
        let (low, high) = (a.min(b).min(c), a.max(b).max(c) + 1.0);
        [0, 1].map(|axis| low[axis] as u32..self.size[axis].min(high[axis] as u32))
    }

    fn cast<'a>(&self, triangle: &Triangle<'a>, hits: &mut [Option<Hit<'a>>]) {
        let points @ [a, b, c] = triangle.points();
        let corners = DMat3::from_cols(a, b, c);
        let is_back = (corners.determinant() > 0.0) != triangle.instance.is_mirrored();
        match (triangle.instance.material.cull, is_back) {
            (Cull::Back, true) | (Cull::Front, false) => return,
            _ => {}
        }
        let (inverse, [columns, rows]) = (corners.inverse(), self.bounds(points));
        for (x, y) in rows.flat_map(|y| columns.clone().map(move |x| (x, y))) {
            // A ray meets the triangle if it is a mix of the rays to the corners.
            let mix = inverse * self.ray(x, y);
            if mix.min_element() < 0.0 {
                continue;
            }
            let weights = mix / mix.element_sum();
            let (point, nearest) = (corners * weights, &mut hits[self.index(x, y)]);
            if self.depths.contains(&-point.z) && nearest.is_none_or(|hit| point.z > hit.point.z) {
                *nearest = Some(Hit {
                    triangle: *triangle,
                    weights,
                    point,
                    is_back,
                });
            }
        }
    }
}

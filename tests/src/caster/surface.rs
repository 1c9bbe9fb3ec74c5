//! The colour where a ray meets a surface.

use super::{Hit, lighting, texture};
use crate::sketch::{Environment, Light, Relief, Shading, Sketch, Texture};
use glam::{DMat3, DVec2, DVec3};

/// `lights` are in view space.
pub(super) fn color(sketch: &Sketch, lights: &[Light], hit: &Hit) -> DVec3 {
    let (mesh, material) = (hit.triangle.mesh, hit.triangle.instance.material);
    let uv = hit.mix(|index| mesh.vertices[index].uv.extend(0.0));
    let uv = uv.truncate() + material.uv_offset;
    let mut color = material.color * hit.mix(|index| mesh.color(index));
    let normal = || hit.normal(uv);
    match material.shading {
        Shading::Unlit => {}
        Shading::Phong | Shading::Cel => {
            let surface = lighting::Surface {
                material,
                color,
                point: hit.point,
                normal: normal(),
            };
            color = surface.lit(sketch, lights);
        }
        Shading::Flat | Shading::Gouraud => panic!("rays light each pixel"),
    }
    if let Some(image) = &material.texture {
        color *= texture::repeating(image, uv);
    }
    if let Some((environment, reflectivity)) = &material.environment {
        let ray = hit.point.normalize().reflect(normal());
        let mirrored = match environment {
            Environment::Cube(faces) => texture::on_cube(faces, sketch.camera.axes() * ray),
            Environment::Sphere(ball) => {
                texture::repeating(ball, (ray + DVec3::Z).normalize().truncate() / 2.0 + 0.5)
            }
        };
        color = color.lerp(mirrored, *reflectivity);
    }
    color
}

impl Hit<'_> {
    fn mix(&self, value: impl Fn(usize) -> DVec3) -> DVec3 {
        let [a, b, c] = self.triangle.corners.map(value);
        DMat3::from_cols(a, b, c) * self.weights
    }

    /// The unit normal that is lit, in view space.
    fn normal(&self, uv: DVec2) -> DVec3 {
        let (mesh, instance) = (self.triangle.mesh, self.triangle.instance);
        let turn = DMat3::from_mat4(instance.transform).inverse().transpose();
        let smooth = self.mix(|index| (turn * mesh.vertices[index].normal).normalize());
        let normal = match &instance.material.relief {
            None => smooth.normalize(),
            Some(Relief::NormalMap(map)) => self.bent(smooth.normalize(), map, uv),
            Some(_) => panic!("give the ray caster the normals or the vertices of a relief"),
        };
        match self.is_back && instance.material.two_sided {
            true => -normal,
            false => normal,
        }
    }

    fn bent(&self, normal: DVec3, map: &Texture, uv: DVec2) -> DVec3 {
        let [a, b, c] = self.triangle.points();
        let vertices = &self.triangle.mesh.vertices;
        let [at_a, at_b, at_c] = self.triangle.corners.map(|index| vertices[index].uv);
        let (to_b, to_c) = (at_b - at_a, at_c - at_a);
        let along_u = ((b - a) * to_c.y - (c - a) * to_b.y) / to_b.perp_dot(to_c);
        let along_v = ((c - a) * to_b.x - (b - a) * to_c.x) / to_b.perp_dot(to_c);
        let tangent = along_u.reject_from(normal).normalize();
        let bitangent = normal.cross(tangent);
        let frame = DMat3::from_cols(tangent, bitangent * bitangent.dot(along_v).signum(), normal);
        (frame * (texture::repeating(map, uv) * 2.0 - 1.0)).normalize()
    }
}

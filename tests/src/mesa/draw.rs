//! A sketch as fixed-function OpenGL calls, for a fresh context.

use super::gl::*;
use super::material::set_material;
use super::setting::{set_fog, set_lights, set_projection};
use crate::sketch::{Blend, Content, Instance, Material, Mesh, Shading, Sketch};
use glam::{DMat4, DVec3};
use rastrum_core::format::MAX_CLIP_PLANES;

pub fn sketch(sketch: &Sketch) {
    glClear(COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT);
    glEnable(DEPTH_TEST);
    glEnable(NORMALIZE);
    glEnable(COLOR_MATERIAL);
    let world = sketch.world();
    set_projection(sketch);
    set_lights(sketch, &world.lights);
    sketch.fog.iter().for_each(set_fog);

    let mut blended = Vec::new();
    for instance in &world.instances {
        match *instance.content {
            Content::Model { mesh, .. } if instance.material.blend != Blend::Off => {
                let mesh = &sketch.meshes[mesh];
                blended.extend(
                    mesh.triangles
                        .iter()
                        .map(|corners| (instance, mesh, corners)),
                );
            }
            Content::Model { mesh, .. } => {
                let mesh = &sketch.meshes[mesh];
                set_instance(sketch, instance);
                draw_triangles(mesh, instance.material, &mesh.triangles);
            }
            Content::Line { ends, .. } => {
                set_instance(sketch, instance);
                draw_line(instance.material, ends);
            }
            Content::Group(_) => unreachable!("groups are laid out"),
        }
    }

    // OpenGL leaves the order to its user: here all triangles together, the farthest first.
    let nearness = |&(instance, mesh, corners): &(&Instance, &Mesh, &[usize; 3])| {
        let sum: DVec3 = corners.iter().map(|&i| mesh.vertices[i].position).sum();
        instance.transform.transform_point3(sum / 3.0).z
    };
    blended.sort_by(|a, b| nearness(a).total_cmp(&nearness(b)));
    for run in blended.chunk_by(|a, b| std::ptr::eq(a.0, b.0)) {
        let (instance, mesh, _) = run[0];
        set_instance(sketch, instance);
        draw_triangles(mesh, instance.material, run.iter().map(|item| item.2));
    }
}

fn set_instance(sketch: &Sketch, instance: &Instance) {
    set_material(instance.material, &sketch.camera);
    load(MODELVIEW, DMat4::IDENTITY);
    for (name, index) in (CLIP_PLANE0..).zip(0..MAX_CLIP_PLANES) {
        switch(name, index < instance.cuts.len());
    }
    for (name, cut) in (CLIP_PLANE0..).zip(&instance.cuts) {
        glClipPlane(name, &cut.to_array());
    }
    load(MODELVIEW, instance.transform);
    glFrontFace(if instance.is_mirrored() { CW } else { CCW });
}

fn set_color(material: &Material, tint: DVec3) {
    glColor4dv(&(material.color * tint).extend(material.opacity).to_array());
}

fn draw_line(material: &Material, ends: [DVec3; 2]) {
    // A line has no normal to light.
    glDisable(LIGHTING);
    set_color(material, DVec3::ONE);
    glBegin(LINES);
    ends.iter().for_each(|end| glVertex3dv(end.as_ref()));
    glEnd();
}

fn draw_triangles<'a>(
    mesh: &Mesh,
    material: &Material,
    triangles: impl IntoIterator<Item = &'a [usize; 3]>,
) {
    glBegin(TRIANGLES);
    for triangle in triangles {
        let [a, b, c] = triangle.map(|index| mesh.vertices[index].position);
        let is_flat = material.shading == Shading::Flat;
        let face_normal = is_flat.then(|| (b - a).cross(c - a).normalize());
        for &index in triangle {
            let corner = mesh.vertices[index];
            set_color(material, mesh.color(index));
            glNormal3dv(face_normal.unwrap_or(corner.normal).as_ref());
            glTexCoord2d(corner.uv.x, corner.uv.y);
            glVertex3dv(corner.position.as_ref());
        }
    }
    glEnd();
}

//! A sketch as fixed-function OpenGL calls, for a fresh context.

use super::gl::*;
use crate::sketch::{
    Content, Cull, Draw, Filter, Material, Mesh, Mipmap, Node, Projection, Shading, Sketch, Texture,
};
use glam::{DMat4, DVec3};
use image::buffer::ConvertBuffer;
use image::{RgbaImage, imageops};

pub fn sketch(sketch: &Sketch) {
    glClear(COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT);
    glEnable(DEPTH_TEST);
    glEnable(NORMALIZE);
    set_camera(sketch);
    set_lights(sketch);
    for node in &sketch.nodes {
        draw_node(sketch, node, false);
    }
}

fn set_camera(sketch: &Sketch) {
    let camera = sketch.camera;
    let (near, far) = (camera.near, camera.far);
    let (project, top): (fn(_, _, _, _, _, _), _) = match camera.projection {
        Projection::Perspective(fov) => (glFrustum, near * (fov / 2.0).to_radians().tan()),
        Projection::Orthographic(height) => (glOrtho, height / 2.0),
    };
    let right = top * f64::from(sketch.size[0]) / f64::from(sketch.size[1]);
    glMatrixMode(PROJECTION);
    project(-right, right, -top, top, near, far);

    glMatrixMode(MODELVIEW);
    let axes = DMat4::from_mat3(camera.axes().transpose());
    glLoadMatrixd(&(axes * DMat4::from_translation(-camera.position)).to_cols_array());
}

fn set_lights(sketch: &Sketch) {
    glLightModelfv(LIGHT_MODEL_AMBIENT, &floats(sketch.ambient, 1.0));
    for (name, light) in (LIGHT0..).zip(&sketch.lights) {
        glEnable(name);
        glLightfv(name, POSITION, &floats(-light.direction, 0.0));
        glLightfv(name, DIFFUSE, &floats(light.color, 1.0));
        glLightfv(name, SPECULAR, &floats(light.color, 1.0));
    }
}

fn draw_node(sketch: &Sketch, node: &Node, parent_mirrored: bool) {
    glPushMatrix();
    glTranslated(node.position.x, node.position.y, node.position.z);
    glRotated(node.rotate.z, 0.0, 0.0, 1.0);
    glRotated(node.rotate.y, 0.0, 1.0, 0.0);
    glRotated(node.rotate.x, 1.0, 0.0, 0.0);
    glScaled(node.scale.x, node.scale.y, node.scale.z);
    // In a script, a mirrored node keeps its outside visible. OpenGL has to be told.
    let mirrored = parent_mirrored != (node.scale.element_product() < 0.0);
    glFrontFace(if mirrored { CW } else { CCW });

    match node.content {
        Content::Group(ref children) => {
            for child in children {
                draw_node(sketch, child, mirrored);
            }
        }
        Content::Model { mesh, material } => {
            set_material(&sketch.materials[material]);
            draw_mesh(&sketch.meshes[mesh], sketch.materials[material].shading);
        }
        Content::Line { ends, material } => {
            set_material(&sketch.materials[material]);
            // A line has no normal to light.
            glDisable(LIGHTING);
            glBegin(LINES);
            ends.iter().for_each(|end| glVertex3dv(end.as_ref()));
            glEnd();
        }
    }
    glPopMatrix();
}

fn draw_mesh(mesh: &Mesh, shading: Shading) {
    glBegin(TRIANGLES);
    for triangle in &mesh.triangles {
        let corners = triangle.map(|index| mesh.vertices[index]);
        let [a, b, c] = corners.map(|corner| corner.position);
        let face_normal = (shading == Shading::Flat).then(|| (b - a).cross(c - a).normalize());
        for corner in corners {
            glNormal3dv(face_normal.unwrap_or(corner.normal).as_ref());
            glTexCoord2d(corner.uv.x, corner.uv.y);
            glVertex3dv(corner.position.as_ref());
        }
    }
    glEnd();
}

fn set_material(material: &Material) {
    switch(LIGHTING, material.shading != Shading::Unlit);
    glColor3d(material.color.x, material.color.y, material.color.z);
    for (property, color) in [
        (AMBIENT_AND_DIFFUSE, material.color),
        (SPECULAR, material.specular),
        (EMISSION, material.emissive),
    ] {
        glMaterialfv(FRONT_AND_BACK, property, &floats(color, 1.0));
    }
    glMaterialf(FRONT_AND_BACK, SHININESS, material.shininess as f32);

    switch(CULL_FACE, material.cull != Cull::Off);
    glCullFace(match material.cull {
        Cull::Front => FRONT,
        Cull::Back | Cull::Off => BACK,
    });
    let mode = match material.draw {
        Draw::Solid => FILL,
        Draw::Wireframe => LINE,
        Draw::Points => POINT,
    };
    glPolygonMode(FRONT_AND_BACK, mode);

    switch(TEXTURE_2D, material.texture.is_some());
    if let Some(texture) = &material.texture {
        set_texture(texture);
    }
}

fn set_texture(texture: &Texture) {
    let (magnify, mipmapped) = match texture.filter {
        Filter::Nearest => (NEAREST, NEAREST_MIPMAP_NEAREST),
        Filter::Bilinear => (LINEAR, LINEAR_MIPMAP_NEAREST),
    };
    let minify = match texture.mipmap {
        Mipmap::Off => magnify,
        Mipmap::Nearest => mipmapped,
    };
    glTexParameteri(TEXTURE_2D, TEXTURE_MAG_FILTER, magnify);
    glTexParameteri(TEXTURE_2D, TEXTURE_MIN_FILTER, minify);
    glTexParameteri(TEXTURE_2D, GENERATE_MIPMAP, 1);

    let image: RgbaImage = imageops::flip_vertical(&texture.image).convert();
    let (width, height) = image.dimensions();
    let texels = image.as_ptr();
    // SAFETY: `image` holds four bytes for each of the stated texels.
    unsafe {
        glTexImage2D(
            TEXTURE_2D,
            0,
            RGBA,
            width,
            height,
            0,
            RGBA,
            UNSIGNED_BYTE,
            texels,
        )
    };
}

fn switch(capability: u32, on: bool) {
    if on {
        glEnable(capability);
    } else {
        glDisable(capability);
    }
}

fn floats(vector: DVec3, last: f32) -> [f32; 4] {
    vector.as_vec3().extend(last).to_array()
}

//! The camera, the lights and the fog.

use super::gl::*;
use crate::sketch::{Fog, FogMode, Light, LightKind, Oblique, Projection, Sketch};
use glam::{DMat4, DVec2};

pub fn set_projection(sketch: &Sketch) {
    use Projection::{Named, Orthographic, Perspective};
    let camera = sketch.camera;
    let (near, far) = (camera.near, camera.far);
    let (project, top): (fn(_, _, _, _, _, _), _) = match camera.projection {
        Perspective(fov) => (glFrustum, near * (fov / 2.0).to_radians().tan()),
        Orthographic(height) | Named(height, _) | Projection::Oblique(height, ..) => {
            (glOrtho, height / 2.0)
        }
    };
    let right = top * f64::from(sketch.size[0]) / f64::from(sketch.size[1]);
    glMatrixMode(PROJECTION);
    project(-right, right, -top, top, near, far);

    if let Projection::Oblique(_, kind, angle) = camera.projection {
        let length = match kind {
            Oblique::Cavalier => 1.0,
            Oblique::Cabinet => 0.5,
        };
        // The plane through `look_at` stays where it is.
        let slant = DVec2::from_angle(angle.to_radians()) * length;
        let focus = camera.position.distance(camera.look_at);
        let mut shear = DMat4::from_translation(-slant.extend(0.0) * focus);
        (shear.z_axis.x, shear.z_axis.y) = (-slant.x, -slant.y);
        glMultMatrixd(&shear.to_cols_array());
    }
}

/// `lights` are in view space.
pub fn set_lights(sketch: &Sketch, lights: &[Light]) {
    glLightModelfv(LIGHT_MODEL_AMBIENT, &floats(sketch.ambient, 1.0));
    glLightModeli(LIGHT_MODEL_LOCAL_VIEWER, sketch.local_viewer.into());
    for (name, light) in (LIGHT0..).zip(lights) {
        glEnable(name);
        glLightfv(name, DIFFUSE, &floats(light.color, 1.0));
        glLightfv(name, SPECULAR, &floats(light.color, 1.0));
        if !light.is_local() {
            glLightfv(name, POSITION, &floats(-light.direction, 0.0));
            continue;
        }
        glLightfv(name, POSITION, &floats(light.position, 1.0));
        let factors = light.attenuation.as_vec3();
        glLightf(name, CONSTANT_ATTENUATION, factors.x);
        glLightf(name, LINEAR_ATTENUATION, factors.y);
        glLightf(name, QUADRATIC_ATTENUATION, factors.z);
        if let LightKind::Spot(cone) = light.kind {
            assert!(cone.beam.is_none(), "OpenGL's spot lights have no beam");
            glLightfv(name, SPOT_DIRECTION, &floats(light.direction, 0.0));
            glLightf(name, SPOT_CUTOFF, cone.cutoff as f32);
            glLightf(name, SPOT_EXPONENT, cone.exponent as f32);
        }
    }
}

pub fn set_fog(fog: &Fog) {
    glEnable(FOG);
    let mode = match fog.mode {
        FogMode::Linear => LINEAR,
        FogMode::Exp => EXP,
        FogMode::Exp2 => EXP2,
    };
    glFogf(FOG_MODE, mode as f32);
    glFogfv(FOG_COLOR, &floats(fog.color, 1.0));
    glFogf(FOG_START, fog.range[0] as f32);
    glFogf(FOG_END, fog.range[1] as f32);
    glFogf(FOG_DENSITY, fog.density as f32);
}

//! The few entry points of OSMesa and OpenGL that the reference needs, loaded at run time.

#![allow(non_snake_case, clippy::too_many_arguments)]

use glam::{DMat4, DVec3};
use libloading::Library;
use std::ffi::c_void;
use std::sync::LazyLock;

pub const ONE: u32 = 0x1;
pub const LINES: u32 = 0x1;
pub const TRIANGLES: u32 = 0x4;
pub const DEPTH_BUFFER_BIT: u32 = 0x100;
pub const GEQUAL: u32 = 0x206;
pub const SRC_ALPHA: u32 = 0x302;
pub const ONE_MINUS_SRC_ALPHA: u32 = 0x303;
pub const FRONT: u32 = 0x404;
pub const BACK: u32 = 0x405;
pub const FRONT_AND_BACK: u32 = 0x408;
pub const EXP: u32 = 0x800;
pub const EXP2: u32 = 0x801;
pub const CW: u32 = 0x900;
pub const CCW: u32 = 0x901;
pub const CULL_FACE: u32 = 0xb44;
pub const LIGHTING: u32 = 0xb50;
pub const LIGHT_MODEL_LOCAL_VIEWER: u32 = 0xb51;
pub const LIGHT_MODEL_TWO_SIDE: u32 = 0xb52;
pub const LIGHT_MODEL_AMBIENT: u32 = 0xb53;
pub const COLOR_MATERIAL: u32 = 0xb57;
pub const FOG: u32 = 0xb60;
pub const FOG_DENSITY: u32 = 0xb62;
pub const FOG_START: u32 = 0xb63;
pub const FOG_END: u32 = 0xb64;
pub const FOG_MODE: u32 = 0xb65;
pub const FOG_COLOR: u32 = 0xb66;
pub const DEPTH_TEST: u32 = 0xb71;
pub const NORMALIZE: u32 = 0xba1;
pub const ALPHA_TEST: u32 = 0xbc0;
pub const BLEND: u32 = 0xbe2;
pub const TEXTURE_GEN_S: u32 = 0xc60;
pub const TEXTURE_2D: u32 = 0xde1;
pub const TEXTURE_BORDER_COLOR: u32 = 0x1004;
pub const DIFFUSE: u32 = 0x1201;
pub const SPECULAR: u32 = 0x1202;
pub const POSITION: u32 = 0x1203;
pub const SPOT_DIRECTION: u32 = 0x1204;
pub const SPOT_EXPONENT: u32 = 0x1205;
pub const SPOT_CUTOFF: u32 = 0x1206;
pub const CONSTANT_ATTENUATION: u32 = 0x1207;
pub const LINEAR_ATTENUATION: u32 = 0x1208;
pub const QUADRATIC_ATTENUATION: u32 = 0x1209;
pub const UNSIGNED_BYTE: u32 = 0x1401;
pub const EMISSION: u32 = 0x1600;
pub const SHININESS: u32 = 0x1601;
pub const MODELVIEW: u32 = 0x1700;
pub const PROJECTION: u32 = 0x1701;
pub const TEXTURE: u32 = 0x1702;
pub const ALPHA: u32 = 0x1906;
pub const RGB: u32 = 0x1907;
pub const RGBA: u32 = 0x1908;
pub const LUMINANCE: u32 = 0x1909;
pub const POINT: u32 = 0x1b00;
pub const LINE: u32 = 0x1b01;
pub const FILL: u32 = 0x1b02;
pub const FLAT: u32 = 0x1d00;
pub const SMOOTH: u32 = 0x1d01;
pub const REPLACE: u32 = 0x1e01;
pub const S: u32 = 0x2000;
pub const MODULATE: u32 = 0x2100;
pub const DECAL: u32 = 0x2101;
pub const TEXTURE_ENV_MODE: u32 = 0x2200;
pub const TEXTURE_ENV_COLOR: u32 = 0x2201;
pub const TEXTURE_ENV: u32 = 0x2300;
pub const SPHERE_MAP: u32 = 0x2402;
pub const TEXTURE_GEN_MODE: u32 = 0x2500;
pub const NEAREST: u32 = 0x2600;
pub const LINEAR: u32 = 0x2601;
pub const NEAREST_MIPMAP_NEAREST: u32 = 0x2700;
pub const LINEAR_MIPMAP_NEAREST: u32 = 0x2701;
pub const NEAREST_MIPMAP_LINEAR: u32 = 0x2702;
pub const LINEAR_MIPMAP_LINEAR: u32 = 0x2703;
pub const TEXTURE_MAG_FILTER: u32 = 0x2800;
pub const TEXTURE_MIN_FILTER: u32 = 0x2801;
pub const TEXTURE_WRAP_S: u32 = 0x2802;
pub const TEXTURE_WRAP_T: u32 = 0x2803;
pub const REPEAT: u32 = 0x2901;
pub const CLIP_PLANE0: u32 = 0x3000;
pub const LIGHT0: u32 = 0x4000;
pub const COLOR_BUFFER_BIT: u32 = 0x4000;
pub const CLAMP_TO_BORDER: u32 = 0x812d;
pub const CLAMP_TO_EDGE: u32 = 0x812f;
pub const GENERATE_MIPMAP: u32 = 0x8191;
pub const MIRRORED_REPEAT: u32 = 0x8370;
pub const TEXTURE0: u32 = 0x84c0;
pub const TEXTURE1: u32 = 0x84c1;
pub const REFLECTION_MAP: u32 = 0x8512;
pub const TEXTURE_CUBE_MAP: u32 = 0x8513;
pub const TEXTURE_CUBE_MAP_POSITIVE_X: u32 = 0x8515;
pub const COMBINE: u32 = 0x8570;
pub const COMBINE_RGB: u32 = 0x8571;
pub const COMBINE_ALPHA: u32 = 0x8572;
pub const INTERPOLATE: u32 = 0x8575;
pub const PREVIOUS: u32 = 0x8578;
pub const SOURCE0_ALPHA: u32 = 0x8588;

static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    // SAFETY: Mesa's initialisers ask nothing of the program that loads it.
    unsafe { Library::new("libOSMesa.so.8") }.unwrap_or_else(|error| {
        panic!("this test needs Mesa; on Debian, install libosmesa6 ({error})")
    })
});

/// Declares C functions. Those marked `safe` take no raw pointer: misuse only sets an error.
macro_rules! functions {
    ($($kind:ident fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        functions!(@$kind $name($($argument: $type),*) $(-> $result)? {
            type Function = unsafe extern "C" fn($($type),*) $(-> $result)?;
            // SAFETY: the signature is that of gl.h or osmesa.h, and the library stays loaded.
            static FUNCTION: LazyLock<Function> = LazyLock::new(|| unsafe {
                *LIBRARY.get(stringify!($name).as_bytes()).expect(stringify!($name))
            });
            unsafe { FUNCTION($($argument),*) }
        });
    )*};
    (@safe $($function:tt)*) => { pub fn $($function)* };
    (@unsafe $($function:tt)*) => { pub unsafe fn $($function)* };
}

functions! {
    unsafe fn OSMesaCreateContextExt(
        format: u32, depth_bits: i32, stencil_bits: i32, accum_bits: i32, share: *mut c_void
    ) -> *mut c_void;
    unsafe fn OSMesaMakeCurrent(
        context: *mut c_void, pixels: *mut u8, kind: u32, width: u32, height: u32
    ) -> u8;
    unsafe fn OSMesaDestroyContext(context: *mut c_void);
    unsafe fn glTexImage2D(
        target: u32, level: i32, stored: u32, width: u32, height: u32, border: i32,
        format: u32, kind: u32, pixels: *const u8
    );
    safe fn glActiveTexture(unit: u32);
    safe fn glAlphaFunc(test: u32, reference: f32);
    safe fn glBegin(primitive: u32);
    safe fn glBindTexture(target: u32, name: u32);
    safe fn glBlendFunc(source: u32, destination: u32);
    safe fn glClear(buffers: u32);
    safe fn glClipPlane(plane: u32, equation: &[f64; 4]);
    safe fn glColor4dv(color: &[f64; 4]);
    safe fn glCullFace(face: u32);
    safe fn glDepthMask(writes: u8);
    safe fn glDisable(capability: u32);
    safe fn glEnable(capability: u32);
    safe fn glEnd();
    safe fn glFinish();
    safe fn glFogf(property: u32, value: f32);
    safe fn glFogfv(property: u32, value: &[f32; 4]);
    safe fn glFrontFace(winding: u32);
    safe fn glFrustum(left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64);
    safe fn glGetError() -> u32;
    safe fn glLightModelfv(property: u32, value: &[f32; 4]);
    safe fn glLightModeli(property: u32, value: u32);
    safe fn glLightf(light: u32, property: u32, value: f32);
    safe fn glLightfv(light: u32, property: u32, value: &[f32; 4]);
    safe fn glLoadMatrixd(columns: &[f64; 16]);
    safe fn glMaterialf(face: u32, property: u32, value: f32);
    safe fn glMaterialfv(face: u32, property: u32, value: &[f32; 4]);
    safe fn glMatrixMode(stack: u32);
    safe fn glMultMatrixd(columns: &[f64; 16]);
    safe fn glNormal3dv(normal: &[f64; 3]);
    safe fn glOrtho(left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64);
    safe fn glPolygonMode(face: u32, mode: u32);
    safe fn glShadeModel(model: u32);
    safe fn glTexCoord2d(u: f64, v: f64);
    safe fn glTexEnvfv(target: u32, property: u32, value: &[f32; 4]);
    safe fn glTexEnvi(target: u32, property: u32, value: u32);
    safe fn glTexGeni(coordinate: u32, property: u32, value: u32);
    safe fn glTexParameterfv(target: u32, property: u32, value: &[f32; 4]);
    safe fn glTexParameteri(target: u32, property: u32, value: u32);
    safe fn glVertex3dv(position: &[f64; 3]);
}

/// Enables or disables a capability.
pub fn switch(capability: u32, on: bool) {
    if on {
        glEnable(capability);
    } else {
        glDisable(capability);
    }
}

/// Replaces the top of a stack of matrices.
pub fn load(stack: u32, matrix: DMat4) {
    glMatrixMode(stack);
    glLoadMatrixd(&matrix.to_cols_array());
}

pub fn floats(vector: DVec3, last: f64) -> [f32; 4] {
    vector.extend(last).as_vec4().to_array()
}

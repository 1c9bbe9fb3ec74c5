//! The few entry points of OSMesa and OpenGL that the reference needs, loaded at run time.

#![allow(non_snake_case, clippy::too_many_arguments)]

use libloading::Library;
use std::ffi::c_void;
use std::sync::LazyLock;

pub const POINT: u32 = 0x1b00;
pub const LINE: u32 = 0x1b01;
pub const FILL: u32 = 0x1b02;
pub const LINES: u32 = 1;
pub const TRIANGLES: u32 = 4;
pub const FRONT: u32 = 0x404;
pub const BACK: u32 = 0x405;
pub const FRONT_AND_BACK: u32 = 0x408;
pub const CW: u32 = 0x900;
pub const CCW: u32 = 0x901;
pub const CULL_FACE: u32 = 0xb44;
pub const LIGHTING: u32 = 0xb50;
pub const LIGHT_MODEL_AMBIENT: u32 = 0xb53;
pub const DEPTH_TEST: u32 = 0xb71;
pub const NORMALIZE: u32 = 0xba1;
pub const TEXTURE_2D: u32 = 0xde1;
pub const DIFFUSE: u32 = 0x1201;
pub const SPECULAR: u32 = 0x1202;
pub const POSITION: u32 = 0x1203;
pub const UNSIGNED_BYTE: u32 = 0x1401;
pub const EMISSION: u32 = 0x1600;
pub const SHININESS: u32 = 0x1601;
pub const AMBIENT_AND_DIFFUSE: u32 = 0x1602;
pub const MODELVIEW: u32 = 0x1700;
pub const PROJECTION: u32 = 0x1701;
pub const RGBA: u32 = 0x1908;
pub const NEAREST: u32 = 0x2600;
pub const LINEAR: u32 = 0x2601;
pub const NEAREST_MIPMAP_NEAREST: u32 = 0x2700;
pub const LINEAR_MIPMAP_NEAREST: u32 = 0x2701;
pub const TEXTURE_MAG_FILTER: u32 = 0x2800;
pub const TEXTURE_MIN_FILTER: u32 = 0x2801;
pub const LIGHT0: u32 = 0x4000;
pub const GENERATE_MIPMAP: u32 = 0x8191;
pub const DEPTH_BUFFER_BIT: u32 = 0x100;
pub const COLOR_BUFFER_BIT: u32 = 0x4000;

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
    safe fn glBegin(primitive: u32);
    safe fn glClear(buffers: u32);
    safe fn glColor3d(red: f64, green: f64, blue: f64);
    safe fn glCullFace(face: u32);
    safe fn glDisable(capability: u32);
    safe fn glEnable(capability: u32);
    safe fn glEnd();
    safe fn glFinish();
    safe fn glFrontFace(winding: u32);
    safe fn glFrustum(left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64);
    safe fn glGetError() -> u32;
    safe fn glLightfv(light: u32, property: u32, value: &[f32; 4]);
    safe fn glLightModelfv(property: u32, value: &[f32; 4]);
    safe fn glLoadMatrixd(columns: &[f64; 16]);
    safe fn glMaterialf(face: u32, property: u32, value: f32);
    safe fn glMaterialfv(face: u32, property: u32, value: &[f32; 4]);
    safe fn glMatrixMode(stack: u32);
    safe fn glNormal3dv(normal: &[f64; 3]);
    safe fn glOrtho(left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64);
    safe fn glPolygonMode(face: u32, mode: u32);
    safe fn glPopMatrix();
    safe fn glPushMatrix();
    safe fn glRotated(degrees: f64, x: f64, y: f64, z: f64);
    safe fn glScaled(x: f64, y: f64, z: f64);
    safe fn glTexCoord2d(u: f64, v: f64);
    safe fn glTexParameteri(target: u32, property: u32, value: u32);
    safe fn glTranslated(x: f64, y: f64, z: f64);
    safe fn glVertex3dv(position: &[f64; 3]);
}

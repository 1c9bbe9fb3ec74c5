//! The reference renderer: Mesa's fixed-function OpenGL, with no window.

mod draw;
mod gl;
mod material;
mod setting;

use crate::sketch::Sketch;
use image::buffer::ConvertBuffer;
use image::{RgbImage, RgbaImage, imageops};
use std::sync::{Mutex, PoisonError};

/// Mesa's picture of `sketch`, with eight bits a channel and 24 of depth.
///
/// # Panics
///
/// If Mesa is not installed.
pub fn picture(sketch: &Sketch) -> RgbImage {
    // OSMesa keeps a list of buffers that all contexts share, with no lock of its own.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);

    let [width, height] = sketch.size.map(u32::from);
    let mut frame = RgbaImage::new(width, height);
    // SAFETY: `frame` has the stated size, and is left alone until the context is gone.
    let error = unsafe {
        let context = gl::OSMesaCreateContextExt(gl::RGBA, 24, 0, 0, std::ptr::null_mut());
        assert!(!context.is_null(), "Mesa cannot make a context");
        let pixels = frame.as_mut_ptr();
        let bound = gl::OSMesaMakeCurrent(context, pixels, gl::UNSIGNED_BYTE, width, height);
        assert_ne!(bound, 0, "Mesa cannot draw into the picture");
        draw::sketch(sketch);
        gl::glFinish();
        let error = gl::glGetError();
        gl::OSMesaMakeCurrent(std::ptr::null_mut(), std::ptr::null_mut(), 0, 0, 0);
        gl::OSMesaDestroyContext(context);
        error
    };
    assert_eq!(error, 0, "OpenGL refused a call");
    imageops::flip_vertical(&frame).convert()
}

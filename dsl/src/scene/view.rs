//! What a scene has only one of.

use crate::signal::{Signal, Triple};
use rastrum_core::format::{PixelFormat, Projection, Visibility};

#[derive(Clone, Copy, Debug)]
pub struct Display {
    pub size: [u16; 2],
    pub format: PixelFormat,
}

impl Default for Display {
    fn default() -> Self {
        Self {
            size: [320, 240],
            format: PixelFormat::Rgb565,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct World {
    pub background: Triple,
    pub ambient: Triple,
    /// `None` leaves the choice to the compiler.
    pub visibility: Option<Visibility>,
    /// Whether the light follows the camera, because the script has none.
    pub has_headlight: bool,
}

impl Default for World {
    fn default() -> Self {
        Self {
            background: [Signal::ZERO; 3],
            ambient: [Signal::Constant(0.2); 3],
            visibility: None,
            has_headlight: true,
        }
    }
}

/// What is `None` is fitted to the scene.
#[derive(Clone, Copy, Debug)]
pub struct Camera {
    pub position: Option<Triple>,
    pub look_at: Option<Triple>,
    pub up: Triple,
    pub projection: Projection,
    pub fov: Signal,
    pub height: Option<Signal>,
    pub near: Option<Signal>,
    pub far: Option<Signal>,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            position: None,
            look_at: None,
            up: [Signal::ZERO, Signal::ONE, Signal::ZERO],
            projection: Projection::Perspective,
            fov: Signal::Constant(45.0),
            height: None,
            near: None,
            far: None,
        }
    }
}

//! What a scene has only one of.

use super::{Baking, CubeMap};
use crate::diagnostic::Span;
use crate::signal::{Signal, Triple};
use glam::DVec3;
use rastrum_core::format::{FogMode, PixelFormat, Projection, Visibility};

#[derive(Clone, Copy, Debug)]
pub struct Display {
    pub size: [u16; 2],
    pub format: PixelFormat,
    /// `None` leaves it to the format.
    pub dither: Option<bool>,
    /// Where the script states the size.
    pub size_span: Option<Span>,
    /// Where the script states the format.
    pub format_span: Option<Span>,
}

impl Display {
    pub fn dithers(&self) -> bool {
        let is_coarse = !matches!(self.format, PixelFormat::Rgb565 | PixelFormat::Rgb888);
        self.dither.unwrap_or(is_coarse)
    }
}

impl Default for Display {
    fn default() -> Self {
        Self {
            size: [320, 240],
            format: PixelFormat::Rgb565,
            dither: None,
            size_span: None,
            format_span: None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct World {
    /// At the top and the bottom.
    pub background: [Triple; 2],
    pub sky: Option<CubeMap>,
    pub local_viewer: bool,
    pub ambient: Triple,
    /// `None` leaves the choice to the compiler.
    pub visibility: Option<Visibility>,
    /// Where the script names it.
    pub visibility_span: Option<Span>,
    pub antialiasing: Antialiasing,
    pub baking: Option<Baking>,
    /// Whether the light follows the camera, because the script has none.
    pub has_headlight: bool,
}

impl Default for World {
    fn default() -> Self {
        Self {
            background: [[Signal::ZERO; 3]; 2],
            sky: None,
            local_viewer: false,
            ambient: [Signal::Constant(0.2); 3],
            visibility: None,
            visibility_span: None,
            antialiasing: Antialiasing::Off,
            baking: None,
            has_headlight: true,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Antialiasing {
    Off,
    Lines,
    Multisampling,
    Supersampling,
}

/// What a real camera would not show sharply. Zero stands for what the script leaves out.
#[derive(Clone, Copy, Debug, Default)]
pub struct Blur {
    /// In seconds.
    pub shutter: Signal,
    /// The width of the lens.
    pub aperture: Signal,
    pub focus: Signal,
    pub exposures: Option<u32>,
}

impl Blur {
    pub fn shows_motion(&self) -> bool {
        self.shutter != Signal::ZERO
    }

    pub fn shows_depth(&self) -> bool {
        self.aperture != Signal::ZERO
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Fog {
    pub mode: FogMode,
    pub color: Triple,
    pub start: Signal,
    pub end: Signal,
    pub density: Signal,
}

/// What is `None` is fitted to the scene.
#[derive(Clone, Copy, Debug)]
pub struct Camera {
    pub position: Option<Triple>,
    pub look_at: Option<Triple>,
    pub up: Triple,
    /// The way from the scene to a camera that has no position.
    pub view: Option<DVec3>,
    /// How far right and up each unit of depth runs off.
    pub slant: [Signal; 2],
    pub projection: Projection,
    pub fov: Signal,
    pub height: Option<Signal>,
    pub near: Option<Signal>,
    pub far: Option<Signal>,
    pub blur: Blur,
    /// Where the script gives `near` and `far`.
    pub depth_spans: [Option<Span>; 2],
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            position: None,
            look_at: None,
            view: None,
            slant: [Signal::ZERO; 2],
            up: [Signal::ZERO, Signal::ONE, Signal::ZERO],
            projection: Projection::Perspective,
            fov: Signal::Constant(45.0),
            height: None,
            near: None,
            far: None,
            depth_spans: [None; 2],
            blur: Blur::default(),
        }
    }
}

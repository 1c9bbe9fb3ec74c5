//! The projection that all objects of a frame share.

use super::Region;
use crate::Number;
use crate::format::Display;
use crate::math::Scalar;

/// In clip space, `x / w = 1` is two to this power pixels from the middle of the screen.
pub(crate) const PIXELS_PER_UNIT_LOG2: i32 = 8;

/// Takes view space to clip space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lens {
    pub(super) size: [i16; 2],
    /// The factor for each axis of view space.
    pub(super) scales: [Scalar; 3],
    pub(super) parallel: bool,
    pub(super) near: Number,
    pub(super) far: Number,
}

impl Lens {
    /// `zoom` is the length in clip space of one unit across the view.
    pub fn new(display: Display, zoom: Scalar, parallel: bool, near: Number, far: Number) -> Self {
        let (near, depth_scale) = if parallel {
            let depth = far.saturating_sub(near).max(Number::DELTA);
            (near, Scalar::from_number(depth).inverse())
        } else {
            (near.max(Number::DELTA), Scalar::new(1, 0))
        };
        Self {
            size: [display.width as i16, display.height as i16],
            scales: [zoom, zoom.negated(), depth_scale.negated()],
            parallel,
            near,
            far,
        }
    }

    pub fn screen(&self) -> Region {
        Region::of_size(self.size)
    }
}

impl Region {
    pub(super) fn of_size([right, bottom]: [i16; 2]) -> Self {
        Self {
            left: 0,
            top: 0,
            right,
            bottom,
        }
    }
}

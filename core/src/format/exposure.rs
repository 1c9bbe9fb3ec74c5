//! The pictures whose mean is a frame: for motion blur, depth of field and supersampling.

use super::record;

/// The most exposures in one frame. Their number is a power of two.
pub const MAX_EXPOSURES: usize = 32;

record! {
    /// One picture of a frame. In each field, 16,384 stands for one.
    pub struct Exposure {
        /// How long after the frame's time it is taken, as a share of the camera's `shutter`.
        pub time: i16,
        /// Zero.
        pub reserved: u16,
        /// How far right and up the eye stands, as shares of the camera's `aperture`.
        pub lens: [i16; 2],
        /// How far right and up the picture moves, in pixels.
        pub jitter: [i16; 2],
    }
}

impl Exposure {
    /// The number that stands for one.
    pub const ONE: i16 = 1 << 14;
}

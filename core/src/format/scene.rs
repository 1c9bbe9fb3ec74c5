//! What a pack has only one of: the display, the world and the camera. Also the lights.

use super::{Link, Value, choice, record};

/// The greatest width or height of a display, in pixels.
pub const MAX_DISPLAY_SIDE: u16 = 2048;

/// The most lights in one scene.
pub const MAX_LIGHTS: usize = 8;

choice! {
    /// How a panel stores a pixel.
    pub enum PixelFormat {
        /// Two bytes: five bits of red, six of green and five of blue.
        Rgb565,
        /// Three bytes: red, green, blue.
        Rgb888,
    }
}

record! {
    /// The panel that a scene is drawn for.
    pub struct Display {
        /// Pixels in a row, from 1 to [`MAX_DISPLAY_SIDE`].
        pub width: u16,
        /// Rows, from 1 to [`MAX_DISPLAY_SIDE`].
        pub height: u16,
        /// How a pixel is stored.
        pub format: PixelFormat,
        /// Zero.
        pub reserved: [u8; 3],
    }
}

choice! {
    /// How hidden surfaces are removed.
    pub enum Visibility {
        /// By a 16-bit depth buffer.
        ZBuffer,
        /// Not at all, and with no depth buffer: the compiler proved that order cannot matter.
        Unordered,
    }
}

choice! {
    /// How the camera flattens space.
    pub enum Projection {
        /// Distant things are smaller.
        Perspective,
        /// Parallel rays, at right angles to the screen.
        Orthographic,
    }
}

record! {
    /// The point of view, in world space.
    pub struct Camera {
        /// Where the eye is.
        pub position: [Value; 3],
        /// The point at the centre of the picture.
        pub look_at: [Value; 3],
        /// The direction that is upward in the picture. Any length.
        pub up: [Value; 3],
        /// The vertical field of view: degrees in perspective, a length in parallel views.
        pub field: Value,
        /// The distance of the near plane, unless `fit_near` is set.
        pub near: Value,
        /// The distance of the far plane, unless `fit_far` is set.
        pub far: Value,
        /// How space is flattened.
        pub projection: Projection,
        /// Fit the near plane to the nodes' bounds in each frame.
        pub fit_near: bool,
        /// Fit the far plane to the nodes' bounds in each frame.
        pub fit_far: bool,
        /// Zero.
        pub reserved: u8,
    }
}

record! {
    /// The settings of the whole scene. Colours, here and elsewhere, are red, green and blue
    /// from 0 to 1.
    pub struct Scene {
        /// The panel.
        pub display: Display,
        /// The point of view.
        pub camera: Camera,
        /// The colour where nothing is drawn.
        pub background: [Value; 3],
        /// The light that reaches every surface.
        pub ambient: [Value; 3],
        /// How many slots the program uses, with the time and the parameters.
        pub slot_count: u32,
        /// How many of the first placements are worth keeping for a frame: those that are
        /// parents, or that several nodes share.
        pub joint_count: u32,
        /// Every length in the pack is the script's times two to this power.
        pub unit_exponent: i16,
        /// How hidden surfaces are removed.
        pub visibility: Visibility,
        /// Zero.
        pub reserved: u8,
    }
}

choice! {
    /// The shape of a light.
    pub enum LightKind {
        /// Parallel rays.
        Directional,
        /// Parallel rays that turn with the camera: `direction` is in view space, where the
        /// camera looks along -z.
        Headlight,
    }
}

record! {
    /// A source of light.
    pub struct Light {
        /// Its shape.
        pub kind: LightKind,
        /// Zero.
        pub reserved: [u8; 3],
        /// The placement that `direction` is relative to; none for world space.
        pub placement: Link,
        /// It shines while this is above zero.
        pub visible: Value,
        /// Its colour. Channels may be as high as 4.
        pub color: [Value; 3],
        /// The way that the light travels. Any length.
        pub direction: [Value; 3],
    }
}

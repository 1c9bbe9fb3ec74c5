//! The values that change across a primitive.

/// One of each, at the indices in [`varying`].
pub(crate) type Varyings = [i32; varying::COUNT];

/// Where each value is in [`Varyings`]. A draw interpolates one stretch of them.
pub(crate) mod varying {
    use core::ops::Range;

    /// Texture coordinates in Q20. They wrap, which a repeating texture does not show.
    pub const UV: Range<usize> = 0..2;
    /// Red, green and blue: lighting levels times 256.
    pub const COLOR: Range<usize> = 2..5;
    pub const COUNT: usize = 5;
}

//! The values that change across a primitive.

/// One of each, at the indices in [`varying`].
pub(crate) type Varyings = [i32; varying::COUNT];

/// Where each group of values starts in [`Varyings`].
pub(crate) mod varying {
    /// Two texture coordinates in Q20. They wrap, which a repeating texture does not show.
    pub const UV: usize = 0;
    /// Red, green and blue: lighting levels times 256.
    pub const COLOR: usize = 2;
    /// The vertices' alpha, in the same units.
    pub const ALPHA: usize = 5;
    /// Three parts in Q22: the normal where pixels are lit, and otherwise the reflected ray.
    pub const DIRECTION: usize = 6;
    /// Three parts, in the units of the draw's surroundings.
    pub const POSITION: usize = 9;
    /// Two coordinates in Q20. Only a surface that is not lit has them, so they need no place of their own.
    pub const LIGHT_UV: usize = POSITION;
    /// Three parts in Q22, and then a value that is negative if the texture is mirrored.
    pub const TANGENT: usize = 12;
    pub const COUNT: usize = 16;
}

/// The indices of the values that a draw interpolates.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Active {
    indices: [u8; varying::COUNT],
    count: u8,
}

impl Active {
    pub const NONE: Self = Self {
        indices: [0; varying::COUNT],
        count: 0,
    };

    /// These and the `count` values from `first` on, if they are `wanted`.
    #[must_use]
    pub const fn and(mut self, wanted: bool, first: usize, count: usize) -> Self {
        let mut index = first;
        while wanted && index < first + count {
            self.indices[self.count as usize] = index as u8;
            self.count += 1;
            index += 1;
        }
        self
    }

    #[inline(always)]
    pub fn has_uvs(&self) -> bool {
        self.count > 0 && usize::from(self.indices[0]) == varying::UV
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Where `self` is a constant, the loop unrolls.
    #[inline(always)]
    pub fn each(&self, mut visit: impl FnMut(usize)) {
        for &index in &self.indices[..usize::from(self.count).min(varying::COUNT)] {
            visit(usize::from(index) % varying::COUNT);
        }
    }
}

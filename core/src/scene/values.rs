//! Reads the numbers that records refer to.

use crate::Number;
use crate::format::{Source, StoredNumber, Value};
use bytemuck::{Pod, Zeroable};

/// Red, green and blue in Q12. A surface's are at most one, and a light's at most four.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Color(pub [i32; 3]);

impl Color {
    pub const ONE: i32 = 1 << 12;
    pub const WHITE: Self = Self([Self::ONE; 3]);

    pub fn from_bytes(bytes: [u8; 3]) -> Self {
        Self(bytes.map(|byte| (i32::from(byte) * 4112 + 128) >> 8))
    }

    pub fn is_gray(self) -> bool {
        let [red, green, blue] = self.0;
        red == green && green == blue
    }

    /// The product of each channel and the same one of `other`, in the units of `other`.
    pub fn filter(self, other: [i32; 3]) -> [i32; 3] {
        let channel = |i: usize| (self.0[i] * other[i] + Self::ONE / 2) >> 12;
        [channel(0), channel(1), channel(2)]
    }
}

/// The constants, and the slots as the program left them.
#[derive(Clone, Copy)]
pub(crate) struct Values<'a> {
    pub constants: &'a [StoredNumber],
    pub slots: &'a [StoredNumber],
}

impl Values<'_> {
    #[inline(never)]
    pub fn number(&self, value: Value) -> Number {
        match value.source() {
            Source::Constant(index) => self.constants[index].get(),
            Source::Slot(index) => self.slots[index].get(),
        }
    }

    #[inline(never)]
    pub fn triple(&self, &[x, y, z]: &[Value; 3]) -> [Number; 3] {
        [self.number(x), self.number(y), self.number(z)]
    }

    pub fn is_on(&self, value: Value) -> bool {
        self.number(value).is_positive()
    }

    /// A number from 0 to 1, in Q12.
    pub fn share(&self, value: Value) -> i32 {
        self.level(value, 1)
    }

    /// A colour that a surface or a pixel can have.
    pub fn color(&self, channels: &[Value; 3]) -> Color {
        self.color_up_to(channels, 1)
    }

    /// The colour of a light, which may be brighter than white.
    pub fn light_color(&self, channels: &[Value; 3]) -> Color {
        self.color_up_to(channels, 4)
    }

    fn color_up_to(&self, &[red, green, blue]: &[Value; 3], limit: i32) -> Color {
        Color([
            self.level(red, limit),
            self.level(green, limit),
            self.level(blue, limit),
        ])
    }

    #[inline(never)]
    fn level(&self, value: Value, limit: i32) -> i32 {
        let bits = self.number(value).to_bits();
        match (bits >> 32) as i32 {
            ..0 => 0,
            whole if whole >= limit => limit * Color::ONE,
            _ => ((bits >> 19) as i32 + 1) >> 1,
        }
    }
}

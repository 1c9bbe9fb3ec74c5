//! Numbers, references, and the program that animates a scene.

use super::{choice, record};
use crate::Number;
use bytemuck::{Pod, Zeroable};

/// A [`Number`] as two words, low first, so that it needs only four-byte alignment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub struct StoredNumber([u32; 2]);

impl StoredNumber {
    /// Stores `number`.
    pub const fn new(number: Number) -> Self {
        let bits = number.to_bits();
        Self([bits as u32, (bits >> 32) as u32])
    }

    /// The number that was stored.
    pub const fn get(self) -> Number {
        Number::from_bits((self.0[1] as i64) << 32 | self.0[0] as i64)
    }
}

/// An index into another section, or nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub struct Link(u32);

impl Link {
    /// Refers to nothing.
    pub const NONE: Self = Self(u32::MAX);

    /// Refers to the record at `index`.
    pub const fn to(index: usize) -> Self {
        Self(index as u32)
    }

    /// The index, if there is one.
    pub const fn get(self) -> Option<usize> {
        match self.0 {
            u32::MAX => None,
            index => Some(index as usize),
        }
    }
}

/// A stretch of UTF-8 in [`Sections::names`](super::Sections::names). Empty means unnamed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub struct Text {
    /// The offset of the first byte.
    pub start: u32,
    /// The length in bytes.
    pub length: u32,
}

/// Where to find a number that may be animated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub struct Value(u32);

/// The two places where a [`Value`] can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// At this index of [`Sections::constants`](super::Sections::constants).
    Constant(usize),
    /// In this slot of RAM. Slot 0 is the time, the parameters follow, and the program writes
    /// the rest.
    Slot(usize),
}

impl Value {
    const IN_SLOT: u32 = 1 << 31;

    /// The seconds since the start.
    pub const TIME: Self = Self::slot(0);

    /// The constant at `index`.
    pub const fn constant(index: usize) -> Self {
        Self(index as u32)
    }

    /// The content of slot `index`.
    pub const fn slot(index: usize) -> Self {
        Self(index as u32 | Self::IN_SLOT)
    }

    /// The parameter at `index`.
    pub const fn param(index: usize) -> Self {
        Self::slot(index + 1)
    }

    /// Where the number is.
    pub const fn source(self) -> Source {
        if self.0 & Self::IN_SLOT == 0 {
            Source::Constant(self.0 as usize)
        } else {
            Source::Slot((self.0 & !Self::IN_SLOT) as usize)
        }
    }
}

record! {
    /// A number that the firmware sets.
    pub struct Param {
        /// Its name in the script.
        pub name: Text,
        /// Its value until it is set.
        pub default: StoredNumber,
        /// The least value; a lower one is raised to it.
        pub min: StoredNumber,
        /// The greatest value; a higher one is lowered to it.
        pub max: StoredNumber,
    }
}

choice! {
    /// What an [`Instruction`] computes from its operands `a`, `b` and `c`. Results saturate.
    pub enum Operation {
        /// `a + b`
        Add,
        /// `a - b`
        Subtract,
        /// `a * b`
        Multiply,
        /// `a / b`. Dividing by zero saturates toward the sign of `a`, and `0 / 0` is 0.
        Divide,
        /// `a - b * floor(a / b)`, or 0 when `b` is 0.
        Modulo,
        /// `a * b`, less some multiple of `c` that keeps it small. The product cannot saturate,
        /// so an angle that grows with time stays exact for decades.
        MultiplyModulo,
        /// The sine of `a` degrees.
        Sine,
        /// The cosine of `a` degrees.
        Cosine,
        /// The lesser of `a` and `b`.
        Min,
        /// The greater of `a` and `b`.
        Max,
    }
}

record! {
    /// One step of the program, which runs from first to last at the start of each frame.
    pub struct Instruction {
        /// What to compute.
        pub operation: Operation,
        /// Zero.
        pub reserved: u8,
        /// The slot that takes the result. It lies after the parameters, and may be reused.
        pub target: u16,
        /// `a`, `b` and `c`. Unused operands are [`Value::TIME`].
        pub operands: [Value; 3],
    }
}

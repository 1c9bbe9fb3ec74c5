//! Places on the screen.

use bytemuck::{Pod, Zeroable};
use core::ops::{BitAnd, BitOr};

/// The steps in a pixel, along each axis.
pub(crate) const SUBPIXELS: i32 = 16;

/// The first pixel whose centre is at or after `subpixels`.
#[inline(always)]
pub(crate) fn first_pixel(subpixels: i32) -> i32 {
    (subpixels + SUBPIXELS - 1) >> 4
}

/// Nearness in Q30: just under one at the near plane, and falling with distance.
///
/// In perspective it is the near distance over the point's, so it is linear across the screen
/// and also serves to correct perspective.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Depth(pub i32);

impl Depth {
    pub const NEAREST: Self = Self(1 << 30);
}

/// A projected point, in subpixels from the centre of the top left pixel, with y downward.
///
/// It is within 1,024 pixels of the screen's middle, so twice a triangle's area fits 31 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ScreenPoint {
    pub x: i16,
    pub y: i16,
    pub depth: Depth,
}

impl ScreenPoint {
    #[inline(always)]
    pub fn xy(&self) -> [i32; 2] {
        [self.x.into(), self.y.into()]
    }

    /// The step from `origin` to this point.
    #[inline(always)]
    pub fn from(&self, origin: &Self) -> [i32; 2] {
        let ([x, y], [from_x, from_y]) = (self.xy(), origin.xy());
        [x - from_x, y - from_y]
    }

    /// Twice the area in square subpixels: negative if the corners look counter-clockwise.
    #[inline(always)]
    pub fn area([a, b, c]: [&Self; 3]) -> i32 {
        let ([bx, by], [cx, cy]) = (b.from(a), c.from(a));
        bx * cy - cx * by
    }
}

/// A rectangle of pixels. `right` and `bottom` are the first ones outside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Region {
    pub left: i16,
    pub top: i16,
    pub right: i16,
    pub bottom: i16,
}

impl Region {
    pub const EMPTY: Self = Self {
        left: 0,
        top: 0,
        right: 0,
        bottom: 0,
    };

    pub fn of_size([right, bottom]: [i16; 2]) -> Self {
        Self {
            right,
            bottom,
            ..Self::EMPTY
        }
    }

    /// The least region that holds both.
    pub fn around(&self, other: &Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (_, true) => *self,
            (true, _) => *other,
            _ => Self {
                left: self.left.min(other.left),
                top: self.top.min(other.top),
                right: self.right.max(other.right),
                bottom: self.bottom.max(other.bottom),
            },
        }
    }

    /// The part of it that is in `other`. It may be empty.
    pub fn within(&self, other: &Self) -> Self {
        Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        }
    }

    /// The height of one that is not upside down.
    pub fn rows(&self) -> u16 {
        (self.bottom - self.top) as u16
    }

    pub fn is_empty(&self) -> bool {
        self.left >= self.right || self.top >= self.bottom
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        !self.within(other).is_empty()
    }

    /// Its first and its last row.
    pub fn coarse_rows(&self, shift: u32) -> [CoarseRow; 2] {
        [self.top, self.bottom - 1].map(|row| CoarseRow::new(row.into(), shift))
    }
}

/// Cohen-Sutherland's code: the limits that a point lies beyond.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Outcode(u8);

impl Outcode {
    pub const INSIDE: Self = Self(0);
    pub const LEFT: Self = Self(1);
    pub const RIGHT: Self = Self(1 << 1);
    pub const ABOVE: Self = Self(1 << 2);
    pub const BELOW: Self = Self(1 << 3);
    pub const NEAR: Self = Self(1 << 4);
    pub const FAR: Self = Self(1 << 5);
    /// The first of the user's clip planes that cuts the cluster.
    pub const CUT: Self = Self(1 << 6);
    /// The point has no place on the screen, so what uses it must be clipped first.
    pub const UNPROJECTED: Self = Self(1 << 7);
    /// All the limits.
    pub const OUTSIDE: Self = Self(0x7f);

    #[inline(always)]
    pub fn has(self, any_of: Self) -> bool {
        self.0 & any_of.0 != 0
    }
}

impl BitOr for Outcode {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Outcode {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

/// A row of the screen, shifted right until all rows are below [`CoarseRow::NEVER`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct CoarseRow(u8);

impl CoarseRow {
    pub const TOP: Self = Self(0);
    pub const NEVER: Self = Self(u8::MAX);

    /// The shift for a screen of this height.
    pub fn shift(height: i16) -> u32 {
        (height as u32).div_ceil(255).next_power_of_two().ilog2()
    }

    #[inline(always)]
    pub fn new(row: i32, shift: u32) -> Self {
        Self(row.wrapping_shr(shift) as u8)
    }

    pub fn next(self) -> Self {
        Self(self.0.saturating_add(1))
    }
}

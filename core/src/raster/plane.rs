//! Values that change linearly across the screen.

use bytemuck::{Pod, Zeroable};

/// `at + dx × x + dy × y`, in wrapping arithmetic: the parts may overflow, but the sum is right
/// at the pixels that the triangle covers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Plane {
    pub at: i32,
    pub dx: i32,
    pub dy: i32,
}

impl Plane {
    #[cfg_attr(feature = "fast-paths", inline(always))]
    pub fn value(&self, [x, y]: [i32; 2]) -> i32 {
        (self.at.wrapping_add(self.dy.wrapping_mul(y))).wrapping_add(self.dx.wrapping_mul(x))
    }

    /// The same plane, with its origin at `pixel`.
    #[inline(always)]
    pub fn moved_to(self, pixel: [i32; 2]) -> Self {
        let at = self.value(pixel);
        Self { at, ..self }
    }

    #[inline(always)]
    pub fn map(self, change: impl Fn(i32) -> i32) -> Self {
        Self {
            at: change(self.at),
            dx: change(self.dx),
            dy: change(self.dy),
        }
    }

    #[inline(always)]
    pub fn plus(self, constant: i32) -> Self {
        let at = self.at.wrapping_add(constant);
        Self { at, ..self }
    }
}

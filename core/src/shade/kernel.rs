//! The colour of one pixel, for each material that has an RGB565 loop of its own.

use super::ramp;
use super::texture::Rgb565Level;
use crate::raster::{Active, varying};

/// What is stepped from pixel to pixel. A loop drops the lanes that its kernel does not read.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lanes {
    pub depth: i32,
    /// A [`ramp`], or the finished pixel if the tint is [`Tint::Solid`].
    pub color: i32,
    /// In texels.
    pub u: i32,
    pub v: i32,
}

impl Lanes {
    #[inline(always)]
    pub(super) fn after(&self, step: &Self, count: i32) -> Self {
        let lane = |value: i32, step: i32| value.wrapping_add(step.wrapping_mul(count));
        Self {
            depth: lane(self.depth, step.depth),
            color: lane(self.color, step.color),
            u: lane(self.u, step.u),
            v: lane(self.v, step.v),
        }
    }
}

/// How a kernel uses the lit colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tint {
    None,
    /// It is the same over a triangle.
    Solid,
    Ramp,
}

/// The innermost step of a loop.
pub(crate) trait Kernel {
    const TINT: Tint;
    const TEXTURED: bool;
    const VARYINGS: Active = Active::NONE.and(Self::TEXTURED, varying::UV, 2).and(
        matches!(Self::TINT, Tint::Ramp),
        varying::COLOR,
        3,
    );

    fn pixel(lanes: &Lanes, level: &Rgb565Level<'_>) -> u16;
}

/// One colour for each triangle.
pub(crate) struct Solid;

impl Kernel for Solid {
    const TINT: Tint = Tint::Solid;
    const TEXTURED: bool = false;

    #[inline(always)]
    fn pixel(lanes: &Lanes, _: &Rgb565Level<'_>) -> u16 {
        lanes.color as u16
    }
}

/// A colour that changes across the triangle.
pub(crate) struct Gouraud;

impl Kernel for Gouraud {
    const TINT: Tint = Tint::Ramp;
    const TEXTURED: bool = false;

    #[inline(always)]
    fn pixel(lanes: &Lanes, _: &Rgb565Level<'_>) -> u16 {
        ramp::to_rgb565(lanes.color)
    }
}

/// A repeating RGB565 texture.
pub(crate) struct Textured<const BILINEAR: bool, const TINTED: bool>;

impl<const BILINEAR: bool, const TINTED: bool> Kernel for Textured<BILINEAR, TINTED> {
    const TINT: Tint = if TINTED { Tint::Ramp } else { Tint::None };
    const TEXTURED: bool = true;

    #[inline(always)]
    fn pixel(lanes: &Lanes, level: &Rgb565Level<'_>) -> u16 {
        let texel = match BILINEAR {
            true => level.bilinear(lanes.u, lanes.v),
            false => level.nearest(lanes.u, lanes.v),
        };
        match TINTED {
            true => ramp::modulate(texel, lanes.color),
            false => texel,
        }
    }
}

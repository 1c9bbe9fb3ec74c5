//! The procedural patterns.

use super::{noise, to_bytes};
use crate::geometry::angle;
use crate::scene::{Pattern, PatternKind};
use glam::{DVec2, DVec3, DVec4};
use image::{Rgba, RgbaImage};

/// Off the planes where all octaves of the noise pass through zero together.
const NOISE_OFFSET: DVec3 = DVec3::new(0.31, 0.17, 0.43);

impl Pattern {
    /// The picture of a flat pattern. It tiles.
    pub fn image(&self) -> RgbaImage {
        RgbaImage::from_fn(self.size, self.size, |x, y| {
            let texel = DVec2::new(x.into(), (self.size - 1 - y).into());
            let uv = (texel + 0.5) / f64::from(self.size);
            Rgba(to_bytes(self.color(uv.extend(0.0))))
        })
    }

    /// The colour at a point. A flat pattern runs from 0 to 1 in x and y; for a solid one the
    /// mesh is centred, and its longest side is 1.
    pub fn color(&self, point: DVec3) -> DVec4 {
        let share = self.share(point * self.scale).clamp(0.0, 1.0);
        self.colors[0].lerp(self.colors[1], share)
    }

    /// How much of the second colour there is, at a point that is measured in features.
    fn share(&self, point: DVec3) -> f64 {
        let noise = |point, period| noise::fractal(point + NOISE_OFFSET, period, self.seed);
        match self.kind {
            PatternKind::Checker => point.floor().element_sum() % 2.0,
            PatternKind::Noise => 0.5 + noise(point, self.scale as u32),
            PatternKind::Wood => {
                // The trunk leans, so that a cut along an axis meets its rings at a slant.
                let from_pith = DVec2::new(point.x + 0.16 * point.y, point.z + 0.11 * point.y);
                let warp = noise(point * DVec3::new(0.3, 0.1, 0.3), u32::MAX);
                let fibers = noise(point * DVec3::new(2.0, 0.15, 2.0), u32::MAX);
                let ring = 0.5 - 0.5 * angle::cos(360.0 * (from_pith.length() + 0.9 * warp));
                0.15 + 0.7 * ring * ring + 0.35 * fibers
            }
            PatternKind::Marble => {
                let layer = point.dot(DVec3::new(0.7, 0.6, 0.4)) + 1.5 * noise(point, u32::MAX);
                let nearness = 1.0 - angle::sin(180.0 * layer).abs();
                nearness * (0.25 + 0.75 * nearness * nearness)
            }
        }
    }
}

//! The 16-bit grid that holds a mesh's positions, or a group's box.

use crate::bake::numbers::Numbers;
use crate::geometry::Extent;
use crate::limits::MAX_NUMBER;
use glam::{DAffine3, DVec3};
use rastrum_core::Number;
use rastrum_core::format::{Bounds, GridBox};

const MAX_STEPS: f64 = i16::MAX as f64;

/// Steps stay within what the format admits, even around a single point.
const EXPONENTS: std::ops::RangeInclusive<i32> = -64..=512;

/// The device turns a grid's centre as a vector of 30 bits, which would round off any more.
const CENTER_BITS: i32 = 28;

/// A grid in the script's units.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    center: DVec3,
    half_size: DVec3,
    step_exponent: i32,
}

impl Grid {
    /// The finest grid that reaches all of `extent`, with its centre on a whole step.
    pub fn around(extent: &Extent, unit_exponent: i16) -> Self {
        let unit_exponent = i32::from(unit_exponent);
        let [finest, coarsest] =
            [EXPONENTS.start(), EXPONENTS.end()].map(|end| end - unit_exponent);
        let least_stored = -(Number::FRAC_NBITS as i32) - unit_exponent;
        let farthest = extent.center().abs().max_element();
        let least_kept = least_stored.max(libm::ilogb(farthest).saturating_sub(CENTER_BITS));
        let with_step = |step_exponent: i32| {
            let snap = libm::scalbn(1.0, step_exponent.max(least_kept));
            let center = (extent.center() / snap).round() * snap;
            let reach = (extent.max - center).max(center - extent.min);
            Self {
                center,
                half_size: (reach / libm::scalbn(1.0, step_exponent)).ceil(),
                step_exponent,
            }
        };
        let too_fine = libm::ilogb(extent.longest_side()).saturating_sub(16);
        let mut grids = (too_fine.clamp(finest, coarsest)..coarsest).map(with_step);
        let found = grids.find(|grid| grid.half_size.max_element() <= MAX_STEPS);
        found.unwrap_or_else(|| with_step(coarsest))
    }

    /// A group's box, with room for the device's rounding. `None` if the device cannot hold it.
    pub fn enclosing(extent: &Extent, unit_exponent: i16) -> Option<Self> {
        let margin = DVec3::splat(extent.longest_side() / 4096.0);
        let fits = libm::scalbn(extent.radius, unit_exponent.into()) < MAX_NUMBER / 2.0;
        fits.then(|| Self::around(&extent.moved(-margin, margin), unit_exponent))
    }

    pub fn step(&self) -> f64 {
        libm::scalbn(1.0, self.step_exponent)
    }

    /// The transform that, in a pack whose lengths are `unit` times the script's, takes a number
    /// of steps to its point.
    pub fn of_steps(&self, unit: f64) -> DAffine3 {
        DAffine3::from_translation(self.center)
            * DAffine3::from_scale(DVec3::splat(self.step() * unit))
    }

    /// The grid point nearest to `position`.
    pub fn snap(&self, position: DVec3) -> [i16; 3] {
        let steps = ((position - self.center) / self.step()).round();
        steps.to_array().map(|steps| steps as i16)
    }

    /// Holds `extent`, with a step to spare for the device's rounding.
    pub fn cover(&self, extent: &Extent) -> GridBox {
        let margin = 1.5 * self.step();
        GridBox::around(&[extent.min - margin, extent.max + margin].map(|end| self.snap(end)))
    }

    /// The room that a box on the grid takes.
    pub fn extent_of(&self, on_grid: &GridBox) -> Extent {
        let center = DVec3::from(on_grid.center.map(f64::from));
        let half = DVec3::from(on_grid.half_size.map(f64::from));
        let [min, max] = [center - half, center + half].map(|end| self.center + end * self.step());
        let radius = f64::INFINITY;
        Extent { min, max, radius }.tightened()
    }

    pub fn record(&self, numbers: &mut Numbers) -> Bounds {
        let center = self.center * numbers.unit();
        Bounds {
            center: center.to_array().map(|length| numbers.stored(length)),
            half_size: self.half_size.to_array().map(|steps| steps as u16),
            step_exponent: self.step_exponent as i16 + numbers.unit_exponent,
        }
    }
}

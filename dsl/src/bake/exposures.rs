//! Spreads a frame's exposures over the shutter's time, the lens and the pixel.

use crate::geometry::angle;
use crate::scene::{Antialiasing, Stage};
use rastrum_core::format::Exposure;

/// How many there are in a blurred frame, unless the script says.
const USUAL_COUNT: u32 = 8;

/// In pixels: a grid that is turned so that no two samples share a row or a column.
const ROTATED_GRID: [[f64; 2]; 4] = [
    [-0.125, -0.375],
    [0.375, -0.125],
    [0.125, 0.375],
    [-0.375, 0.125],
];

/// A half turn, divided by the golden ratio.
const SPIRAL_STEP: f64 = 111.246;

/// None for a frame that is one picture.
pub fn of(stage: &Stage) -> Vec<Exposure> {
    let blur = stage.camera.blur;
    let supersamples = stage.world.antialiasing == Antialiasing::Supersampling;
    let count = match blur.shows_motion() || blur.shows_depth() {
        true => blur.exposures.unwrap_or(USUAL_COUNT),
        false => ROTATED_GRID.len() as u32 * u32::from(supersamples),
    };
    let stored = |is_used: bool, share: f64| {
        i16::from(is_used) * (share * f64::from(Exposure::ONE)).round() as i16
    };
    let exposure = |index: u32| {
        // Reversed bits keep the three patterns from running in step.
        let scattered = index.reverse_bits() >> (32 - count.ilog2());
        let time = (f64::from(scattered) + 0.5) / f64::from(count) - 0.5;
        Exposure {
            time: stored(blur.shows_motion(), time),
            reserved: 0,
            lens: lens_point(index, count).map(|share| stored(blur.shows_depth(), share)),
            jitter: ROTATED_GRID[(index + index / 4) as usize % 4]
                .map(|share| stored(supersamples, share)),
        }
    };
    (0..count).map(exposure).collect()
}

/// A point of a disc that is one wide. They lie in opposite pairs along a spiral, so their mean is
/// the centre, and each has an equal share of the area.
fn lens_point(index: u32, count: u32) -> [f64; 2] {
    let pair = f64::from(index / 2);
    let radius = 0.5 * libm::sqrt((pair + 0.5) / f64::from(count / 2));
    let degrees = SPIRAL_STEP * pair + 180.0 * f64::from(index % 2);
    [radius * angle::cos(degrees), radius * angle::sin(degrees)]
}

//! Smooth edges, against exact arithmetic and against frames of sixteen times the pixels.

mod effects;
mod lines;
mod materials;
mod msaa;

use image::{Rgb, RgbImage};
use rastrum_core::{MemoryPlan, Pack};
use rastrum_tests::compare::Likeness;
use rastrum_tests::scene::{Moment, draw};

/// The frame as one band.
fn picture(pack: Pack, moment: Moment) -> RgbImage {
    draw(
        pack,
        MemoryPlan::for_rows(&pack, pack.display().height),
        moment,
    )
}

/// The frame at four times the width and height, with each block of sixteen pixels made one.
fn supersampled(pack: Pack, moment: Moment) -> RgbImage {
    let display = pack.display();
    let large = picture(
        pack.with_size(4 * display.width, 4 * display.height)
            .unwrap(),
        moment,
    );
    RgbImage::from_fn(display.width.into(), display.height.into(), |x, y| {
        let block = (0..16).map(|i| large[(4 * x + i % 4, 4 * y + i / 4)]);
        Rgb([0, 1, 2]
            .map(|c| ((block.clone().map(|it| u32::from(it[c])).sum::<u32>() + 8) / 16) as u8))
    })
}

/// The sum of the differences of all channels.
fn error(expected: &RgbImage, actual: &RgbImage) -> u64 {
    let pairs = expected.iter().zip(actual.iter());
    pairs.map(|(a, b)| u64::from(a.abs_diff(*b))).sum()
}

/// Asserts that neither the least memory nor bands of these `heights` change a pixel.
#[track_caller]
fn assert_same_in_bands(pack: Pack, moment: Moment, heights: impl IntoIterator<Item = u16>) {
    let whole = picture(pack, moment);
    let plans = heights
        .into_iter()
        .map(|rows| MemoryPlan::for_rows(&pack, rows));
    for plan in plans.chain([MemoryPlan::least(&pack)]) {
        Likeness::SAME.assert(&whole, &draw(pack, plan, moment), &format!("{plan:?}"));
    }
}

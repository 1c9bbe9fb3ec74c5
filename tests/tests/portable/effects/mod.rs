//! What takes several passes: mirrors, masks, exposures, and their combinations with shadows.

mod blur;
mod combined;
mod masks;
mod mirrors;
mod refusals;

use embedded_graphics::pixelcolor::RgbColor;
use rastrum_core::{MemoryPlan, Number, Stage};
use rastrum_tests::compare::Likeness;
use rastrum_tests::scene::{Moment, Scene, draw};

/// Fails unless bands, caches and the order of bands leave the picture as it is.
#[track_caller]
pub fn assert_same_in_any_memory(scene: &Scene) {
    let (pack, moment) = (scene.pack(), Moment::at(0.7));
    let whole = scene.picture_at(moment);
    let least = MemoryPlan::least(&pack);
    let tight = [2, 3].map(|times| MemoryPlan::within(&pack, times * least.bytes()).unwrap());
    let roomy = [1, 7, 32].map(|rows| MemoryPlan::within_rows(&pack, 16 << 20, rows).unwrap());
    for plan in [least].into_iter().chain(tight).chain(roomy) {
        Likeness::SAME.assert(&whole, &draw(pack, plan, moment), &format!("{plan:?}"));
    }

    let plan = MemoryPlan::for_rows(&pack, 8);
    let sizes = [plan.stage_words(), plan.scratch_words(), plan.pixel_words()];
    let [mut memory, mut scratch, mut pixels] = sizes.map(|words| vec![0x5a5a_5a5a; words]);
    let mut stage = Stage::new(pack, &mut memory).unwrap();
    let frame = stage.frame(Number::from_num(0.7));
    let mut worker = frame.worker(8, &mut scratch).unwrap();
    let tops = (0..pack.display().height).step_by(16);
    for top in tops.clone().chain(tops.rev()) {
        let band = worker.draw_band(top, &mut pixels).unwrap();
        let expected = whole
            .pixels()
            .skip(whole.width() as usize * usize::from(top));
        let mut pairs = band.colors().zip(expected);
        assert!(
            pairs.all(|(got, expected)| [got.r(), got.g(), got.b()] == expected.0),
            "row {top}"
        );
    }
}

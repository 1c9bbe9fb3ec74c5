//! The bundled box, against the path tracer.

use crate::support::draw;
use rastrum_dsl::{Compiler, Tracing};

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/cornell.scene");

/// The channels of a 320x240 frame, summed over squares of this `side`.
fn summed(pixels: &[[u8; 3]], side: usize) -> Vec<f64> {
    let mut sums = vec![[0.0; 3]; pixels.len() / (side * side)];
    for (index, pixel) in pixels.iter().enumerate() {
        let square = index / 320 / side * (320 / side) + index % 320 / side;
        for (sum, &level) in sums[square].iter_mut().zip(pixel) {
            *sum += f64::from(level);
        }
    }
    sums.into_flattened()
}

#[test]
fn the_baked_box_is_small_and_looks_like_the_traced_one() {
    let compiled = Compiler::new().compile_file(SCRIPT).unwrap();
    assert!(compiled.bytes().len() <= 128 << 10);
    let baked = draw(&compiled);
    let traced = Compiler::new().trace_file(SCRIPT, &Tracing::new().samples(16));
    let traced = traced.unwrap();
    let error = |side| -> f64 {
        let pairs = summed(&baked, side)
            .into_iter()
            .zip(summed(traced.pixels(), side));
        pairs.map(|(baked, traced)| (baked - traced).abs()).sum()
    };
    let in_the_box = baked.iter().filter(|&&pixel| pixel != [0; 3]).count();
    let of_white = error(1) / (3.0 * 255.0 * in_the_box as f64);
    // Squares even out the noise of so few samples.
    let of_brightness = error(4) / summed(traced.pixels(), 1).iter().sum::<f64>();
    println!("mean error: {of_white:.4} of white, {of_brightness:.4} of the mean brightness");
    assert!(of_white < 0.04 && of_brightness < 0.04);
}

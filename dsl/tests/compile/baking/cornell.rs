//! The bundled box, against the path tracer.

use crate::support::{compile, draw};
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

#[test]
fn a_bake_is_alike_in_any_unit_and_far_from_the_origin() {
    let picture = |unit: f64, aside: f64| {
        draw(&compile(&format!(
            "display {{ size: (80, 60); format: rgb888 }}
             world {{ ambient: 0.2; bake: radiosity; bake_budget: 5000 }}
             let unit = {unit}; let middle = ({aside}, 0, 0)
             camera {{ position: middle + (0, 3, 4) * unit; look_at: middle }}
             group {{
               scale: unit; position: middle
               plane {{ size: 4 }}
               box {{ position: (0, 0.5, 0); material {{ color: tomato }} }}
               plane {{ position: (1, 2, 1); rotate: (180, 0, 0); material {{ emissive: 8 }} }}
             }}"
        )))
    };
    let usual = picture(1.0, 0.0).into_flattened();
    let brightness: u32 = usual.iter().map(|&level| u32::from(level)).sum();
    for (unit, aside) in [(0.001, 0.0), (100_000.0, 0.0), (1.0, 20_000.0)] {
        let pairs = usual.iter().zip(picture(unit, aside).into_flattened());
        let error: u32 = pairs.map(|(a, b)| u32::from(a.abs_diff(b))).sum();
        assert!(
            100 * error < brightness,
            "{error} of {brightness} in {unit} at {aside}"
        );
    }
}

//! Lights, materials and textures, against the ray caster and closed forms.

mod background;
mod mapping;
mod per_pixel;
mod relief;
mod textures;
mod transparency;

use glam::{DVec2, DVec3, dvec2, dvec3};
use image::{Rgb, RgbImage};
use rastrum_tests::caster;
use rastrum_tests::compare::{Likeness, drawn_pixels};
use rastrum_tests::random::{Random, for_seeds};
use rastrum_tests::scene::Scene;
use rastrum_tests::sketch::*;

const SEEDS: u64 = 4;

/// A seeded sketch with highlights, lit at each pixel.
fn polished(random: &mut Random) -> Sketch {
    let mut sketch = Sketch::seeded(random);
    sketch.polish(random);
    sketch.restyle(|material| material.shading = Shading::Phong);
    sketch
}

/// Holds Rastrum's picture of `sketch` against the ray caster's of `truth`.
#[track_caller]
fn assert_like_cast(likeness: Likeness, truth: &Sketch, sketch: &Sketch) {
    let (expected, scene) = (caster::picture(truth), sketch.compile());
    let drawn = drawn_pixels(&expected);
    assert!(drawn >= 5000, "only {drawn} rays met something");
    let moment = rastrum_tests::scene::Moment::at(sketch.time);
    likeness.assert(&expected, &scene.picture_at(moment), "against rays");
}

/// Holds polished sketches, changed by `arrange`, against the ray caster.
#[track_caller]
fn check(likeness: Likeness, arrange: impl Fn(&mut Sketch, &mut Random)) {
    for_seeds(SEEDS, |random| {
        let mut sketch = polished(random);
        arrange(&mut sketch, random);
        assert_like_cast(likeness, &sketch, &sketch);
    });
}

/// Leaves one mesh, with the first material, large and in the middle.
fn single_out(sketch: &mut Sketch, mesh: Mesh) {
    sketch.meshes = vec![mesh];
    sketch.materials.truncate(1);
    sketch.nodes.truncate(1);
    (sketch.nodes[0].position, sketch.nodes[0].scale) = (DVec3::ZERO, DVec3::splat(1.5));
}

/// Asserts a pixel against a colour from 0 to 1, with a `tolerance` out of 255.
#[track_caller]
fn assert_color(actual: Rgb<u8>, expected: DVec3, tolerance: f64) {
    let (actual, expected) = (DVec3::from(actual.0.map(f64::from)), expected * 255.0);
    let is_close = actual.abs_diff_eq(expected, tolerance);
    assert!(is_close, "expected {expected}, got {actual}");
}

/// The start of a script whose square display shows x and y from -1 to 1, 32 pixels to a unit.
fn head_on(format: &str) -> String {
    format!(
        "display {{ size: (64, 64); format: {format} }}
         camera {{ position: (0, 0, 5); look_at: (0, 0, 0); projection: orthographic; height: 2 }}\n"
    )
}

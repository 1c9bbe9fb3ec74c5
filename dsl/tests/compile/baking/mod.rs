//! Baked light, from the script to the pixels.

mod budgets;
mod cache;
mod cornell;
mod diagnostics;
mod looks;
mod occlusion;
mod radiosity;

use crate::support::{compile, draw};
use rastrum_dsl::Compiled;

const STORES: [&str; 2] = ["bake_to: vertices", "bake_to: light_map"];

/// Looks down on x and z from -2 to 2, 16 pixels to a unit, from under the height 3.
const FROM_ABOVE: &str = "
    display { size: (64, 64); format: rgb888 }
    camera {
      position: (0, 3, 0); look_at: (0, 0, 0); up: (0, 0, -1)
      projection: orthographic; height: 4; near: 0.01; far: 6
    }";

const SUN: &str = "directional_light { direction: (0, -1, 0); color: 0.5 }";

/// A frame with the camera of [`FROM_ABOVE`].
struct Plan(Vec<[u8; 3]>);

impl Plan {
    #[track_caller]
    fn of(script: &str) -> Self {
        Self(draw(&compile(&format!("{FROM_ABOVE}\n{script}"))))
    }

    fn at(&self, x: f64, z: f64) -> [u8; 3] {
        let pixel = |length: f64| ((length + 2.0) * 16.0) as usize;
        self.0[pixel(z) * 64 + pixel(x)]
    }
}

/// A texel of a light map has five bits of red and blue.
#[track_caller]
fn assert_near(pixel: [u8; 3], expected: [f64; 3], case: &str) {
    let is_near = |at: usize| (f64::from(pixel[at]) - 255.0 * expected[at]).abs() <= 7.0;
    assert!((0..3).all(is_near), "{pixel:?} is not {expected:?}: {case}");
}

fn baked_bytes(compiled: &Compiled) -> usize {
    let assets = compiled.assets().iter();
    let baked = assets.filter(|asset| asset.name == "baked light");
    baked.map(|asset| asset.bytes).sum()
}

//! Picking, and carrying points between the world and the screen.

mod agreement;
mod extremes;
mod points;
mod seeded;

use glam::DVec3;
use rastrum_core::{Frame, Number};
use rastrum_tests::scene::Scene;

/// Lends the frame at `seconds`.
fn with_frame(scene: &Scene, seconds: f64, work: impl FnOnce(&Frame)) {
    scene.with_renderer(8, |renderer| {
        work(&renderer.frame(Number::from_num(seconds)))
    });
}

fn vector(numbers: [Number; 3]) -> DVec3 {
    DVec3::from_array(numbers.map(Number::to_num))
}

fn numbers(vector: DVec3) -> [Number; 3] {
    vector.to_array().map(Number::from_num)
}

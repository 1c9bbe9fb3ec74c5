//! Culling costs no pixel, and the nodes that choose or turn their children do as they say.

mod nodes;
mod scenes;
mod stages;
mod unchanged;

use image::RgbImage;
use rastrum_core::{Culled, Event, Inspector, MemoryPlan, Number, Renderer};
use rastrum_tests::scene::{Scene, dirty_memory, next_frame};
use std::sync::Mutex;

/// Keeps the nodes that were culled, each with the reason.
struct Witness {
    allows_culling: bool,
    culled: Mutex<Vec<(usize, Culled)>>,
}

impl Inspector for Witness {
    fn note(&self, event: Event) {
        if let Event::Node(index, reason) = event {
            self.culled.lock().unwrap().push((index, reason));
        }
    }

    fn allows_culling(&self) -> bool {
        self.allows_culling
    }
}

/// The frame as one band, and the nodes that were culled from it.
fn inspect(scene: &Scene, time: f64, allows_culling: bool) -> (RgbImage, Vec<(usize, Culled)>) {
    let witness = Witness {
        allows_culling,
        culled: Mutex::default(),
    };
    let pack = scene.pack();
    let plan = MemoryPlan::for_rows(&pack, pack.display().height);
    let mut memory = dirty_memory(plan);
    let mut renderer = Renderer::with_plan(pack, plan, &mut memory).unwrap();
    renderer.set_inspector(&witness);
    let picture = next_frame(&mut renderer, Number::from_num(time));
    (picture, witness.culled.into_inner().unwrap())
}

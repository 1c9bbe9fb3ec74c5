//! Real firmware under QEMU.

mod budgets;
mod cost;
mod failures;
mod firmware;
mod pixels;
mod trimmed;

use rastrum::emulator::Emulator;
use rastrum::firmware::Cpu;
use rastrum::{RamOptions, Scene, Shot};
use rastrum_tests::benchmark::{self, load_scene, whole_recipe};

fn emulator(cpu: Cpu) -> Emulator {
    benchmark::emulator(&whole_recipe(cpu).unwrap()).unwrap()
}

fn torus() -> Scene {
    load_scene("torus-gouraud").unwrap()
}

fn default_shot(scene: &Scene) -> Shot<'_> {
    Shot::on_chip(scene.pack(), RamOptions::default()).unwrap()
}

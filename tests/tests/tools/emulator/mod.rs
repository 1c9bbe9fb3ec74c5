//! Real firmware under QEMU.

mod cost;
mod failures;
mod firmware;
mod pixels;

use rastrum::emulator::Emulator;
use rastrum::firmware::{Cpu, Firmware};
use rastrum::{RamOptions, Scene, Shot};
use rastrum_tests::checkout::{bench_folder, firmware_cache};

fn emulator(cpu: Cpu) -> Emulator {
    Emulator::new(Firmware::build(cpu, &firmware_cache()).unwrap())
}

fn torus() -> Scene {
    Scene::load(&bench_folder().join("torus-gouraud.scene"), None).unwrap()
}

fn default_shot(scene: &Scene) -> Shot<'_> {
    Shot::on_chip(scene.pack(), RamOptions::default()).unwrap()
}

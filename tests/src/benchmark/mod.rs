//! Measures the scenes of tests/bench, for the benchmark and for the tests that guard its figures.

mod record;

pub use record::{Build, Figures, PeerRecord, PerCpu, Record, SceneRecord, Trimmed};

use crate::checkout::{bench_folder, firmware_cache, scenes_in};
use anyhow::{Context, Result, ensure};
use rastrum::emulator::{EmulatedFrame, Emulator};
use rastrum::firmware::{Cpu, Goal, Machine, Program, Recipe};
use rastrum::{RamOptions, Scene, Shot};
use rastrum_core::{Feature, Number, Pack};
use std::collections::BTreeMap;
use std::path::Path;

/// Each figure is the mean of the frames at 0, 1, 2... seconds.
pub const FRAME_COUNT: u8 = 8;
/// The RAM in which the targets hold.
pub const ROOMY_BYTES: usize = 64 << 10;
/// The RAM that shows what a shortage costs.
pub const TIGHT_BYTES: usize = 24 << 10;
/// The scene that the firmware is trimmed to.
pub const TRIMMED_SCENE: &str = "torus-gouraud";

/// The scenes that the peers draw too, each with its targets in millions of instructions.
pub const TARGETS: [(&str, PerCpu<f64>); 7] = [
    ("torus-flat", PerCpu::new(2.0, 1.3)),
    ("torus-gouraud", PerCpu::new(2.7, 1.6)),
    ("torus-textured", PerCpu::new(4.0, 2.4)),
    ("cube-textured", PerCpu::new(1.3, 0.8)),
    ("cube-bilinear", PerCpu::new(4.0, 2.6)),
    ("torus-wire", PerCpu::new(1.0, 0.6)),
    ("crowd", PerCpu::new(6.0, 3.5)),
];

/// Loads a scene of the benchmark by its name, or any file by its path.
pub fn load_scene(name: impl AsRef<Path>) -> Result<Scene> {
    let name = name.as_ref();
    let bundled = bench_folder().join(name).with_extension("scene");
    let path = if name.is_file() { name } else { &bundled };
    ensure!(
        path.is_file(),
        "{} is neither a file nor a scene in tests/bench",
        name.display()
    );
    Scene::load(path, None)
}

/// The whole renderer, by the compiler of the record where that is installed.
pub fn whole_recipe(cpu: Cpu) -> Result<Recipe> {
    Ok(Recipe {
        preferred_compiler: Some(Record::load()?.compiler),
        ..Recipe::whole(cpu)
    })
}

/// The renderer with only the features that `pack` needs.
pub fn trimmed_recipe(pack: &Pack, machine: Machine, goal: Goal) -> Result<Recipe> {
    Ok(Recipe {
        program: Program::Harness(machine),
        features: pack.features().map(Feature::name).collect(),
        goal,
        preferred_compiler: Some(Record::load()?.compiler),
    })
}

/// An emulator with the firmware of `recipe`, which is built in the checkout's cache.
pub fn emulator(recipe: &Recipe) -> Result<Emulator> {
    Emulator::build(recipe, &firmware_cache())
}

/// The figures of `pack` in `ram` bytes. It fails if a frame differs from the host's.
pub fn measure_in(emulator: &Emulator, pack: Pack, ram: usize) -> Result<Figures> {
    let options = RamOptions {
        ram: Some(ram),
        band_rows: None,
    };
    measure(emulator, &Shot::on_chip(pack, options)?)
}

/// The figures of `shot`. It fails if a frame differs from that of the host, with RAM to spare.
pub fn measure(emulator: &Emulator, shot: &Shot) -> Result<Figures> {
    let times = Vec::from_iter((0..FRAME_COUNT).map(Number::from_num));
    let frames = emulator.draw(shot, &times)?;
    let on_host = Shot::on_host(shot.pack, RamOptions::default())?;
    for (frame, time) in frames.iter().zip(times) {
        let is_right = frame.picture == on_host.draw(time)?;
        ensure!(is_right, "the frame at {time} s differs from the host's");
    }
    let last = frames.last().context("no frame was drawn")?.cost;
    Ok(Figures {
        instructions: mean_instructions(&frames),
        ram_bytes: last.ram_bytes(),
        stack_bytes: last.stack_bytes,
    })
}

/// The instructions for one of `frames`, rounded down.
pub fn mean_instructions(frames: &[EmulatedFrame]) -> u64 {
    let total: u64 = frames.iter().map(|frame| frame.cost.instructions).sum();
    total / frames.len() as u64
}

/// Measures every scene of tests/bench, in both sizes of RAM.
pub fn survey(emulators: &PerCpu<Emulator>) -> Result<BTreeMap<String, SceneRecord>> {
    let mut records = BTreeMap::new();
    for path in scenes_in(&bench_folder()) {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let scene = load_scene(&path)?;
        let pack = scene.pack();
        let within = |ram| {
            PerCpu::in_parallel(|cpu| {
                let figures = measure_in(&emulators[cpu], pack, ram);
                figures.with_context(|| format!("{name} on {cpu} in {ram} bytes"))
            })
        };
        let fits_tightly = RamOptions::default().least(&pack) <= TIGHT_BYTES;
        let record = SceneRecord {
            triangles: pack.triangle_count() as u64,
            pack_bytes: scene.bytes().len(),
            in_64_kib: within(ROOMY_BYTES)?,
            in_24_kib: fits_tightly.then(|| within(TIGHT_BYTES)).transpose()?,
        };
        records.insert(name.into_owned(), record);
    }
    Ok(records)
}

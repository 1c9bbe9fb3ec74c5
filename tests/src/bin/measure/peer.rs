//! Builds and runs tests/bench/peer, which draws our scenes with embedded-3dgfx.

use anyhow::{Context, Result, ensure};
use embedded_graphics::pixelcolor::{IntoStorage, Rgb565, Rgb888};
use rastrum::emulator::Emulator;
use rastrum::firmware::{Cpu, Firmware, Machine, Program, Toolchain};
use rastrum::{Picture, RamOptions, Shot};
use rastrum_core::Number;
use rastrum_tests::benchmark::{
    FRAME_COUNT, PeerRecord, PerCpu, Record, load_scene, mean_instructions,
};
use rastrum_tests::checkout::{bench_folder, firmware_cache};
use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

/// The scenes that it can draw, with how many of the pixels that we cover it must cover too. It
/// rounds vertices to whole pixels, which moves many of a line's.
const SCENES: [(&str, f64); 5] = [
    ("torus-flat", 0.95),
    ("torus-gouraud", 0.95),
    ("torus-textured", 0.95),
    ("torus-wire", 0.5),
    ("crowd", 0.95),
];

/// Counts each scene on both processors, and leaves a picture of it in the cache.
pub fn measure() -> Result<PeerRecord> {
    let emulators = PerCpu::in_parallel(build)?;
    let mut instructions = BTreeMap::new();
    for (name, least_share) in SCENES {
        let counts = PerCpu::in_parallel(|cpu| {
            let count = count(&emulators[cpu], name, least_share);
            count.with_context(|| format!("embedded-3dgfx's {name} on {cpu}"))
        });
        instructions.insert(name.to_owned(), counts?);
    }
    Ok(PeerRecord {
        compiler: emulators[Cpu::M0Plus].firmware.compiler.clone(),
        instructions,
    })
}

/// Runs clippy on it. Its source is the same for both processors, so one is enough.
pub fn lint() -> Result<()> {
    cargo(Cpu::M0Plus, "clippy", &["--", "--deny", "warnings"]).map(drop)
}

fn folder() -> PathBuf {
    firmware_cache().join("peer")
}

/// Returns the compiler's version.
fn cargo(cpu: Cpu, subcommand: &str, last_arguments: &[&str]) -> Result<String> {
    let toolchain = Toolchain::find(cpu.target(), Some(&Record::load()?.compiler))?;
    let status = (toolchain.cargo(subcommand))
        .args(["--quiet", "--release", "--locked", "--manifest-path"])
        .arg(bench_folder().join("peer/Cargo.toml"))
        .arg("--target-dir")
        .arg(folder().join("target"))
        .args(last_arguments)
        .status()?;
    ensure!(
        status.success(),
        "`cargo {subcommand}` failed on tests/bench/peer"
    );
    Ok(toolchain.version)
}

fn build(cpu: Cpu) -> Result<Emulator> {
    Ok(Emulator::new(
        Machine::Mps2(cpu),
        Firmware {
            compiler: cargo(cpu, "build", &[])?,
            elf: std::path::absolute(folder())?
                .join(format!("target/{}/release/rastrum-peer", cpu.target())),
        },
    ))
}

fn count(emulator: &Emulator, name: &str, least_share: f64) -> Result<u64> {
    let scene = load_scene(name)?;
    let ours = Shot::on_host(scene.pack(), RamOptions::default())?;
    let frames = emulator.run(&job(name)?, ours.pack.display(), FRAME_COUNT.into())?;
    let path = folder().join(format!(
        "{name}-{}.png",
        Program::Harness(emulator.machine).target()
    ));
    fs::write(&path, frames[1].picture.to_png()?)?;
    for (time, frame) in frames.iter().enumerate() {
        let share = shared_cover(&ours.draw(Number::from_num(time))?, &frame.picture);
        ensure!(
            share >= least_share,
            "at {time} s it covers only {share:.3} of our pixels; see {}",
            path.display()
        );
    }
    Ok(mean_instructions(&frames))
}

fn job(name: &str) -> Result<Vec<u8>> {
    let texture = image::open(bench_folder().join("checker.png"))?.into_rgb8();
    let texels = texture
        .pixels()
        .flat_map(|&image::Rgb([red, green, blue])| {
            let texel = Rgb565::from(Rgb888::new(red, green, blue));
            texel.into_storage().to_le_bytes()
        });
    Ok(texels
        .chain([FRAME_COUNT])
        .chain(name.bytes())
        .chain([0])
        .collect())
}

/// The share of the pixels that are not black in `ours` that are not in `theirs` either.
fn shared_cover(ours: &Picture, theirs: &Picture) -> f64 {
    let pairs = ours.pixels.iter().zip(&theirs.pixels);
    let covered = pairs.filter(|(our, _)| **our != [0; 3]);
    let shared = covered.clone().filter(|(_, their)| **their != [0; 3]);
    shared.count() as f64 / covered.count() as f64
}

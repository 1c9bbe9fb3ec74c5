//! Developers' tools around the emulated firmware. `.cargo/config.toml` gives each an alias.

mod benchmark;
mod profile;

use anyhow::{Result, ensure};
use clap::Parser;
use rastrum::Scene;
use rastrum::emulator::Emulator;
use rastrum::firmware::{Cpu, Firmware};
use rastrum_tests::checkout::{bench_folder, firmware_cache};
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

#[derive(Parser)]
enum Tool {
    /// Print the mean instructions for a frame of each scene, as a Markdown table
    Benchmark(benchmark::Benchmark),
    /// Show where the instructions of one frame go
    Profile(profile::Profile),
    /// Run clippy on the firmware, for each of its targets
    Lint,
}

fn main() -> ExitCode {
    let report = match Tool::parse() {
        Tool::Benchmark(benchmark) => benchmark.run(),
        Tool::Profile(profile) => profile.run(),
        Tool::Lint => lint(),
    };
    match report {
        Ok(report) => {
            // A reader such as `head` may have left.
            let _ = io::stdout().write_all(report.as_bytes());
            ExitCode::SUCCESS
        }
        Err(error) => {
            rastrum::print_error(&error);
            ExitCode::FAILURE
        }
    }
}

fn lint() -> Result<String> {
    for cpu in Cpu::ALL {
        Firmware::lint(cpu, &firmware_cache())?;
    }
    Ok(String::new())
}

fn emulator(cpu: Cpu) -> Result<Emulator> {
    Firmware::build(cpu, &firmware_cache()).map(Emulator::new)
}

/// Loads a scene of the benchmark by its name, or any file by its path.
fn load_scene(name: &Path) -> Result<Scene> {
    let bundled = bench_folder().join(name).with_extension("scene");
    let path = if name.is_file() { name } else { &bundled };
    ensure!(
        path.is_file(),
        "{} is neither a file nor a scene in tests/bench",
        name.display()
    );
    Scene::load(path, None)
}

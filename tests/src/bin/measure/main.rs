//! Developers' tools around the emulated firmware. `.cargo/config.toml` gives each an alias.

mod benchmark;
mod page;
mod peer;
mod profile;
mod recorder;

use anyhow::Result;
use clap::Parser;
use rastrum::emulator::Emulator;
use rastrum::firmware::{Cores, Cpu, Firmware, Machine, Program, Recipe};
use rastrum_firmware::chip::Chip;
use rastrum_tests::benchmark::{Record, whole_recipe};
use rastrum_tests::checkout::firmware_cache;
use std::io::{self, Write};
use std::process::ExitCode;

#[derive(Parser)]
enum Tool {
    /// Print the mean instructions for a frame of each scene, as a Markdown table
    Benchmark(benchmark::Benchmark),
    /// Show where the instructions of one frame go
    Profile(profile::Profile),
    /// Run clippy on the firmware of each board, and on the peer's
    Lint,
    /// Check that docs/performance.md and its chart show the record
    CheckPage,
}

fn main() -> ExitCode {
    let report = match Tool::parse() {
        Tool::Benchmark(benchmark) => benchmark.run(),
        Tool::Profile(profile) => profile.run(),
        Tool::Lint => lint().map(|()| String::new()),
        Tool::CheckPage => check_page().map(|()| String::new()),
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

fn lint() -> Result<()> {
    let players = [
        Program::Player(Chip::Rp2040, Cores::One),
        Program::Player(Chip::Rp2040, Cores::All),
        Program::Player(Chip::Rp2350, Cores::All),
        Program::Player(Chip::Esp32C3, Cores::All),
    ];
    for program in [Machine::ALL.map(Program::Harness), players].concat() {
        let recipe = Recipe {
            program,
            ..whole_recipe(Cpu::M0Plus)?
        };
        Firmware::lint(&recipe, &firmware_cache())?;
    }
    peer::lint()
}

fn check_page() -> Result<()> {
    page::check(&Record::load()?)
}

fn emulator(cpu: Cpu) -> Result<Emulator> {
    rastrum_tests::benchmark::emulator(&whole_recipe(cpu)?)
}

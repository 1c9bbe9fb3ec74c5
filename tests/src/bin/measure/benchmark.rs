//! The benchmark's table.

use crate::{emulator, recorder};
use anyhow::{Context, Result};
use rastrum::emulator::Emulator;
use rastrum::firmware::Cpu;
use rastrum::{DEFAULT_RAM_BYTES, RamOptions, Shot};
use rastrum_tests::benchmark::{FRAME_COUNT, Figures, Record, load_scene, measure};
use rastrum_tests::checkout::{bench_folder, scenes_in};
use std::fmt::Write;
use std::path::PathBuf;
use std::thread;

#[derive(clap::Args)]
pub struct Benchmark {
    /// Names of scenes in tests/bench, or paths of any files [default: all of tests/bench]
    scenes: Vec<PathBuf>,

    /// Measure on this processor only
    #[arg(long)]
    cpu: Option<Cpu>,

    #[command(flatten)]
    ram: RamOptions,

    /// Measure everything, and rewrite tests/bench/record.json, docs/performance.md and its chart
    #[arg(long, conflicts_with_all = ["scenes", "cpu", "ram", "band_rows"])]
    record: bool,

    /// Record embedded-3dgfx's counts again too
    #[arg(long, requires = "record")]
    peers: bool,
}

/// One processor's figures for every scene.
struct Column {
    emulator: Emulator,
    figures: Vec<Figures>,
}

impl Benchmark {
    pub fn run(mut self) -> Result<String> {
        if self.record {
            return recorder::record(self.peers);
        }
        if self.scenes.is_empty() {
            self.scenes = scenes_in(&bench_folder());
        }
        // Said outright, so that a scene that outgrows it fails instead of getting more.
        let ram = *self.ram.ram.get_or_insert(DEFAULT_RAM_BYTES);
        let scenes = self.scenes.iter().map(load_scene);
        let scenes = scenes.collect::<Result<Vec<_>>>()?;
        let mut shots = Vec::new();
        for (path, scene) in self.scenes.iter().zip(&scenes) {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            let shot = Shot::on_chip(scene.pack(), self.ram).context(name.to_string())?;
            shots.push((name.into_owned(), shot));
        }

        let cpus = self.cpu.map_or(Cpu::ALL.to_vec(), |cpu| vec![cpu]);
        let columns = thread::scope(|scope| {
            let start = |&cpu| {
                let shots = &shots;
                scope.spawn(move || measure_all(cpu, shots))
            };
            let threads = Vec::from_iter(cpus.iter().map(start));
            let columns = threads.into_iter().map(|thread| thread.join().unwrap());
            columns.collect::<Result<Vec<_>>>()
        })?;
        table(&shots, &columns, ram)
    }
}

fn measure_all(cpu: Cpu, shots: &[(String, Shot)]) -> Result<Column> {
    let emulator = emulator(cpu)?;
    let figures = shots
        .iter()
        .map(|(name, shot)| measure(&emulator, shot).with_context(|| format!("{name} on {cpu}")));
    let figures = figures.collect::<Result<_>>()?;
    Ok(Column { emulator, figures })
}

fn table(shots: &[(String, Shot)], columns: &[Column], ram: usize) -> Result<String> {
    let mut text = String::from("| Scene            | Triangles | Band rows |");
    for column in columns {
        write!(text, " {} |    RAM | Stack |", column.emulator.machine)?;
    }
    text += "\n|------------------|----------:|----------:|";
    text += &"-----------:|-------:|------:|".repeat(columns.len());
    for (row, (name, shot)) in shots.iter().enumerate() {
        let triangles = shot.pack.triangle_count();
        let rows = shot.allowance.plan(&shot.pack)?.band_rows();
        write!(text, "\n| {name:<16} | {triangles:>9} | {rows:>9} |")?;
        for figures in columns.iter().map(|column| &column.figures[row]) {
            let millions = figures.instructions as f64 / 1e6;
            let (ram, stack) = (figures.ram_bytes, figures.stack_bytes);
            write!(text, " {millions:>10.3} | {ram:>6} | {stack:>5} |")?;
        }
    }
    writeln!(
        text,
        "\n\nMillions of emulated instructions for a frame: the mean of time = 0..{}, \
         with --ram {ram}.\nRAM and stack are measured, in bytes; RAM includes the stack.",
        FRAME_COUNT - 1
    )?;
    for Emulator {
        machine, firmware, ..
    } in columns.iter().map(|column| &column.emulator)
    {
        let (code, compiler) = (firmware.code_bytes()?, &firmware.compiler);
        writeln!(text, "{machine}: {code} bytes of code, by {compiler}.")?;
    }
    if let Some(warning) = Record::load()?.compiler_warning(&columns[0].emulator.firmware.compiler)
    {
        writeln!(text, "{warning}")?;
    }
    Ok(text)
}

//! The benchmark's table.

use crate::{emulator, load_scene};
use anyhow::{Context, Result, ensure};
use rastrum::emulator::Emulator;
use rastrum::firmware::Cpu;
use rastrum::{DEFAULT_RAM_BYTES, RamOptions, Shot};
use rastrum_core::Number;
use rastrum_tests::checkout::{bench_folder, scenes_in};
use std::fmt::Write;
use std::path::PathBuf;
use std::thread;

/// Each figure is the mean of the frames at 0, 1, 2... seconds.
const FRAME_COUNT: i32 = 8;

#[derive(clap::Args)]
pub struct Benchmark {
    /// Names of scenes in tests/bench, or paths of any files [default: all of tests/bench]
    scenes: Vec<PathBuf>,

    /// Measure on this processor only
    #[arg(long)]
    cpu: Option<Cpu>,

    #[command(flatten)]
    ram: RamOptions,
}

/// A scene's figures on one processor.
struct Figures {
    mean_instructions: f64,
    ram_bytes: u32,
    stack_bytes: u32,
}

/// One processor's figures for every scene.
struct Column {
    emulator: Emulator,
    figures: Vec<Figures>,
}

impl Benchmark {
    pub fn run(mut self) -> Result<String> {
        if self.scenes.is_empty() {
            self.scenes = scenes_in(&bench_folder());
        }
        // Said outright, so that a scene that outgrows it fails instead of getting more.
        let ram = *self.ram.ram.get_or_insert(DEFAULT_RAM_BYTES);
        let scenes = self.scenes.iter().map(|name| load_scene(name));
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

fn measure(emulator: &Emulator, shot: &Shot) -> Result<Figures> {
    let times = Vec::from_iter((0..FRAME_COUNT).map(Number::from_num));
    let frames = emulator.draw(shot, &times)?;
    for (frame, time) in frames.iter().zip(times) {
        let is_right = frame.picture == shot.draw(time)?;
        ensure!(is_right, "the frame at {time} s differs from the host's");
    }
    let total: u64 = frames.iter().map(|frame| frame.cost.instructions).sum();
    let last = frames.last().context("no frame was drawn")?.cost;
    Ok(Figures {
        mean_instructions: total as f64 / f64::from(FRAME_COUNT),
        ram_bytes: last.ram_bytes(),
        stack_bytes: last.stack_bytes,
    })
}

fn table(shots: &[(String, Shot)], columns: &[Column], ram: usize) -> Result<String> {
    let mut text = String::from("| Scene            | Triangles | Band rows |");
    for column in columns {
        write!(text, " {} |    RAM | Stack |", column.emulator.firmware.cpu)?;
    }
    text += "\n|------------------|----------:|----------:|";
    text += &"-----------:|-------:|------:|".repeat(columns.len());
    for (row, (name, shot)) in shots.iter().enumerate() {
        let triangles = shot.pack.triangle_count();
        let rows = shot.allowance.plan(&shot.pack)?.band_rows();
        write!(text, "\n| {name:<16} | {triangles:>9} | {rows:>9} |")?;
        for figures in columns.iter().map(|column| &column.figures[row]) {
            let millions = figures.mean_instructions / 1e6;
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
    for firmware in columns.iter().map(|column| &column.emulator.firmware) {
        let (cpu, code, compiler) = (firmware.cpu, firmware.code_bytes()?, &firmware.compiler);
        writeln!(text, "{cpu}: {code} bytes of code, by {compiler}.")?;
    }
    Ok(text)
}

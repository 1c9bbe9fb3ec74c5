//! The profiler: exact counts of instructions, by function and by source line.

mod origin;
mod trace;

use crate::emulator;
use anyhow::{Result, ensure};
use origin::{DebugInfo, Origin, Origins};
use rastrum::firmware::Cpu;
use rastrum::{RamOptions, Shot, parse_number};
use rastrum_core::Number;
use rastrum_firmware::emulated::CLOCK_SYMBOL;
use rastrum_tests::benchmark::load_scene;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::PathBuf;
use trace::Trace;

#[derive(clap::Args)]
pub struct Profile {
    /// The name of a scene in tests/bench, or the path of any file
    scene: PathBuf,

    /// The processor
    #[arg(long, default_value = "m0plus")]
    cpu: Cpu,

    /// The frame's time
    #[arg(long, value_name = "SECONDS", default_value = "1", value_parser = parse_number)]
    time: Number,

    #[command(flatten)]
    ram: RamOptions,

    /// How many rows each table has
    #[arg(long, value_name = "N", default_value_t = 25)]
    top: usize,

    /// In place of the tables, list the instructions that ran in each function, linked or
    /// inlined, whose name contains this
    #[arg(long, value_name = "NAME")]
    list: Option<String>,
}

/// For each name, the instructions that it took and a second figure.
type Tally = BTreeMap<String, [u64; 2]>;

impl Profile {
    pub fn run(self) -> Result<String> {
        let scene = load_scene(&self.scene)?;
        let shot = Shot::on_chip(scene.pack(), self.ram)?;
        let emulator = emulator(self.cpu)?;
        let debug_info = DebugInfo::open(&emulator.firmware.elf)?;
        let clock = debug_info.address_of(CLOCK_SYMBOL)?;
        let trace = emulator.trace(&shot, &[self.time], |log| Trace::read(log, clock))?;
        let origins = debug_info.origins(trace.instructions.keys().copied())?;

        let heading = format!(
            "{} instructions: {} at {} s on {}\nFirmware: {}\n",
            trace.total(),
            self.scene.display(),
            self.time,
            self.cpu,
            emulator.firmware.elf.display(),
        );
        let body = match &self.list {
            Some(name) => listing(&trace, &origins, name)?,
            None => self.tables(&trace, &origins)?,
        };
        Ok(heading + &body)
    }

    fn tables(&self, trace: &Trace, origins: &Origins) -> Result<String> {
        let [mut functions, mut inlined, mut lines, mut callers] = [const { Tally::new() }; 4];
        for (address, instruction) in &trace.instructions {
            let (origin, count) = (&origins[address], instruction.count);
            functions.entry(origin.function.clone()).or_default()[0] += count;
            let innermost = origin.inlined.first().unwrap_or(&origin.function);
            inlined.entry(innermost.clone()).or_default()[0] += count;
            for name in BTreeSet::from_iter(origin.inlined.iter().chain([innermost])) {
                inlined.entry(name.clone()).or_default()[1] += count;
            }
            if let Some(line) = &origin.line {
                let [instructions, runs] = lines.entry(line.clone()).or_default();
                *instructions += count;
                *runs = count.max(*runs);
            }
        }
        for (&(from, to), &count) in &trace.jumps {
            let (Some(caller), callee) = (origins.get(&from), &origins[&to]) else {
                continue;
            };
            if to != callee.function_start || caller.function_start == to {
                continue;
            }
            functions.entry(callee.function.clone()).or_default()[1] += count;
            if let (Some(line), true) = (&caller.line, callee.is_library) {
                let name = format!("{} from {line}", callee.function);
                callers.entry(name).or_default()[0] += count;
            }
        }

        let mut text = String::new();
        for (tally, second, title) in [
            (functions, "calls", "linked function"),
            (inlined, "with inlined", "function, as written"),
            (lines, "runs", "source line"),
        ] {
            writeln!(text, "\ninstructions  share {second:>12}  {title}")?;
            for (name, [instructions, second]) in self.greatest(tally) {
                let share = 100.0 * instructions as f64 / trace.total() as f64;
                writeln!(
                    text,
                    "{instructions:>12} {share:>5.1}% {second:>12}  {name}"
                )?;
            }
        }
        writeln!(text, "\n       calls  library routine")?;
        for (name, [calls, _]) in self.greatest(callers) {
            writeln!(text, "{calls:>12}  {name}")?;
        }
        Ok(text)
    }

    fn greatest(&self, tally: Tally) -> Vec<(String, [u64; 2])> {
        let mut rows = Vec::from_iter(tally);
        rows.sort_by_key(|(_, figures)| Reverse(*figures));
        rows.truncate(self.top);
        rows
    }
}

fn listing(trace: &Trace, origins: &Origins, name: &str) -> Result<String> {
    let mut text = String::new();
    let mut last: Option<&Origin> = None;
    for (address, instruction) in &trace.instructions {
        let origin = &origins[address];
        let mut functions = origin.inlined.iter().chain([&origin.function]);
        if !functions.any(|function| function.contains(name)) {
            continue;
        }
        if last.is_none_or(|last| last.function_start != origin.function_start) {
            writeln!(text, "\n{}", origin.function)?;
        }
        let is_new = |line: &&String| last.is_none_or(|last| last.line.as_ref() != Some(line));
        let line = origin.line.as_ref().filter(is_new);
        let (count, code) = (instruction.count, &instruction.text);
        let row = format!(
            "{count:>9} {address:>6x}  {code:<32} {}",
            line.map_or("", |l| l)
        );
        writeln!(text, "{}", row.trim_end())?;
        last = Some(origin);
    }
    ensure!(
        last.is_some(),
        "no function that ran has `{name}` in its name"
    );
    Ok(text)
}

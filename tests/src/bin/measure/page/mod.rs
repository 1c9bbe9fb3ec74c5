//! Writes the record into docs/performance.md and its chart.

mod chart;
mod peers;

use anyhow::{Context, Result, ensure};
use rastrum::firmware::Cpu;
use rastrum_tests::benchmark::{Record, SceneRecord, TARGETS, TRIMMED_SCENE};
use rastrum_tests::checkout::root;
use std::fmt::Write;
use std::fs;

const PAGE: &str = "docs/performance.md";
const CHART: &str = "docs/performance.svg";
const START: &str = "<!-- `cargo benchmark --record` writes from here... -->\n";
const END: &str = "<!-- ...to here. -->\n";

/// Rewrites the page and the chart, and returns the page's tables.
pub fn write(record: &Record) -> Result<String> {
    for (path, text) in files(record)? {
        fs::write(root().join(path), text)?;
    }
    tables(record)
}

/// Fails unless the page and the chart show `record`.
pub fn check(record: &Record) -> Result<()> {
    for (path, text) in files(record)? {
        let is_current = fs::read_to_string(root().join(path))? == text;
        ensure!(
            is_current,
            "{path} differs from the record: run `cargo benchmark --record`"
        );
    }
    Ok(())
}

fn files(record: &Record) -> Result<[(&'static str, String); 2]> {
    let page = fs::read_to_string(root().join(PAGE))?;
    let parts = page.split_once(START).zip(page.split_once(END));
    let ((before, _), (_, after)) = parts.with_context(|| format!("{PAGE} has lost a marker"))?;
    let page = format!("{before}{START}\n{}\n{END}{after}", tables(record)?);
    Ok([(PAGE, page), (CHART, chart::draw(record)?)])
}

fn millions(instructions: u64) -> f64 {
    instructions as f64 / 1e6
}

fn scene<'a>(record: &'a Record, name: &str) -> Result<&'a SceneRecord> {
    let scene = record.scenes.get(name);
    scene.with_context(|| format!("the record has no scene `{name}`"))
}

fn cell(millions: Option<f64>) -> String {
    millions.map_or("–".into(), |count| format!("{count:.2}"))
}

fn tables(record: &Record) -> Result<String> {
    let parts = [beside_peers(record)?, in_little_ram(record)?, code(record)?];
    let (ours, theirs) = (&record.compiler, &record.peer.compiler);
    let mut text = parts.join("\n") + &format!("\nThe compiler was {ours}.\n");
    if theirs != ours {
        writeln!(text, "That of embedded-3dgfx was {theirs}.")?;
    }
    Ok(text)
}

fn beside_peers(record: &Record) -> Result<String> {
    let mut text = format!(
        "## Beside the peers\n\n| CPU | Scene | Rastrum | Target | Met | {} |\n\
         |---|---|--:|--:|---|--:|--:|--:|\n",
        peers::NAMES.join(" | ")
    );
    for cpu in Cpu::ALL {
        for (name, targets) in TARGETS {
            let ours = millions(scene(record, name)?.in_64_kib[cpu].instructions);
            let target = targets[cpu];
            let met = if ours <= target { "yes" } else { "no" };
            let peers = peers::counts(record, name, cpu).map(cell).join(" | ");
            writeln!(
                text,
                "| {cpu} | {name} | **{ours:.2}** | {target:.1} | {met} | {peers} |"
            )?;
        }
    }
    Ok(text)
}

fn in_little_ram(record: &Record) -> Result<String> {
    let mut text = String::from(
        "## Every scene, in 64 and in 24 KiB\n\n\
         | Scene | Triangles | Pack, bytes | M0+, 64 KiB | M0+, 24 KiB | M4F, 64 KiB | M4F, 24 KiB \
         | Deepest stack, bytes |\n|---|--:|--:|--:|--:|--:|--:|--:|\n",
    );
    for (name, scene) in &record.scenes {
        write!(
            text,
            "| {name} | {} | {} |",
            scene.triangles, scene.pack_bytes
        )?;
        let mut stack_bytes = 0;
        for cpu in Cpu::ALL {
            for run in [Some(scene.in_64_kib), scene.in_24_kib] {
                let count = run.map(|run| millions(run[cpu].instructions));
                write!(text, " {} |", cell(count))?;
                stack_bytes = stack_bytes.max(run.map_or(0, |run| run[cpu].stack_bytes));
            }
        }
        writeln!(text, " {stack_bytes} |")?;
    }
    Ok(text)
}

fn code(record: &Record) -> Result<String> {
    let trimmed = &record.trimmed;
    let features = match trimmed.features.is_empty() {
        true => "none".into(),
        false => format!("`{}`", trimmed.features.join("`, `")),
    };
    let mut text = format!(
        "## Code size\n\nEach build draws {TRIMMED_SCENE}. A trimmed one has only the cargo \
         features that it needs: {features}.\n\n\
         | Board | Features | `opt-level` | Code, bytes | RAM, bytes | Instructions |\n\
         |---|---|---|--:|--:|--:|\n"
    );
    let whole = scene(record, TRIMMED_SCENE)?.in_64_kib;
    let all = |cpu: Cpu| {
        (
            cpu.to_string(),
            "all | 3",
            record.code_bytes[cpu],
            whole[cpu],
        )
    };
    let few = [
        (
            Cpu::M0Plus.to_string(),
            "trimmed, with `fast-paths` | 3",
            &trimmed.for_speed,
        ),
        (
            Cpu::M0Plus.to_string(),
            "trimmed | \"z\"",
            &trimmed.for_size,
        ),
        (
            "micro:bit, 16 KiB in all".into(),
            "trimmed | \"z\"",
            &trimmed.microbit,
        ),
    ];
    let few = few.map(|(board, how, build)| (board, how, build.code_bytes, build.figures));
    for (board, how, code, figures) in [all(Cpu::M4), all(Cpu::M0Plus)].into_iter().chain(few) {
        let (ram, count) = (figures.ram_bytes, millions(figures.instructions));
        writeln!(text, "| {board} | {how} | {code} | {ram} | {count:.2} |")?;
    }
    Ok(text)
}

//! A bar chart in SVG: a column for each processor, and a group of bars for each scene.

use super::{millions, peers, scene};
use anyhow::Result;
use rastrum::firmware::Cpu;
use rastrum_tests::benchmark::{Record, TARGETS};
use std::fmt::Write;
use std::iter::once;

/// Ours, and then the peers'.
const COLORS: [&str; 4] = ["#d95f02", "#3b6ea5", "#5aa08c", "#9a9a9a"];
const MARGIN: usize = 12;
const LABEL_WIDTH: usize = 110;
const COLUMN_WIDTH: usize = 350;
const LONGEST_BAR: f64 = 290.0;
const TOP: usize = 88;
const BAR_PITCH: usize = 13;
const GROUP_PITCH: usize = 66;
const LEGEND_PITCH: usize = 140;

pub fn draw(record: &Record) -> Result<String> {
    let width = LABEL_WIDTH + 2 * COLUMN_WIDTH;
    let height = TOP + TARGETS.len() * GROUP_PITCH;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         font-family='sans-serif' font-size='12'>\n\
         <rect width='{width}' height='{height}' fill='white'/>\n"
    );
    let title = "Millions of emulated instructions for a frame. Shorter is faster; \
                 each group has its own scale.";
    svg += &label(MARGIN, 22, title);
    for (index, name) in once("Rastrum").chain(peers::NAMES).enumerate() {
        svg += &bar(MARGIN + index * LEGEND_PITCH, 36, 11, COLORS[index], name);
    }
    for (column, cpu) in Cpu::ALL.into_iter().enumerate() {
        let left = LABEL_WIDTH + column * COLUMN_WIDTH;
        let heading = label(left, TOP - 12, &cpu.to_string());
        writeln!(svg, "<g font-weight='bold'>\n{heading}</g>")?;
        for (row, (name, _)) in TARGETS.into_iter().enumerate() {
            let top = TOP + row * GROUP_PITCH;
            if column == 0 {
                svg += &label(MARGIN, top + 10, name);
            }
            let ours = millions(scene(record, name)?.in_64_kib[cpu].instructions);
            let counts = once(Some(ours)).chain(peers::counts(record, name, cpu));
            let greatest = counts.clone().flatten().fold(0.0, f64::max);
            let bars = counts
                .zip(COLORS)
                .filter_map(|(count, color)| count.zip(Some(color)));
            for (place, (count, color)) in bars.enumerate() {
                let length = (count / greatest * LONGEST_BAR).ceil() as usize;
                svg += &bar(
                    left,
                    top + place * BAR_PITCH,
                    length,
                    color,
                    &format!("{count:.2}"),
                );
            }
        }
    }
    Ok(svg + "</svg>\n")
}

fn label(x: usize, baseline: usize, text: &str) -> String {
    format!("<text x='{x}' y='{baseline}'>{text}</text>\n")
}

fn bar(x: usize, y: usize, length: usize, color: &str, text: &str) -> String {
    let label = label(x + length + 4, y + 10, text);
    format!("<rect x='{x}' y='{y}' width='{length}' height='11' fill='{color}'/>\n{label}")
}

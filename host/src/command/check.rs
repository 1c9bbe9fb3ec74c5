//! `rastrum check`.

use super::options::{Report, Source};
use crate::RamOptions;
use anyhow::Result;
use rastrum_core::Feature;
use rastrum_core::format::Sections;
use serde_json::{Value, json};
use std::fmt::Write;

#[derive(clap::Args)]
pub struct Check {
    #[command(flatten)]
    source: Source,

    #[command(flatten)]
    ram: RamOptions,

    #[command(flatten)]
    report: Report,
}

impl Check {
    pub fn run(self) -> Result<()> {
        let scene = self.source.load()?;
        let pack = scene.pack();
        let (display, triangles) = (pack.display(), pack.triangle_count());
        let (width, height) = (display.width, display.height);
        let format = format!("{:?}", display.format).to_lowercase();
        let flash_bytes = scene.bytes().len();
        let flash = flash_by_kind(pack.sections(), flash_bytes);
        let (least_ram, ram) = (self.ram.least(&pack), self.ram.on_chip(&pack));
        let band_rows = self.ram.chip_allowance(&pack)?.plan(&pack)?.band_rows();

        let mut text = format!("display     {width}x{height} {format}\n");
        writeln!(text, "triangles   {triangles}")?;
        let mut params = Vec::new();
        for (name, param) in pack.params() {
            let [default, min, max] = [param.default, param.min, param.max].map(|n| n.get());
            writeln!(text, "param       {name} = {default} in {min}..{max}")?;
            let [default, min, max] = [default, min, max].map(|n| n.to_num::<f64>());
            params.push(json!({ "name": name, "default": default, "min": min, "max": max }));
        }
        let features = Vec::from_iter(pack.features().map(Feature::name));
        match features.is_empty() {
            true => writeln!(text, "features    none")?,
            false => writeln!(text, "features    {}", features.join(", "))?,
        }
        writeln!(text, "flash       {flash_bytes} bytes")?;
        for (kind, bytes) in flash {
            writeln!(text, "  {kind:<10}{bytes}")?;
        }
        writeln!(text, "least RAM   {least_ram} bytes, stack included")?;
        write!(text, "band        {band_rows} rows in {ram} bytes")?;

        let json = json!({
            "width": width,
            "height": height,
            "format": format,
            "triangles": triangles,
            "params": params,
            "features": features,
            "flash_bytes": flash_bytes,
            "flash": Value::from_iter(flash),
            "least_ram_bytes": least_ram,
            "ram_bytes": ram,
            "band_rows": band_rows,
            "warnings": scene.warnings.len(),
        });
        self.report.print(json, &text)
    }
}

/// Splits the pack's `total` bytes by what a user can shrink.
fn flash_by_kind(sections: &Sections, total: usize) -> [(&'static str, usize); 4] {
    let meshes = size_of_val(sections.meshes)
        + size_of_val(sections.clusters)
        + size_of_val(sections.positions)
        + size_of_val(sections.normals)
        + size_of_val(sections.uvs)
        + size_of_val(sections.colors)
        + size_of_val(sections.indices)
        + size_of_val(sections.neighbors);
    let textures = size_of_val(sections.textures) + size_of_val(sections.texels);
    let materials = size_of_val(sections.materials) + size_of_val(sections.curves);
    [
        ("meshes", meshes),
        ("textures", textures),
        ("materials", materials),
        ("scene", total - meshes - textures - materials),
    ]
}

//! `rastrum build`.

use super::options::{Report, Source};
use crate::output::write_whole;
use anyhow::Result;
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Build {
    #[command(flatten)]
    source: Source,

    /// The .rpak file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    #[command(flatten)]
    report: Report,
}

impl Build {
    pub fn run(self) -> Result<()> {
        let scene = self.source.load_for(&self.output)?;
        write_whole(&self.output, scene.bytes())?;
        let (bytes, triangles) = (scene.bytes().len(), scene.pack().triangle_count());
        let output = self.output.display();
        self.report.print(
            json!({ "flash_bytes": bytes, "triangles": triangles }),
            &format!("Wrote {output}: {bytes} bytes, {triangles} triangles"),
        )
    }
}

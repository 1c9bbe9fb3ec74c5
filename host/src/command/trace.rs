//! `rastrum trace`.

use super::bad_usage;
use super::options::{Report, Source, parse_setting};
use super::render::names_png;
use crate::board::Board;
use crate::compiler::compiler;
use crate::output::{protect_inputs, write_whole};
use crate::scene::{is_pack, print_diagnostics};
use crate::{Picture, parse_number};
use anyhow::{Result, ensure};
use rastrum_core::Number;
use rastrum_dsl::{TraceMethod, Tracing};
use serde_json::json;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(mut_arg("file", |file| file.help("A .scene script or a model file")))]
#[command(mut_arg("board", |board| board.help("Take the size from a ready board or a board file")))]
pub struct Trace {
    #[command(flatten)]
    source: Source,

    /// The .png file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// Which ways of the light are followed
    #[arg(long, value_enum, default_value_t = Method::Path)]
    method: Method,

    /// Samples for each pixel [default: 64 for path, else 16]
    #[arg(long, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(Tracing::MAX_SAMPLES)))]
    samples: Option<u32>,

    /// The scene's time
    #[arg(long, value_name = "SECONDS", default_value = "0")]
    #[arg(value_parser = parse_number, allow_negative_numbers = true)]
    time: Number,

    /// Give a param a value; may be repeated
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = parse_setting)]
    settings: Vec<(String, Number)>,

    #[command(flatten)]
    report: Report,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// Surfaces light each other, and those that glow are lights
    Path,
    /// Shadows, reflection and refraction
    Recursive,
    /// Only what the rasteriser shows
    Direct,
}

impl Trace {
    pub fn run(self) -> Result<()> {
        let (file, output) = (&self.source.file, &self.output);
        if !names_png(output) {
            return Err(bad_usage("the output must be a .png file"));
        }
        ensure!(
            !is_pack(file),
            "{} is a compiled pack, which cannot be traced: give its script instead",
            file.display()
        );
        // Tracing is long, so what can be refused before it is.
        let folder = output.parent().filter(|it| *it != Path::new(""));
        ensure!(
            folder.is_none_or(Path::is_dir) && !output.is_dir(),
            "cannot write {}: it is a folder, or lies in none",
            output.display()
        );
        let board = self.source.board.as_deref().map(Board::find).transpose()?;
        let board_file = board.as_ref().and_then(|board| board.file.clone());
        protect_inputs(board_file.as_slice(), output)?;

        let mut compiler = compiler().note_overrides(board.is_some());
        if let Some((width, height)) = board.map(|board| board.size()).or(self.source.size) {
            compiler = compiler.size(width, height);
        }
        let traced = compiler.trace_file(file, &self.tracing())?;
        print_diagnostics(traced.warnings());
        protect_inputs(traced.inputs(), output)?;
        let ([width, height], pixels) = (traced.size(), traced.pixels().to_vec());
        write_whole(
            output,
            &Picture {
                width,
                height,
                pixels,
            }
            .to_png()?,
        )?;

        let (triangles, samples) = (traced.triangle_count(), traced.samples());
        let json = json!({
            "width": width,
            "height": height,
            "triangles": triangles,
            "samples": samples,
        });
        let (output, plural) = (output.display(), if samples == 1 { "" } else { "s" });
        let text = format!(
            "Wrote {output}: {width}x{height}, {triangles} triangles, {samples} sample{plural} a pixel"
        );
        self.report.print(json, &text)
    }

    fn tracing(&self) -> Tracing {
        let method = match self.method {
            Method::Path => TraceMethod::Path,
            Method::Recursive => TraceMethod::Recursive,
            Method::Direct => TraceMethod::Direct,
        };
        let tracing = Tracing::new().method(method).time(self.time.to_num());
        let tracing = self.samples.into_iter().fold(tracing, Tracing::samples);
        let settings = self.settings.iter();
        settings.fold(tracing, |tracing, (name, value)| {
            tracing.param(name, value.to_num())
        })
    }
}

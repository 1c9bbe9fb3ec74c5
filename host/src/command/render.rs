//! `rastrum render`.

use super::bad_usage;
use super::options::{FrameOptions, Report, Source};
use crate::culling::Culling;
use crate::output::write_whole;
use crate::scene::has_extension;
use crate::{Shot, parse_number};
use anyhow::Result;
use rastrum_core::Number;
use serde_json::json;
use std::path::PathBuf;

/// A GIF is built in memory, so a slip of the finger must not ask for hours of it.
const LONGEST_GIF_SECONDS: i32 = 600;

#[derive(clap::Args)]
pub struct Render {
    #[command(flatten)]
    source: Source,

    /// The .png or .gif file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    #[command(flatten)]
    frame: FrameOptions,

    /// Animate a GIF for this long, from --time on
    #[arg(long, value_name = "SECONDS", value_parser = parse_duration)]
    duration: Option<Number>,

    /// Frames for each second of the animation, 1 to 50
    #[arg(long, value_name = "N", default_value_t = 25, requires = "duration")]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=50))]
    fps: u8,

    #[command(flatten)]
    report: Report,
}

impl Render {
    pub fn run(self) -> Result<()> {
        let is_gif = has_extension(&self.output, "gif");
        if !is_gif && !names_png(&self.output) {
            return Err(bad_usage("the output must be a .png or .gif file"));
        }
        if !is_gif && self.duration.is_some() {
            return Err(bad_usage("--duration needs a .gif as the output"));
        }
        let scene = self.source.load_for(&self.output)?;
        let shot = self.frame.shot(&scene)?;
        let file = match is_gif {
            true => self.animate(&shot)?,
            false => shot.draw(self.frame.time)?.to_png()?,
        };
        write_whole(&self.output, &file)?;

        let (display, triangles) = (shot.pack.display(), shot.pack.triangle_count());
        let (width, height, output) = (display.width, display.height, self.output.display());
        let mut json = json!({
            "width": width,
            "height": height,
            "triangles": triangles,
            "frames": self.frame_count(),
            "band_rows": shot.allowance.plan(&shot.pack)?.band_rows(),
        });
        if self.report.json {
            let culling = Culling::measure(&shot, self.frame.time)?;
            json["culled"] = json!(culling.culled);
            json["drawn"] = json!(culling.drawn);
            json["overdraw"] = json!(culling.overdraw);
        }
        let text = format!("Wrote {output}: {width}x{height}, {triangles} triangles");
        self.report.print(json, &text)
    }

    /// The frame at the very end is left out, so a whole turn loops with no stutter.
    fn frame_count(&self) -> i64 {
        let frames = self.duration.unwrap_or_default() * i64::from(self.fps);
        frames.round().to_num::<i64>().max(1)
    }

    fn animate(&self, shot: &Shot) -> Result<Vec<u8>> {
        let (display, fps) = (shot.pack.display(), i64::from(self.fps));
        let mut gif = gif::Encoder::new(Vec::new(), display.width, display.height, &[])?;
        gif.set_repeat(gif::Repeat::Infinite)?;
        for index in 0..self.frame_count() {
            let time = self
                .frame
                .time
                .saturating_add(Number::from_num(index) / fps);
            // Delays are whole centiseconds. Rounding the starts keeps their sum right.
            let delay = (index + 1) * 100 / fps - index * 100 / fps;
            gif.write_frame(&shot.draw(time)?.to_gif_frame(delay as u16))?;
        }
        Ok(gif.into_inner()?)
    }
}

/// A name with no extension, such as a device's, takes a PNG too.
pub fn names_png(path: &std::path::Path) -> bool {
    path.extension().is_none() || has_extension(path, "png")
}

fn parse_duration(text: &str) -> Result<Number, String> {
    let seconds = parse_number(text).ok();
    let seconds = seconds.filter(|&seconds| seconds > 0 && seconds <= LONGEST_GIF_SECONDS);
    seconds.ok_or_else(|| format!("expected seconds above 0, and at most {LONGEST_GIF_SECONDS}"))
}

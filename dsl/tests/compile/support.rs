//! Short ways to compile.

use embedded_graphics::prelude::RgbColor;
use rastrum_core::{Number, Renderer};
use rastrum_dsl::{CompileError, Compiled, Compiler};
use std::path::{Path, PathBuf};
use tempfile::TempDir;

pub fn try_compile(script: &str) -> Result<Compiled, CompileError> {
    Compiler::new().compile_source("test.scene", script, Path::new(""))
}

#[track_caller]
pub fn compile(script: &str) -> Compiled {
    try_compile(script).unwrap()
}

/// The errors, one on each line.
#[track_caller]
pub fn errors(script: &str) -> String {
    try_compile(script).map(drop).unwrap_err().to_string()
}

/// The warnings and notes, one on each line.
pub fn warnings(compiled: &Compiled) -> String {
    let lines: Vec<_> = compiled
        .warnings()
        .iter()
        .map(ToString::to_string)
        .collect();
    lines.join("\n")
}

#[track_caller]
pub fn assert_same_pack(a: &Compiled, b: &Compiled) {
    assert_eq!(a.pack().sections(), b.pack().sections());
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in:\n{text}");
}

/// The pixels of the first frame, row after row.
pub fn draw(compiled: &Compiled) -> Vec<[u8; 3]> {
    let mut memory = vec![0; 1 << 16];
    let mut renderer = Renderer::new(compiled.pack(), &mut memory).unwrap();
    let (mut bands, mut pixels) = (renderer.bands(Number::ZERO), Vec::new());
    while let Some(band) = bands.next_band() {
        pixels.extend(band.colors().map(|color| [color.r(), color.g(), color.b()]));
    }
    pixels
}

/// A display whose one pixel shows the middle of the view.
pub const ONE_PIXEL: &str = "display { size: (1, 1); format: rgb888 }";

/// Holds a pixel against channels from 0 to 1, to within 2 of 255.
#[track_caller]
pub fn assert_color(pixel: [u8; 3], expected: [f64; 3]) {
    let is_near =
        |channel: usize| (f64::from(pixel[channel]) - 255.0 * expected[channel]).abs() <= 2.0;
    assert!((0..3).all(is_near), "{pixel:?} is not {expected:?}");
}

/// A temporary folder for a script's files.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    /// Writes a PNG whose pixel in column x and row y, from the top, is `color(x, y)`.
    /// Three channels make it opaque.
    pub fn picture<const N: usize>(
        &self,
        name: &str,
        [width, height]: [u32; 2],
        color: fn(u32, u32) -> [u8; N],
    ) {
        let pixel = |x, y| {
            let mut pixel = [u8::MAX; 4];
            pixel[..N].copy_from_slice(&color(x, y));
            pixel.into()
        };
        image::RgbaImage::from_fn(width, height, pixel)
            .save(self.path(name))
            .unwrap();
    }

    pub fn compile(&self, script: &str) -> Result<Compiled, CompileError> {
        Compiler::new().compile_source("test.scene", script, self.0.path())
    }
}

//! Short ways to compile.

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
    pub fn picture(&self, name: &str, [width, height]: [u32; 2], color: fn(u32, u32) -> [u8; 3]) {
        let picture = image::RgbImage::from_fn(width, height, |x, y| color(x, y).into());
        picture.save(self.path(name)).unwrap();
    }

    pub fn compile(&self, script: &str) -> Result<Compiled, CompileError> {
        Compiler::new().compile_source("test.scene", script, self.0.path())
    }
}

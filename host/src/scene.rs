//! Loads a script, a model or a compiled pack.

use crate::output::note;
use anyhow::{Context, Result, anyhow};
use rastrum_core::Pack;
use rastrum_core::format::MAGIC;
use rastrum_dsl::{CompileError, Compiler, Diagnostic, PackBytes};
use std::io::{IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// A compiled scene.
pub struct Scene {
    bytes: PackBytes,
    pub(crate) warnings: Vec<Diagnostic>,
    /// Every file that it was made from.
    pub(crate) inputs: Vec<PathBuf>,
}

impl Scene {
    /// Compiles or reads `path`, for a display of `size` if that is given.
    pub fn load(path: &Path, size: Option<(u16, u16)>) -> Result<Self> {
        Self::load_with(Compiler::new(), path, size)
    }

    pub(crate) fn load_with(
        compiler: Compiler,
        path: &Path,
        size: Option<(u16, u16)>,
    ) -> Result<Self> {
        if is_pack(path) {
            let scene = Self::read(path, size);
            return scene.with_context(|| format!("cannot open {}", path.display()));
        }
        let compiler = match size {
            Some((width, height)) => compiler.size(width, height),
            None => compiler,
        };
        let compiled = compiler.compile_file(path)?;
        Ok(Self {
            bytes: PackBytes::from_bytes(compiled.bytes()),
            warnings: compiled.warnings().to_vec(),
            inputs: compiled.inputs().to_vec(),
        })
    }

    fn read(path: &Path, size: Option<(u16, u16)>) -> Result<Self> {
        let bytes = PackBytes::from_bytes(&fs::read(path)?);
        let pack = Pack::open(&bytes)?;
        let pack = size.map_or(Ok(pack), |(width, height)| pack.with_size(width, height))?;
        Ok(Self {
            bytes: PackBytes::from_pack(&pack),
            warnings: Vec::new(),
            inputs: vec![path.to_owned()],
        })
    }

    /// The pack. Opening checks all of it, so keep the result.
    pub fn pack(&self) -> Pack<'_> {
        Pack::open(&self.bytes).expect("loading checked the pack")
    }

    /// The content of its `.rpak` file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn print_warnings(&self) {
        print_diagnostics(&self.warnings);
    }

    /// Fails if writing to `output` would destroy a file that the scene is made from.
    pub(crate) fn protect_inputs(&self, output: &Path) -> Result<()> {
        let Ok(target) = fs::canonicalize(output) else {
            return Ok(());
        };
        let is_target = |input| fs::canonicalize(input).is_ok_and(|input| input == target);
        match self.inputs.iter().any(is_target) {
            true => Err(anyhow!(
                "{} is an input of the scene: choose another output",
                output.display()
            )),
            false => Ok(()),
        }
    }
}

/// A pack is known by its extension or, since `build` takes any name, by how it starts.
fn is_pack(path: &Path) -> bool {
    let mut start = [0; MAGIC.len()];
    let mut read_start = || fs::File::open(path)?.read_exact(&mut start);
    has_extension(path, "rpak") || (path.is_file() && read_start().is_ok() && start == MAGIC)
}

pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    let found = path.extension();
    found.is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// Prints an error on standard error; one from the compiler with its source lines.
pub fn print_error(error: &anyhow::Error) {
    match error.downcast_ref::<CompileError>() {
        Some(error) => print_diagnostics(error.diagnostics()),
        None => note!("error: {error:#}"),
    }
}

fn print_diagnostics(diagnostics: &[Diagnostic]) {
    let plain = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let color = io::stderr().is_terminal() && !plain;
    for diagnostic in diagnostics {
        note!("{}", diagnostic.render(color).trim_end());
    }
}

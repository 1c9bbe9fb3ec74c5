//! Writes files whole, and text without panicking.

use anyhow::{Context, Result, bail, ensure};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// Prints a line on standard error. Unlike `eprintln!` it does not panic on a closed pipe.
macro_rules! note {
    ($($text:tt)*) => {{
        use std::io::Write;
        let _ = writeln!(std::io::stderr(), $($text)*);
    }};
}
pub(crate) use note;

/// Prints a line on standard output. A reader that has stopped listening is no error.
pub fn print(line: impl std::fmt::Display) -> Result<()> {
    print_bytes(format!("{line}\n").as_bytes())
}

/// The same for `bytes` as they are.
pub fn print_bytes(bytes: &[u8]) -> Result<()> {
    let mut output = io::stdout();
    match output.write_all(bytes).and_then(|()| output.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}

/// Fails if writing to `output` would destroy one of `inputs`.
pub fn protect_inputs(inputs: &[PathBuf], output: &Path) -> Result<()> {
    let Ok(target) = fs::canonicalize(output) else {
        return Ok(());
    };
    let is_target = |input| fs::canonicalize(input).is_ok_and(|input| input == target);
    ensure!(
        !inputs.iter().any(is_target),
        "{} is an input of the scene: choose another output",
        output.display()
    );
    Ok(())
}

/// Replaces the file at `path` with `bytes`, or leaves it as it was.
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<()> {
    replace(path, bytes).with_context(|| format!("cannot write {}", path.display()))
}

/// Makes a file of `bytes` at `path`, where there must be nothing yet.
pub fn write_new(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = |mut file: File| {
        let written = file.write_all(bytes);
        drop(file);
        written.inspect_err(|_| drop(fs::remove_file(path)))
    };
    match File::create_new(path).and_then(write) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            bail!("{} exists already: choose another name", path.display())
        }
        written => written.with_context(|| format!("cannot write {}", path.display())),
    }
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A rename would put a plain file in the place of a device or a pipe.
        return fs::write(path, bytes);
    }
    // Write through a symbolic link, not over it.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().ok_or(ErrorKind::InvalidInput)?;
    let mut file = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    file.write_all(bytes)?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.persist(&path)?;
    Ok(())
}

//! Saves pictures under names that are not taken.

use crate::Picture;
use anyhow::{Context, Result};
use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

/// Writes `STEM-001.png`, or the first such name that is free.
pub fn save(picture: &Picture, stem: &Path) -> Result<PathBuf> {
    let (bytes, mut number) = (picture.to_png()?, 1);
    loop {
        let mut name = stem.as_os_str().to_owned();
        name.push(format!("-{number:03}.png"));
        let path = PathBuf::from(name);
        match File::create_new(&path).and_then(|mut file| file.write_all(&bytes)) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            written => {
                written.with_context(|| format!("cannot write {}", path.display()))?;
                return Ok(path);
            }
        }
    }
}

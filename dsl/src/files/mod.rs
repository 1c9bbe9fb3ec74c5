//! The one place where input files are found, read and decoded.

mod text;

pub use text::normalize;

use crate::diagnostic::SourceFile;
use crate::limits::MAX_FILE_BYTES;
use indexmap::IndexSet;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, fs};

/// Reads files, and remembers each one that was asked for. Errors are messages for the user.
#[derive(Default)]
pub struct Files {
    paths: IndexSet<PathBuf>,
}

impl Files {
    pub fn read(&mut self, path: &Path) -> Result<Vec<u8>, String> {
        self.paths.insert(path.to_owned());
        let mut bytes = Vec::new();
        let read = |file: fs::File| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes);
        match fs::File::open(path).and_then(read) {
            Ok(length) if length as u64 <= MAX_FILE_BYTES => Ok(bytes),
            Ok(_) => {
                let reason = format!("it is larger than {} MiB", MAX_FILE_BYTES >> 20);
                Err(cannot_read(path, reason))
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                Err(cannot_read(path, "there is no such file"))
            }
            Err(error) => Err(cannot_read(path, error)),
        }
    }

    pub fn read_text(&mut self, path: &Path) -> Result<Arc<SourceFile>, String> {
        let text = text::decode(&self.read(path)?);
        let text = text.ok_or_else(|| cannot_read(path, "it is not a text file"))?;
        Ok(SourceFile::new(&path.display().to_string(), text))
    }

    pub fn into_paths(self) -> Vec<PathBuf> {
        self.paths.into_iter().collect()
    }
}

pub fn cannot_read(path: &Path, reason: impl fmt::Display) -> String {
    format!("cannot read `{}`: {reason}", path.display())
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

/// The path that `name` stands for in a file inside `folder`. Either slash parts folders.
pub fn resolve(folder: &Path, name: &str) -> PathBuf {
    folder.join(name.replace('\\', "/"))
}

/// As [`resolve`], for a name that an exporter wrote on another machine: the file may differ in
/// letter case, or lie in `folder` itself.
pub fn find(folder: &Path, name: &str) -> PathBuf {
    let exact = resolve(folder, name);
    let Some(file_name) = exact.file_name().filter(|_| !exact.is_file()) else {
        return exact;
    };
    let wanted = file_name.to_string_lossy().to_lowercase();
    let search = |folder: &Path| {
        let entries = fs::read_dir(Path::new(".").join(folder)).ok()?.flatten();
        let names = entries.map(|entry| entry.file_name());
        let alike = names.filter(|name| name.to_string_lossy().to_lowercase() == wanted);
        Some(folder.join(alike.min_by_key(|name| (name != file_name, name.clone()))?))
    };
    let found = search(folder_of(&exact)).or_else(|| search(folder));
    found.unwrap_or(exact)
}

//! Reads pictures.

use crate::files::{Files, cannot_read};
use image::{ImageFormat, RgbaImage};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// The pictures read so far, top row first.
#[derive(Default)]
pub struct Images(HashMap<PathBuf, RgbaImage>);

impl Images {
    /// A picture that has been loaded.
    pub fn get(&self, path: &Path) -> &RgbaImage {
        &self.0[path]
    }

    /// Reads the file, unless it has been read. The error is a message for the user.
    pub(super) fn load(&mut self, path: &Path, files: &mut Files) -> Result<(), String> {
        if self.0.contains_key(path) {
            return Ok(());
        }
        let bytes = files.read(path)?;
        if !matches!(image::guess_format(&bytes), Ok(ImageFormat::Png)) {
            return Err(cannot_read(
                path,
                "it is not a PNG, the only picture format supported yet",
            ));
        }
        let picture = image::load_from_memory_with_format(&bytes, ImageFormat::Png);
        let picture = picture.map_err(|error| cannot_read(path, error))?;
        self.0.insert(path.to_owned(), picture.into_rgba8());
        Ok(())
    }
}

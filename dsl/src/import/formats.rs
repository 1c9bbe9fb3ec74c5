//! Which reader each kind of model file goes to, and what a reader gives.

use super::names::NamedParts;
use super::{Importer, Surface, obj};
use crate::files;
use crate::geometry::Model;
use crate::scene::ModelFile;
use glam::DVec2;
use std::path::Path;

/// `None` after reporting the file's faults.
type Reader = fn(&mut Importer, &ModelFile) -> Option<Imported>;

/// By extension, in lower case. A glTF file is a tree of meshes, and goes its own way.
const READERS: &[(&str, Reader)] = &[
    ("obj", read_obj),
    ("stl", super::stl::read),
    ("ply", super::ply::read),
];

/// What a model file holds.
pub struct Imported {
    pub model: Model,
    pub looks: Looks,
    pub named_parts: NamedParts,
}

/// How the parts of a model look, unless the script gives them a material.
pub enum Looks {
    /// The file has no materials.
    Plain,
    /// They are read only if they are needed.
    Mtl(obj::MaterialNames),
    /// One picture, read only if it is needed.
    Ply(super::ply::PictureName),
}

/// Whether the extension is that of a model file.
pub fn is_model(path: &Path) -> bool {
    reader_of(path).is_some() || super::gltf::is_gltf(path)
}

fn reader_of(path: &Path) -> Option<Reader> {
    let extension = path.extension()?;
    let is_known = |(known, _): &&(&str, Reader)| extension.eq_ignore_ascii_case(known);
    READERS.iter().find(is_known).map(|&(_, reader)| reader)
}

impl Importer<'_> {
    pub(super) fn read_file(&mut self, file: &ModelFile) -> Option<Imported> {
        reader_of(&file.path).unwrap_or(refuse)(self, file)
    }

    /// One surface for each of the model's `count` parts.
    pub(super) fn own_surfaces(
        &mut self,
        looks: &Looks,
        count: usize,
        file: &ModelFile,
    ) -> Vec<Surface> {
        match looks {
            Looks::Plain => vec![self.surface(None, DVec2::ONE); count],
            Looks::Ply(name) => vec![self.ply_surface(name, file); count],
            Looks::Mtl(names) => self.mtl_surfaces(names, file),
        }
    }
}

fn read_obj(importer: &mut Importer, file: &ModelFile) -> Option<Imported> {
    let text = importer.files.read_text(&file.path);
    let text = text.map_err(|message| importer.report.error(file.span, message));
    let (model, names, named_parts) = obj::read(text.ok()?, file, importer.report)?;
    let looks = match names.libraries.is_empty() && names.used.iter().all(Option::is_none) {
        true => Looks::Plain,
        false => Looks::Mtl(names),
    };
    Some(Imported {
        model,
        looks,
        named_parts,
    })
}

fn refuse(importer: &mut Importer, file: &ModelFile) -> Option<Imported> {
    let message = files::cannot_read(&file.path, "a model is a glTF, GLB, OBJ, STL or PLY file");
    importer.report.error(file.span, message);
    None
}

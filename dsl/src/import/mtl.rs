//! Reads the MTL materials of an OBJ model. A fault here is a warning, and the model still draws.

use super::lines::{self, Fault, Statement};
use super::obj::MaterialNames;
use super::{Importer, Surface};
use crate::diagnostic::{SourceFile, Span};
use crate::files;
use crate::scene::{Height, Material, ModelFile, Origin, Relief, Stage, Texture};
use crate::signal::{Signal, Triple};
use glam::{DAffine2, DVec2};
use rastrum_core::format::{Shading, TexelFormat};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

struct Library {
    file: Arc<SourceFile>,
    folder: PathBuf,
}

/// The statements of one material.
type Definition<'a> = (&'a Library, Vec<Statement<'a>>);

impl Importer<'_> {
    /// The look of each part of a model.
    pub(super) fn mtl_surfaces(
        &mut self,
        names: &MaterialNames,
        model: &ModelFile,
    ) -> Vec<Surface> {
        let text = |span: &Span| &names.file.text[span.start..span.end];
        let folder = files::folder_of(&model.path);
        let (mut libraries, mut has_all_libraries) = (Vec::new(), true);
        for (name, path) in names
            .libraries
            .iter()
            .flat_map(|s| library_paths(folder, text(s)))
        {
            match self.files.read_text(&path) {
                Ok(file) => libraries.push(Library {
                    file,
                    folder: files::folder_of(&path).to_owned(),
                }),
                Err(message) => {
                    let warning = self.report.warning_in(&names.file, name, message);
                    warning.help("the model is drawn without these materials");
                    has_all_libraries = false;
                }
            }
        }
        let definitions = definitions(&libraries);
        let surface = |name: &Option<Span>| {
            let name = name.as_ref().map(text);
            if let Some(definition) = name.and_then(|name| definitions.get(name)) {
                return self.defined_surface(definition, model.span);
            }
            // Blender writes `None` for a face with no material.
            if let Some(name) = name.filter(|&name| has_all_libraries && name != "None") {
                let message = format!("no MTL file defines the material `{name}`");
                self.report.warning_in(&names.file, name, message);
            }
            self.surface(None, DVec2::ONE)
        };
        names.used.iter().map(surface).collect()
    }

    fn defined_surface(&mut self, (library, statements): &Definition, span: Span) -> Surface {
        let mut look = Look::default();
        for &statement in statements {
            let load = |name| self.mtl_picture(name, library);
            if let Err(fault) = look.apply(statement, load) {
                self.report
                    .warning_in(&library.file, fault.at, fault.message);
            }
        }
        let uv_transform = look.uv_transform.unwrap_or_default();
        let material = look.into_material(&mut self.stage, span);
        Surface {
            uv_transform,
            material: self.stage.add_material(material),
        }
    }

    /// The path of a picture that can be read, and whether it is grey.
    fn mtl_picture<'a>(
        &mut self,
        name: &'a str,
        library: &Library,
    ) -> Result<(PathBuf, bool), Fault<'a>> {
        let path = files::find(&library.folder, name);
        let picture = self.pictures.read(&path, self.files);
        let picture = picture.map_err(|message| Fault::new(name, message))?;
        Ok((path, picture.is_gray()))
    }
}

/// `mtllib` may name several files, with spaces in their names: each ends with its `.mtl`.
fn library_paths<'a>(folder: &Path, mut names: &'a str) -> Vec<(&'a str, PathBuf)> {
    let mut paths = Vec::new();
    while !names.is_empty() {
        let lowered = names.to_ascii_lowercase();
        let ends = lowered
            .match_indices(".mtl")
            .map(|(at, mark)| at + mark.len());
        let mut ends = ends.filter(|&end| names[end..].starts_with([' ', '\t', '"']));
        let (name, rest) = names.split_at(ends.next().unwrap_or(names.len()));
        paths.push((name, files::find(folder, name)));
        names = rest.trim_start_matches([' ', '\t', '"']);
    }
    paths
}

/// The first definition of each name.
fn definitions(libraries: &[Library]) -> HashMap<&str, Definition<'_>> {
    let mut definitions = HashMap::new();
    let starts = |statement: &Statement| statement.keyword.eq_ignore_ascii_case("newmtl");
    for library in libraries {
        let statements: Vec<_> = lines::statements(&library.file.text).collect();
        for run in statements.chunk_by(|_, next| !starts(next)) {
            if starts(&run[0]) {
                let name = lines::name(run[0].rest);
                definitions
                    .entry(name)
                    .or_insert((library, run[1..].to_vec()));
            }
        }
    }
    definitions
}

#[derive(Default)]
struct Look {
    material: Material,
    /// That of the colours, or else of the first map: a mesh has one set of coordinates.
    uv_transform: Option<DAffine2>,
    is_matt: bool,
    /// From `d`, which counts for more than `Tr`.
    opacity: Option<f64>,
    transparency: f64,
    colors: Option<PathBuf>,
    mask: Option<PathBuf>,
    normals: Option<PathBuf>,
    /// With their multiplier.
    heights: Option<(PathBuf, f64)>,
}

impl Look {
    fn apply<'a>(
        &mut self,
        statement: Statement<'a>,
        load: impl FnOnce(&'a str) -> Result<(PathBuf, bool), Fault<'a>>,
    ) -> Result<(), Fault<'a>> {
        let number = || statement.numbers(1).map(|(numbers, _)| numbers[0]);
        match statement.keyword.to_lowercase().as_str() {
            "kd" => self.material.color = color(statement)?,
            "ks" => self.material.specular = color(statement)?,
            "ke" => self.material.emissive = color(statement)?,
            "ns" => {
                let shininess = number()?.clamp(1.0, Material::MAX_SHININESS);
                self.material.shininess = Signal::Constant(shininess);
            }
            "illum" => self.is_matt = number()? < 2.0,
            "d" => self.opacity = Some(number()?),
            "tr" => self.transparency = number()?,
            map @ ("map_kd" | "map_d" | "map_bump" | "bump" | "norm") => {
                let (transform, multiplier, name) = map_options(statement.rest);
                let (path, is_gray) = load(name)?;
                if map == "map_kd" || self.uv_transform.is_none() {
                    self.uv_transform = Some(transform);
                }
                match map {
                    "map_kd" => self.colors = Some(path),
                    "map_d" => self.mask = Some(path),
                    "map_bump" | "bump" if is_gray => self.heights = Some((path, multiplier)),
                    // Blender writes its normal maps as `map_Bump`.
                    _ => self.normals = Some(path),
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn into_material(self, stage: &mut Stage, span: Span) -> Material {
        let mut material = self.material;
        let opacity = self.opacity.unwrap_or(1.0 - self.transparency);
        material.opacity = Signal::Constant(opacity.clamp(0.0, 1.0));
        let mut add = |origin, format| {
            stage.add_texture(Texture {
                format,
                ..Texture::new(origin, span)
            })
        };
        let has_colors = self.colors.is_some();
        material.texture = match (self.colors, self.mask) {
            (colors, Some(mask)) => Some(add(Origin::Masked { colors, mask }, None)),
            (colors, None) => colors.map(|path| add(Origin::File(path), None)),
        };
        if let Some(path) = self.normals {
            material.normal_map = Some(add(Origin::File(path), Some(TexelFormat::Rgba8888)));
            material.shading = Shading::Phong;
        } else if let Some((path, multiplier)) = self.heights {
            material.bump = Some(Relief {
                heights: add(Origin::File(path), None),
                height: Height::Share(Signal::Constant(Height::BUMP_SHARE * multiplier)),
            });
            material.shading = Shading::Phong;
        }
        if self.is_matt {
            material.specular = [Signal::ZERO; 3];
        }
        // Some exporters write black where the texture replaces the colour.
        if has_colors && material.color == [Signal::ZERO; 3] {
            material.color = [Signal::ONE; 3];
        }
        material
    }
}

fn color(statement: Statement<'_>) -> Result<Triple, Fault<'_>> {
    let channels = match statement.numbers(1)? {
        ([grey, ..], 1) => [grey; 3],
        _ => statement.numbers(3)?.0,
    };
    Ok(channels.map(|channel| Signal::Constant(channel.clamp(0.0, 1.0))))
}

/// Splits the options of a map from its file's name, and gives their transform and bump multiplier.
fn map_options(mut text: &str) -> (DAffine2, f64, &str) {
    let (mut scale, mut offset, mut multiplier) = ([1.0; 3], [0.0; 3], [1.0; 3]);
    loop {
        let (option, rest) = lines::first_word(text);
        let numbers = match option {
            "-s" => &mut scale,
            "-o" => &mut offset,
            "-bm" => &mut multiplier,
            "-t" | "-mm" | "-boost" | "-texres" => &mut [0.0; 3],
            "-blendu" | "-blendv" | "-cc" | "-clamp" | "-imfchan" | "-type" => {
                text = lines::first_word(rest).1;
                continue;
            }
            _ => break,
        };
        text = rest;
        for number in numbers {
            let (word, rest) = lines::first_word(text);
            let Ok(value) = lines::number(word) else {
                break;
            };
            (*number, text) = (value, rest);
        }
    }
    let mut transform = DAffine2::from_scale(DVec2::from_slice(&scale));
    transform.translation = DVec2::from_slice(&offset);
    (transform, multiplier[0], lines::name(text))
}

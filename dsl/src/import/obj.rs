//! Reads Wavefront OBJ geometry.
//!
//! The reader is our own: the errors of `tobj` give no line, it cuts every polygon as a fan, and
//! it knows no line continuations.

use super::lines::{self, Fault, Statement};
use super::meshes;
use super::names::NamedParts;
use crate::diagnostic::{Report, SourceFile, Span};
use crate::files::cannot_read;
use crate::geometry::{Corners, Model, Part, Vertex, polygon};
use crate::limits::{MAX_DIAGNOSTICS, MAX_PRIMITIVES};
use crate::scene::ModelFile;
use glam::{DVec2, DVec3, DVec4};
use indexmap::IndexMap;
use rastrum_core::format::Primitive;
use std::sync::Arc;

/// Statements that do not change what is drawn.
const IGNORED: &[&str] = &["s", "mg", "vp", "lod", "bevel", "c_interp", "d_interp"];

/// What an OBJ file says of its materials, as places in its text.
pub struct MaterialNames {
    pub file: Arc<SourceFile>,
    pub libraries: Vec<Span>,
    /// One for each part of the model.
    pub used: Vec<Option<Span>>,
}

/// The model in `text`, or `None` after reporting its faults.
pub fn read(
    text: Arc<SourceFile>,
    request: &ModelFile,
    report: &mut Report,
) -> Option<(Model, MaterialNames, NamedParts)> {
    if let Err(reason) = ensure_within_limits(&text.text) {
        report.error(request.span, cannot_read(&request.path, reason));
        return None;
    }
    let mut reader = Reader::default();
    // Faces may come before their vertices, so these are read first.
    let passes = [Reader::vertex_statement, Reader::element_statement];
    for pass in passes {
        let statements = lines::statements(&text.text);
        let faults = statements.filter_map(|statement| pass(&mut reader, statement).err());
        let faults = faults.take(MAX_DIAGNOSTICS);
        let reported = faults.map(|fault| _ = report.error_in(&text, fault.at, fault.message));
        if reported.count() > 0 {
            return None;
        }
    }
    for (message, at) in &reader.omissions {
        report.warning_in(&text, at, *message);
    }
    if reader.positions.is_empty() {
        let message = format!("`{}` has no vertices; is it an OBJ file?", text.name);
        report.error(request.span, message);
        return None;
    }
    if reader.parts.is_empty() {
        let message = format!(
            "`{}` has no faces, so its vertices are drawn as points",
            text.name
        );
        report.warning(request.span, message);
        *reader.part(Primitive::Points) = meshes::point_cloud(&reader.points(), request, report);
    }
    meshes::smooth(reader.parts.values_mut(), request.crease);
    let used = reader
        .parts
        .keys()
        .map(|(name, _)| name.map(|n| text.span_of(n)));
    let names = MaterialNames {
        file: text.clone(),
        libraries: reader
            .libraries
            .iter()
            .map(|name| text.span_of(name))
            .collect(),
        used: used.collect(),
    };
    let model = Model::new(reader.parts.into_values().collect());
    Some((model, names, reader.named_parts))
}

/// Counts first, as what is read takes up to 80 times the room of its text.
fn ensure_within_limits(text: &str) -> Result<(), String> {
    // In a shorter file there is no room for too much.
    if text.len() < 2 * MAX_PRIMITIVES {
        return Ok(());
    }
    let (mut primitives, mut vertices) = (0, [0; 3]);
    for statement in lines::statements(text) {
        let words = || statement.words().take(MAX_PRIMITIVES + 3).count();
        match statement.keyword {
            "v" | "V" => vertices[0] += 1,
            "vt" | "VT" => vertices[1] += 1,
            "vn" | "VN" => vertices[2] += 1,
            "f" | "F" => primitives += words().saturating_sub(2),
            "l" | "L" => primitives += words().saturating_sub(1),
            "p" | "P" => primitives += words(),
            _ => {}
        }
        meshes::ensure_drawable(primitives)?;
        if vertices.contains(&(3 * MAX_PRIMITIVES + 1)) {
            return Err(format!("it has more than {} vertices", 3 * MAX_PRIMITIVES));
        }
    }
    Ok(())
}

#[derive(Default)]
struct Reader<'a> {
    positions: Vec<DVec3>,
    /// The red, green, blue and alpha of each position, as far as it has them.
    colors: Vec<[Option<f64>; 4]>,
    /// Whether they reach 255, not 1.
    has_byte_colors: bool,
    uvs: Vec<DVec2>,
    normals: Vec<DVec3>,
    /// How many of each of those precede the statement. Negative indices count back from there.
    passed: [usize; 3],
    libraries: Vec<&'a str>,
    material: Option<&'a str>,
    object: &'a str,
    group: &'a str,
    named_parts: NamedParts,
    parts: IndexMap<(Option<&'a str>, Primitive), Part>,
    /// What is left out, and where it first appears.
    omissions: IndexMap<&'static str, &'a str>,
}

impl<'a> Reader<'a> {
    fn vertex_statement(&mut self, statement: Statement<'a>) -> Result<(), Fault<'a>> {
        match statement.keyword {
            "v" | "V" => {
                let (position, count) = statement.numbers(3)?;
                self.positions.push(position.into());
                let mut color = [None; 4];
                for (channel, word) in color.iter_mut().zip(statement.words().skip(3)) {
                    *channel = lines::number(word).ok().filter(|_| count >= 6);
                }
                self.has_byte_colors |= color.iter().flatten().any(|&channel| channel >= 2.0);
                self.colors.push(color);
            }
            "vt" | "VT" => self
                .uvs
                .push(DVec3::from(statement.numbers(1)?.0).truncate()),
            "vn" | "VN" => self
                .normals
                .push(DVec3::from(statement.numbers(3)?.0).normalize_or_zero()),
            _ => {}
        }
        Ok(())
    }

    fn element_statement(&mut self, statement: Statement<'a>) -> Result<(), Fault<'a>> {
        match statement.keyword {
            "v" | "V" => self.passed[0] += 1,
            "vt" | "VT" => self.passed[1] += 1,
            "vn" | "VN" => self.passed[2] += 1,
            "f" | "F" => self.element(Primitive::Triangles, statement)?,
            "l" | "L" => self.element(Primitive::Lines, statement)?,
            "p" | "P" => self.element(Primitive::Points, statement)?,
            "o" => (self.object, self.group) = (lines::name(statement.rest), ""),
            "g" => self.group = lines::name(statement.rest),
            "mtllib" => self.libraries.push(lines::name(statement.rest)),
            "usemtl" => {
                let name = Some(lines::name(statement.rest));
                // Blender writes these for a face with no material.
                self.material = name.filter(|name| !["", "(null)"].contains(name));
            }
            keyword if IGNORED.contains(&keyword) => {}
            _ => self.omit("unknown statements such as this are left out", statement),
        }
        Ok(())
    }

    fn omit(&mut self, message: &'static str, statement: Statement<'a>) {
        self.omissions.entry(message).or_insert(statement.keyword);
    }

    fn element(&mut self, primitive: Primitive, statement: Statement<'a>) -> Result<(), Fault<'a>> {
        let vertices = statement.words().map(|word| self.vertex(word));
        let (vertices, have_uvs): (Vec<_>, Vec<_>) = vertices.collect::<Result<_, _>>()?;
        let corners: Vec<Corners> = match (primitive, vertices.len()) {
            (Primitive::Triangles, 3..) => polygon::cut(&vertices),
            (Primitive::Lines, 2..) => vertices.windows(2).map(|v| [v[0], v[1], v[1]]).collect(),
            (Primitive::Points, 1..) => vertices.iter().map(|&vertex| [vertex; 3]).collect(),
            _ => {
                let message = format!("`{}` has too few vertices", statement.keyword);
                return Err(Fault::new(statement.keyword, message));
            }
        };
        let part = self.part(primitive);
        let added = part.corners.len()..part.corners.len() + corners.len();
        part.corners.extend(corners);
        part.has_uvs |= primitive == Primitive::Triangles && have_uvs.contains(&true);
        self.name_primitives(primitive, added);
        Ok(())
    }

    /// `g` names several groups, or one with spaces in its name.
    fn name_primitives(&mut self, primitive: Primitive, added: std::ops::Range<usize>) {
        let part = self.parts.get_index_of(&(self.material, primitive));
        let words = self.group.split_whitespace().filter(|&w| w != self.group);
        let names = [self.object, self.group].into_iter().chain(words);
        for name in names.filter(|name| !name.is_empty()) {
            self.named_parts.add(name, part.unwrap_or(0), added.clone());
        }
    }

    fn part(&mut self, primitive: Primitive) -> &mut Part {
        self.parts
            .entry((self.material, primitive))
            .or_insert(Part::new(primitive, Vec::new()))
    }

    /// The vertex `position/uv/normal`, and whether it has a texture coordinate.
    fn vertex(&self, word: &'a str) -> Result<(Vertex, bool), Fault<'a>> {
        let mut fields = word.splitn(3, '/');
        let position = fields.next().unwrap_or(word);
        let color = look_up(position, &self.colors, self.passed[0], "vertex")?;
        let position = look_up(position, &self.positions, self.passed[0], "vertex")?;
        let [uv, normal] = [(); 2].map(|()| fields.next().filter(|field| !field.is_empty()));
        let uv = uv.map(|index| look_up(index, &self.uvs, self.passed[1], "texture coordinate"));
        let normal = normal.map(|index| look_up(index, &self.normals, self.passed[2], "normal"));
        let (uv, normal) = (uv.transpose()?, normal.transpose()?);
        let vertex = Vertex {
            position,
            normal: normal.unwrap_or_default(),
            uv: uv.unwrap_or_default(),
            color: self.color(color),
            binding: 0,
        };
        Ok((vertex, uv.is_some()))
    }

    fn color(&self, channels: [Option<f64>; 4]) -> DVec4 {
        let full = if self.has_byte_colors { 255.0 } else { 1.0 };
        DVec4::from(channels.map(|given| given.map_or(1.0, |level| (level / full).clamp(0.0, 1.0))))
    }

    fn points(&self) -> Vec<Vertex> {
        let point = |(&position, &color)| Vertex {
            color: self.color(color),
            ..Vertex::at(position)
        };
        self.positions.iter().zip(&self.colors).map(point).collect()
    }
}

fn look_up<'a, T: Copy>(
    word: &'a str,
    all: &[T],
    passed: usize,
    what: &str,
) -> Result<T, Fault<'a>> {
    let Ok(number) = word.parse::<isize>() else {
        return Err(Fault::new(word, format!("`{word}` is not an index")));
    };
    let index = match number {
        0.. => number.unsigned_abs().checked_sub(1),
        _ => passed.checked_add_signed(number),
    };
    index
        .and_then(|index| all.get(index).copied())
        .ok_or_else(|| {
            let count = all.len();
            let message =
                format!("there is no {what} {number}: the file has {count}, counted from 1");
            Fault::new(word, message)
        })
}

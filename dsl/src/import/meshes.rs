//! What the readers of OBJ, STL and PLY share.

use super::Importer;
use crate::diagnostic::Report;
use crate::geometry::{DEFAULT_CREASE, Part, Vertex, cloud, fill_normals};
use crate::limits::MAX_PRIMITIVES;
use crate::scene::ModelFile;
use glam::DVec3;
use rastrum_core::format::Primitive;

/// The points that a cloud keeps unless the script says otherwise: three for each pixel of 320x240.
const DEFAULT_MAX_POINTS: usize = 250_000;

impl Importer<'_> {
    pub(super) fn bytes_of(&mut self, file: &ModelFile) -> Option<Vec<u8>> {
        let bytes = self.files.read(&file.path);
        bytes
            .map_err(|message| _ = self.report.error(file.span, message))
            .ok()
    }
}

/// Refuses a mesh before it fills the memory. The error is a reason, to follow the file's name.
pub fn ensure_drawable(triangle_count: usize) -> Result<(), String> {
    match triangle_count > MAX_PRIMITIVES {
        true => Err(format!("it has more than {MAX_PRIMITIVES} triangles")),
        false => Ok(()),
    }
}

/// Fills in missing normals, or with a `crease` replaces all. The parts are smoothed as one, so
/// that a change of material leaves no seam.
pub fn smooth<'a>(parts: impl IntoIterator<Item = &'a mut Part>, crease: Option<f64>) {
    let mut parts: Vec<_> = parts
        .into_iter()
        .filter(|part| part.primitive == Primitive::Triangles)
        .collect();
    let counts: Vec<_> = parts.iter().map(|part| part.corners.len()).collect();
    let corners = parts
        .iter_mut()
        .flat_map(|part| std::mem::take(&mut part.corners));
    let mut triangles: Vec<_> = corners.collect();
    if crease.is_some() {
        for vertex in triangles.iter_mut().flatten() {
            vertex.normal = DVec3::ZERO;
        }
    }
    fill_normals(&mut triangles, crease.unwrap_or(DEFAULT_CREASE));
    let mut triangles = triangles.into_iter();
    for (part, count) in parts.into_iter().zip(counts) {
        part.corners = triangles.by_ref().take(count).collect();
    }
}

/// The vertices of a file with no faces, thinned to its `max_points`.
pub fn point_cloud(vertices: &[Vertex], file: &ModelFile, report: &mut Report) -> Part {
    let (count, limit) = (
        vertices.len(),
        file.max_points.unwrap_or(DEFAULT_MAX_POINTS),
    );
    if file.max_points.is_none() && count > limit {
        let path = file.path.display();
        let message = format!("`{path}` has {count} points, which are thinned to {limit}");
        let note = report.note(file.span, message);
        note.help("a `model` block's `max_points` sets the number");
    }
    let points = cloud::thinned(vertices, limit).map(|point| [point; 3]);
    Part::new(Primitive::Points, points.collect())
}

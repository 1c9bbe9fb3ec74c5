//! Tessellates a shape, which for a height field may take a picture.

use super::Importer;
use crate::diagnostic::Span;
use crate::files::cannot_read;
use crate::geometry::{Heights, Part, Shape};
use crate::picture::{brightness, decode};
use glam::DVec4;

impl Importer<'_> {
    pub(super) fn tessellate(&mut self, shape: &Shape, span: Span) -> Option<Part> {
        let Shape::HeightField(field, Some(path)) = shape else {
            return Some(shape.tessellate());
        };
        let decoded = |bytes: Vec<u8>| decode(&bytes).map_err(|reason| cannot_read(path, reason));
        let image = self.files.read(path).and_then(decoded);
        let image = image.map_err(|message| _ = self.report.error(span, message));
        // Eight bits would cut a gentle slope into terraces.
        let image = image.ok()?.into_rgba16();
        let levels = image
            .pixels()
            .map(|pixel| DVec4::from(pixel.0.map(f64::from)));
        let mut field = field.clone();
        field.heights.multiply(&Heights {
            columns: image.width() as usize,
            values: levels
                .map(|color| brightness(color) / f64::from(u16::MAX))
                .collect(),
        });
        Some(Shape::HeightField(field, None).tessellate())
    }
}

//! Takes one draw through geometry, raster and shade, a cluster at a time.

mod lines;
mod triangles;
mod vertices;

use crate::format::{Cluster, Cull, DrawMode, Filter, Mesh, Primitive, Sections};
use crate::geometry::{Outcode, Projector, Window};
use crate::raster::{LINE_MARGIN, SpanRoom};
use crate::scene::{Draw, Moment};
use crate::shade::{Brush, Gouraud, Lamp, Lighting, Solid, Technique, Textured};
use crate::target::Canvas;
use bytemuck::{Pod, Zeroable};
use triangles::Fill;
use vertices::{Streams, VertexRoom};

/// Working room that every cluster reuses.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Scratch {
    vertices: VertexRoom,
    spans: SpanRoom,
}

/// Draws one mesh node into one band.
pub(crate) struct Painter<'a> {
    canvas: Canvas<'a>,
    vertices: &'a mut VertexRoom,
    spans: &'a mut SpanRoom,
    sections: &'a Sections<'a>,
    mesh: &'a Mesh,
    projector: &'a Projector,
    window: Window,
    mode: DrawMode,
    /// Whether triangles of negative area are drawn, and those of positive area.
    drawn_windings: [bool; 2],
    brush: Brush<'a>,
    lighting: Lighting<'a>,
    fill: Fill,
    /// Those of the cluster at hand.
    streams: Streams<'a>,
}

impl<'a> Painter<'a> {
    #[inline(always)]
    pub fn new(
        moment: &Moment<'a>,
        draw: &'a Draw,
        canvas: Canvas<'a>,
        scratch: &'a mut Scratch,
        lamps: &'a mut [Lamp],
    ) -> Self {
        let sections = moment.sections();
        let mesh = draw.mesh(sections);
        let material = draw.material(sections);
        let color = moment.placements.values.color(&material.color);
        let brush = Brush::new(sections, material, color, mesh, canvas.is_rgb565());
        let is_filled = mesh.primitive == Primitive::Triangles && material.draw == DrawMode::Solid;
        let mut drawn_windings = [material.cull != Cull::Front, material.cull != Cull::Back];
        if draw.orientation.is_mirrored() {
            drawn_windings.reverse();
        }
        Self {
            window: Window::new(&canvas.region, if is_filled { 0 } else { LINE_MARGIN }),
            canvas,
            vertices: &mut scratch.vertices,
            spans: &mut scratch.spans,
            sections,
            mesh,
            projector: &draw.projector,
            mode: material.draw,
            drawn_windings,
            lighting: Lighting::new(moment, material, &draw.orientation, brush.full, lamps),
            fill: fill_for(brush.technique),
            brush,
            streams: Streams::default(),
        }
    }

    #[inline(never)]
    pub fn draw_cluster(&mut self, cluster: &Cluster) {
        self.streams = Streams::new(self.sections, self.mesh, cluster);
        if self.project_vertices().has(Outcode::OUTSIDE) {
            return;
        }
        match (self.mesh.primitive, self.mode) {
            (Primitive::Triangles, DrawMode::Solid) => self.fill_triangles(),
            (Primitive::Triangles, _) => self.outline_triangles(),
            (Primitive::Lines | Primitive::Points, _) => self.draw_lines(),
        }
    }

    /// Whether a triangle with this area on the screen faces a way that is drawn.
    #[inline(always)]
    fn is_drawn(&self, area: i32) -> bool {
        area != 0 && self.drawn_windings[usize::from(area > 0)]
    }
}

fn fill_for(technique: Technique) -> Fill {
    match technique {
        Technique::Solid => Fill::of::<Solid>(),
        Technique::Gouraud => Fill::of::<Gouraud>(),
        Technique::Textured { filter, tinted } => match (filter, tinted) {
            (Filter::Nearest, false) => Fill::of::<Textured<false, false>>(),
            (Filter::Nearest, true) => Fill::of::<Textured<false, true>>(),
            (Filter::Bilinear, false) => Fill::of::<Textured<true, false>>(),
            (Filter::Bilinear, true) => Fill::of::<Textured<true, true>>(),
        },
        Technique::General => Fill::GENERAL,
    }
}

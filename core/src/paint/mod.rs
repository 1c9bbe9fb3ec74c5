//! Takes one draw through geometry, raster and shade, a cluster at a time.

mod corners;
mod lines;
mod sorted;
mod triangles;
mod vertices;

use crate::format::{Cluster, Cull, DrawMode, Filter, Mesh, Primitive, Sections, Shading};
use crate::geometry::{Cuts, Outcode, Polygon, Projector, Window};
use crate::raster::{Corner, LINE_MARGIN, Perspective, SpanRoom};
use crate::scene::{Draw, Moment, Pass};
use crate::shade::{Brush, Gouraud, Lamp, Solid, Technique, Textured};
use crate::target::Canvas;
use bytemuck::{Pod, Zeroable};
use core::ops::Range;
use triangles::Fill;
use vertices::{Streams, VertexRoom};

/// Working room that every cluster reuses.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Scratch {
    vertices: VertexRoom,
    spans: SpanRoom,
    wide: WideRoom,
}

/// Room for a primitive that is large or clipped.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct WideRoom {
    /// The corners that are drawn.
    corners: [Corner; 3],
    /// Those of the primitive before it was clipped.
    whole: [Corner; 3],
    polygon: Polygon,
    planes: Perspective,
}

/// Draws one mesh node into one band.
pub(crate) struct Painter<'a> {
    canvas: Canvas<'a>,
    vertices: &'a mut VertexRoom,
    spans: &'a mut SpanRoom,
    wide: &'a mut WideRoom,
    sections: &'a Sections<'a>,
    mesh: &'a Mesh,
    projector: &'a Projector,
    cuts: Cuts<'a>,
    window: Window,
    /// Whether triangles of negative area are drawn, and those of positive area.
    drawn_windings: [bool; 2],
    is_mirrored: bool,
    /// Whether a vertex's or a face's normal alone gives its colour.
    is_plain: bool,
    brush: Brush<'a>,
    fill: Fill,
    /// Those of the cluster at hand.
    streams: Streams<'a>,
}

impl<'a> Painter<'a> {
    /// `cull` takes the place of the material's.
    #[inline(never)]
    pub fn new(
        moment: &'a Moment<'a>,
        draw: &'a Draw,
        cull: Cull,
        mut canvas: Canvas<'a>,
        scratch: &'a mut Scratch,
        lamps: &'a mut [Lamp],
    ) -> Self {
        let sections = moment.sections();
        if draw.pass() == Pass::Sky {
            canvas.depths = &mut [];
        }
        let brush = Brush::new(moment, draw, lamps);
        let margin = if draw.is_filled(sections) {
            0
        } else {
            LINE_MARGIN
        };
        let mut painter = Self {
            window: Window::new(&canvas.region, margin),
            canvas,
            vertices: &mut scratch.vertices,
            spans: &mut scratch.spans,
            wide: &mut scratch.wide,
            sections,
            mesh: draw.mesh(sections),
            projector: &draw.projector,
            cuts: Cuts {
                all: moment.cuts,
                chosen: sections.nodes[draw.node as usize].clip_planes,
            },
            drawn_windings: [true; 2],
            is_mirrored: draw.orientation.is_mirrored(),
            is_plain: brush.lighting.is_plain()
                && matches!(brush.shading, Shading::Flat | Shading::Gouraud),
            fill: fill_for(brush.technique),
            brush,
            streams: Streams::default(),
        };
        painter.set_cull(cull);
        painter
    }

    fn set_cull(&mut self, cull: Cull) {
        self.drawn_windings = [cull != Cull::Front, cull != Cull::Back];
        if self.is_mirrored {
            self.drawn_windings.reverse();
        }
        let is_flipped = cull == Cull::Front && self.brush.material.two_sided;
        self.brush.lighting.set_flipped(is_flipped);
    }

    #[inline(never)]
    pub fn draw_cluster(&mut self, cluster: &Cluster) {
        if !self.take_cluster(cluster).has(Outcode::OUTSIDE) {
            self.draw_primitives(0..cluster.primitive_count.into());
        }
    }

    /// Draws some of the cluster's primitives, whose vertices are projected.
    #[inline(always)]
    fn draw_primitives(&mut self, some: Range<usize>) {
        if self.mesh.primitive != Primitive::Triangles {
            self.draw_lines(some);
        } else if self.brush.material.two_sided && self.drawn_windings == [true; 2] {
            // One side after the other, as a vertex has room for only one colour.
            for cull in [Cull::Front, Cull::Back] {
                self.set_cull(cull);
                self.vertices
                    .forget_levels(&self.streams.indices[some.clone()]);
                self.draw_triangles(some.clone());
            }
            self.set_cull(Cull::Off);
        } else {
            self.draw_triangles(some);
        }
    }

    #[inline(always)]
    fn draw_triangles(&mut self, some: Range<usize>) {
        match self.brush.material.draw {
            DrawMode::Solid => self.fill_triangles(some),
            DrawMode::Wireframe | DrawMode::Points => self.outline_triangles(some),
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

//! Takes one draw through geometry, raster and shade, a cluster at a time.

mod bsp;
mod carried;
mod corners;
mod fill;
mod lines;
mod pieces;
mod posed;
mod ramp;
mod report;
mod samples;
mod schedule;
mod small;
mod smooth_lines;
mod sorted;
mod survey;
mod triangles;
mod vertices;
mod wires;

pub(crate) use carried::Carried;
use corners::LitFace;
pub(crate) use pieces::PieceBrush;
pub(crate) use schedule::{KeptPoints, Schedule, Schedules};

use crate::deform::Pose;
use crate::format::{Cluster, Cull, Mesh, Primitive, Sections, Shading};
use crate::geometry::{CoarseRow, Cuts, Polygon, Projector, Region};
use crate::inspect::Probe;
use crate::math::keep_rolled;
use crate::raster::{Corner, Perspective, SAMPLE_REACH, SpanRoom};
use crate::scene::{Draw, Moment, Pass};
use crate::shade::{Brush, Lamp, SmallJob};
use crate::target::{Canvas, Touched};
use crate::visibility::{ClusterVisit, Pyramid};
use crate::{FAST_PATHS, Feature};
use bytemuck::{Pod, Zeroable};
use fill::Fill;
use lines::line_margin;
use schedule::Tag;
use survey::Facing;
use vertices::{Streams, VertexRoom};

/// Whether a primitive has rows below the band.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Progress {
    Continues,
    Done,
}

impl Progress {
    /// For a primitive that ends before the row `end`.
    #[inline(always)]
    fn of(end: i32, band: &Region) -> Self {
        if end > i32::from(band.bottom) {
            Self::Continues
        } else {
            Self::Done
        }
    }
}

/// Working room that every cluster reuses.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Scratch {
    vertices: VertexRoom,
    spans: SpanRoom,
    wide: WideRoom,
}

impl Scratch {
    /// Where painters have drawn on a canvas with samples. They only ever add to it.
    pub fn touched(&mut self) -> &mut Touched {
        &mut self.wide.touched
    }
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
    touched: Touched,
}

/// Draws one mesh node into one band.
///
/// The fields that each triangle reads come first, where Thumb-1 reaches them in one instruction.
#[repr(C)]
pub(crate) struct Painter<'a> {
    /// Whether a vertex's or a face's normal alone gives its colour.
    is_plain: bool,
    /// Whether a vertex is ready only once it is lit.
    lights_vertices: bool,
    /// Whether all vertices of the cluster at hand are projected, and none lies beside the window.
    is_between_sides: bool,
    is_mirrored: bool,
    cull: Cull,
    /// The band's first and last row.
    coarse_band: [CoarseRow; 2],
    /// The draw's window, from this band down.
    to_come: Region,
    last_face: LitFace,
    canvas: Canvas<'a>,
    vertices: &'a mut VertexRoom,
    spans: &'a mut SpanRoom,
    projector: &'a Projector,
    mesh: &'a Mesh,
    /// How far from a primitive its pixels' centres can be, in subpixels.
    margin: i32,
    row_shift: u32,
    /// Those of the cluster at hand.
    streams: Streams<'a>,
    job: SmallJob<'a>,
    cuts: Cuts<'a>,
    facing: Facing,
    node: u32,
    probe: Probe<'a>,
    wide: &'a mut WideRoom,
    sections: &'a Sections<'a>,
    fill: Fill,
    brush: Brush<'a>,
    pose: Option<Pose<'a>>,
}

impl<'a> Painter<'a> {
    /// A painter that still has to be [set up](Self::set_up). Doing that in place spares the
    /// stack two copies of it.
    #[inline(never)]
    pub fn new(
        moment: &'a Moment<'a>,
        (draw, window): (&'a Draw, Region),
        canvas: Canvas<'a>,
        scratch: &'a mut Scratch,
    ) -> Self {
        let (sections, band) = (moment.sections(), canvas.region);
        Self {
            is_plain: false,
            lights_vertices: false,
            is_between_sides: false,
            is_mirrored: draw.orientation.is_mirrored(),
            cull: Cull::Off,
            coarse_band: band.coarse_rows(moment.row_shift()),
            to_come: Region {
                top: band.top,
                ..window
            },
            last_face: LitFace::NONE,
            job: SmallJob::new(&canvas),
            canvas,
            vertices: &mut scratch.vertices,
            spans: &mut scratch.spans,
            projector: &draw.projector,
            mesh: draw.mesh(sections),
            margin: line_margin(false) + 1,
            row_shift: moment.row_shift(),
            streams: Streams::default(),
            cuts: Cuts {
                all: moment.cuts,
                chosen: sections.nodes[draw.node as usize].clip_planes | moment.mirror_cut(),
            },
            facing: Facing::new(Cull::Off, false),
            node: draw.node,
            probe: moment.probe,
            wide: &mut scratch.wide,
            sections,
            fill: Fill::strokes::<false>(),
            brush: Brush::new(moment, draw.material(sections), &draw.orientation),
            pose: moment.pose(draw),
        }
    }

    /// Gets the brush ready. Nothing is culled until [`set_cull`](Self::set_cull) says so.
    #[inline(never)]
    pub fn set_up(&mut self, moment: &'a Moment<'a>, draw: &Draw, lamps: &'a mut [Lamp]) {
        if draw.pass() == Pass::Sky {
            self.canvas.depths = &mut [];
        }
        let brush = &mut self.brush;
        brush.set_up(moment, draw, lamps);
        self.is_plain =
            brush.lighting.is_plain() && matches!(brush.shading, Shading::Flat | Shading::Gouraud);
        self.job.set_brush(brush);
        self.lights_vertices = brush.is_smooth && brush.shading != Shading::Phong;
        if draw.is_filled(self.sections) {
            if self.canvas.is_multisampled() {
                (self.margin, self.fill) = (SAMPLE_REACH, Fill::triangles::<true>(brush, moment));
                if !self.canvas.has_depth() {
                    self.fill.due = Fill::LONG_WAY;
                }
            } else {
                (self.margin, self.fill) = (0, Fill::triangles::<false>(brush, moment));
            }
            // Only the long way brings a decal forward.
            if brush.material.decal_layer > 0 {
                self.fill.due = Fill::LONG_WAY;
            }
        } else if self.canvas.smooths_lines() {
            (self.margin, self.fill) = (line_margin(true) + 1, Fill::strokes::<true>());
        }
    }

    /// Whether it draws lines or points.
    #[inline(always)]
    fn has_strokes(&self) -> bool {
        self.margin > SAMPLE_REACH
    }

    /// Chooses the triangles to leave out. A two-sided material has its backs lit as such while
    /// its fronts are left out.
    pub fn set_cull(&mut self, cull: Cull) {
        self.cull = cull;
        if self.mesh.primitive == Primitive::Triangles {
            self.facing = Facing::new(cull, self.is_mirrored);
        }
        let is_flipped = cull == Cull::Front && self.brush.material.two_sided;
        self.brush.lighting.set_flipped(is_flipped);
        self.last_face = LitFace::NONE;
    }

    /// Whether `pyramid` shows that all of a cluster is behind what is drawn already.
    #[inline(never)]
    pub fn is_hidden(&self, cluster: &Cluster, pyramid: &mut Pyramid<'_>) -> bool {
        let Ok(reach) = self.projector.reach(&cluster.extent, self.has_strokes()) else {
            return false;
        };
        let region = reach
            .region
            .within(&self.to_come)
            .within(&self.canvas.region);
        region.is_empty()
            || pyramid.hides(
                &self.canvas,
                &region,
                self.projector.depth_at(reach.nearest),
            )
    }

    #[inline(never)]
    pub fn draw_cluster(&mut self, visit: &ClusterVisit<'_>, schedules: &mut Schedules<'_>) {
        if !FAST_PATHS {
            return self.draw_cluster_afresh(visit.cluster, &mut schedules.all[0]);
        }
        let tag = Tag {
            node: self.node,
            part: (visit.index as u32) << 2 | self.cull as u32,
        };
        let (place, is_known) = schedules.find(tag, visit.rows, self.coarse_band);
        let schedule = &mut schedules.all[place];
        if is_known && schedule.pending == 0 {
            return;
        }
        if Feature::Msaa.is_built() && schedule.carried != 0 && !is_known {
            Carried::release_all(schedules.carried, &mut schedule.carried);
        }
        self.take_cluster(visit.cluster);
        let kept = schedules.points.iter().position(|kept| kept.tag == tag);
        if Feature::Lines.is_built() && !self.streams.neighbors.is_empty() {
            let keeping = wires::Keeping {
                tag,
                room: schedules.points,
                kept,
                is_worthwhile: place > 0,
            };
            if self.draw_wires(schedule, is_known, keeping) {
                return;
            }
        }
        match kept {
            _ if !is_known => self.survey(schedule),
            Some(kept) => self.restore_vertices(&schedules.points[kept]),
            None => self.forget_vertices(),
        }
        self.is_between_sides = schedule.is_between_sides != 0;
        (self.fill.due)(self, schedule, schedules.carried);
        if schedule.pending == 0 {
            if let Some(kept) = kept {
                schedules.points[kept].tag = Tag::NONE;
            }
        } else if !is_known && place > 0 && self.is_between_sides && kept.is_none() {
            self.keep_vertices(tag, schedules.points);
        }
        self.is_between_sides = false;
    }

    /// Keeps nothing from one band to the next.
    fn draw_cluster_afresh(&mut self, cluster: &Cluster, schedule: &mut Schedule) {
        self.take_cluster(cluster);
        self.survey(schedule);
        (self.fill.due)(self, schedule, &mut []);
    }

    /// Calls `draw` with the number and the vertices of each primitive that is due in this band.
    #[inline(always)]
    fn draw_due(
        &mut self,
        schedule: &mut Schedule,
        mut draw: impl FnMut(&mut Self, usize, &[u8; 3]) -> Progress,
    ) {
        let (last_row, indices) = (self.coarse_band[1], self.streams.indices);
        let mut done = 0;
        for (primitive, (due, indices)) in schedule.due.iter_mut().zip(indices).enumerate() {
            if *due <= last_row && draw(self, primitive, indices) == Progress::Done {
                *due = CoarseRow::NEVER;
                done += 1;
            }
            keep_rolled();
        }
        schedule.pending -= done;
    }
}

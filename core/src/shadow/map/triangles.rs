//! Projects a body's triangles, and cuts them to the light's frustum and the clip planes.

use super::caster::Body;
use super::fit::Footprint;
use super::frustum::Eye;
use crate::Feature;
use crate::format::{Cluster, MAX_CLIP_PLANES, MAX_CLUSTER_VERTICES};
use crate::geometry::{Cut, Cuts, Outcode, Polygon, Projector, ScreenPoint, Weights};
use crate::scene::{Moment, plane_in_view};
use bytemuck::Zeroable;

/// A triangle on the map, or a part of one that was clipped.
pub(super) struct Triangle<'a> {
    pub points: [&'a ScreenPoint; 3],
    /// Where they are in the whole.
    pub weights: &'a [Weights; 3],
    /// The whole's vertices in its cluster.
    pub indices: &'a [u8; 3],
}

/// The vertices of one cluster.
pub(super) struct Placed {
    /// Stale for a vertex that is not inside.
    points: [ScreenPoint; MAX_CLUSTER_VERTICES],
    outcodes: [Outcode; MAX_CLUSTER_VERTICES],
}

impl Placed {
    pub fn new() -> Self {
        Self {
            points: [ScreenPoint::zeroed(); _],
            outcodes: [Outcode::INSIDE; _],
        }
    }
}

/// A body through the light's lens.
pub(super) struct Projection<'a> {
    pub body: &'a Body<'a>,
    indices: &'a [[u8; 3]],
    projector: Projector,
    cuts: heapless::Vec<Cut, MAX_CLIP_PLANES>,
}

impl<'a> Projection<'a> {
    #[inline(always)]
    pub fn new(moment: &Moment<'a>, (view, lens): Eye<'_>, body: &'a Body<'a>) -> Self {
        let all = moment.sections();
        let bounds = &all.bounds[body.node.bounds.get().unwrap_or_default()];
        let mut cuts = heapless::Vec::new();
        for (bit, plane) in all.clip_planes.iter().enumerate() {
            if Feature::ClipPlanes.is_built()
                && body.node.clip_planes >> bit & 1 != 0
                && let Some((point, normal)) = plane_in_view(plane, &moment.placements, view)
            {
                _ = cuts.push(Cut::new(lens, point, normal.parts));
            }
        }
        Self {
            body,
            indices: &all.indices[body.mesh.indices as usize..],
            projector: Projector::new(&body.grid, bounds.half_size, lens),
            cuts,
        }
    }

    /// Where the node at `index` lies for an eye.
    #[inline(never)]
    pub fn footprint(moment: &Moment<'_>, eye: Eye<'_>, index: usize) -> Footprint {
        let body = Body::new(moment, eye.0, index);
        let projection = Projection::new(moment, eye, &body);
        let (mut footprint, mut placed) = (Footprint::EMPTY, Placed::new());
        for cluster in body.clusters {
            if projection.place(cluster, &mut placed) {
                let points = &placed.points[..cluster.vertex_count.into()];
                points.iter().for_each(|point| footprint.add(point));
            } else {
                projection.for_each_triangle(cluster, &placed, &mut |triangle| {
                    triangle
                        .points
                        .iter()
                        .for_each(|point| footprint.add(point));
                });
            }
        }
        footprint
    }

    pub fn is_cut(&self) -> bool {
        Feature::ClipPlanes.is_built() && !self.cuts.is_empty()
    }

    /// Whether any of a cluster may be on the map.
    pub fn reaches(&self, cluster: &Cluster) -> bool {
        self.projector.reach(&cluster.extent, false).is_ok()
    }

    /// Projects the vertices of a cluster, and tells whether all are inside.
    #[inline(never)]
    pub fn place(&self, cluster: &Cluster, placed: &mut Placed) -> bool {
        let (projector, mut any) = (&self.projector, Outcode::INSIDE);
        let places = placed.points.iter_mut().zip(&mut placed.outcodes);
        for ((point, outcode), position) in places.zip(self.body.positions(cluster)) {
            let in_space = projector.transform(position);
            *outcode = match projector.project(in_space) {
                Ok(projected) => {
                    *point = projected;
                    Outcode::INSIDE
                }
                Err(beyond) => beyond,
            };
            if self.is_cut() {
                let takes = |cut| projector.clearance_of(cut, &in_space) < 0;
                match self.cuts.iter().position(takes) {
                    None => {}
                    Some(0) => *outcode = *outcode | Outcode::CUT,
                    Some(_) => *outcode = *outcode | Outcode::UNPROJECTED,
                }
            }
            any = any | *outcode;
        }
        any == Outcode::INSIDE
    }

    /// Visits what is left of the triangles of a cluster that is `placed`.
    #[inline(always)]
    pub fn for_each_triangle(
        &self,
        cluster: &Cluster,
        placed: &Placed,
        visit: &mut impl FnMut(&Triangle<'_>),
    ) {
        let first = cluster.first_primitive as usize;
        for indices in &self.indices[first..][..cluster.primitive_count.into()] {
            let at = |corner: usize| usize::from(indices[corner]) % MAX_CLUSTER_VERTICES;
            let (a, b, c) = (at(0), at(1), at(2));
            let (points, outcodes) = (&placed.points, &placed.outcodes);
            if outcodes[a] | outcodes[b] | outcodes[c] == Outcode::INSIDE {
                visit(&Triangle {
                    points: [&points[a], &points[b], &points[c]],
                    weights: &Weights::VERTICES,
                    indices,
                });
            } else if !(outcodes[a] & outcodes[b] & outcodes[c]).has(Outcode::OUTSIDE) {
                self.clip(cluster, indices, visit);
            }
        }
    }

    #[inline(never)]
    fn clip(&self, cluster: &Cluster, indices: &[u8; 3], visit: &mut dyn FnMut(&Triangle<'_>)) {
        let (projector, positions) = (&self.projector, self.body.positions(cluster));
        let position = |index: u8| positions.get(usize::from(index)).unwrap_or(&[0; 3]);
        let cuts = Cuts {
            all: &self.cuts,
            chosen: u8::MAX,
        };
        let mut polygon = Polygon::zeroed();
        let points = indices.map(|index| projector.transform(position(index)));
        polygon.clip(projector, &cuts, &points);
        for last in 2..polygon.corner_count() {
            let [a, b, c] = [0, last - 1, last].map(|index| polygon.corner(projector, index));
            visit(&Triangle {
                points: [&a.0, &b.0, &c.0],
                weights: &[a.1, b.1, c.1],
                indices,
            });
        }
    }
}

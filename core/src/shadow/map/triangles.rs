//! Projects a body's triangles, and cuts them to the light's frustum and the clip planes.

use super::caster::Body;
use super::fit::Footprint;
use super::frustum::Eye;
use crate::Feature;
use crate::format::{Cluster, MAX_CLIP_PLANES, MAX_CLUSTER_VERTICES};
use crate::geometry::{ClipPoint, Cut, Cuts, Outcode, Polygon, Projector, ScreenPoint, Weights};
use crate::math::keep_rolled;
use crate::scene::{Moment, plane_in_view};
use bytemuck::{Pod, Zeroable};

/// A triangle on the map, or a part of one that was clipped.
pub(super) struct Triangle<'a> {
    pub points: [&'a ScreenPoint; 3],
    /// Where they are in the whole.
    pub weights: &'a [Weights; 3],
    /// The whole's vertices in its cluster.
    pub indices: &'a [u8; 3],
}

/// The memory that a [`Projection`] works in.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct ProjectionRoom {
    projector: Projector,
    cuts: [Cut; MAX_CLIP_PLANES],
    /// Of the cluster at hand. Stale for a vertex that is not inside.
    points: [ScreenPoint; MAX_CLUSTER_VERTICES],
    outcodes: [Outcode; MAX_CLUSTER_VERTICES],
    polygon: Polygon,
}

/// A body through the light's lens.
pub(super) struct Projection<'a> {
    body: &'a Body<'a>,
    indices: &'a [[u8; 3]],
    room: &'a mut ProjectionRoom,
    cut_count: usize,
}

impl<'a> Projection<'a> {
    #[inline(never)]
    pub fn new(
        moment: &Moment<'a>,
        (view, lens): Eye<'_>,
        body: &'a Body<'a>,
        room: &'a mut ProjectionRoom,
    ) -> Self {
        let (all, mut cut_count) = (moment.sections(), 0);
        let bounds = &all.bounds[body.node.bounds.get().unwrap_or_default()];
        room.projector = Projector::new(&body.grid, bounds.half_size, lens);
        for (bit, plane) in all.clip_planes.iter().enumerate() {
            if Feature::ClipPlanes.is_built()
                && body.node.clip_planes >> bit & 1 != 0
                && let Some((point, normal)) = plane_in_view(plane, &moment.placements, view)
            {
                room.cuts[cut_count] = Cut::new(lens, point, normal.parts);
                cut_count += 1;
            }
        }
        Self {
            body,
            indices: &all.indices[body.mesh.indices as usize..],
            room,
            cut_count,
        }
    }

    /// Where the node at `index` lies for an eye.
    #[inline(never)]
    pub fn footprint(
        moment: &Moment<'_>,
        eye: Eye<'_>,
        index: usize,
        room: &mut ProjectionRoom,
    ) -> Footprint {
        let body = Body::new(moment, eye.0, index);
        let mut projection = Projection::new(moment, eye, &body, room);
        let mut footprint = Footprint::EMPTY;
        for cluster in body.clusters {
            if projection.place(cluster) {
                let points = &projection.room.points[..cluster.vertex_count.into()];
                points.iter().for_each(|point| footprint.add(point));
            } else {
                projection.for_each_triangle(cluster, &mut |triangle| {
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
        Feature::ClipPlanes.is_built() && self.cut_count > 0
    }

    /// Whether any of a cluster may be on the map.
    pub fn reaches(&self, cluster: &Cluster) -> bool {
        self.room.projector.reach(&cluster.extent, false).is_ok()
    }

    /// Projects the vertices of a cluster, and tells whether all are inside.
    #[inline(never)]
    pub fn place(&mut self, cluster: &Cluster) -> bool {
        let (is_cut, room) = (self.is_cut(), &mut *self.room);
        let (projector, mut any) = (&room.projector, Outcode::INSIDE);
        let places = room.points.iter_mut().zip(&mut room.outcodes);
        for ((point, outcode), position) in places.zip(self.body.positions(cluster)) {
            let in_space = projector.transform(position);
            *outcode = match projector.project(in_space) {
                Ok(projected) => {
                    *point = projected;
                    Outcode::INSIDE
                }
                Err(beyond) => beyond,
            };
            if is_cut {
                let takes = |cut| projector.clearance_of(cut, &in_space) < 0;
                match room.cuts[..self.cut_count].iter().position(takes) {
                    None => {}
                    Some(0) => *outcode = *outcode | Outcode::CUT,
                    Some(_) => *outcode = *outcode | Outcode::UNPROJECTED,
                }
            }
            any = any | *outcode;
        }
        any == Outcode::INSIDE
    }

    /// Visits what is left of the triangles of the cluster that was placed last.
    #[inline(always)]
    pub fn for_each_triangle(&mut self, cluster: &Cluster, visit: &mut impl FnMut(&Triangle<'_>)) {
        let first = cluster.first_primitive as usize;
        for indices in &self.indices[first..][..cluster.primitive_count.into()] {
            let at = |corner: usize| usize::from(indices[corner]) % MAX_CLUSTER_VERTICES;
            let (a, b, c) = (at(0), at(1), at(2));
            let (points, outcodes) = (&self.room.points, &self.room.outcodes);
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
    fn clip(&mut self, cluster: &Cluster, indices: &[u8; 3], visit: &mut dyn FnMut(&Triangle<'_>)) {
        let room = &mut *self.room;
        let mut points = [ClipPoint::zeroed(); 3];
        for (point, &index) in points.iter_mut().zip(indices) {
            *point = room.projector.transform(
                self.body
                    .positions(cluster)
                    .get(usize::from(index))
                    .unwrap_or(&[0; 3]),
            );
            keep_rolled();
        }
        let cuts = Cuts {
            all: &room.cuts[..self.cut_count],
            chosen: u8::MAX,
        };
        room.polygon.clip(&room.projector, &cuts, &points);
        let (mut points, mut weights) = ([ScreenPoint::zeroed(); 3], Weights::VERTICES);
        // A fan around the first corner.
        for index in 0..room.polygon.corner_count() {
            let last = index.min(2);
            (points[last], weights[last]) = room.polygon.corner(&room.projector, index);
            if last == 2 {
                visit(&Triangle {
                    points: points.each_ref(),
                    weights: &weights,
                    indices,
                });
                (points[1], weights[1]) = (points[2], weights[2]);
            }
        }
    }
}

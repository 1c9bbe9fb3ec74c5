//! A cluster's vertices: where they are stored, and where they land.

use super::Painter;
use crate::format::{Cluster, Link, MAX_CLUSTER_VERTICES, Mesh, PackedNormal, Sections};
use crate::geometry::{ClipPoint, Outcode, ScreenPoint};
use crate::shade::Levels;
use bytemuck::{Pod, Zeroable};
use core::ops::Range;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Vertex {
    /// Stale if the outcode says that it is unprojected.
    pub point: ScreenPoint,
    /// Stale until `is_lit` is set.
    pub levels: Levels,
    is_lit: u8,
    pub outcode: Outcode,
}

impl Vertex {
    #[inline(always)]
    pub fn is_lit(&self) -> bool {
        self.is_lit != 0
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct VertexRoom([Vertex; MAX_CLUSTER_VERTICES]);

impl VertexRoom {
    #[inline(always)]
    pub fn get(&self, index: u8) -> &Vertex {
        &self.0[usize::from(index) % MAX_CLUSTER_VERTICES]
    }

    /// Marks a vertex as lit, and gives the place for its colour.
    #[inline(always)]
    pub fn levels_to_set(&mut self, index: u8) -> &mut Levels {
        let vertex = &mut self.0[usize::from(index) % MAX_CLUSTER_VERTICES];
        vertex.is_lit = 1;
        &mut vertex.levels
    }

    pub fn forget_levels(&mut self, indices: &[[u8; 3]]) {
        for &index in indices.as_flattened() {
            self.0[usize::from(index) % MAX_CLUSTER_VERTICES].is_lit = 0;
        }
    }
}

/// One cluster's part of each stream. Those that the mesh lacks are empty.
#[derive(Clone, Copy, Default)]
pub(super) struct Streams<'a> {
    pub positions: &'a [[i16; 3]],
    pub normals: &'a [PackedNormal],
    pub uvs: &'a [[i16; 2]],
    pub colors: &'a [[u8; 4]],
    pub tangents: &'a [PackedNormal],
    pub indices: &'a [[u8; 3]],
    pub face_normals: &'a [PackedNormal],
    pub neighbors: &'a [[u8; 3]],
}

impl<'a> Streams<'a> {
    #[inline(always)]
    pub fn new(all: &Sections<'a>, mesh: &Mesh, cluster: &Cluster) -> Self {
        #[inline(always)]
        fn part<T>(section: &[T], stream: Link, (first, count): (u32, u8)) -> &[T] {
            match stream.get() {
                Some(start) => &section[start + first as usize..][..count.into()],
                None => &[],
            }
        }
        let vertices = (cluster.first_vertex, cluster.vertex_count);
        let primitives = (cluster.first_primitive, cluster.primitive_count);
        Self {
            positions: part(all.positions, Link::to(mesh.positions as usize), vertices),
            normals: part(all.normals, mesh.normals, vertices),
            uvs: part(all.uvs, mesh.uvs, vertices),
            colors: part(all.colors, mesh.colors, vertices),
            tangents: part(all.normals, mesh.tangents, vertices),
            indices: part(all.indices, Link::to(mesh.indices as usize), primitives),
            face_normals: part(all.normals, mesh.face_normals, primitives),
            neighbors: part(all.neighbors, mesh.neighbors, primitives),
        }
    }
}

impl Painter<'_> {
    /// Makes `cluster` the one at hand, and returns the limits that all its vertices are beyond.
    #[inline(always)]
    pub(super) fn take_cluster(&mut self, cluster: &Cluster) -> Outcode {
        self.streams = Streams::new(self.sections, self.mesh, cluster);
        self.project_vertices(0..cluster.vertex_count.into())
    }

    /// Projects some of the cluster's vertices, and returns the limits that all are beyond.
    #[inline(never)]
    pub(super) fn project_vertices(&mut self, some: Range<usize>) -> Outcode {
        let (projector, window) = (self.projector, &self.window);
        let vertices = self.vertices.0[some.clone()].iter_mut();
        let mut shared = Outcode::OUTSIDE;
        for (vertex, position) in vertices.zip(&self.streams.positions[some.clone()]) {
            vertex.is_lit = 0;
            vertex.outcode = match projector.project(projector.transform(position)) {
                Ok(point) => {
                    vertex.point = point;
                    window.outcode(point.xy())
                }
                Err(beyond) => beyond | Outcode::UNPROJECTED,
            };
            shared = shared & vertex.outcode;
        }
        if !self.cuts.is_empty() {
            self.mark_cut_vertices(some);
        }
        shared
    }

    #[inline(never)]
    fn mark_cut_vertices(&mut self, some: Range<usize>) {
        let mut mark = Outcode::UNPROJECTED | Outcode::CUT;
        for cut in self.cuts.iter() {
            let mut cuts_any = false;
            for index in some.clone() {
                let point = self.clip_point(index as u8);
                if self.projector.clearance_of(cut, &point) < 0 {
                    let vertex = &mut self.vertices.0[index];
                    vertex.outcode = vertex.outcode | mark;
                    cuts_any = true;
                }
            }
            // Vertices that were projected apart may mean different planes by the mark.
            if cuts_any || some.len() == 1 {
                mark = Outcode::UNPROJECTED;
            }
        }
    }

    #[inline(never)]
    pub(super) fn clip_point(&self, vertex: u8) -> ClipPoint {
        let position = &self.streams.positions[usize::from(vertex)];
        self.projector.transform(position)
    }
}

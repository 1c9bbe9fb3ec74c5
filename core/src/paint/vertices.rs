//! A cluster's vertices: where they are stored, and where they land.

use super::Painter;
use crate::format::{Cluster, Link, MAX_CLUSTER_VERTICES, Mesh, PackedNormal, Sections};
use crate::geometry::{ClipPoint, Outcode, Projector, ScreenPoint};
use crate::shade::Levels;
use bytemuck::{Pod, Zeroable};
use core::ops::Range;

/// The bits of a vertex's state.
const PLACED: u8 = 1;
const LIT: u8 = 1 << 1;
/// It is on the screen, and has its colour if it needs one.
const READY: u8 = 1 << 2;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Vertex {
    /// Stale if the outcode says that it is unprojected.
    pub point: ScreenPoint,
    /// Stale until it is lit.
    pub levels: Levels,
    state: u8,
    /// The limits that keep it from being projected. Stale until it is placed.
    pub outcode: Outcode,
}

impl Vertex {
    #[inline(always)]
    pub fn is_lit(&self) -> bool {
        self.state & LIT != 0
    }

    #[inline(always)]
    fn place(&mut self, projector: &Projector, position: &[i16; 3]) {
        self.state = PLACED;
        self.outcode = match projector.project(projector.transform(position)) {
            Ok(point) => {
                self.point = point;
                Outcode::INSIDE
            }
            Err(beyond) => beyond | Outcode::UNPROJECTED,
        };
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

    #[inline(always)]
    fn get_mut(&mut self, index: u8) -> &mut Vertex {
        &mut self.0[usize::from(index) % MAX_CLUSTER_VERTICES]
    }

    /// Marks a vertex as lit, and gives the place for its colour.
    #[inline(always)]
    pub fn levels_to_set(&mut self, index: u8) -> &mut Levels {
        let vertex = self.get_mut(index);
        vertex.state |= LIT;
        &mut vertex.levels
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
    /// Places all vertices of the cluster at hand, and tells whether any is unprojected.
    #[inline(never)]
    pub(super) fn place_vertices(&mut self) -> bool {
        let (projector, mut any) = (self.projector, Outcode::INSIDE);
        for (vertex, position) in self.vertices.0.iter_mut().zip(self.streams.positions) {
            vertex.place(projector, position);
            any = any | vertex.outcode;
        }
        if !self.cuts.is_empty() {
            self.mark_cut_vertices(0..self.streams.positions.len());
        }
        any != Outcode::INSIDE || !self.cuts.is_empty()
    }

    /// Forgets the last cluster's vertices, so that this one's are placed as they are needed.
    pub(super) fn forget_vertices(&mut self) {
        for some in self
            .vertices
            .0
            .as_chunks_mut::<8>()
            .0
            .iter_mut()
            .take(self.streams.positions.len().div_ceil(8))
        {
            some.iter_mut().for_each(|vertex| vertex.state = 0);
        }
    }

    /// Places and lights a primitive's vertices, and tells whether all are projected.
    #[inline(always)]
    pub(super) fn make_ready(&mut self, [a, b, c]: [u8; 3]) -> bool {
        let mut is_ready =
            |index| self.vertices.get(index).state & READY != 0 || self.prepare(index);
        is_ready(a) & is_ready(b) & is_ready(c)
    }

    #[inline(never)]
    fn prepare(&mut self, index: u8) -> bool {
        let vertex = self.vertices.get_mut(index);
        if vertex.state == 0 {
            vertex.place(self.projector, &self.streams.positions[usize::from(index)]);
            if !self.cuts.is_empty() {
                self.mark_cut_vertices(index.into()..usize::from(index) + 1);
            }
        }
        if self.vertices.get(index).outcode != Outcode::INSIDE {
            return false;
        }
        if self.brush.is_smooth {
            self.light_vertex(index);
        }
        self.vertices.get_mut(index).state = PLACED | LIT | READY;
        true
    }

    #[inline(never)]
    fn mark_cut_vertices(&mut self, some: Range<usize>) {
        // Vertices that are placed one by one could mean different planes by the mark.
        let mut may_mark = some.len() > 1;
        for cut in self.cuts.iter() {
            let mark = if may_mark {
                Outcode::CUT
            } else {
                Outcode::INSIDE
            };
            for index in some.clone() {
                let point = self.clip_point(index as u8);
                if self.projector.clearance_of(cut, &point) < 0 {
                    let vertex = &mut self.vertices.0[index];
                    vertex.outcode = vertex.outcode | mark | Outcode::UNPROJECTED;
                    may_mark = false;
                }
            }
        }
    }

    #[inline(never)]
    pub(super) fn clip_point(&self, vertex: u8) -> ClipPoint {
        let position = &self.streams.positions[usize::from(vertex)];
        self.projector.transform(position)
    }
}

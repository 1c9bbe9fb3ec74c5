//! A cluster's vertices: where they are stored, and where they land.

use super::{KeptPoints, Painter, Tag};
use crate::format::{Cluster, Link, MAX_CLUSTER_VERTICES, Mesh, PackedNormal, Sections};
use crate::geometry::{ClipPoint, Outcode, Projector, ScreenPoint};
use crate::shade::{HAS_TEXTURES, Levels};
use crate::{FAST_PATHS, Feature};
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

    /// Gives it `state` if it is on the screen, and tells whether it is.
    #[inline(always)]
    fn place(&mut self, projector: &Projector, position: &[i16; 3], state: u8) -> bool {
        let Some(point) = FAST_PATHS
            .then(|| projector.project_plain(position))
            .flatten()
        else {
            return self.place_anywhere(projector, position, state);
        };
        (self.point, self.state, self.outcode) = (point, state, Outcode::INSIDE);
        true
    }

    #[inline(never)]
    fn place_anywhere(&mut self, projector: &Projector, position: &[i16; 3], state: u8) -> bool {
        match projector.project(projector.transform(position)) {
            Ok(point) => (self.point, self.state, self.outcode) = (point, state, Outcode::INSIDE),
            Err(beyond) => (self.state, self.outcode) = (PLACED, beyond | Outcode::UNPROJECTED),
        }
        self.outcode == Outcode::INSIDE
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

    pub fn first(&self, count: usize) -> &[Vertex] {
        &self.0[..count]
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
    /// Where the vertices start in any of the mesh's streams.
    pub first_vertex: u32,
}

impl<'a> Streams<'a> {
    #[inline(always)]
    pub fn new(all: &Sections<'a>, mesh: &Mesh, cluster: &Cluster) -> Self {
        #[cfg_attr(feature = "fast-paths", inline(always))]
        fn part<T>(section: &[T], stream: Link, (first, count): (u32, u8)) -> &[T] {
            match stream.get() {
                Some(start) => &section[start + first as usize..][..count.into()],
                None => &[],
            }
        }
        let read_by = |is_built: bool, stream| if is_built { stream } else { Link::NONE };
        let is_rich = Feature::RichLighting.is_built();
        let vertices = (cluster.first_vertex, cluster.vertex_count);
        let primitives = (cluster.first_primitive, cluster.primitive_count);
        Self {
            first_vertex: cluster.first_vertex,
            positions: part(all.positions, Link::to(mesh.positions as usize), vertices),
            normals: part(all.normals, mesh.normals, vertices),
            uvs: part(all.uvs, read_by(HAS_TEXTURES, mesh.uvs), vertices),
            colors: part(all.colors, read_by(is_rich, mesh.colors), vertices),
            tangents: part(all.normals, read_by(is_rich, mesh.tangents), vertices),
            indices: part(all.indices, Link::to(mesh.indices as usize), primitives),
            face_normals: part(all.normals, mesh.face_normals, primitives),
            neighbors: part(
                all.neighbors,
                read_by(Feature::Lines.is_built(), mesh.neighbors),
                primitives,
            ),
        }
    }

    pub fn color(&self, vertex: u8) -> [u8; 4] {
        self.colors
            .get(usize::from(vertex))
            .copied()
            .unwrap_or([u8::MAX; 4])
    }
}

impl Painter<'_> {
    /// Places all vertices of the cluster at hand, and tells whether any is unprojected.
    #[inline(never)]
    pub(super) fn place_vertices(&mut self) -> bool {
        let (projector, state, mut any) = (self.projector, self.state_when_placed(), false);
        for (vertex, position) in self.vertices.0.iter_mut().zip(self.streams.positions) {
            if !vertex.place(projector, position, state) {
                any = true;
            }
        }
        if !self.cuts.is_empty() {
            self.mark_cut_vertices(0..self.streams.positions.len());
        }
        any || !self.cuts.is_empty()
    }

    #[inline(always)]
    fn state_when_placed(&self) -> u8 {
        if self.lights_vertices {
            PLACED
        } else {
            PLACED | READY
        }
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

    /// Keeps where the survey placed the vertices, if there is room.
    #[inline(never)]
    pub(super) fn keep_vertices(&self, tag: Tag, room: &mut [KeptPoints]) {
        let Some(kept) = room.iter_mut().find(|kept| kept.tag == Tag::NONE) else {
            return;
        };
        kept.tag = tag;
        let vertices = self.vertices.first(self.streams.positions.len());
        for (point, vertex) in kept.points.iter_mut().zip(vertices) {
            *point = vertex.point;
        }
    }

    /// Leaves the vertices as the survey of an earlier band did.
    #[inline(never)]
    pub(super) fn restore_vertices(&mut self, kept: &KeptPoints) {
        let (state, points) = (
            self.state_when_placed(),
            &kept.points[..self.streams.positions.len()],
        );
        for (vertex, &point) in self.vertices.0.iter_mut().zip(points) {
            (vertex.point, vertex.state, vertex.outcode) = (point, state, Outcode::INSIDE);
        }
    }

    /// Places and lights a primitive's vertices, and tells whether all are projected.
    #[inline(always)]
    pub(super) fn make_ready(&mut self, [a, b, c]: [u8; 3]) -> bool {
        if !FAST_PATHS {
            return self.prepare_all([a, b, c]);
        }
        let mut is_ready =
            |index| self.vertices.get(index).state & READY != 0 || self.prepare(index);
        is_ready(a) && is_ready(b) && is_ready(c) || self.prepare_rest(b, c)
    }

    /// [`make_ready`](Self::make_ready) in the least code.
    #[inline(never)]
    fn prepare_all(&mut self, indices: [u8; 3]) -> bool {
        let mut are_ready = true;
        for index in indices {
            are_ready &= self.vertices.get(index).state & READY != 0 || self.prepare_any(index);
        }
        are_ready
    }

    /// For a primitive that must be clipped, which needs all its outcodes.
    #[cold]
    #[inline(never)]
    fn prepare_rest(&mut self, b: u8, c: u8) -> bool {
        for index in [b, c] {
            if self.vertices.get(index).state == 0 {
                self.place_one(index);
            }
        }
        false
    }

    /// Most vertices lack only their colour, and are spared the registers that projection saves.
    #[inline(always)]
    fn prepare(&mut self, index: u8) -> bool {
        if self.vertices.get(index).state != PLACED || !(self.is_between_sides & self.is_plain) {
            return self.prepare_any(index);
        }
        self.light_placed(index);
        true
    }

    #[inline(never)]
    fn light_placed(&mut self, index: u8) {
        let vertex = self.vertices.get_mut(index);
        vertex.state = PLACED | LIT | READY;
        let normal = self.streams.normals.get(usize::from(index));
        (self.brush.lighting).light_stored(normal.copied().unwrap_or_default(), &mut vertex.levels);
    }

    #[inline(never)]
    fn prepare_any(&mut self, index: u8) -> bool {
        let vertex = self.vertices.get_mut(index);
        if FAST_PATHS && vertex.state == 0 && self.is_between_sides {
            vertex.place(
                self.projector,
                &self.streams.positions[usize::from(index)],
                READY,
            );
        } else {
            if vertex.state == 0 {
                self.place_one(index);
            }
            if self.vertices.get(index).outcode != Outcode::INSIDE {
                return false;
            }
        }
        if self.lights_vertices {
            self.vertices.get_mut(index).state |= READY;
            self.light_vertex(index);
        }
        true
    }

    #[inline(never)]
    fn place_one(&mut self, index: u8) {
        let (state, position) = (
            self.state_when_placed(),
            &self.streams.positions[usize::from(index)],
        );
        self.vertices
            .get_mut(index)
            .place(self.projector, position, state);
        if !self.cuts.is_empty() {
            self.mark_cut_vertices(index.into()..usize::from(index) + 1);
        }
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
                    vertex.state = PLACED;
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

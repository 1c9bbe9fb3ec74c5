//! A cluster's vertices: projected all at once, and lit only when a drawn primitive uses them.

use super::Painter;
use crate::format::{Cluster, Link, MAX_CLUSTER_VERTICES, Mesh, PackedNormal, Sections, Shading};
use crate::geometry::{ClipPoint, Outcode, ScreenPoint};
use crate::raster::{Corner, Varyings, varying};
use crate::shade::Levels;
use bytemuck::{Pod, Zeroable};

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Vertex {
    /// Stale if the outcode says that it is unprojected.
    pub point: ScreenPoint,
    /// Stale until `is_lit` is set.
    levels: Levels,
    is_lit: u8,
    pub outcode: Outcode,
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
}

/// One cluster's part of each stream. Those that the mesh lacks are empty.
#[derive(Clone, Copy, Default)]
pub(super) struct Streams<'a> {
    positions: &'a [[i16; 3]],
    normals: &'a [PackedNormal],
    uvs: &'a [[i16; 2]],
    pub indices: &'a [[u8; 3]],
    face_normals: &'a [PackedNormal],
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
            indices: part(all.indices, Link::to(mesh.indices as usize), primitives),
            face_normals: part(all.normals, mesh.face_normals, primitives),
            neighbors: part(all.neighbors, mesh.neighbors, primitives),
        }
    }
}

impl Painter<'_> {
    /// Projects the cluster's vertices, and returns the limits that all of them are beyond.
    #[inline(never)]
    pub(super) fn project_vertices(&mut self) -> Outcode {
        let (projector, window) = (self.projector, &self.window);
        let mut shared = Outcode::OUTSIDE;
        for (vertex, position) in self.vertices.0.iter_mut().zip(self.streams.positions) {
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
        shared
    }

    #[inline(never)]
    pub(super) fn clip_point(&self, vertex: u8) -> ClipPoint {
        let position = &self.streams.positions[usize::from(vertex)];
        self.projector.transform(position)
    }

    /// The colour of a whole primitive, unless it is Gouraud-shaded.
    #[inline(always)]
    pub(super) fn face_levels(&self, primitive: usize) -> Levels {
        let mut levels = self.brush.unlit;
        if self.brush.shading == Shading::Flat {
            let normal = self.streams.face_normals[primitive];
            self.lighting.light(normal, &mut levels);
        }
        levels
    }

    #[inline(always)]
    fn vertex_levels(&mut self, index: u8) -> Levels {
        let vertex = self.vertices.get_mut(index);
        if vertex.is_lit == 0 {
            vertex.is_lit = 1;
            let normal = self.streams.normals[usize::from(index)];
            self.lighting.light(normal, &mut vertex.levels);
        }
        vertex.levels
    }

    /// The colours at three vertices of a primitive.
    #[inline(always)]
    pub(super) fn levels(&mut self, primitive: usize, [a, b, c]: [u8; 3]) -> [Levels; 3] {
        match self.brush.shading {
            Shading::Gouraud => [
                self.vertex_levels(a),
                self.vertex_levels(b),
                self.vertex_levels(c),
            ],
            _ => [self.face_levels(primitive); 3],
        }
    }

    /// A vertex's texture coordinates, in Q16.
    #[inline(always)]
    pub(super) fn uv(&self, vertex: u8) -> [i32; 2] {
        let [u, v] = self.streams.uvs[usize::from(vertex)];
        [
            i32::from(u) << self.mesh.uv_shift,
            i32::from(v) << self.mesh.uv_shift,
        ]
    }

    /// Three vertices of a primitive with all their values.
    #[inline(never)]
    pub(super) fn corners(&mut self, primitive: usize, indices: [u8; 3]) -> [Corner; 3] {
        let levels = self.levels(primitive, indices);
        let mut corners = [Corner {
            point: ScreenPoint::zeroed(),
            varyings: Varyings::default(),
        }; 3];
        for ((corner, index), levels) in corners.iter_mut().zip(indices).zip(levels) {
            corner.point = self.vertices.get(index).point;
            for (value, level) in corner.varyings[varying::COLOR].iter_mut().zip(levels.0) {
                *value = i32::from(level) << 8;
            }
            if self.brush.sampler.is_some() {
                corner.varyings[varying::UV].copy_from_slice(&self.uv(index).map(|uv| uv << 4));
            }
        }
        corners
    }
}

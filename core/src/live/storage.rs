//! Shares the caller's storage out among the streams of a mesh, and fills them cluster by cluster.

use super::grid::Grid;
use super::normals::{self, Face};
use super::{LiveError, LiveScene, records};
use crate::Pack;
use crate::format::{
    Cluster, Cone, GridBox, Link, Mesh, PackedNormal, Primitive, Sections, Shading,
};
use bytemuck::{CheckedBitPattern, NoUninit, Pod, bytes_of, cast_slice_mut, checked};
use embedded_graphics::pixelcolor::{Rgb888, RgbColor};

/// The size of a mesh that has been cut into clusters.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub clusters: usize,
    /// One that several clusters use counts for each.
    pub vertices: usize,
    pub triangles: usize,
    /// For how many vertices a smooth normal is summed up.
    pub sums: usize,
}

impl Counts {
    /// How many normals are stored, and how many summed up.
    const fn normals(&self, shading: Shading) -> (usize, usize) {
        match shading {
            Shading::Gouraud | Shading::Phong => (self.vertices, self.sums),
            Shading::Flat => (self.triangles, 0),
            Shading::Unlit => (0, 0),
        }
    }

    const fn words(&self, shading: Shading, has_colors: bool) -> usize {
        let (normals, sums) = self.normals(shading);
        records::WORDS
            + words_for::<Cluster>(self.clusters)
            + words_for::<[i16; 3]>(self.vertices)
            + words_for::<PackedNormal>(normals)
            + words_for::<[u8; 4]>(self.vertices * has_colors as usize)
            + words_for::<[u8; 3]>(self.triangles)
            + words_for::<[i32; 3]>(sums)
    }

    /// The words that are enough for any material.
    pub const fn most_words(&self) -> usize {
        let smooth = self.words(Shading::Gouraud, true);
        let flat = self.words(Shading::Flat, true);
        if smooth > flat { smooth } else { flat }
    }
}

pub(super) const fn words_for<T>(count: usize) -> usize {
    (size_of::<T>() * count).div_ceil(4)
}

/// The storage that has no use yet.
pub(super) struct Room<'s>(&'s mut [u32]);

impl<'s> Room<'s> {
    #[inline(never)]
    fn bytes(&mut self, count: usize) -> &'s mut [u8] {
        let (taken, rest) = core::mem::take(&mut self.0).split_at_mut(count.div_ceil(4));
        self.0 = rest;
        &mut cast_slice_mut(taken)[..count]
    }

    pub fn take<T: Pod>(&mut self, count: usize) -> &'s mut [T] {
        cast_slice_mut(self.bytes(size_of::<T>() * count))
    }

    /// Stores a section of one record.
    pub fn put<T: NoUninit + CheckedBitPattern>(&mut self, record: &T) -> &'s [T] {
        let bytes = self.bytes(size_of::<T>());
        bytes.copy_from_slice(bytes_of(record));
        checked::cast_slice(bytes)
    }
}

/// The streams of a mesh, as they grow.
pub(super) struct Streams<'s, 'a> {
    scene: &'a LiveScene,
    given_colors: &'a [Rgb888],
    room: Room<'s>,
    /// As bytes, since the records of a pack are not `Pod`.
    clusters: &'s mut [[u8; size_of::<Cluster>()]],
    positions: &'s mut [[i16; 3]],
    normals: &'s mut [PackedNormal],
    colors: &'s mut [[u8; 4]],
    indices: &'s mut [[u8; 3]],
    /// What has been written.
    done: Counts,
    /// The first vertex and triangle of the cluster at hand.
    first: (usize, usize),
}

impl<'s, 'a> Streams<'s, 'a> {
    /// Also gives the room for sums, which is empty unless the shading is smooth.
    pub fn new(
        scene: &'a LiveScene,
        counts: Counts,
        given_colors: &'a [Rgb888],
        storage: &'s mut [u32],
    ) -> Result<(Self, &'s mut [[i32; 3]]), LiveError> {
        let has_colors = !given_colors.is_empty();
        let (needed_words, given_words) = (counts.words(scene.shading, has_colors), storage.len());
        if given_words < needed_words {
            return Err(LiveError::Storage {
                needed_words,
                given_words,
            });
        }
        let ((normals, sums), mut room) = (counts.normals(scene.shading), Room(storage));
        let sums = room.take(sums);
        let streams = Self {
            scene,
            given_colors,
            clusters: room.take(counts.clusters),
            positions: room.take(counts.vertices),
            normals: room.take(normals),
            colors: room.take(counts.vertices * usize::from(has_colors)),
            indices: room.take(counts.triangles),
            room,
            done: Counts::default(),
            first: (0, 0),
        };
        Ok((streams, sums))
    }

    fn is_smooth(&self) -> bool {
        matches!(self.scene.shading, Shading::Gouraud | Shading::Phong)
    }

    /// Adds the caller's vertex `index` to the cluster at hand. `normal` may have any length.
    #[inline(always)]
    pub fn add_vertex(
        &mut self,
        index: usize,
        position: [i16; 3],
        normal: impl FnOnce() -> [i32; 3],
    ) {
        let slot = self.done.vertices;
        self.done.vertices += 1;
        self.positions[slot] = position;
        if self.is_smooth() {
            self.normals[slot] = normals::packed(normal());
        }
        if let Some(color) = self.given_colors.get(index) {
            self.colors[slot] = [color.r(), color.g(), color.b(), u8::MAX];
        }
    }

    /// Adds a triangle whose corners count from the first vertex of the cluster at hand.
    #[inline(always)]
    pub fn add_triangle(&mut self, corners: [u8; 3]) {
        self.indices[self.done.triangles] = corners;
        self.done.triangles += 1;
    }

    pub fn end_cluster(&mut self) {
        let (first_vertex, first_triangle) = self.first;
        let positions = &self.positions[first_vertex..self.done.vertices];
        let indices = &self.indices[first_triangle..self.done.triangles];
        if self.scene.shading == Shading::Flat {
            for (normal, corners) in self.normals[first_triangle..].iter_mut().zip(indices) {
                let face = Face::new(corners.map(|corner| &positions[usize::from(corner)]));
                *normal = normals::packed(face.normal());
            }
        }
        self.clusters[self.done.clusters] = bytemuck::cast(Cluster {
            first_vertex: first_vertex as u32,
            first_primitive: first_triangle as u32,
            extent: GridBox::around(positions),
            // A cone would take the normal of every face, for each frame.
            cone: Cone::OPEN,
            vertex_count: positions.len() as u8,
            primitive_count: indices.len() as u8,
        });
        self.done.clusters += 1;
        self.first = (self.done.vertices, self.done.triangles);
    }

    /// The pack of the mesh, whose positions are on `grid`.
    pub fn finish(self, grid: &Grid) -> Result<Pack<'s>, LiveError> {
        let link = |is_there| if is_there { Link::to(0) } else { Link::NONE };
        let mesh = Mesh {
            primitive: Primitive::Triangles,
            uv_shift: 0,
            is_convex: false,
            is_closed: false,
            first_cluster: 0,
            cluster_count: self.done.clusters as u32,
            vertex_count: self.done.vertices as u32,
            primitive_count: self.done.triangles as u32,
            positions: 0,
            normals: link(self.is_smooth()),
            uvs: Link::NONE,
            colors: link(!self.colors.is_empty()),
            tangents: Link::NONE,
            light_uvs: Link::NONE,
            indices: 0,
            face_normals: link(self.scene.shading == Shading::Flat),
            neighbors: Link::NONE,
            numbers: Link::NONE,
        };
        let sections = Sections {
            clusters: checked::cast_slice(self.clusters),
            positions: self.positions,
            normals: self.normals,
            colors: self.colors,
            indices: self.indices,
            ..records::around(&mesh, grid, self.scene, self.room)
        };
        Pack::from_sections(sections).map_err(LiveError::Pack)
    }
}

//! The colours and other values at a primitive's vertices. A vertex is lit only when a drawn
//! primitive uses it.

use super::{Painter, Streams};
use crate::Feature;
use crate::format::{Mesh, PackedNormal, Shading};
use crate::geometry::{ScreenPoint, Weights};
use crate::raster::varying;
use crate::scene::Color;
use crate::shade::{Brush, Levels, SurfacePoint};

/// The last face that plain lighting lit. The triangles of a flat polygon mostly follow each other.
#[derive(Clone, Copy)]
pub(super) struct LitFace {
    normal: Option<PackedNormal>,
    levels: Levels,
}

impl LitFace {
    pub const NONE: Self = Self {
        normal: None,
        levels: Levels([0; 3]),
    };

    /// The colour of a whole primitive, for a brush that is not smooth.
    #[inline(always)]
    pub fn light(
        &mut self,
        brush: &Brush<'_>,
        streams: &Streams<'_>,
        is_plain: bool,
        primitive: usize,
    ) -> &Levels {
        let normal = streams
            .face_normals
            .get(primitive)
            .copied()
            .filter(|_| is_plain);
        if normal.is_none() || normal != self.normal {
            self.normal = normal;
            light_face(brush, streams, is_plain, primitive, &mut self.levels);
        }
        &self.levels
    }
}

/// Works out the colour of a whole primitive, for a brush that is not smooth.
#[inline(always)]
fn light_face(
    brush: &Brush<'_>,
    streams: &Streams<'_>,
    is_plain: bool,
    primitive: usize,
    levels: &mut Levels,
) {
    match streams.face_normals.get(primitive) {
        Some(&normal) if is_plain => brush.lighting.light_stored(normal, levels),
        // At the last vertex, as in OpenGL.
        Some(&normal) if brush.shading == Shading::Flat => {
            *levels = light_any(brush, streams, streams.indices[primitive][2], normal)
        }
        _ => *levels = brush.unlit,
    }
}

#[inline(never)]
fn light_any(brush: &Brush<'_>, streams: &Streams<'_>, vertex: u8, normal: PackedNormal) -> Levels {
    let [red, green, blue, _] = streams.color(vertex);
    let color = Color::from_bytes([red, green, blue]);
    match brush.shading {
        _ if !Feature::RichLighting.is_built() => brush.unlit,
        Shading::Unlit => Levels::of(color, brush.unlit),
        // Each pixel is lit later, from this colour.
        Shading::Phong => Levels([red, green, blue].map(|byte| u16::from(byte) << 4)),
        Shading::Flat | Shading::Gouraud => brush.lighting.light(&SurfacePoint {
            normal: brush.lighting.normal(normal),
            position: position(brush, streams, vertex),
            color,
        }),
    }
}

/// Where a vertex is in the draw's surroundings, if it has any.
fn position(brush: &Brush<'_>, streams: &Streams<'_>, vertex: u8) -> [i32; 3] {
    let stored = &streams.positions[usize::from(vertex)];
    let surroundings = brush.lighting.surroundings.as_ref();
    surroundings.map_or([0; 3], |surroundings| surroundings.position(stored))
}

impl Painter<'_> {
    /// The colour of a whole primitive, unless the brush is smooth.
    #[inline(never)]
    pub(super) fn face_levels(&self, primitive: usize) -> Levels {
        let mut levels = self.brush.unlit;
        light_face(
            &self.brush,
            &self.streams,
            self.is_plain,
            primitive,
            &mut levels,
        );
        levels
    }

    #[inline(always)]
    fn vertex_levels(&mut self, index: u8) -> Levels {
        if !self.vertices.get(index).is_lit() {
            self.light_vertex(index);
        }
        self.vertices.get(index).levels
    }

    #[inline(always)]
    pub(super) fn light_vertex(&mut self, index: u8) {
        let normal = self.streams.normals.get(usize::from(index));
        let normal = normal.copied().unwrap_or_default();
        if self.is_plain {
            let levels = self.vertices.levels_to_set(index);
            self.brush.lighting.light_stored(normal, levels);
        } else {
            *self.vertices.levels_to_set(index) =
                light_any(&self.brush, &self.streams, index, normal);
        }
    }

    /// A vertex's texture coordinates, in Q16.
    #[inline(always)]
    pub(super) fn uv(&self, vertex: u8) -> [i32; 2] {
        let stored = self.streams.uvs[usize::from(vertex)];
        let part = |i: usize| {
            (i32::from(stored[i]) << self.mesh.uv_shift).wrapping_add(self.brush.uv_offset[i])
        };
        [part(0), part(1)]
    }

    /// Makes three vertices of a primitive, with all their values, the corners that are drawn.
    #[inline(never)]
    pub(super) fn set_corners(&mut self, primitive: usize, indices: [u8; 3]) {
        let face = (!self.brush.is_smooth).then(|| self.face_levels(primitive));
        for (place, &index) in indices.iter().enumerate() {
            let levels = face.unwrap_or_else(|| self.vertex_levels(index));
            let uv = self.brush.has_uvs().then(|| self.uv(index));
            let corner = &mut self.wide.corners[place];
            corner.point = self.vertices.get(index).point;
            corner.set(varying::COLOR, levels.0.map(|level| i32::from(level) << 8));
            corner.set(varying::UV, uv.unwrap_or_default().map(|part| part << 4));
            if self.brush.is_general() {
                self.complete(place, primitive, index);
            }
        }
    }

    /// Makes a point of the whole primitive one of the corners that are drawn.
    #[inline(never)]
    pub(super) fn set_clipped_corner(
        &mut self,
        place: usize,
        (point, weights): (ScreenPoint, Weights),
    ) {
        let (corner, whole) = (&mut self.wide.corners[place], &self.wide.whole);
        corner.point = point;
        (self.brush.varyings)
            .each(|i| corner.varyings[i] = weights.mix(whole.each_ref().map(|c| c.varyings[i])));
    }

    /// Adds the values that only the general loop reads.
    #[inline(never)]
    fn complete(&mut self, place: usize, primitive: usize, vertex: u8) {
        let (brush, streams) = (&self.brush, &self.streams);
        let is_flat = brush.shading == Shading::Flat;
        let colored = if is_flat {
            streams.indices[primitive][2]
        } else {
            vertex
        };
        let (alpha, position) = (streams.color(colored)[3], position(brush, streams, vertex));
        let corner = &mut self.wide.corners[place];
        corner.set(varying::ALPHA, [i32::from(alpha) * brush.opacity]);
        if let Some(first) = self.mesh.light_uvs.get().filter(|_| brush.has_light_map()) {
            let stored =
                self.sections.uvs[first + streams.first_vertex as usize + usize::from(vertex)];
            let to_q20 = |part| i32::from(part) * ((1 << 20) / i32::from(Mesh::LIGHT_UV_ONE));
            corner.set(varying::LIGHT_UV, stored.map(to_q20));
        }
        if brush.shading != Shading::Phong && !brush.is_shiny() {
            return;
        }
        let normal = brush.lighting.normal(match is_flat {
            true => streams.face_normals[primitive],
            false => streams.normals[usize::from(vertex)],
        });
        if brush.shading != Shading::Phong {
            let ray = brush.reflected_ray(&normal, &position);
            return corner.set(varying::DIRECTION, ray.to_varying());
        }
        corner.set(varying::DIRECTION, normal.to_varying());
        corner.set(varying::POSITION, position);
        if brush.has_tangents() {
            let (tangent, is_reversed) = brush
                .lighting
                .tangent(streams.tangents[usize::from(vertex)]);
            let [x, y, z] = tangent.to_varying();
            corner.set(
                varying::TANGENT,
                [x, y, z, if is_reversed { -1 << 16 } else { 1 << 16 }],
            );
        }
    }
}

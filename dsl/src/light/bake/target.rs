//! One side of one part, and the mesh and the material that show its light.

use super::outcome::Piece;
use crate::bake::{Streams, drawn_bytes};
use crate::geometry::{Corners, Model, Part, Vertex, face_normal, positions};
use crate::import::Surface;
use crate::picture::from_bytes;
use crate::scene::{BakeMethod, Coat, LightMap, Material, Store, TextureId};
use crate::signal::Signal;
use glam::{DAffine2, DVec2, DVec3, DVec4};
use rastrum_core::format::{Combine, Cull, Shading};

/// What the key of a bake needs of it is in its `Debug` form.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    /// Indices into the surfaces of the world, the members of the body, and the parts of the model.
    pub surface: usize,
    pub member: usize,
    pub part: usize,
    pub method: BakeMethod,
    /// The faces that it leaves out. Only a target with no store has both sides.
    pub cull: Cull,
    /// `None` if it keeps its look, and is only cut where its neighbours need that.
    pub store: Option<Store>,
}

/// A part with its light.
pub struct Baked {
    pub part: Part,
    pub coat: Coat,
    /// Its colour, if that is the same all over and so needs no vertices to hold it.
    plain: Option<DVec3>,
}

/// Where a part with this `material` can keep its light, if the script asks for `wanted`.
pub fn store_for(material: &Material, method: BakeMethod, wanted: Store) -> Option<Store> {
    let is_lit = material.shading != Shading::Unlit;
    // The device lays a map over a texture only where nothing else lights it.
    let takes_map = match (method, material.mapped_textures().next()) {
        (BakeMethod::Radiosity, _) if !is_lit => return None,
        (BakeMethod::Occlusion, Some(_)) if is_lit => false,
        _ => material.texture.is_none() || material.combine == Combine::Modulate,
    };
    Some(match takes_map && !material.has_vertex_colors {
        true => wanted,
        false => Store::Vertices,
    })
}

impl Target {
    pub fn is_front(&self) -> bool {
        self.cull != Cull::Front
    }

    /// The part that `pieces` make of its own in `model`. `None` if that stays as it is.
    pub fn baked(
        &self,
        pieces: &[Piece],
        (model, material): (&Model, &Material),
        map: Option<TextureId>,
    ) -> Option<Baked> {
        let own = &model.parts[self.part];
        let first = pieces[0].colors[0];
        let is_even = self.store == Some(Store::Vertices)
            && !material.has_vertex_colors
            && pieces.iter().all(|piece| piece.colors == [first; 3])
            && (self.method == BakeMethod::Radiosity || first == [u8::MAX; 4]);
        let keeps_look = self.store.is_none()
            || is_even && self.method == BakeMethod::Occlusion && self.cull == material.cull;
        if keeps_look && pieces.len() == own.corners.len() {
            return None;
        }
        let map = map.filter(|_| self.store == Some(Store::LightMap));
        let (own_map, second_map) = match material.texture {
            None => (map, None),
            Some(_) => (None, map),
        };
        let corners = |piece: &Piece| {
            let whole = &own.corners[piece.triangle as usize];
            self.corners(piece, whole, material, own_map.is_some())
        };
        let uvs = pieces.iter().map(|piece| piece.uvs.map(DVec2::from));
        let first_number = first_number(model, self.part);
        let numbers = pieces.iter().map(|piece| first_number + piece.triangle);
        Some(Baked {
            part: Part {
                corners: pieces.iter().map(corners).collect(),
                ..*own
            },
            coat: Coat {
                numbers: numbers.collect(),
                is_new: true,
                light_map: second_map.map(|texture| LightMap {
                    texture,
                    uvs: uvs.collect(),
                }),
            },
            plain: is_even.then(|| from_bytes(first).truncate()),
        })
    }

    fn corners(
        &self,
        piece: &Piece,
        whole: &Corners,
        material: &Material,
        has_own_map: bool,
    ) -> Corners {
        [0, 1, 2].map(|corner| {
            let mut vertex = Vertex::within(whole, piece.weights[corner].into());
            if material.shading == Shading::Flat {
                vertex.normal = face_normal(positions(whole));
            }
            if has_own_map {
                vertex.uv = piece.uvs[corner].into();
            }
            if self.store == Some(Store::Vertices) {
                let own = if material.has_vertex_colors {
                    vertex.color
                } else {
                    DVec4::ONE
                };
                vertex.color = from_bytes(piece.colors[corner]).with_w(own.w);
            }
            vertex
        })
    }

    /// What takes the place of the part's own material and texture coordinates.
    pub fn look(
        &self,
        baked: &Baked,
        (mut material, mut uv_transform): (Material, DAffine2),
        map: Option<TextureId>,
    ) -> (Material, DAffine2) {
        let Some(store) = self.store else {
            return (material, uv_transform);
        };
        material.cull = self.cull;
        material.has_vertex_colors = store == Store::Vertices && baked.plain.is_none();
        if self.method == BakeMethod::Radiosity {
            let color = baked.plain.unwrap_or(DVec3::ONE);
            material.color = color.to_array().map(Signal::Constant);
            (material.emissive, material.specular) = ([Signal::ZERO; 3], [Signal::ZERO; 3]);
            (material.shading, material.cel_steps) = (Shading::Unlit, 0);
            (material.normal_map, material.bump) = (None, None);
        } else if material.has_vertex_colors && material.shading == Shading::Flat {
            // Its corners have the face's normal, and now colours of their own.
            material.shading = Shading::Gouraud;
        }
        if store == Store::LightMap && material.texture.is_none() {
            (material.texture, material.combine) = (map, Combine::Modulate);
            (material.uv_offset, uv_transform) = ([Signal::ZERO; 2], DAffine2::IDENTITY);
        }
        (material, uv_transform)
    }

    /// The most room that its mesh takes.
    pub fn bytes(
        &self,
        pieces: &[Piece],
        model: &Model,
        (own, surface): (Material, Surface),
    ) -> usize {
        // Which texture the map will be does not matter.
        let map = Some(TextureId(0));
        self.baked(pieces, (model, &own), map).map_or(0, |baked| {
            let (material, uv_transform) = self.look(&baked, (own, surface.uv_transform), map);
            let surface = Surface {
                uv_transform,
                ..surface
            };
            let streams = Streams::for_material(&material, &baked.part, &surface);
            drawn_bytes((&baked.part, Some(&baked.coat)), &model.extent, streams)
        })
    }
}

/// The number that picking gives the first primitive of a part.
pub fn first_number(model: &Model, part: usize) -> u32 {
    let earlier = model.parts[..part].iter().map(|part| part.corners.len());
    earlier.sum::<usize>() as u32
}

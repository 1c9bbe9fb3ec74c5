//! The scripts of tests/bench, in the peer's nearest modes.

use crate::shapes::{Shape, Torus, cuboid};
use core::array::from_fn;
use embedded_3dgfx::prelude::*;
use embedded_graphics::pixelcolor::Rgb565;
use embedded_graphics::prelude::RgbColor;
use nalgebra::Vector3;

const ORANGE: Rgb565 = Rgb565::new(28, 32, 6);
const CROWD_SIDE: usize = 5;

pub struct Shapes {
    fine: Torus<{ 49 * 25 }, { 2 * 48 * 24 }>,
    coarse: Torus<{ 25 * 13 }, { 2 * 24 * 12 }>,
    wall: Shape<8, 12>,
}

impl Shapes {
    pub fn new() -> Self {
        Self {
            fine: Torus::new(48, 24),
            coarse: Torus::new(24, 12),
            wall: cuboid([2.0, 3.0, 0.2]),
        }
    }
}

pub struct Scene<'a> {
    wall: Option<K3dMesh<'a>>,
    tori: [Option<K3dMesh<'a>>; CROWD_SIDE * CROWD_SIDE],
}

impl<'a> Scene<'a> {
    pub fn new(name: &[u8], shapes: &'a Shapes, texture: u32) -> Self {
        // The peer wants the way to the light, with z negated.
        let light = Vector3::new(1.0, 1.0, -1.0) / libm::sqrtf(3.0);
        let fine = shapes.fine.geometry();
        let torus = match name {
            b"torus-flat" => mesh(fine, ORANGE, RenderMode::SolidLightDir(light)),
            b"torus-gouraud" => mesh(fine, ORANGE, RenderMode::GouraudLightDir(light)),
            b"torus-wire" => mesh(fine, ORANGE, RenderMode::Lines),
            b"torus-textured" => {
                let mode = RenderMode::TexturedGouraud(light);
                mesh(fine.with_texture(texture), Rgb565::WHITE, mode)
            }
            b"crowd" => return Self::crowd(shapes, light),
            _ => panic!("the peer has no such scene"),
        };
        let mut torus = Some(torus);
        Self {
            wall: None,
            tori: from_fn(|_| torus.take()),
        }
    }

    fn crowd(shapes: &'a Shapes, light: Vector3<f32>) -> Self {
        const SCALE: f32 = 0.5;
        let tori = from_fn(|index| {
            let (row, column) = ((index / CROWD_SIDE) as f32, (index % CROWD_SIDE) as f32);
            // The peer scales normals with the mesh, so the light makes up for it.
            let mode = RenderMode::GouraudLightDir(light / SCALE);
            let mut torus = mesh(shapes.coarse.geometry(), ORANGE, mode);
            torus.set_scale(SCALE);
            torus.set_position(column - 2.0, 0.0, -2.0 - 2.0 * row);
            Some(torus)
        });
        let wall = mesh(
            shapes.wall.geometry(),
            ORANGE,
            RenderMode::SolidLightDir(light),
        );
        Self {
            wall: Some(wall),
            tori,
        }
    }

    /// Its meshes, turned as they are at `time`.
    pub fn at(&mut self, time: f32) -> impl Iterator<Item = &K3dMesh<'_>> {
        for torus in self.tori.iter_mut().flatten() {
            torus.set_attitude(30f32.to_radians(), (10.0 + 45.0 * time).to_radians(), 0.0);
        }
        self.wall.iter().chain(self.tori.iter().flatten())
    }

    pub fn is_textured(&self) -> bool {
        let first = self.tori[0].as_ref();
        first.is_some_and(|torus| torus.geometry.texture_id.is_some())
    }
}

fn mesh(geometry: Geometry<'_>, color: Rgb565, mode: RenderMode) -> K3dMesh<'_> {
    let mut mesh = K3dMesh::new(geometry);
    mesh.set_color(color);
    mesh.set_render_mode(mode);
    mesh
}

//! Random sketchs, which tests then bend toward the feature that they examine.

use super::{
    Camera, Content, Cull, Draw, Filter, Light, Material, Mesh, Mipmap, Node, Projection, Shading,
    Sketch, Texture,
};
use crate::random::Random;
use glam::{DVec3, dvec3};
use image::{Rgb, RgbImage};
use rastrum_core::PixelFormat;
use std::f64::consts::TAU;

impl Sketch {
    /// A torus, a bead and a cube, matt and Gouraud-shaded, side by side under one light.
    pub fn seeded(random: &mut Random) -> Self {
        let places = [(-1.7, 0.6), (1.7, 0.7), (0.1, -1.0)];
        let node = |(index, (x, y))| Node {
            position: dvec3(x, y, 0.0) + random.vector(-0.3..0.3),
            ..Node::seeded(
                random,
                Content::Model {
                    mesh: index,
                    material: index,
                },
            )
        };
        let nodes = places.into_iter().enumerate().map(node).collect();
        let camera = Camera {
            position: dvec3(0.0, 0.0, 6.0) + random.vector(-1.5..1.5),
            look_at: random.vector(-0.3..0.3),
            up: DVec3::Y + random.vector(-0.3..0.3),
            projection: Projection::Perspective(random.number(35.0..55.0)),
            near: 1.0,
            far: 20.0,
            fitted: false,
        };
        Self {
            size: [320, 240],
            format: PixelFormat::Rgb888,
            ambient: random.vector(0.2..0.35),
            camera,
            lights: vec![Light::seeded(random)],
            meshes: vec![Mesh::torus([24, 12]), Mesh::bead([20, 10]), Mesh::cube()],
            materials: places.map(|_| Material::seeded(random)).into(),
            nodes,
        }
    }

    /// Gives every material highlights.
    pub fn polish(&mut self, random: &mut Random) {
        for material in &mut self.materials {
            material.specular = random.vector(0.3..0.9);
            material.shininess = random.pick(&[4.0, 10.0, 16.0, 40.0, 100.0]);
        }
    }

    /// Gives every material a texture of its own.
    pub fn paper(&mut self, random: &mut Random, filter: Filter, mipmap: Mipmap) {
        for material in &mut self.materials {
            material.color = random.vector(0.7..1.0);
            material.texture = Some(Texture {
                image: tiles(random),
                filter,
                mipmap,
            });
        }
    }

    /// Moves the nodes into each other.
    pub fn huddle(&mut self) {
        for node in &mut self.nodes {
            node.position *= 0.35;
            node.scale *= 1.3;
        }
    }

    /// Moves the camera in among the nodes, so that the near plane cuts them open.
    pub fn close_in(&mut self, random: &mut Random) {
        self.huddle();
        self.camera.position = self.camera.position.normalize() * random.number(1.2..2.0);
        self.camera.projection = Projection::Perspective(random.number(60.0..90.0));
        self.camera.near = random.number(0.3..0.9);
    }
}

impl Node {
    /// A node turned at random, whose transform may be left to the renderer.
    pub fn seeded(random: &mut Random, content: Content) -> Self {
        Self {
            rotate: random.vector(-180.0..180.0),
            animated: random.pick(&[false, true]),
            ..Self::new(content)
        }
    }
}

impl Light {
    /// A coloured light from somewhere on the camera's side.
    pub fn seeded(random: &mut Random) -> Self {
        Self {
            direction: random.vector(-1.0..1.0) - DVec3::Z * 1.1,
            color: random.vector(0.5..1.0),
        }
    }
}

impl Material {
    fn seeded(random: &mut Random) -> Self {
        Self {
            color: random.vector(0.3..1.0),
            specular: DVec3::ZERO,
            shininess: 16.0,
            emissive: DVec3::ZERO,
            texture: None,
            shading: Shading::Gouraud,
            draw: Draw::Solid,
            cull: Cull::Back,
        }
    }
}

/// Tiles of random colours under a ripple: hard edges show a shifted texture, and the ripple
/// shows a wrong filter or level.
fn tiles(random: &mut Random) -> RgbImage {
    let (width, height) = random.pick(&[(64, 64), (64, 32), (32, 64), (32, 32)]);
    let colors = [[(); 4]; 4].map(|row| row.map(|()| random.vector(80.0..230.0)));
    RgbImage::from_fn(width, height, |x, y| {
        let tile = colors[(y * 4 / height) as usize][(x * 4 / width) as usize];
        let ripple = 20.0 * (f64::from(x + y) * TAU / 16.0).sin();
        Rgb((tile + ripple).to_array().map(|channel| channel as u8))
    })
}

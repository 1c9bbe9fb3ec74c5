//! Random sketches, which tests then bend toward the feature that they examine.

use super::*;
use crate::random::Random;
use glam::dvec3;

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
            dither: false,
            time: 0.0,
            animated: false,
            visibility: None,
            local_viewer: false,
            sky: None,
            fog: None,
            clip_planes: Vec::new(),
            ambient: random.vector(0.2..0.35),
            camera,
            lights: vec![Light::seeded(random)],
            meshes: vec![Mesh::torus([24, 12]), Mesh::bead([20, 10]), Mesh::cube()],
            materials: places
                .map(|_| Material::new(random.vector(0.3..1.0)))
                .into(),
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
                filter,
                mipmap,
                ..Texture::new(images::tiles(random))
            });
        }
    }

    /// Gives every vertex a colour of its own.
    pub fn tint(&mut self, random: &mut Random) {
        for mesh in &mut self.meshes {
            let wave = random.vector(2.0..5.0);
            // It follows the position, so that it is the same on both sides of a seam.
            let color = |vertex: &Vertex| (vertex.position * wave).map(f64::sin) * 0.4 + 0.6;
            mesh.colors = mesh.vertices.iter().map(color).collect();
        }
    }

    /// Leaves one large square, with the first material, under a low camera.
    pub fn lay_floor(&mut self, random: &mut Random, side: f64, repeats: f64) {
        self.meshes = vec![Mesh::floor(side, repeats)];
        self.materials.truncate(1);
        self.nodes = vec![Node {
            rotate: DVec3::Y * random.number(0.0..360.0),
            ..Node::model(0, 0)
        }];
        self.camera.position.y = random.number(0.6..1.5);
        (self.camera.near, self.camera.far) = (0.2, side + 16.0);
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
        let direction = random.vector(-1.0..1.0) - DVec3::Z * 1.1;
        Self::directional(direction, random.vector(0.5..1.0))
    }

    /// A point light a little before the nodes, with any of the three kinds of attenuation.
    pub fn point(random: &mut Random) -> Self {
        let factors = [
            DVec3::X,
            dvec3(0.0, 0.4, 0.0),
            dvec3(0.0, 0.0, 0.15),
            dvec3(0.4, 0.1, 0.05),
        ];
        Self {
            kind: LightKind::Point,
            position: random.vector(-1.5..1.5) * dvec3(1.5, 1.5, 0.5) + DVec3::Z * 3.0,
            attenuation: random.pick(&factors),
            ..Self::seeded(random)
        }
    }

    /// A spot light whose edge crosses the nodes.
    pub fn spot(random: &mut Random) -> Self {
        let point = Self::point(random);
        Self {
            kind: LightKind::Spot(Cone {
                cutoff: random.pick(&[20.0, 30.0, 45.0, 90.0]),
                beam: None,
                exponent: random.pick(&[0.0, 0.5, 2.0, 10.0, 40.0]),
            }),
            direction: random.vector(-1.0..1.0) - point.position,
            ..point
        }
    }
}

impl Fog {
    /// Fog that hides about half of the nodes' colour.
    pub fn seeded(random: &mut Random, mode: FogMode) -> Self {
        Self {
            mode,
            color: random.vector(0.1..1.0),
            range: [random.number(3.0..5.5), random.number(6.5..9.0)],
            density: random.number(0.08..0.2),
        }
    }
}

impl ClipPlane {
    /// A plane in any direction that keeps the ball of radius `clearance` about the origin.
    pub fn seeded(random: &mut Random, clearance: f64) -> Self {
        let normal = random.vector(-1.0..1.0);
        let position = -normal.normalize() * clearance;
        Self { position, normal }
    }
}

impl Environment {
    /// Tiles, on a ball or on a cube.
    pub fn seeded(random: &mut Random) -> Self {
        match random.one_in(2) {
            true => Self::Sphere(Texture::new(images::tiles(random))),
            false => Self::Cube(images::cube_map(random)),
        }
    }
}

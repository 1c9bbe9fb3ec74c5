//! The hierarchy, and the same laid out in the world.

use super::{Light, LightKind, Material, Sketch};
use glam::{DMat4, DVec3, DVec4};

/// Something with a place in the hierarchy.
#[derive(Clone, Debug)]
pub struct Node {
    /// Applied first.
    pub scale: DVec3,
    /// Degrees about the fixed x, then y, then z axis.
    pub rotate: DVec3,
    /// Applied last.
    pub position: DVec3,
    /// Makes the transform depend on `time`, so that the renderer computes it, not the compiler.
    pub animated: bool,
    /// What it draws.
    pub content: Content,
    /// The lights that a group carries.
    pub lights: Vec<Light>,
    /// The planes that cut a group's nodes.
    pub clip_planes: Vec<ClipPlane>,
}

/// What a node draws.
#[derive(Clone, Debug)]
pub enum Content {
    /// Other nodes.
    Group(Vec<Node>),
    /// Triangles.
    Model {
        /// An index into [`Sketch::meshes`].
        mesh: usize,
        /// An index into [`Sketch::materials`].
        material: usize,
    },
    /// A straight line.
    Line {
        /// Where it starts and ends.
        ends: [DVec3; 2],
        /// An index into [`Sketch::materials`].
        material: usize,
    },
}

/// A plane that cuts away what lies behind it.
#[derive(Clone, Copy, Debug)]
pub struct ClipPlane {
    /// A point on it.
    pub position: DVec3,
    /// Points to the side that stays.
    pub normal: DVec3,
}

impl Node {
    /// A node that leaves its content where it is.
    pub fn new(content: Content) -> Self {
        Self {
            scale: DVec3::ONE,
            rotate: DVec3::ZERO,
            position: DVec3::ZERO,
            animated: false,
            content,
            lights: Vec::new(),
            clip_planes: Vec::new(),
        }
    }

    /// An untransformed instance of a mesh.
    pub fn model(mesh: usize, material: usize) -> Self {
        Self::new(Content::Model { mesh, material })
    }

    fn transform(&self) -> DMat4 {
        let [x, y, z] = self.rotate.to_array().map(f64::to_radians);
        DMat4::from_translation(self.position)
            * DMat4::from_rotation_z(z)
            * DMat4::from_rotation_y(y)
            * DMat4::from_rotation_x(x)
            * DMat4::from_scale(self.scale)
    }
}

/// Multiplies every length in the items of a block by `factor`.
pub(super) fn resize(
    nodes: &mut [Node],
    lights: &mut [Light],
    planes: &mut [ClipPlane],
    factor: f64,
) {
    lights.iter_mut().for_each(|light| light.resize(factor));
    planes.iter_mut().for_each(|plane| plane.position *= factor);
    for node in nodes {
        node.position *= factor;
        match &mut node.content {
            Content::Group(children) => {
                resize(children, &mut node.lights, &mut node.clip_planes, factor)
            }
            Content::Line { ends, .. } => *ends = ends.map(|end| end * factor),
            Content::Model { .. } => {}
        }
    }
}

/// A sketch without its hierarchy, in view space.
#[derive(Default)]
pub struct World<'a> {
    /// All the lights, with directions of length one.
    pub lights: Vec<Light>,
    /// All the models and lines, in the script's order.
    pub instances: Vec<Instance<'a>>,
}

/// A model or a line in its place.
pub struct Instance<'a> {
    /// What it draws.
    pub content: &'a Content,
    /// Its look.
    pub material: &'a Material,
    /// Takes it to view space.
    pub transform: DMat4,
    /// The equations of the planes that cut it.
    pub cuts: Vec<DVec4>,
}

impl Instance<'_> {
    /// Whether its triangles are turned over. In a script, their outside stays their front.
    pub fn is_mirrored(&self) -> bool {
        self.transform.determinant() < 0.0
    }
}

impl Sketch {
    /// Lays the hierarchy out in view space.
    pub fn world(&self) -> World<'_> {
        let mut world = World::default();
        let block = (&self.nodes[..], &self.lights[..], &self.clip_planes[..]);
        self.lay_out(block, self.camera.view(), Vec::new(), &mut world);
        for light in &mut world.lights {
            if let LightKind::Headlight = light.kind {
                light.direction = DVec3::NEG_Z;
            }
        }
        world
    }

    fn lay_out<'a>(
        &'a self,
        (nodes, lights, planes): (&'a [Node], &[Light], &[ClipPlane]),
        outer: DMat4,
        mut cuts: Vec<DVec4>,
        world: &mut World<'a>,
    ) {
        (world.lights).extend(lights.iter().map(|light| light.moved_by(outer)));
        cuts.extend(planes.iter().map(|plane| {
            outer.inverse().transpose() * plane.normal.extend(-plane.normal.dot(plane.position))
        }));
        for node in nodes {
            let transform = outer * node.transform();
            match &node.content {
                Content::Group(children) => {
                    let block = (&children[..], &node.lights[..], &node.clip_planes[..]);
                    self.lay_out(block, transform, cuts.clone(), world);
                }
                content @ (Content::Model { material, .. } | Content::Line { material, .. }) => {
                    world.instances.push(Instance {
                        content,
                        material: &self.materials[*material],
                        transform,
                        cuts: cuts.clone(),
                    });
                }
            }
        }
    }
}

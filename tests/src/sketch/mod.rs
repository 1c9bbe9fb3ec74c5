//! A scene in plain `f64`, from which both a script and OpenGL calls are made.
//!
//! Fields bear the names of the script's properties. To add one, give it a field here, a line in
//! `script.rs` and a line in `mesa/draw.rs`.

mod mesh;
mod script;
mod seeded;

pub use mesh::{Mesh, Vertex};

use glam::{DMat3, DVec3};
use image::RgbImage;
use rastrum_core::PixelFormat;

/// A whole scene, before a black background.
#[derive(Clone, Debug)]
pub struct Sketch {
    /// The display's width and height.
    pub size: [u16; 2],
    /// How the display stores a pixel.
    pub format: PixelFormat,
    /// The light that reaches every surface.
    pub ambient: DVec3,
    /// The point of view.
    pub camera: Camera,
    /// At least one, or the script would get a headlight.
    pub lights: Vec<Light>,
    /// The meshes that nodes refer to.
    pub meshes: Vec<Mesh>,
    /// The materials that nodes refer to.
    pub materials: Vec<Material>,
    /// The roots of the hierarchy.
    pub nodes: Vec<Node>,
}

/// The point of view.
#[derive(Clone, Copy, Debug)]
pub struct Camera {
    /// Where the eye is.
    pub position: DVec3,
    /// The point at the centre of the picture.
    pub look_at: DVec3,
    /// The direction that is upward in the picture.
    pub up: DVec3,
    /// How space is flattened.
    pub projection: Projection,
    /// The distance of the near plane.
    pub near: f64,
    /// The distance of the far plane.
    pub far: f64,
    /// Leaves `near` and `far` out of the script. They must then cut nothing.
    pub fitted: bool,
}

impl Camera {
    /// The directions in the world that are right, up and backward for the viewer.
    pub fn axes(&self) -> DMat3 {
        let back = (self.position - self.look_at).normalize();
        let right = self.up.cross(back).normalize();
        DMat3::from_cols(right, back.cross(right), back)
    }
}

/// How a camera flattens space.
#[derive(Clone, Copy, Debug)]
pub enum Projection {
    /// With this vertical field of view, in degrees.
    Perspective(f64),
    /// With this height.
    Orthographic(f64),
}

/// A directional light.
#[derive(Clone, Copy, Debug)]
pub struct Light {
    /// The way that it travels.
    pub direction: DVec3,
    /// Its colour.
    pub color: DVec3,
}

/// The look of a surface.
#[derive(Clone, Debug)]
pub struct Material {
    /// Its ambient and diffuse colour.
    pub color: DVec3,
    /// The colour of its highlights.
    pub specular: DVec3,
    /// The exponent of its highlights.
    pub shininess: f64,
    /// The light that it gives off.
    pub emissive: DVec3,
    /// The image that multiplies the lit colour.
    pub texture: Option<Texture>,
    /// Where lighting is computed.
    pub shading: Shading,
    /// Which part of a triangle is drawn.
    pub draw: Draw,
    /// Which triangles are left out.
    pub cull: Cull,
}

/// An image, and how to sample it.
#[derive(Clone, Debug)]
pub struct Texture {
    /// Its sides are powers of two.
    pub image: RgbImage,
    /// How texels of one level are combined.
    pub filter: Filter,
    /// How a level is chosen.
    pub mipmap: Mipmap,
}

/// Declares the choices of properties. In lower case, a variant's name is the script's word.
macro_rules! keywords {
    ($($name:ident { $($variant:ident),* })*) => {$(
        #[doc = concat!("The script's choices for ", stringify!($name), ".")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $(#[doc = stringify!($variant)] $variant),* }
    )*};
}

keywords! {
    Shading { Unlit, Flat, Gouraud }
    Draw { Solid, Wireframe, Points }
    Cull { Back, Front, Off }
    Filter { Nearest, Bilinear }
    Mipmap { Off, Nearest }
}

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
    /// The fields hold at time zero.
    pub animated: bool,
    /// What it draws.
    pub content: Content,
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

impl Node {
    /// A node that leaves its content where it is.
    pub fn new(content: Content) -> Self {
        Self {
            scale: DVec3::ONE,
            rotate: DVec3::ZERO,
            position: DVec3::ZERO,
            animated: false,
            content,
        }
    }

    /// An untransformed instance of a mesh.
    pub fn model(mesh: usize, material: usize) -> Self {
        Self::new(Content::Model { mesh, material })
    }

    fn resize(&mut self, factor: f64) {
        self.position *= factor;
        match &mut self.content {
            Content::Group(children) => children.iter_mut().for_each(|node| node.resize(factor)),
            Content::Line { ends, .. } => *ends = ends.map(|end| end * factor),
            Content::Model { .. } => {}
        }
    }
}

impl Sketch {
    /// Multiplies every length by `factor`, which leaves the picture as it was.
    pub fn resize(&mut self, factor: f64) {
        let camera = &mut self.camera;
        camera.position *= factor;
        camera.look_at *= factor;
        camera.near *= factor;
        camera.far *= factor;
        if let Projection::Orthographic(height) = &mut camera.projection {
            *height *= factor;
        }
        for vertex in self.meshes.iter_mut().flat_map(|mesh| &mut mesh.vertices) {
            vertex.position *= factor;
        }
        self.nodes.iter_mut().for_each(|node| node.resize(factor));
    }
}

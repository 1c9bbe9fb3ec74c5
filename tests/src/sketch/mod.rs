//! A scene in plain `f64`, from which a script, OpenGL calls and a ray caster's picture are made.
//!
//! Fields bear the names of the script's properties.

/// Declares the choices of properties. In snake case, a variant's name is the script's word.
macro_rules! keywords {
    ($($name:ident { $($variant:ident),* })*) => {$(
        #[doc = concat!("The script's choices for ", stringify!($name), ".")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $(#[doc = stringify!($variant)] $variant),* }

        impl $name {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }
    )*};
}

mod camera;
mod embellish;
pub mod images;
mod light;
mod material;
mod mesh;
mod node;
mod script;
mod seeded;
mod tangles;

pub use camera::{Camera, Oblique, Projection, View};
pub use light::{Cone, Fog, FogMode, Light, LightKind};
pub use material::{
    Blend, Combine, CubeMap, Cull, Draw, Environment, Filter, Highlight, Mapping, Material, Mipmap,
    Relief, Shading, Texels, Texture, Wrap,
};
pub use mesh::{Mesh, Vertex};
pub use node::{ClipPlane, Content, Instance, Node, World};
pub use tangles::Tangle;

use glam::DVec3;
use rastrum_core::PixelFormat;

/// Every way in which a display can store a pixel.
pub const PIXEL_FORMATS: [PixelFormat; 6] = {
    use PixelFormat::*;
    [Rgb565, Rgb888, Rgb332, Gray8, Gray4, Mono]
};

keywords! {
    Visibility { Zbuffer, Hierarchical, Painter, Bsp, Warnock }
}

/// A whole scene.
#[derive(Clone, Debug)]
pub struct Sketch {
    /// The display's width and height.
    pub size: [u16; 2],
    /// How the display stores a pixel.
    pub format: PixelFormat,
    /// Whether the display is dithered.
    pub dither: bool,
    /// The moment at which the fields of what is animated hold, in seconds.
    pub time: f64,
    /// Makes the values of lights, fog, clip planes and materials depend on `time`.
    pub animated: bool,
    /// How hidden surfaces are removed, unless that is left to the compiler.
    pub visibility: Option<Visibility>,
    /// The light that reaches every surface.
    pub ambient: DVec3,
    /// Whether highlights follow the way from each point to the eye.
    pub local_viewer: bool,
    /// What lies behind everything, in place of black.
    pub sky: Option<CubeMap>,
    /// The haze.
    pub fog: Option<Fog>,
    /// The point of view.
    pub camera: Camera,
    /// With those of the groups, at least one, or the script would get a headlight.
    pub lights: Vec<Light>,
    /// They cut every node.
    pub clip_planes: Vec<ClipPlane>,
    /// The meshes that nodes refer to.
    pub meshes: Vec<Mesh>,
    /// The materials that nodes refer to.
    pub materials: Vec<Material>,
    /// The roots of the hierarchy.
    pub nodes: Vec<Node>,
}

impl Sketch {
    /// Multiplies every length by `factor`, which leaves the picture as it was.
    pub fn resize(&mut self, factor: f64) {
        self.camera.resize(factor);
        if let Some(fog) = &mut self.fog {
            fog.resize(factor);
        }
        for vertex in self.meshes.iter_mut().flat_map(|mesh| &mut mesh.vertices) {
            vertex.position *= factor;
        }
        node::resize(
            &mut self.nodes,
            &mut self.lights,
            &mut self.clip_planes,
            factor,
        );
    }

    /// Changes every material.
    pub fn restyle(&mut self, change: impl FnMut(&mut Material)) {
        self.materials.iter_mut().for_each(change);
    }

    /// Changes every material's texture.
    pub fn retexture(&mut self, change: impl FnMut(&mut Texture)) {
        let materials = self.materials.iter_mut();
        materials.flat_map(|m| &mut m.texture).for_each(change);
    }
}

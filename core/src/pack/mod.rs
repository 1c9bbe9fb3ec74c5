//! A checked view of a compiled scene.

mod error;
mod features;
mod validate;

pub use error::PackError;
pub use features::Feature;

use features::Features;

use crate::format::{Display, Node, NodeKind, Param, Primitive, Scene, Sections, Text};

/// Includes a pack file in the program as a `&'static [u8]`, aligned for [`Pack::open`].
///
/// The path is relative to the calling file, as with [`include_bytes!`].
#[macro_export]
macro_rules! include_pack {
    ($path:expr) => {{
        #[repr(C, align(4))]
        struct Aligned<Bytes: ?Sized>(Bytes);
        static PACK: &Aligned<[u8]> = &Aligned(*include_bytes!($path));
        &PACK.0
    }};
}

/// A compiled scene, read in place. Once it is open, drawing it cannot fail.
#[derive(Clone, Copy, Debug)]
pub struct Pack<'a> {
    pub(crate) sections: Sections<'a>,
    pub(crate) scene: &'a Scene,
    display: Display,
    features: Features,
    /// How many keys must fit the room for sorting what is blended.
    pub(crate) sort_room: usize,
    pub(crate) tree_depth: usize,
    pub(crate) has_decals: bool,
    /// Counting each instance.
    pub(crate) cluster_count: usize,
}

impl<'a> Pack<'a> {
    /// Checks the pack that `bytes` starts with. Whatever follows it is ignored, so `bytes` may
    /// be a whole region of flash.
    pub fn open(bytes: &'a [u8]) -> Result<Self, PackError> {
        Self::from_sections(Sections::read(bytes)?)
    }

    /// Checks a scene whose records are already in memory.
    pub fn from_sections(sections: Sections<'a>) -> Result<Self, PackError> {
        let [scene] = sections.scene else {
            return Err(PackError::Invalid("scene"));
        };
        validate::sections(&sections, scene)?;
        let features = Features::of(&sections, scene);
        if let Some(missing) = features.iter().find(|feature| !feature.is_built()) {
            return Err(PackError::MissingFeature(missing));
        }
        Ok(Self {
            features,
            sections,
            scene,
            display: scene.display,
            has_decals: sections
                .materials
                .iter()
                .any(|material| material.decal_layer > 0),
            tree_depth: validate::tree_depth(sections.nodes)?,
            cluster_count: (sections.nodes.iter().filter_map(Node::mesh))
                .map(|mesh| sections.meshes[mesh].cluster_count as usize)
                .fold(0, usize::saturating_add),
            sort_room: crate::render::sort_room(&sections),
        })
    }

    /// The same scene on a display of another size. The vertical field of view stays.
    pub fn with_size(mut self, width: u16, height: u16) -> Result<Self, PackError> {
        self.display.width = width;
        self.display.height = height;
        validate::display(&self.display)?;
        Ok(self)
    }

    /// The panel that the scene is drawn for.
    pub fn display(&self) -> Display {
        self.display
    }

    /// The cargo features that the scene needs.
    pub fn features(&self) -> impl Iterator<Item = Feature> + use<> {
        self.features.iter()
    }

    /// The stack that drawing this scene may use on a 32-bit chip, on top of the memory that it is
    /// given: 3 KiB, 4 KiB with textures or lines, or 5 KiB if it needs the general loop, rich
    /// lighting, or a way to do without the depth buffer.
    pub fn stack_bytes(&self) -> usize {
        use Feature::*;
        let kib = |feature| match feature {
            General | RichLighting | Painter | Bsp | Warnock => 5,
            Nearest | Bilinear | Lines => 4,
            _ => 3,
        };
        self.features().map(kib).fold(3, usize::max) << 10
    }

    /// The records.
    pub fn sections(&self) -> &Sections<'a> {
        &self.sections
    }

    /// The parameters with their names, in the order of their indices.
    pub fn params(&self) -> impl ExactSizeIterator<Item = (&'a str, &'a Param)> + use<'a> {
        let Sections { names, params, .. } = self.sections;
        let named = move |param: &'a Param| (text(names, param.name).unwrap_or_default(), param);
        params.iter().map(named)
    }

    /// The index of the parameter called `name`.
    pub fn param_index(&self, name: &str) -> Option<usize> {
        self.params().position(|(candidate, _)| candidate == name)
    }

    /// How many triangles the scene has before culling, counting each instance.
    pub fn triangle_count(&self) -> u64 {
        let nodes = self.sections.nodes.iter();
        nodes
            .filter(|node| node.kind == NodeKind::Mesh)
            .map(|node| &self.sections.meshes[node.content as usize])
            .filter(|mesh| mesh.primitive == Primitive::Triangles)
            .map(|mesh| u64::from(mesh.primitive_count))
            .sum()
    }
}

fn text(names: &[u8], text: Text) -> Option<&str> {
    let bytes = names.get(text.start as usize..)?;
    core::str::from_utf8(bytes.get(..text.length as usize)?).ok()
}

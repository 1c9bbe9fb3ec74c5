//! A copy of a pack's records that can be edited.

use anyhow::Result;
use rastrum_core::format::{
    Antialias, Light, Material, Mesh, Node, Scene, Sections, StencilRole, StoredNumber, Texture,
    Value, Visibility,
};
use rastrum_core::{Number, Pack};
use std::borrow::Cow;

/// A section is copied when it is first changed.
pub struct Draft<'a> {
    original: Sections<'a>,
    constants: Cow<'a, [StoredNumber]>,
    pub scene: Scene,
    pub nodes: Cow<'a, [Node]>,
    pub lights: Cow<'a, [Light]>,
    pub materials: Cow<'a, [Material]>,
    pub textures: Cow<'a, [Texture]>,
    pub texels: Cow<'a, [u32]>,
    pub meshes: Cow<'a, [Mesh]>,
}

impl<'a> Draft<'a> {
    pub fn of(pack: Pack<'a>) -> Self {
        let original = *pack.sections();
        Self {
            original,
            scene: original.scene[0],
            constants: original.constants.into(),
            nodes: original.nodes.into(),
            lights: original.lights.into(),
            materials: original.materials.into(),
            textures: original.textures.into(),
            texels: original.texels.into(),
            meshes: original.meshes.into(),
        }
    }

    pub fn constant(&mut self, number: f64) -> Value {
        let number = StoredNumber::new(Number::saturating_from_num(number));
        self.constants.to_mut().push(number);
        Value::constant(self.constants.len() - 1)
    }

    /// What a length of 1 in the script is in the pack.
    pub fn unit(&self) -> f64 {
        2f64.powi(self.scene.unit_exponent.into())
    }

    /// Hides surfaces by the depth buffer, which can draw anything.
    pub fn use_depth_buffer(&mut self) {
        self.scene.visibility = Visibility::ZBuffer;
        (self.original.bsp_branches, self.original.bsp_runs) = (&[], &[]);
    }

    /// Makes each pixel show one surface at one time, with no reflection.
    pub fn remove_mixing(&mut self) {
        self.scene.antialias = Antialias::Off;
        (self.original.mirrors, self.original.exposures) = (&[], &[]);
        for node in self.nodes.to_mut() {
            if node.stencil_role == StencilRole::Mirror {
                node.stencil_role = StencilRole::None;
            }
        }
    }

    pub fn remove_text(&mut self) {
        self.original.text_lines = &[];
    }

    pub fn pack(&self) -> Result<Pack<'_>> {
        Ok(Pack::from_sections(Sections {
            scene: std::slice::from_ref(&self.scene),
            constants: &self.constants,
            nodes: &self.nodes,
            lights: &self.lights,
            materials: &self.materials,
            textures: &self.textures,
            texels: &self.texels,
            meshes: &self.meshes,
            ..self.original
        })?)
    }
}

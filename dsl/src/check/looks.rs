//! The `material` and `texture` blocks.

use super::Checker;
use super::properties::Properties;
use super::readers::Domain;
use super::scope::Scope;
use crate::scene::{Material, MaterialId, Texture, TextureId};
use crate::signal::Signal;
use crate::syntax::ast::{Block, Item};
use rastrum_core::format::{Cull, DrawMode, Filter, MAX_TEXTURE_SIDE_LOG2, Mipmap, Shading, Wrap};

const SHADINGS: &[(&str, Shading)] = &[
    ("unlit", Shading::Unlit),
    ("flat", Shading::Flat),
    ("gouraud", Shading::Gouraud),
];
const DRAW_MODES: &[(&str, DrawMode)] = &[
    ("solid", DrawMode::Solid),
    ("wireframe", DrawMode::Wireframe),
    ("points", DrawMode::Points),
];
const CULLS: &[(&str, Cull)] = &[
    ("back", Cull::Back),
    ("front", Cull::Front),
    ("off", Cull::Off),
];
const FILTERS: &[(&str, Filter)] = &[("nearest", Filter::Nearest), ("bilinear", Filter::Bilinear)];
const MIPMAPS: &[(&str, Option<Mipmap>)] = &[("off", None), ("nearest", Some(Mipmap::Nearest))];
const WRAPS: &[(&str, Wrap)] = &[("repeat", Wrap::Repeat)];

impl Checker<'_> {
    pub(super) fn material(&mut self, block: &Block, scope: &Scope) -> MaterialId {
        let material = self.read_block(block, scope, material);
        self.stage.add_material(material)
    }

    pub(super) fn texture(&mut self, block: &Block, scope: &Scope) -> Option<TextureId> {
        let texture = self.read_block(block, scope, texture)?;
        Some(self.stage.add_texture(texture))
    }

    /// The block of this kind among `items` that has no name, and so applies where it stands.
    pub(super) fn unnamed<'a>(&mut self, kind: &str, items: &'a [Item]) -> Option<&'a Block<'a>> {
        let mut blocks = items.iter().filter_map(|item| match item {
            Item::Block(block) if block.kind.text == kind && block.name.is_none() => Some(block),
            _ => None,
        });
        let first = blocks.next();
        for again in blocks {
            let message = format!("only one `{kind}` here can go without a name");
            self.report.error(again.kind.span, message);
        }
        first
    }
}

impl<'p> Properties<'p, '_> {
    /// The material that a node names or holds.
    pub fn material(&mut self) -> Option<MaterialId> {
        let name = self.word("material", "the name of a material");
        let named = name.and_then(|name| self.checker.named_material(name, self.scope));
        let held = self.held("material");
        held.map(|block| self.checker.material(block, self.scope))
            .or(named)
    }

    fn texture(&mut self) -> Option<TextureId> {
        let name = self.word("texture", "the name of a texture");
        let named = name.and_then(|name| self.checker.named_texture(name, self.scope));
        let held = self.held("texture");
        held.and_then(|block| self.checker.texture(block, self.scope))
            .or(named)
    }

    /// The unnamed block that takes the place of the property `kind`.
    fn held(&mut self, kind: &str) -> Option<&'p Block<'p>> {
        let block = self.checker.unnamed(kind, &self.block.items)?;
        self.refuse(kind, format!("this block has an unnamed `{kind}` as well"));
        Some(block)
    }
}

fn material(block: &mut Properties) -> Material {
    let default = Material::default();
    block.allow_blocks(&["texture"]);
    block.unsupported("opacity");
    let shininess = block.constant("shininess", Domain::Within(0.0, Material::MAX_SHININESS));
    Material {
        color: block.color("color", 1.0).unwrap_or(default.color),
        specular: block.color("specular", 1.0).unwrap_or(default.specular),
        emissive: block.color("emissive", 1.0).unwrap_or(default.emissive),
        shininess: shininess.map_or(default.shininess, Signal::Constant),
        texture: block.texture(),
        shading: block
            .choice("shading", SHADINGS, &["phong"])
            .unwrap_or(default.shading),
        draw: block
            .choice("draw", DRAW_MODES, &[])
            .unwrap_or(default.draw),
        cull: block.choice("cull", CULLS, &[]).unwrap_or(default.cull),
    }
}

fn texture(block: &mut Properties) -> Option<Texture> {
    block.allow_blocks(&[]);
    let filter = block.choice("filter", FILTERS, &[]);
    let mipmap = block.choice("mipmap", MIPMAPS, &["linear"]);
    let wrap = block.choice("wrap", WRAPS, &["mirror", "clamp", "border"]);
    let max_size = block.constant("max_size", Domain::Whole(1, 1 << MAX_TEXTURE_SIDE_LOG2));
    let (path, span) = block.file("wood.png")?;
    let default = Texture::new(path, span);
    Some(Texture {
        filter: filter.unwrap_or(default.filter),
        mipmap: mipmap.unwrap_or(default.mipmap),
        wrap: wrap.unwrap_or(default.wrap),
        max_size: max_size.map_or(default.max_size, |size| size as u32),
        ..default
    })
}

//! Materials, their highlight curves and their textures.

use super::{Baker, texels};
use crate::diagnostic::Span;
use crate::scene::{self, TextureId};
use crate::signal::Signal;
use indexmap::IndexSet;
use rastrum_core::format::{Curve, Link, Material, PixelFormat, Shading, TexelFormat, Texture};
use std::collections::HashMap;

/// A highlight this faint is cut off.
const FAINT: f64 = 1.0 / 1024.0;

#[derive(Default)]
pub struct Looks {
    pub materials: IndexSet<Material>,
    pub curves: IndexSet<Curve>,
    pub textures: IndexSet<Texture>,
    pub texels: Vec<u32>,
    baked_materials: HashMap<scene::Material, u16>,
    baked_textures: HashMap<TextureId, Link>,
    /// Where each mip chain starts in `texels`.
    chains: HashMap<Vec<u32>, u32>,
}

impl Baker<'_> {
    /// The index of `material` in the pack.
    pub(super) fn material(&mut self, material: scene::Material, span: Span) -> u16 {
        if let Some(&known) = self.looks.baked_materials.get(&material) {
            return known;
        }
        let is_matt = material.specular == [Signal::ZERO; 3] || material.shading == Shading::Unlit;
        let shininess = material.shininess.constant().filter(|_| !is_matt);
        let curve = shininess.map(|power| self.looks.curves.insert_full(highlight(power)).0);
        let record = Material {
            color: self.numbers.values(material.color),
            specular: self.numbers.values(material.specular),
            emissive: self.numbers.values(material.emissive),
            highlight: curve.map_or(Link::NONE, Link::to),
            texture: material.texture.map_or(Link::NONE, |id| self.texture(id)),
            shading: material.shading,
            draw: material.draw,
            cull: material.cull,
            two_sided: false,
            opacity: self.numbers.value(Signal::ONE),
            combine_color: self.numbers.values([Signal::ZERO; 3]),
            uv_offset: [self.numbers.value(Signal::ZERO); 2],
            normal_map: Link::NONE,
            environment: Link::NONE,
            reflectivity: self.numbers.value(Signal::ZERO),
            highlight_gain: 0,
            highlight_model: Default::default(),
            cel_steps: 0,
            combine: Default::default(),
            environment_kind: Default::default(),
            blend: Default::default(),
            alpha_cutoff: 0,
        };
        let index =
            u16::try_from(self.looks.materials.insert_full(record).0).unwrap_or_else(|_| {
                let message = format!("the scene has more than {} materials", 1 << u16::BITS);
                self.report.error(span, message);
                0
            });
        self.looks.baked_materials.insert(material, index);
        index
    }

    fn texture(&mut self, id: TextureId) -> Link {
        if let Some(&known) = self.looks.baked_textures.get(&id) {
            return known;
        }
        let texture = &self.stage.textures[id.0];
        let image = self.images.get(&texture.path);
        let old_size = [image.width(), image.height()];
        let size_log2 = texels::size_log2(old_size, texture.max_size);
        let [width, height] = size_log2.map(|log2| 1 << log2);
        if [width, height] != old_size {
            let (path, [old_width, old_height]) = (texture.path.display(), old_size);
            let message =
                format!("`{path}` is resized from {old_width}x{old_height} to {width}x{height}");
            let note = self.report.note(texture.span, message);
            note.help("a texture's sides are powers of two, up to its `max_size`");
        }
        let format = match self.stage.display.format {
            PixelFormat::Rgb565 => TexelFormat::Rgb565,
            _ => TexelFormat::Rgba8888,
        };
        let levels = 1 + texture.mipmap.map_or(0, |_| size_log2[0].max(size_log2[1]));
        let Looks { chains, texels, .. } = &mut self.looks;
        let words = texels::mip_chain(image, [width, height], levels, format);
        let first_word = *chains.entry(words).or_insert_with_key(|words| {
            texels.extend(words);
            (texels.len() - words.len()) as u32
        });
        let record = Texture {
            first_word,
            width_log2: size_log2[0],
            height_log2: size_log2[1],
            levels,
            format,
            filter: texture.filter,
            mipmap: texture.mipmap.unwrap_or_default(),
            wrap: texture.wrap,
            border: [0; 4],
            anisotropy_log2: 0,
            has_alpha: false,
            reserved: [0; 3],
        };
        let link = Link::to(self.looks.textures.insert_full(record).0);
        self.looks.baked_textures.insert(id, link);
        link
    }
}

/// The cosine to the power `shininess`, sampled only where it can be seen.
fn highlight(shininess: f64) -> Curve {
    let at = |share: f64, zoom: u16| libm::pow(1.0 - share / f64::from(1 << zoom), shininess);
    let zoom = (0..=Curve::MAX_ZOOM)
        .rfind(|&zoom| at(1.0, zoom) < FAINT)
        .unwrap_or(0);
    let sample = |index| at(index as f64 / Curve::STEPS as f64, zoom) * f64::from(Curve::ONE);
    let samples = std::array::from_fn(|index| sample(index).round() as u16);
    Curve { zoom, samples }
}

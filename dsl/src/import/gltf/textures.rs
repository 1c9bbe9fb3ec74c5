//! Images, samplers and texture transforms. A fault here is a warning, and the model still draws.

use super::Reader;
use super::container::read_uri;
use super::materials::to_srgb;
use crate::files::cannot_read;
use crate::geometry::Part;
use crate::picture::{Picture, brightness, from_bytes, to_bytes};
use crate::scene::{Origin, Texture, TextureId};
use glam::{DAffine2, DVec2, DVec3, DVec4, Vec2};
use gltf::texture::{Info, MagFilter, MinFilter, Sampler, WrappingMode};
use image::{Rgba, RgbaImage};
use rastrum_core::format::{Filter, Wrap};
use std::path::Path;
use std::sync::Arc;

/// How far coordinates may pass the edge of a picture by rounding.
const EDGE_SLACK: f64 = 1e-3;

/// A texture of a material, with the linear colour that multiplies it.
pub struct Layer<'a> {
    pub info: Option<&'a Info<'a>>,
    pub factor: DVec3,
}

/// The one texture of a material.
#[derive(Clone, Copy)]
pub struct Painted {
    pub texture: TextureId,
    /// If an emissive texture is in it: the share of its brightness that needs no light. Both
    /// factors are then in it too.
    pub glow_share: Option<f64>,
}

pub fn uv_set(info: &Info) -> u32 {
    let transform = info.texture_transform();
    transform
        .and_then(|it| it.tex_coord())
        .unwrap_or(info.tex_coord())
}

impl Reader<'_, '_> {
    /// One texture for the base colour and the glow, with the transform of its coordinates.
    pub(super) fn paint(
        &mut self,
        layers: [Layer; 2],
        keeps_alpha: bool,
        part: &Part,
    ) -> Option<(Painted, DAffine2)> {
        let [base, glow] = layers.each_ref().map(|layer| self.image_of(layer.info?));
        let leading = layers[usize::from(base.is_none())].info?;
        let (_, picture) = base.as_ref().or(glow.as_ref())?;
        let transform = uv_transform(leading);
        let settings = self.settings(&leading.texture().sampler(), part, &transform);
        let factors = layers.map(|layer| layer.factor);
        let indices = [&base, &glow].map(|image| Some(image.as_ref()?.0));
        let recipe = (
            indices,
            glow.as_ref().map(|_| factors),
            keeps_alpha,
            &settings,
        );
        let painted = *self
            .textures
            .entry(format!("{recipe:?}"))
            .or_insert_with(|| {
                let (mut image, glow_share) = match &glow {
                    Some((_, glow)) => {
                        glowing(base.as_ref().map(|(_, it)| &it.image), &glow.image, factors)
                    }
                    None => (picture.image.clone(), None),
                };
                for pixel in image.pixels_mut().filter(|_| !keeps_alpha) {
                    pixel[3] = u8::MAX;
                }
                let texture = self.importer.add_made_texture(image, settings);
                Painted {
                    texture,
                    glow_share,
                }
            });
        Some((painted, transform))
    }

    /// The index and the picture of a texture's image.
    fn image_of(&mut self, info: &Info) -> Option<(usize, Arc<Picture>)> {
        const HELP: &str = "the model is drawn without this texture";
        let (texture, model) = (info.texture(), self.file.path.display().to_string());
        let Some(index) = texture.source().map(|image| image.index()) else {
            let index = texture.index();
            self.warn(
                format!("textures[{index}] of `{model}` has no PNG or JPEG picture"),
                HELP,
            );
            return None;
        };
        if !self.images.contains_key(&index) {
            let warn = |reason| format!("images[{index}] of `{model}`: {reason}");
            let picture = self
                .picture(index)
                .map_err(|reason| self.warn(warn(reason), HELP));
            self.images.insert(index, picture.ok().map(Arc::new));
        }
        Some((index, self.images[&index].clone()?))
    }

    fn picture(&mut self, index: usize) -> Result<Picture, String> {
        let image = &self.root.images[index];
        match (&image.uri, image.buffer_view) {
            (_, Some(view)) => {
                Picture::decode(self.source.view(view.value()).map_err(|it| it.reason)?)
            }
            (Some(uri), _) => {
                let picture =
                    Picture::decode(&read_uri(uri, &self.source.folder, self.importer.files)?);
                picture.map_err(|reason| match uri.starts_with("data:") {
                    true => reason,
                    false => cannot_read(Path::new(uri), reason),
                })
            }
            _ => Err("it has neither a `uri` nor a `bufferView`".into()),
        }
    }

    fn settings(&mut self, sampler: &Sampler, part: &Part, transform: &DAffine2) -> Texture {
        let mut texture = Texture::new(Origin::Made(0), self.file.span);
        if sampler.mag_filter() == Some(MagFilter::Linear) {
            texture.filter = Filter::Bilinear;
        }
        if matches!(
            sampler.min_filter(),
            Some(MinFilter::Nearest | MinFilter::Linear)
        ) {
            texture.mipmap = None;
        }
        let [across, down] = [sampler.wrap_s(), sampler.wrap_t()].map(|mode| match mode {
            WrappingMode::ClampToEdge => Wrap::Clamp,
            WrappingMode::MirroredRepeat => Wrap::Mirror,
            WrappingMode::Repeat => Wrap::Repeat,
        });
        // A texture has one `wrap`, so the axis that leaves the picture decides.
        let uvs = part
            .corners
            .iter()
            .flatten()
            .map(|it| transform.transform_point2(it.uv));
        let reach = uvs.fold(DVec2::ZERO, |most, uv| most.max((uv - 0.5).abs()));
        let leaves = reach.cmpgt(DVec2::splat(0.5 + EDGE_SLACK));
        texture.wrap = if leaves.y && !leaves.x { down } else { across };
        if leaves.all() && across != down {
            let (index, model) = (sampler.index().unwrap_or(0), self.file.path.display());
            let message = format!("samplers[{index}] of `{model}` wraps u and v differently");
            self.warn(message, "both are wrapped as u is");
        }
        texture
    }
}

/// That of `KHR_texture_transform`, for coordinates whose v runs upward.
fn uv_transform(info: &Info) -> DAffine2 {
    let Some(given) = info.texture_transform() else {
        return DAffine2::IDENTITY;
    };
    let [scale, offset] = [given.scale(), given.offset()].map(|it| Vec2::from(it).as_dvec2());
    let flip = DAffine2::from_cols(DVec2::X, DVec2::NEG_Y, DVec2::Y);
    // With v downward, a turn against the clock is by a negative angle.
    flip * DAffine2::from_scale_angle_translation(scale, -f64::from(given.rotation()), offset)
        * flip
}

/// The base colour plus the glow, and the glow's share of the sum.
fn glowing(
    base: Option<&RgbaImage>,
    glow: &RgbaImage,
    factors: [DVec3; 2],
) -> (RgbaImage, Option<f64>) {
    let [base_factor, glow_factor] = factors.map(to_srgb);
    let (width, height) = base.unwrap_or(glow).dimensions();
    let along =
        |at: u32, side: u32, own: u32| (u64::from(at) * u64::from(own) / u64::from(side)) as u32;
    let (mut glowing, mut all) = (0.0, f64::MIN_POSITIVE);
    let image = RgbaImage::from_fn(width, height, |x, y| {
        let lit =
            base.map_or(DVec4::ONE, |base| from_bytes(base[(x, y)].0)) * base_factor.extend(1.0);
        let there = (
            along(x, width, glow.width()),
            along(y, height, glow.height()),
        );
        let own = from_bytes(glow[there].0) * glow_factor.extend(0.0);
        glowing += brightness(own);
        all += brightness(own + lit);
        Rgba(to_bytes((own + lit).min(DVec4::ONE)))
    });
    (image, Some(glowing / all))
}

//! Textures, read at the resolution of their pictures.

use crate::import::LoadedScene;
use crate::picture::{Alpha, Picture, brightness, cube, relief};
use crate::scene::{Imagery, TextureId};
use glam::{DMat3, DVec2, DVec3, DVec4};
use rastrum_core::format::{Filter, TexelFormat, Wrap};
use std::collections::HashMap;
use std::sync::Arc;
use twox_hash::XxHash3_128;

pub struct Image {
    picture: Arc<Picture>,
    /// The hash of its pixels.
    digest: u128,
    filter: Filter,
    wrap: Wrap,
    border: DVec4,
    format: Option<TexelFormat>,
    pub has_alpha: bool,
}

impl std::fmt::Debug for Image {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let size = self.picture.image.dimensions();
        (
            self.digest,
            size,
            self.filter,
            self.wrap,
            self.border,
            self.format,
        )
            .fmt(f)
    }
}

impl Image {
    pub fn has_color(&self) -> bool {
        self.format != Some(TexelFormat::Alpha8)
    }

    pub fn at(&self, uv: DVec2) -> DVec4 {
        let place = DVec2::new(uv.x, 1.0 - uv.y) * relief::size(&self.picture.image);
        let color = match self.filter {
            Filter::Nearest => self.texel(place.floor()),
            Filter::Bilinear => self.between_texels(place - 0.5),
        };
        match self.format {
            Some(TexelFormat::Alpha8) => DVec3::ONE.extend(color.w),
            Some(TexelFormat::Gray8) => DVec3::splat(brightness(color)).extend(color.w),
            _ => color,
        }
    }

    /// Colours weigh by their alpha, so that what a hole happens to hold never shows.
    fn between_texels(&self, place: DVec2) -> DVec4 {
        let (first, share) = (place.floor(), place - place.floor());
        let weighted = |place| {
            let texel = self.texel(place);
            (texel.truncate() * texel.w).extend(texel.w)
        };
        let row = |left: DVec2| weighted(left).lerp(weighted(left + DVec2::X), share.x);
        let sum = row(first).lerp(row(first + DVec2::Y), share.y);
        (sum.truncate() / sum.w.max(f64::MIN_POSITIVE)).extend(sum.w)
    }

    fn texel(&self, place: DVec2) -> DVec4 {
        let image = &self.picture.image;
        let is_outside = || place.min_element() < 0.0 || place.cmpge(relief::size(image)).any();
        let color = match self.wrap == Wrap::Border && is_outside() {
            true => self.border,
            false => relief::texel(image, place, [self.wrap; 2]),
        };
        if self.has_alpha {
            color
        } else {
            color.with_w(1.0)
        }
    }
}

/// What lies all around, endlessly far away.
#[derive(Clone, Debug)]
pub enum Surroundings {
    /// The picture of a mirror ball, which is fixed to the view.
    Ball(Arc<Image>),
    Cube([Arc<Image>; 6]),
}

impl Surroundings {
    /// What lies along a unit `direction`, for a view with these `axes`.
    pub fn toward(&self, direction: DVec3, axes: &DMat3) -> DVec3 {
        let color = match self {
            Self::Ball(ball) => {
                let normal = (axes.transpose() * direction + DVec3::Z).normalize_or(DVec3::X);
                ball.at(normal.truncate() / 2.0 + 0.5)
            }
            Self::Cube(faces) => {
                let (face, uv) = cube::place_of(direction);
                faces[face].at(uv)
            }
        };
        color.truncate()
    }
}

/// The images of a scene's textures, each made once.
pub struct Images<'a> {
    scene: &'a LoadedScene,
    known: HashMap<TextureId, Arc<Image>>,
}

impl<'a> Images<'a> {
    pub fn new(scene: &'a LoadedScene) -> Self {
        let known = HashMap::new();
        Self { scene, known }
    }

    pub fn get(&mut self, id: TextureId) -> Arc<Image> {
        let texture = &self.scene.stage.textures[id.0];
        let picture = self.scene.pictures.get(id);
        let make = || Image {
            picture: picture.clone(),
            digest: XxHash3_128::oneshot(&picture.image),
            filter: texture.filter,
            wrap: texture.wrap,
            border: texture.border,
            format: texture.format,
            has_alpha: picture.alpha_in(texture) != Alpha::Opaque,
        };
        self.known
            .entry(id)
            .or_insert_with(|| make().into())
            .clone()
    }

    /// `None` for a cube map that is captured from the scene.
    pub fn surroundings(&mut self, imagery: Imagery) -> Option<Surroundings> {
        let textures = &self.scene.stage.textures;
        match imagery {
            Imagery::Flat(id) => Some(Surroundings::Ball(self.get(id))),
            Imagery::Cube([id, ..]) if textures[id.0].capture.is_some() => None,
            Imagery::Cube(faces) => Some(Surroundings::Cube(faces.map(|id| self.get(id)))),
        }
    }
}

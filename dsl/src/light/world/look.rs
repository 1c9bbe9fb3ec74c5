//! A material at one moment, and the colours that it gives a point.

use super::{Face, Image, Images, Surroundings};
use crate::scene::Material;
use crate::signal::Values;
use glam::DVec3;
use rastrum_core::format::{Blend, Combine, Cull, HighlightModel, Shading};
use std::sync::Arc;

/// The fields mean what those of a [`Material`] do.
#[derive(Clone, Debug, Default)]
pub struct Look {
    pub color: DVec3,
    pub emissive: DVec3,
    pub specular: DVec3,
    pub is_unlit: bool,
    pub cel_steps: u8,
    pub highlight: HighlightModel,
    pub shininess: f64,
    pub roughness: f64,
    pub cull: Cull,
    /// Whether the rasteriser lights its back by the reversed normal.
    pub lights_back: bool,
    pub decal_layer: u8,
    /// One less its opacity.
    pub transparency: f64,
    /// `None` lets rays pass straight.
    pub refraction: Option<f64>,
    pub blend: Blend,
    pub alpha_cutoff: f64,
    pub texture: Option<Arc<Image>>,
    pub combine: Combine,
    pub combine_color: DVec3,
    pub normal_map: Option<Arc<Image>>,
    pub environment: Option<Surroundings>,
    /// Zero for a material with no `environment`.
    pub reflectivity: f64,
    pub mirror: f64,
}

/// The colours of a point. It shows `(emissive + color × light) × tint + overlay`.
#[derive(Clone, Copy, Debug)]
pub struct Paint {
    pub color: DVec3,
    pub emissive: DVec3,
    pub tint: DVec3,
    pub overlay: DVec3,
    pub alpha: f64,
}

/// How much of what a point shows comes from where.
pub struct Shares {
    /// From its paint.
    pub own: f64,
    pub environment: f64,
    pub mirror: f64,
    /// From what lies behind it.
    pub through: f64,
}

impl Paint {
    pub fn reflectance(&self) -> DVec3 {
        self.color * self.tint
    }

    pub fn emission(&self) -> DVec3 {
        self.emissive * self.tint + self.overlay
    }
}

impl Look {
    pub(super) fn new(material: &Material, values: &Values, images: &mut Images) -> Self {
        let (environment, [least, most]) = (material.environment, Material::REFRACTIONS);
        Self {
            color: values.color(material.color),
            emissive: values.vector(material.emissive).max(DVec3::ZERO),
            specular: values.color(material.specular),
            is_unlit: material.shading == Shading::Unlit,
            cel_steps: material.cel_steps,
            highlight: material.highlight,
            shininess: values.number(material.shininess),
            roughness: values.number(material.roughness),
            cull: material.cull,
            lights_back: material.is_two_sided,
            decal_layer: material.decal_layer,
            transparency: 1.0 - values.share(material.opacity),
            refraction: Some(values.number(material.refraction).clamp(least, most))
                .filter(|&index| index != 1.0),
            blend: material.blend.unwrap_or_default(),
            alpha_cutoff: f64::from(material.alpha_cutoff.unwrap_or(0)) / 255.0,
            texture: material.texture.map(|id| images.get(id)),
            combine: material.combine,
            combine_color: values.color(material.combine_color),
            normal_map: material.normal_map.map(|id| images.get(id)),
            environment: environment.and_then(|imagery| images.surroundings(imagery)),
            reflectivity: environment.map_or(0.0, |_| values.share(material.reflectivity)),
            mirror: values.share(material.mirror),
        }
    }

    #[cfg(test)]
    pub fn matt(color: DVec3, emissive: DVec3) -> Self {
        Self {
            color,
            emissive,
            ..Self::default()
        }
    }

    /// Whether any point of it may show in the dark.
    pub fn may_glow(&self) -> bool {
        let own = if self.is_unlit {
            self.color
        } else {
            self.emissive
        };
        own != DVec3::ZERO || (self.texture.is_some() && self.combine != Combine::Modulate)
    }

    /// Its index of refraction, if light passes it and is bent.
    pub fn bending(&self) -> Option<f64> {
        self.refraction.filter(|_| self.blend == Blend::Alpha)
    }

    pub fn shares(&self, paint: &Paint) -> Shares {
        self.shares_with_mirror(paint, self.mirror)
    }

    /// The same, if it had this `mirror`.
    pub fn shares_with_mirror(&self, paint: &Paint, mirror: f64) -> Shares {
        let alpha = paint.alpha.clamp(0.0, 1.0);
        let (alpha, through) = match self.blend {
            Blend::Opaque => (1.0, 0.0),
            Blend::Alpha => (alpha, 1.0 - alpha),
            Blend::Additive => (alpha, 1.0),
        };
        Shares {
            own: alpha * (1.0 - mirror) * (1.0 - self.reflectivity),
            environment: alpha * (1.0 - mirror) * self.reflectivity,
            mirror: alpha * mirror,
            through,
        }
    }

    pub(super) fn at(&self, face: &Face, weights: DVec3) -> Paint {
        let own = face.mix(weights, |vertex| vertex.color);
        let color = self.color * own.truncate();
        let mut paint = Paint {
            color: if self.is_unlit { DVec3::ZERO } else { color },
            emissive: if self.is_unlit { color } else { self.emissive },
            tint: DVec3::ONE,
            overlay: DVec3::ZERO,
            alpha: (1.0 - self.transparency) * own.w,
        };
        let Some(texture) = &self.texture else {
            return paint;
        };
        let texel = texture.at(face.mix(weights, |vertex| vertex.uv));
        let (color, alpha) = (texel.truncate(), texel.w);
        (paint.tint, paint.overlay) = match self.combine {
            _ if !texture.has_color() => (DVec3::ONE, DVec3::ZERO),
            Combine::Modulate => (color, DVec3::ZERO),
            Combine::Replace => (DVec3::ZERO, color),
            Combine::Decal => (DVec3::splat(1.0 - alpha), color * alpha),
            Combine::Blend => (1.0 - color, self.combine_color * color),
        };
        paint.alpha = match self.combine {
            Combine::Replace if texture.has_alpha => alpha,
            Combine::Decal => paint.alpha,
            _ => paint.alpha * alpha,
        };
        paint
    }
}

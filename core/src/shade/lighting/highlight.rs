//! How bright a highlight is.

use crate::format::{Curve, HighlightModel, Material};
use crate::math::{Direction, quotient};
use crate::scene::Color;

impl Curve {
    /// Its Q12 value for a Q29 `1 - cos`, or nothing past its end.
    #[inline(always)]
    pub(super) fn at(&self, versine: u32) -> Option<i32> {
        let place = versine.wrapping_shr((Self::MAX_ZOOM - self.zoom).into());
        let index = (place >> 8) as usize;
        (index < Self::STEPS).then(|| {
            let [before, after] = [self.samples[index], self.samples[index + 1]].map(i32::from);
            before + (((after - before) * (place & 0xff) as i32) >> 8)
        })
    }
}

/// The directions at a point that faces the light.
pub(super) struct Angles<'a> {
    pub normal: &'a Direction,
    pub toward_light: &'a Direction,
    pub toward_viewer: &'a Direction,
    pub halfway: &'a Direction,
}

impl Angles<'_> {
    /// The Q12 shares of the light that come back in the specular colour, and untinted.
    pub fn shares(&self, material: &Material, curve: &Curve) -> [i32; 2] {
        let versine = match material.highlight_model {
            HighlightModel::Phong => {
                let reflected = self.toward_light.mirrored_about(self.normal);
                reflected.versine(self.toward_viewer)
            }
            _ => self.normal.versine(self.halfway),
        };
        match curve.at(versine) {
            None => [0, 0],
            Some(share) if material.cel_steps > 0 => {
                [i32::from(share >= Color::ONE / 2) * Color::ONE, 0]
            }
            Some(share) if material.highlight_model == HighlightModel::CookTorrance => {
                self.cook_torrance((share * i32::from(material.highlight_gain)) >> 4)
            }
            Some(share) => [share, 0],
        }
    }

    fn cook_torrance(&self, distribution: i32) -> [i32; 2] {
        // In Q14, and above zero: at a silhouette, rounding may turn a normal just away.
        let cosine = |a: &Direction, b| (a.dot(b) >> 14).clamp(1, Direction::ONE);
        let normal_view = cosine(self.normal, self.toward_viewer);
        let view_halfway = cosine(self.toward_viewer, self.halfway);
        let lesser = normal_view.min(cosine(self.normal, self.toward_light));
        let unshadowed = (2 * cosine(self.normal, self.halfway) * lesser) >> 14;
        let geometry = quotient(unshadowed, view_halfway, 14).min(Direction::ONE);
        let factor = quotient(geometry, 4 * normal_view, 14);
        let share = ((crate::math::product(distribution, factor)) >> 14).min(1 << 18) as i32;

        let grazing = (Direction::ONE - view_halfway) >> 2;
        let squared = (grazing * grazing) >> 12;
        let fresnel = (((squared * squared) >> 12) * grazing) >> 12;
        let white = (share * fresnel) >> 12;
        [share - white, white]
    }
}

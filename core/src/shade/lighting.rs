//! OpenGL's lighting equation, for one material on one object.

use crate::format::{Curve, Material, PackedNormal};
use crate::geometry::Orientation;
use crate::math::Direction;
use crate::scene::{Color, Moment};
use bytemuck::{Pod, Zeroable};

/// Red, green and blue, each from zero to the full level that the brush asked for: under 4,096.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Levels(pub [u16; 3]);

impl Levels {
    pub fn of(color: Color, full: Self) -> Self {
        Self(
            color
                .filter(full.0.map(i32::from))
                .map(|level| level as u16),
        )
    }
}

/// One light as one material on one object takes it.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Lamp {
    toward: Direction,
    halfway: Direction,
    /// The levels that it adds at most.
    diffuse: [i32; 3],
    specular: [i32; 3],
}

/// Turns normals into colours.
///
/// The lights are turned into the object's space, so stored normals serve as they are. Only a
/// distorted object has its normals turned into view space instead.
pub(crate) struct Lighting<'a> {
    /// The emissive and ambient levels, in Q12.
    base: [i32; 3],
    full: [i32; 3],
    lamps: &'a [Lamp],
    highlight: Option<&'a Curve>,
    distortion: Option<&'a Orientation>,
}

impl<'a> Lighting<'a> {
    /// `room` has a place for each light of the scene.
    #[inline(never)]
    pub fn new(
        moment: &Moment<'a>,
        material: &Material,
        orientation: &'a Orientation,
        full: Levels,
        room: &'a mut [Lamp],
    ) -> Self {
        let full = full.0.map(i32::from);
        let levels = |channels| moment.placements.values.color(channels).filter(full);
        let (color, specular) = (levels(&material.color), levels(&material.specular));
        let (emissive, ambient) = (levels(&material.emissive), moment.ambient.filter(color));
        let turned = |direction: &Direction| match orientation.is_distorted() {
            true => *direction,
            false => orientation.on_object(direction),
        };
        let lamps = &mut room[..moment.lights.len()];
        for (lamp, light) in lamps.iter_mut().zip(moment.lights) {
            *lamp = Lamp {
                toward: turned(&light.toward),
                halfway: turned(&light.halfway),
                diffuse: light.color.filter(color),
                specular: light.color.filter(specular),
            };
        }
        Self {
            base: [0, 1, 2].map(|i| (emissive[i] + ambient[i]) * Color::ONE + Color::ONE / 2),
            full,
            lamps,
            highlight: material
                .highlight
                .get()
                .map(|i| &moment.sections().curves[i]),
            distortion: orientation.is_distorted().then_some(orientation),
        }
    }

    /// The colour of a surface with this normal.
    #[inline(never)]
    pub fn light(&self, normal: PackedNormal, levels: &mut Levels) {
        let normal = match self.distortion {
            Some(orientation) => orientation.normal_in_view(normal),
            None => normal.into(),
        };
        let mut sum = self.base;
        let mut add = |levels: &[i32; 3], share: i32| {
            for (sum, level) in sum.iter_mut().zip(levels) {
                *sum += level * share;
            }
        };
        for lamp in self.lamps {
            let cosine = normal.dot(&lamp.toward) >> 16;
            if cosine > 0 {
                add(&lamp.diffuse, cosine);
                let highlight = self.highlight;
                if let Some(share) = highlight.and_then(|c| c.at(normal.versine(&lamp.halfway))) {
                    add(&lamp.specular, share);
                }
            }
        }
        for ((level, sum), full) in levels.0.iter_mut().zip(sum).zip(self.full) {
            *level = (sum >> 12).min(full) as u16;
        }
    }
}

impl Curve {
    /// Its Q12 value for a Q29 `1 - cos`, or nothing past its end.
    #[inline(always)]
    fn at(&self, versine: u32) -> Option<i32> {
        let place = versine >> (Self::MAX_ZOOM - self.zoom);
        let index = (place >> 8) as usize;
        (index < Self::STEPS).then(|| {
            let [before, after] = [index, index + 1].map(|i| i32::from(self.samples[i]));
            before + (((after - before) * (place & 0xff) as i32) >> 8)
        })
    }
}

//! The light as a camera.

use super::Header;
use crate::Number;
use crate::format::{Display, Light, LightKind, MAX_MAP_CUTOFF, PixelFormat, StoredNumber};
use crate::geometry::{Lens, PIXELS_PER_UNIT_LOG2};
use crate::math::{Scalar, SineCosine, Vector};
use crate::scene::{Moment, View};

/// A view and its lens.
pub(super) type Eye<'a> = (&'a View, &'a Lens);

/// The view along the light's rays: from where it stands, or else from a point of the scene.
#[inline(never)]
pub(super) fn view_of(moment: &Moment<'_>, light: &Light) -> View {
    let (scene, sections) = (&moment.placements, moment.sections());
    let world = scene.world(light.placement);
    let travel = Vector::from_numbers(scene.values.triple(&light.direction));
    let travel = match light.kind {
        LightKind::Headlight => scene.view.rotation.transposed().apply(&travel),
        _ => world.linear.apply(&travel),
    };
    // Precision falls with the distance from it. One that stays put keeps the texels still.
    let origin = match moment.scene.world.get() {
        _ if light.kind == LightKind::Spot => world.apply(scene.values.triple(&light.position)),
        Some(bounds) => sections.bounds[bounds].center.map(StoredNumber::get),
        None => (sections.nodes.iter().find(|node| node.casts_shadows()))
            .map(|node| scene.world(node.placement).translation())
            .unwrap_or_default(),
    };
    let ahead = travel.parts.map(Number::from_num);
    let up = [Number::ZERO, Number::ONE, Number::ZERO];
    View::new([Number::ZERO; 3], ahead, up).standing_at(origin)
}

/// The part of the light's view that a square of texels shows. Across the view, a spot light's
/// measures are for each unit of distance.
#[derive(Clone, Copy)]
pub(super) struct Frustum {
    pub is_parallel: bool,
    /// The texels along a side.
    pub side: u16,
    /// How far right and up its middle is.
    pub middle: [Number; 2],
    /// The width and the height of a texel.
    pub texel: [Scalar; 2],
    /// The distances of the near and the far plane.
    pub ends: [Number; 2],
}

impl Frustum {
    /// Half the width of a spot light's cone, up to about what a lens's slant can reach.
    pub fn cone(moment: &Moment<'_>, light: &Light) -> Number {
        const CUTOFFS: [Number; 2] = [
            Number::lit("0.01"),
            Number::const_from_int(MAX_MAP_CUTOFF as i64),
        ];
        let cutoff = moment.placements.values.number(light.cutoff);
        let angle = SineCosine::of(cutoff.clamp(CUTOFFS[0], CUTOFFS[1]));
        let secant = Scalar::new(angle.cosine.into(), 0).inverse();
        Scalar::new(angle.sine.into(), 0).times(secant).to_number()
    }

    /// Gives `header` the eye that sees this. `base` is what [`view_of`] gave.
    #[inline(never)]
    pub fn aim(&self, base: &View, header: &mut Header) {
        let Header { view, lens, .. } = header;
        *view = *base;
        let display = Display {
            width: self.side,
            height: self.side,
            format: PixelFormat::default(),
            dither: false,
            reserved: [0; _],
        };
        let pixel = Scalar::new(1, -PIXELS_PER_UNIT_LOG2);
        let [across, up] = self.texel.map(|texel| pixel.times(texel.inverse()));
        *lens = Lens::new(
            display,
            across,
            self.is_parallel,
            self.ends[0],
            self.ends[1],
        );
        lens.set_upward_zoom(up);
        match self.is_parallel {
            true => *view = base.moved(self.middle),
            false => lens.set_slant(self.middle.map(Number::saturating_neg), Number::ZERO),
        }
    }
}

//! Chooses the loops that draw a mesh.

use super::schedule::Schedule;
use super::{Carried, Painter};
use crate::Feature;
use crate::format::Filter;
use crate::raster::{Perspective, Scissor, Spans};
use crate::scene::Moment;
use crate::shade::{
    Brush, Gouraud, Kernel, Levels, Phong, Solid, Technique, Textured, Tint, general_spans,
    takes_level_planes, wide_spans,
};
use crate::target::Canvas;

/// The loops for one technique, chosen once for each draw.
#[derive(Clone, Copy)]
pub(super) struct Fill {
    /// Draws the primitives of the cluster at hand that are due.
    pub due: DrawDue,
    /// Shades some rows of any triangle.
    pub wide: ShadeSpans,
    /// Whether that has a faster way for one whose perspective does not show.
    pub takes_level_planes: bool,
}

type DrawDue = fn(&mut Painter<'_>, &mut Schedule, &mut [Carried]);
type ShadeSpans = fn(&mut Canvas<'_>, &Brush<'_>, (&Spans<'_>, &Scissor<'_>), &Perspective, Levels);

impl Fill {
    pub const NOTHING: Self = Self {
        due: |_, _, _| {},
        wide: |_, _, _, _, _| {},
        takes_level_planes: false,
    };

    /// Takes every triangle as a large one.
    pub const LONG_WAY: DrawDue =
        |painter, schedule, _| painter.draw_due(schedule, Painter::fill_any);

    /// For lines and points, which fill nothing.
    pub fn strokes<const SMOOTH: bool>() -> Self {
        match Feature::Lines.is_built() {
            true => Self {
                due: |painter, schedule, _| painter.stroke_due::<SMOOTH>(schedule),
                ..Self::NOTHING
            },
            false => Self::NOTHING,
        }
    }

    /// For triangles, on a canvas that is `SAMPLED` four times for each pixel or not.
    #[inline(always)]
    pub fn triangles<const SAMPLED: bool>(brush: &Brush<'_>, moment: &Moment<'_>) -> Self {
        // Opening the pack made sure that the build has the loop.
        match brush.technique {
            Technique::Solid if Feature::Flat.is_built() => Self::of::<Solid, SAMPLED>(),
            Technique::Gouraud if Feature::Gouraud.is_built() => Self::of::<Gouraud, SAMPLED>(),
            Technique::Textured(Filter::Nearest) if Feature::Nearest.is_built() => {
                Self::textured::<false, SAMPLED>(brush.tint)
            }
            Technique::Textured(Filter::Bilinear) if Feature::Bilinear.is_built() => {
                Self::textured::<true, SAMPLED>(brush.tint)
            }
            Technique::General if Feature::General.is_built() => Self {
                due: match brush.is_plain_phong(moment) {
                    true => Self::small_first::<Phong, SAMPLED>,
                    false => Self::LONG_WAY,
                },
                wide: general_spans::<SAMPLED>,
                takes_level_planes: false,
            },
            _ => Self::NOTHING,
        }
    }

    fn textured<const BILINEAR: bool, const SAMPLED: bool>(tint: Tint) -> Self {
        match tint {
            Tint::Gray => Self::of::<Textured<BILINEAR, { Tint::Gray as u8 }>, SAMPLED>(),
            Tint::Ramp => Self::of::<Textured<BILINEAR, { Tint::Ramp as u8 }>, SAMPLED>(),
            _ => Self::of::<Textured<BILINEAR, { Tint::None as u8 }>, SAMPLED>(),
        }
    }

    fn of<K: Kernel, const SAMPLED: bool>() -> Self {
        Self {
            due: Self::small_first::<K, SAMPLED>,
            wide: wide_spans::<K, SAMPLED>,
            takes_level_planes: takes_level_planes::<K>(),
        }
    }

    fn small_first<K: Kernel, const SAMPLED: bool>(
        painter: &mut Painter<'_>,
        schedule: &mut Schedule,
        carried: &mut [Carried],
    ) {
        match SAMPLED {
            true => painter.fill_due_by_samples::<K>(schedule, carried),
            false => painter.draw_due(schedule, Painter::fill_by_pixels::<K>),
        }
    }
}

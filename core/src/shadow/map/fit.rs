//! Fits the light's frustum to what casts shadows.
//!
//! The nodes' boxes give a rough frustum with the finest grid that a projector has. The casters'
//! vertices on that grid give the map's.

use super::backdrop::Backdrops;
use super::caster::{Body, for_each_body};
use super::frustum::{Frustum, view_of};
use super::lookup::Map;
use super::triangles::Projection;
use super::{Bench, Header};
use crate::Number;
use crate::format::{Light, LightKind, MAX_DISPLAY_SIDE};
use crate::geometry::{Depth, Lens, SUBPIXELS, ScreenPoint};
use crate::math::Scalar;
use crate::scene::{Moment, View};
use bytemuck::{Pod, Zeroable};

/// A box around points of the rough frustum: x and y in subpixels, and the depth.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Footprint {
    low: [i32; 3],
    high: [i32; 3],
}

impl Footprint {
    pub const EMPTY: Self = Self {
        low: [i32::MAX; 3],
        high: [i32::MIN; 3],
    };

    #[inline(always)]
    pub fn add(&mut self, point: &ScreenPoint) {
        for (axis, part) in [point.x.into(), point.y.into(), point.depth.0]
            .into_iter()
            .enumerate()
        {
            self.low[axis] = self.low[axis].min(part);
            self.high[axis] = self.high[axis].max(part);
        }
    }

    pub fn include(&mut self, other: &Self) {
        for axis in 0..3 {
            self.low[axis] = self.low[axis].min(other.low[axis]);
            self.high[axis] = self.high[axis].max(other.high[axis]);
        }
    }

    fn is_empty(&self) -> bool {
        (0..2).any(|axis| self.low[axis] > self.high[axis])
    }

    /// The part of it that is in line with `other`, if any. It keeps its depths.
    pub fn over(mut self, other: &Self) -> Option<Self> {
        for axis in 0..2 {
            self.low[axis] = self.low[axis].max(other.low[axis]);
            self.high[axis] = self.high[axis].min(other.high[axis]);
        }
        (!self.is_empty()).then_some(self)
    }
}

/// Sets the view and the lens of the map. None if nothing casts a shadow.
#[inline(never)]
pub(super) fn fit(
    moment: &Moment<'_>,
    light: &Light,
    header: &mut Header,
    bench: &mut Bench,
) -> Option<()> {
    bench.base = view_of(moment, light);
    bench.backdrops.clear();
    let rough = around_boxes(moment, light, &bench.base, &mut bench.backdrops)?;
    rough.aim(&bench.base, header);
    let mut needed = Footprint::EMPTY;
    for_each_body(moment, &mut |index, node| {
        let over = bench.backdrops.over(moment, &bench.base, index);
        if over != 0 || node.casts_shadows() {
            let footprint =
                Projection::footprint(moment, header.eye(), index, &mut bench.projection);
            if !bench.backdrops.note(index, over, &footprint) && node.casts_shadows() {
                needed.include(&footprint);
            }
        }
    });
    bench.backdrops.shading().for_each(|it| needed.include(&it));
    (!needed.is_empty())
        .then(|| narrowed(&rough, &header.lens, &needed, light).aim(&bench.base, header))
}

/// A frustum that is as wide as the casters' boxes or a spot's cone, and as long as all boxes.
#[inline(never)]
fn around_boxes(
    moment: &Moment<'_>,
    light: &Light,
    view: &View,
    backdrops: &mut Backdrops,
) -> Option<Frustum> {
    let is_parallel = light.kind != LightKind::Spot;
    let mut spans = [[Number::MAX, Number::MIN]; 3];
    for_each_body(moment, &mut |index, node| {
        let (body, mut size) = (Body::new(moment, view, index), Number::ZERO);
        for axis in (0..3).filter(|&axis| axis == 2 || node.casts_shadows()) {
            let ([low, high], all) = (body.span(axis), &mut spans[axis]);
            *all = [all[0].min(low), all[1].max(high)];
            size = size.saturating_add(high.saturating_sub(low));
        }
        if node.casts_shadows() {
            backdrops.consider(&body, size, is_parallel);
        }
    });
    if spans[0][0] > spans[0][1] {
        return None;
    }
    // Room for rounding, which is as large along an axis on which everything is flat.
    let longest = spans.iter().map(|span| length(*span)).max()?;
    let [mut across, mut up, along] = spans.map(|span| widened(span, longest >> 8u32));
    let mut ends = [along[1], along[0]].map(Number::saturating_neg);
    if !is_parallel {
        let cone = Frustum::cone(moment, light);
        (across, up) = ([-cone, cone], [-cone, cone]);
        ends[0] = ends[0].max(ends[1] >> 18u32);
    }
    let side = MAX_DISPLAY_SIDE;
    let share = Scalar::new(1, -(side.ilog2() as i32));
    Some(Frustum {
        is_parallel,
        side,
        middle: [across, up].map(|[low, high]| (low >> 1u32) + (high >> 1u32)),
        texel: [across, up].map(|span| Scalar::from_number(length(span)).times(share)),
        ends,
    })
}

fn length([low, high]: [Number; 2]) -> Number {
    high.saturating_sub(low)
}

fn widened([low, high]: [Number; 2], room: Number) -> [Number; 2] {
    let room = room.max(Number::DELTA);
    [low.saturating_sub(room), high.saturating_add(room)]
}

/// The frustum of the map of `light` that shows what is `needed` of a `rough` one.
#[inline(never)]
fn narrowed(rough: &Frustum, lens: &Lens, needed: &Footprint, light: &Light) -> Frustum {
    /// The texels of a row that stay empty: one at each end, and half for the snapping of each.
    const SPARE: i64 = 3;
    /// What snapping may have taken off the footprint, in subpixels.
    const SLACK: i32 = 2;
    let side = light.map_size;
    let mut frustum = Frustum { side, ..*rough };
    let per_texel = Scalar::new(i64::from(side) - SPARE, 0).inverse();
    // Receivers are measured in the map's range of depths, and those beyond it as if at its end. So
    // it reaches past the casters by their clearance, and by an eighth of its width.
    let room_in_texels = Map::clearance(light).plus(Scalar::new(side.into(), -3));
    let mut room = Number::ZERO;
    for (axis, sign) in [1, -1].into_iter().enumerate() {
        let (low, high) = (needed.low[axis], needed.high[axis]);
        let subpixel = rough.texel[axis].times(Scalar::new(1, -(SUBPIXELS.ilog2() as i32)));
        let width = subpixel.times(Scalar::new((high - low + SLACK).into(), 0));
        let twice_aside = sign * (low + high - (i32::from(rough.side) - 1) * SUBPIXELS);
        let aside = subpixel.times(Scalar::new(twice_aside.into(), -1));
        let middle = Scalar::from_number(rough.middle[axis].saturating_add(aside.to_number()));
        // Texels come in a few sizes, and lie on a grid. So the shadow of what stands still does not
        // crawl with each move of something else.
        let Scalar { mantissa, exponent } = width.times(per_texel);
        let texel = Scalar::new(((mantissa >> 25) + 1).into(), exponent + 25);
        let halves = middle.times(texel.inverse()).in_wide_units(-1);
        let steps = Scalar::new(halves.saturating_add(1) >> 1, 0);
        (frustum.texel[axis], frustum.middle[axis]) = (texel, steps.times(texel).to_number());
        room = room.max(texel.times(room_in_texels).to_number());
    }
    let [near, far] = [needed.high[2], needed.low[2]].map(|depth| lens.distance_at(Depth(depth)));
    frustum.ends = match rough.is_parallel {
        true => widened(
            [near, far],
            room.saturating_add(length([near, far]) >> 6u32),
        ),
        // Depth in perspective does not depend on the far plane.
        false => [near - (near >> 6u32), rough.ends[1]],
    };
    frustum
}

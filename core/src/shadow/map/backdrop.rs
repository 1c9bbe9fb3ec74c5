//! Keeps floors and walls from spreading the map over all that they cover.
//!
//! What is flat or convex cannot shade itself. It needs texels only where something lies behind it,
//! and a floor with everything on its lit side needs none.

use super::caster::Body;
use super::fit::Footprint;
use crate::Number;
use crate::format::Cull;
use crate::math::{Vector, cofactors};

/// How many are looked at: enough for a room. They are the largest.
const COUNT: usize = 6;

/// The indices of the nodes that shade nothing.
pub(super) type Idle = heapless::Vec<usize, COUNT>;

/// A caster that cannot shade itself.
struct Backdrop {
    index: usize,
    size: Number,
    /// Points toward the light from the broadest face of its box, in Q30.
    normal: [i32; 3],
    /// It shades nothing that lies at least this far along `normal`.
    clear_from: Number,
    own: Footprint,
    /// Of all that it may shade.
    behind: Footprint,
}

impl Backdrop {
    #[inline(never)]
    fn new(body: &Body<'_>, size: Number, is_parallel: bool) -> Self {
        let columns = body.grid.linear.transposed().rows;
        let thickness = |&axis: &usize| {
            let step: u32 = columns[axis].iter().map(|it| it.unsigned_abs() >> 16).sum();
            step * u32::from(body.extent.half_size[axis])
        };
        let thinnest = (0..3).min_by_key(thickness).unwrap_or(0);
        let normal = cofactors(&body.grid.linear).transposed().rows[thinnest];
        let normal = Vector::new(normal.map(i64::from), 0).unit();
        let (mut normal, mut clear_from) = (normal.unwrap_or_default(), Number::MAX);
        for _ in 0..2 {
            normal = normal.map(|part| -part);
            let gauge = body.gauge(&normal);
            let [_, face] = gauge.span(&body.extent);
            // A spot light is at the origin, and any other far along z.
            if (is_parallel && normal[2] > 0) || (!is_parallel && face.is_negative()) {
                clear_from = face.saturating_sub(gauge.tolerance());
                break;
            }
        }
        Self {
            index: body.index,
            size,
            normal,
            clear_from,
            own: Footprint::EMPTY,
            behind: Footprint::EMPTY,
        }
    }

    #[inline(never)]
    fn may_shade(&self, body: &Body<'_>) -> bool {
        if body.index == self.index || !body.node.receives_shadows() {
            return false;
        }
        let gauge = body.gauge(&self.normal);
        let limit = self.clear_from.saturating_sub(gauge.tolerance());
        gauge.span(&body.extent)[0] < limit && gauge.least(body) < limit
    }
}

#[derive(Default)]
pub(super) struct Backdrops(heapless::Vec<Backdrop, COUNT>);

impl Backdrops {
    /// Takes a caster of some `size` in, if it suits and is among the largest.
    pub fn consider(&mut self, body: &Body<'_>, size: Number, is_parallel: bool) {
        // The far side of a solid is in its shadow, and shows that if its inside is lit.
        let is_lit_inside = body.material.two_sided && body.material.cull != Cull::Back;
        if !body.mesh.is_convex || (is_lit_inside && body.mesh.is_closed) {
            return;
        }
        if !self.0.is_full() {
            _ = self.0.push(Backdrop::new(body, size, is_parallel));
        } else if let Some(least) = self.0.iter_mut().min_by_key(|it| it.size)
            && least.size < size
        {
            *least = Backdrop::new(body, size, is_parallel);
        }
    }

    /// Notes where `body` lies. It gives the footprint that it needs in the map whatever lies
    /// behind it.
    pub fn note(&mut self, body: &Body<'_>, measure: &mut dyn FnMut() -> Footprint) -> Footprint {
        let mut known = None;
        let mut footprint = || *known.get_or_insert_with(&mut *measure);
        let mut is_plain_caster = body.node.casts_shadows();
        for backdrop in &mut self.0 {
            if backdrop.index == body.index {
                (backdrop.own, is_plain_caster) = (footprint(), false);
            } else if backdrop.may_shade(body) {
                backdrop.behind.include(&footprint());
            }
        }
        match is_plain_caster {
            true => footprint(),
            false => Footprint::EMPTY,
        }
    }

    /// Adds what they need to `needed`, once all bodies are noted.
    pub fn settle(&self, needed: &mut Footprint) -> Idle {
        let mut idle = Idle::new();
        for backdrop in &self.0 {
            match backdrop.own.over(&backdrop.behind) {
                Some(shading) => needed.include(&shading),
                None => _ = idle.push(backdrop.index),
            }
        }
        idle
    }
}

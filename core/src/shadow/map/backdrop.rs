//! Keeps floors and walls from spreading the map over all that they cover.
//!
//! What is flat or convex cannot shade itself. It needs texels only where something lies behind it,
//! and a floor with everything on its lit side needs none.

use super::caster::Body;
use super::fit::Footprint;
use crate::Number;
use crate::format::{Cull, StoredNumber};
use crate::math::{Vector, cofactors};
use crate::scene::{Moment, View};
use bytemuck::{Pod, Zeroable};

/// How many are looked at: enough for a room. They are the largest.
const COUNT: usize = 6;

/// A caster that cannot shade itself.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Backdrop {
    index: u32,
    size: StoredNumber,
    /// Points toward the light from the broadest face of its box, in Q30.
    normal: [i32; 3],
    /// It shades nothing that lies at least this far along `normal`.
    clear_from: StoredNumber,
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
            index: body.index as u32,
            size: StoredNumber::new(size),
            normal,
            clear_from: StoredNumber::new(clear_from),
            own: Footprint::EMPTY,
            behind: Footprint::EMPTY,
        }
    }

    fn shading(&self) -> Option<Footprint> {
        self.own.over(&self.behind)
    }

    #[inline(never)]
    fn may_shade(&self, body: &Body<'_>) -> bool {
        if body.index == self.index as usize || !body.node.receives_shadows() {
            return false;
        }
        let gauge = body.gauge(&self.normal);
        let limit = self.clear_from.get().saturating_sub(gauge.tolerance());
        gauge.span(&body.extent)[0] < limit && gauge.least(body) < limit
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Backdrops {
    all: [Backdrop; COUNT],
    count: u32,
}

impl Backdrops {
    pub fn clear(&mut self) {
        self.count = 0;
    }

    fn chosen(&self) -> &[Backdrop] {
        &self.all[..self.count as usize]
    }

    /// Takes a caster of some `size` in, if it suits and is among the largest.
    pub fn consider(&mut self, body: &Body<'_>, size: Number, is_parallel: bool) {
        // The far side of a solid is in its shadow, and shows that if its inside is lit.
        let is_lit_inside = body.material.two_sided && body.material.cull != Cull::Back;
        if !body.mesh.is_convex || (is_lit_inside && body.mesh.is_closed) {
            return;
        }
        let place = match self.all.get_mut(self.count as usize) {
            Some(free) => {
                self.count += 1;
                Some(free)
            }
            None => (self.all.iter_mut().filter(|it| it.size.get() < size))
                .min_by_key(|it| it.size.get()),
        };
        if let Some(place) = place {
            *place = Backdrop::new(body, size, is_parallel);
        }
    }

    /// One bit for each that may shade the node at `index`. `view` is the one they were chosen in.
    #[inline(never)]
    pub fn over(&self, moment: &Moment<'_>, view: &View, index: usize) -> u32 {
        let body = Body::new(moment, view, index);
        let bit = |(place, it): (usize, &Backdrop)| u32::from(it.may_shade(&body)) << place;
        self.chosen().iter().enumerate().map(bit).sum()
    }

    /// Notes where the node at `index` lies, which those [`over`](Self::over) it may shade. It tells
    /// whether that is one of them.
    pub fn note(&mut self, index: usize, over: u32, footprint: &Footprint) -> bool {
        let mut is_one = false;
        for (place, backdrop) in self.all[..self.count as usize].iter_mut().enumerate() {
            if backdrop.index as usize == index {
                (backdrop.own, is_one) = (*footprint, true);
            } else if over >> place & 1 != 0 {
                backdrop.behind.include(footprint);
            }
        }
        is_one
    }

    /// Where each shades something, once all nodes are noted.
    pub fn shading(&self) -> impl Iterator<Item = Footprint> {
        self.chosen().iter().filter_map(Backdrop::shading)
    }

    /// Whether the node at `index` is one that shades nothing.
    pub fn is_idle(&self, index: usize) -> bool {
        (self.chosen().iter()).any(|it| it.index as usize == index && it.shading().is_none())
    }
}

//! The order of the passes over one band.

use super::buffers::Buffers;
use super::masks::Masks;
use super::views::{Shot, Views};
use crate::Feature;
use crate::format::{Node, StencilRole, Visibility};
use crate::geometry::Region;
use crate::render::Easel;
use crate::render::worker::Tools;
use crate::target::{Canvas, cleared_for};
use crate::visibility::{DrawCache, Found, Key, Wanted, piece_room};
use core::mem::take;

/// All that one core has for one band.
pub(super) struct Studio<'a, 't> {
    pub views: Views<'a>,
    pub tools: &'a mut Tools<'t>,
    pub sort_room: &'a mut [Key],
    pub buffers: Buffers<'a>,
    pub band: Region,
}

/// How a pass goes over a band.
#[derive(Clone, Copy)]
pub(super) enum Visit {
    /// It is the only one to draw its nodes, so it can keep their schedules for the next band.
    Only,
    /// It draws some of them again, within a window.
    Again(Region),
}

impl Studio<'_, '_> {
    /// Draws one exposure into a colour and a depth buffer.
    #[inline(never)]
    pub fn expose<'c>(
        &mut self,
        exposure: usize,
        buffers: (&'c mut [u32], &'c mut [u32]),
    ) -> Canvas<'c> {
        let (views, pack) = (self.views, self.views.frame.pack);
        views.with(exposure, None, |shot| {
            let mut canvas = self.prime(shot, self.band, buffers);
            self.draw_opaque(shot, &mut canvas, self.band);
            let has_mirrors = pack.uses(Feature::Mirrors);
            let shown = has_mirrors.then(|| self.draw_mirrors(shot, &mut canvas));
            self.cast_shadows(shot, &mut canvas, self.band);
            if let Some(shown) = shown {
                self.fill_mirrors((exposure, shot), &mut canvas, &shown);
            }
            self.draw_smooth_lines(shot, &mut canvas, self.band);
            self.draw_blended(shot, &mut canvas);
            canvas
        })
    }

    /// A cleared canvas, once the masks in `area` are known.
    #[inline(never)]
    pub fn prime<'c>(
        &mut self,
        shot: &Shot<'_>,
        area: Region,
        (colors, depths): (&'c mut [u32], &'c mut [u32]),
    ) -> Canvas<'c> {
        let (pack, background) = (self.views.frame.pack, shot.moment.background);
        if pack.uses(Feature::Masks) {
            let mut canvas = cleared_for(pack, self.band, background, (colors, depths));
            let (mut easel, mut masks) = self.easel(shot, &mut canvas, Visit::Again(area));
            masks.mark(&mut easel);
        }
        cleared_for(pack, self.band, background, (colors, depths))
    }

    /// Draws the sky and what is opaque, but for the mirrors that come later, or that it is seen in.
    #[inline(never)]
    pub fn draw_opaque(&mut self, shot: &Shot<'_>, canvas: &mut Canvas<'_>, area: Region) {
        if self.views.frame.pack.scene.visibility != Visibility::Unordered && !canvas.has_depth() {
            // With these methods, there are only exposures.
            let sort_room = take(&mut self.sort_room);
            self.easel(shot, canvas, Visit::Only).0.draw(sort_room);
            self.sort_room = sort_room;
            return;
        }
        let (mut easel, mut masks) = self.easel(shot, canvas, Visit::Only);
        let is_wanted = |node: &Node| match shot.mirror {
            None => node.stencil_role != StencilRole::Mirror,
            Some(_) => !shot.is_seen_in(node),
        };
        easel.walker.start(Wanted::Solid);
        while let Some(found) = easel.walker.next(&easel.canvas, &area) {
            if is_wanted(easel.node(found)) && !easel.has_smooth_lines(found) {
                masks.paint(&mut easel, found, None, &mut []);
            }
        }
    }

    #[inline(never)]
    pub fn draw_blended(&mut self, shot: &Shot<'_>, canvas: &mut Canvas<'_>) {
        if !self.views.frame.pack.uses(Feature::Blending) || !canvas.has_depth() {
            return;
        }
        let sort_room = take(&mut self.sort_room);
        let mut lines = take(&mut self.buffers.lines);
        let (mut easel, mut masks) = self.easel(shot, canvas, Visit::Only);
        let layer = &mut lines.borrowed();
        easel.draw_blended(sort_room, &mut |easel, found, cull, room| {
            easel.paint_blended((&mut masks, layer), found, (cull, room))
        });
        (self.sort_room, self.buffers.lines) = (sort_room, lines);
    }

    /// Gets ready for a pass. Each view has its own share of what is kept from band to band.
    #[inline(never)]
    pub fn easel<'e>(
        &'e mut self,
        shot: &'e Shot<'e>,
        canvas: &'e mut Canvas<'_>,
        visit: Visit,
    ) -> (Easel<'e>, Masks<'e>) {
        let pack = self.views.frame.pack;
        let mut easel = self
            .tools
            .easel(pack, shot.moment, canvas.rows_of(&self.band));
        let (count, number) = (Views::count(pack), shot.number);
        let (cache, schedules) = (&mut easel.walker.cache, &mut easel.schedules);
        let is_shared;
        (*cache, is_shared) = match share(take(&mut cache.0), number, count) {
            Ok(own) => (DrawCache(own), false),
            Err(first) => (DrawCache(first), count > 1),
        };
        if is_shared {
            cache.clear();
        }
        easel.walker.window = shot.window;
        match visit {
            Visit::Only if piece_room(pack).is_some() => schedules.clear(),
            Visit::Only => {
                schedules.all =
                    share(take(&mut schedules.all), number, count).unwrap_or_else(|first| first);
                let each = schedules.points.len() / count;
                schedules.points = &mut take(&mut schedules.points)[number * each..][..each];
            }
            Visit::Again(window) => {
                (schedules.all, schedules.points) = (&mut take(&mut schedules.all)[..1], &mut []);
                easel.walker.window = shot.window.within(&window);
            }
        }
        let masks = &mut self.buffers.masks;
        let stencil = &mut *masks.stencils[usize::from(shot.mirror.is_some())];
        (
            easel,
            Masks {
                stencil,
                depths: masks.depths,
            },
        )
    }
}

/// The share of one view among `count`, or else the first place, which keeps nothing.
fn share<T>(places: &mut [T], number: usize, count: usize) -> Result<&mut [T], &mut [T]> {
    match places.len() / count {
        ..2 => Err(&mut places[..1]),
        each => Ok(&mut places[number * each..][..each]),
    }
}

impl<'a> Easel<'a> {
    pub(super) fn node(&self, found: Found) -> &'a Node {
        &self.moment.sections().nodes[self.walker.cache.0[found.place].draw.node as usize]
    }
}

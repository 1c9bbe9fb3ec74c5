//! Cuts a band into regions whose pieces fit the room.

use super::{Contact, Entry, Lead, Pending, Piece, Room, size};
use crate::format::{Blend, Visibility};
use crate::geometry::Region;
use crate::paint::{Painter, PieceBrush};
use crate::render::Easel;
use crate::scene::Pass;
use crate::visibility::Wanted;

/// Fills what is to be drawn of an entry's piece.
type Paint<'p> = &'p mut dyn FnMut(&mut PieceBrush<'_, '_>, &Piece, Entry);

impl Easel<'_> {
    /// Draws the sky, and then has `method` draw each region of the band from its pieces. If that
    /// lacks room, it must draw nothing and return false.
    #[inline(always)]
    pub fn draw_in_regions(&mut self, method: impl Fn(&mut Self, &Region, Room<'_>) -> bool) {
        let (schedule, rest) = core::mem::take(&mut self.schedules.all).split_at_mut(1);
        self.schedules.all = schedule;
        self.draw_sky();
        let ((mut room, pending), mut region) = (Room::new(rest), self.canvas.region);
        pending.clear();
        if self.moment.probe.is_on() {
            self.report_culling();
        }
        loop {
            let count = self.fill_room(room.pieces, &mut region, pending);
            if !count.is_some_and(|count| method(self, &region, room.holding(count))) {
                if pending.halve(&mut region, 0) {
                    continue;
                }
                self.draw_crowded_pixel(&region, &mut room);
            }
            let count = count.unwrap_or(room.pieces.len());
            if !next_region(&mut region, pending, [count, room.pieces.len()]) {
                return;
            }
        }
    }

    #[inline(never)]
    fn draw_sky(&mut self) {
        self.walker.start(Wanted::Solid);
        while let Some(found) = self.next()
            && self.walker.cache.0[found.place].draw.pass() == Pass::Sky
        {
            self.paint(found, None, &mut []);
        }
    }

    /// Gathers the pieces of `region`, which is narrowed whenever they would not fit. Returns
    /// their number, or none if even those of one pixel are too many.
    #[inline(never)]
    fn fill_room(
        &mut self,
        pieces: &mut [Piece],
        region: &mut Region,
        pending: &mut Pending,
    ) -> Option<usize> {
        let (mut count, mut fits) = (0, true);
        self.gather(region, &mut |piece, region| {
            while count == pieces.len() && fits && piece.bounds.overlaps(region) {
                fits = pending.halve(region, 0);
                count = keep_within(pieces, region);
            }
            let bounds = piece.bounds.within(region);
            if fits && !bounds.is_empty() {
                pieces[count] = Piece { bounds, ..*piece };
                count += 1;
            }
        });
        fits.then_some(count)
    }

    /// Draws a pixel that any number of pieces cover: the nearest that is opaque, and then one
    /// at a time, from the back, those before it that let it show.
    #[inline(never)]
    fn draw_crowded_pixel(&mut self, pixel: &Region, room: &mut Room<'_>) {
        let ([chosen, last, ..], spans) = (&mut *room.pieces, &mut room.tables.spans[0]) else {
            return;
        };
        let (sections, visibility) = (self.moment.sections(), self.moment.scene.visibility);
        let is_opaque = |piece: &Piece| {
            let node = &sections.nodes[piece.source.node as usize];
            let material = &sections.materials[usize::from(node.material)];
            visibility == Visibility::Warnock
                || material.blend == Blend::Opaque && material.alpha_cutoff == 0
        };
        let is_before = |piece: &Piece, other: &Piece| Lead::of(piece, other).holds_at(pixel);
        let (mut wants_opaque, mut has_last) = (true, false);
        loop {
            let (mut has_chosen, mut see_through) = (false, 0);
            self.gather(&mut { *pixel }, &mut |piece, _| {
                // One whose edge goes through the centre of the pixel may not cover it.
                if has_last && !is_before(piece, last) || !piece.any_span(spans, |_, _| true) {
                    return;
                }
                see_through += usize::from(!is_opaque(piece));
                if is_opaque(piece) == wants_opaque
                    && (!has_chosen || is_before(piece, chosen) == wants_opaque)
                {
                    (*chosen, has_chosen) = (*piece, true);
                }
            });
            if has_chosen {
                let (only, whole) = (core::slice::from_ref(chosen), Entry { piece: 0, part: 0 });
                self.paint_entries(pixel, (only, &[whole]), &mut |brush, piece, _| {
                    brush.fill_box(&piece.source, pixel);
                });
                (*last, has_last) = (*chosen, true);
            }
            if see_through <= usize::from(!wants_opaque) {
                return;
            }
            wants_opaque = false;
        }
    }

    /// Calls `paint` for each of `entries` in turn, with a brush for its node in the rows of `area`.
    #[inline(always)]
    pub fn paint_entries(
        &mut self,
        area: &Region,
        (pieces, entries): (&[Piece], &[Entry]),
        paint: Paint<'_>,
    ) {
        let piece = |entry: &Entry| &pieces[usize::from(entry.piece)];
        for run in entries.chunk_by(|a, b| piece(a).source.node == piece(b).source.node) {
            let (node, cache) = (piece(&run[0]).source.node, &mut self.walker.cache);
            let place = cache.place_of(self.moment, node as usize, &self.canvas.region);
            self.paint_node(place, area, (pieces, run), paint);
        }
    }

    /// By itself, so that the painter is not on the stack while a node is set up.
    #[inline(never)]
    fn paint_node(
        &mut self,
        place: usize,
        area: &Region,
        (pieces, entries): (&[Piece], &[Entry]),
        paint: Paint<'_>,
    ) {
        let (draw, canvas) = (&self.walker.cache.0[place].draw, self.canvas.rows_of(area));
        let mut painter = Painter::new(self.moment, (draw, *area), canvas, self.scratch);
        painter.set_up(self.moment, draw, self.lamps);
        let mut brush = PieceBrush::new(&mut painter, self.moment.clusters(draw));
        for &entry in entries {
            paint(&mut brush, &pieces[usize::from(entry.piece)], entry);
        }
    }
}

/// Goes on from a `region` that had `count` pieces, if any is left. The next is likely to be as
/// dense, and to halve it at once spares gathering what would be dropped.
#[inline(never)]
fn next_region(region: &mut Region, pending: &mut Pending, [count, room]: [usize; 2]) -> bool {
    let pixels = |region: &Region| size(region).iter().product::<i32>() as usize;
    let last_pixels = pixels(region);
    let Some((next, _)) = pending.pop() else {
        return false;
    };
    *region = next;
    // A region has at most 2^22 pixels, and there is room for fewer than 2^9 pieces.
    while pixels(region) * count > last_pixels * room && pending.halve(region, 0) {}
    true
}

/// Cuts `pieces` to `region`, moves those that are left to the front, and counts them.
#[inline(never)]
fn keep_within(pieces: &mut [Piece], region: &Region) -> usize {
    let mut count = 0;
    for index in 0..pieces.len() {
        if pieces[index].contact(region) != Contact::Apart {
            let bounds = pieces[index].bounds.within(region);
            pieces[count] = Piece {
                bounds,
                ..pieces[index]
            };
            count += 1;
        }
    }
    count
}

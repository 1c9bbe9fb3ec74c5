//! Cuts a band into regions whose pieces fit the room.

use super::{Entry, Lead, Piece, Room};
use crate::format::{Blend, MAX_DISPLAY_SIDE, Visibility};
use crate::geometry::Region;
use crate::paint::{Painter, PieceBrush};
use crate::render::Easel;
use crate::scene::Pass;
use crate::visibility::Wanted;

/// How often a region can be halved before it is one pixel.
pub(crate) const MAX_HALVINGS: usize = 2 * MAX_DISPLAY_SIDE.ilog2() as usize;

/// A region's width and height.
pub(crate) fn size(region: &Region) -> [i16; 2] {
    [region.right - region.left, region.bottom - region.top]
}

pub(crate) fn is_one_pixel(region: &Region) -> bool {
    size(region) == [1, 1]
}

/// Cuts a region of several pixels across its longer side. Keeps one half, and returns the other.
pub(crate) fn halve(region: &mut Region) -> Region {
    let ([width, height], mut other) = (size(region), *region);
    if width >= height {
        region.right -= width / 2;
        other.left = region.right;
    } else {
        region.bottom -= height / 2;
        other.top = region.bottom;
    }
    other
}

/// The regions that are still to be drawn. Each is from a later halving than the one before it.
struct Pending<'a> {
    regions: &'a mut [Region],
    count: usize,
}

impl Pending<'_> {
    /// Puts half of `region` off, unless it is one pixel.
    fn narrow(&mut self, region: &mut Region) -> bool {
        let can_narrow = !is_one_pixel(region);
        if can_narrow {
            self.regions[self.count] = halve(region);
            self.count += 1;
        }
        can_narrow
    }
}

impl Easel<'_> {
    /// Draws the sky, and then has `method` draw each region of the band from its pieces. If that
    /// lacks room, it must draw nothing and return false.
    #[inline(always)]
    pub fn draw_in_regions(&mut self, method: impl Fn(&mut Self, &Region, Room<'_>) -> bool) {
        let (schedule, rest) = core::mem::take(&mut self.schedules.0).split_at_mut(1);
        self.schedules.0 = schedule;
        self.draw_sky();
        let (mut room, regions) = Room::new(rest);
        let (mut pending, mut region) = (Pending { regions, count: 0 }, self.canvas.region);
        if self.moment.probe.is_on() {
            self.report_culling();
        }
        loop {
            let count = self.fill_room(room.pieces, &mut region, &mut pending);
            if !count.is_some_and(|count| method(self, &region, room.holding(count))) {
                if pending.narrow(&mut region) {
                    continue;
                }
                self.draw_crowded_pixel(&region, room.pieces);
            }
            let Some(last) = pending.count.checked_sub(1) else {
                return;
            };
            (region, pending.count) = (pending.regions[last], last);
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
        pending: &mut Pending<'_>,
    ) -> Option<usize> {
        let (mut count, mut fits) = (0, true);
        self.gather(region, &mut |piece, region| {
            while count == pieces.len() && fits && piece.bounds.overlaps(region) {
                fits = pending.narrow(region);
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
    fn draw_crowded_pixel(&mut self, pixel: &Region, room: &mut [Piece]) {
        let [chosen, last, ..] = room else {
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
                if has_last && !is_before(piece, last) {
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
    #[inline(never)]
    pub fn paint_entries(
        &mut self,
        area: &Region,
        (pieces, entries): (&[Piece], &[Entry]),
        paint: &mut dyn FnMut(&mut PieceBrush<'_, '_>, &Piece, Entry),
    ) {
        let piece = |entry: &Entry| &pieces[usize::from(entry.piece)];
        for run in entries.chunk_by(|a, b| piece(a).source.node == piece(b).source.node) {
            let (node, cache) = (piece(&run[0]).source.node, &mut self.walker.cache);
            let place = cache.place_of(self.moment, node as usize, &self.canvas.region);
            let (draw, canvas) = (&cache.0[place].draw, self.canvas.rows_of(area));
            let mut painter = Painter::new(self.moment, (draw, *area), canvas, self.scratch);
            painter.set_up(self.moment, draw, self.lamps);
            let mut brush = PieceBrush::new(&mut painter, draw.clusters(self.moment.sections()));
            for entry in run {
                paint(&mut brush, piece(entry), *entry);
            }
        }
    }
}

/// Cuts `pieces` to `region`, moves those that are left to the front, and counts them.
#[inline(never)]
fn keep_within(pieces: &mut [Piece], region: &Region) -> usize {
    let mut count = 0;
    for index in 0..pieces.len() {
        let bounds = pieces[index].bounds.within(region);
        if !bounds.is_empty() {
            pieces[count] = pieces[index];
            pieces[count].bounds = bounds;
            count += 1;
        }
    }
    count
}

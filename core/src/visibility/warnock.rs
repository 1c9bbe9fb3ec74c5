//! `visibility: warnock`: Warnock's subdivision of areas, which writes each pixel once.
//!
//! An area drops the pieces that miss it, and those behind a piece that surrounds it. If what is
//! left is simple, it is drawn. Otherwise the area is halved. Along an edge that would go on down
//! to single pixels, so a small area with few pieces is settled at once, with a bit for each pixel.

use super::pieces::{
    Contact, Entry, Lead, MAX_HALVINGS, Piece, ROWS_AT_ONCE, Room, halve, hides, is_one_pixel,
    size, sort_by_key,
};
use crate::geometry::Region;
use crate::paint::PieceBrush;
use crate::raster::SpanRoom;
use crate::render::Easel;
use bytemuck::Zeroable;
use core::ops::Range;

/// An area with more pieces is not simple.
const FEW_PIECES: usize = 24;

/// The pixels of a small area: a word for each row, with the left column lowest.
type Mask = [u32; ROWS_AT_ONCE];

impl Easel<'_> {
    #[inline(never)]
    pub fn draw_by_warnock(&mut self) {
        self.draw_in_regions(|easel, region, room| {
            easel.subdivide(*region, room);
            true
        });
    }

    fn subdivide(&mut self, mut area: Region, room: Room<'_>) {
        let (pieces, entries) = (&*room.pieces, room.entries);
        // An area's pieces are the first so many entries. Its halves only reorder those.
        let mut waiting = heapless::Vec::<(Region, u16), MAX_HALVINGS>::new();
        let mut count = pieces.len();
        loop {
            count = keep_visible(pieces, &mut entries[..count], &mut area);
            let list = &mut entries[..count];
            let [width, height] = size(&area);
            let is_small = width <= u32::BITS as i16 && height <= ROWS_AT_ONCE as i16;
            let is_simple = count <= FEW_PIECES && (is_small || !any_hides(pieces, list, &area));
            if !is_simple && !is_one_pixel(&area) {
                let has_room = waiting.push((halve(&mut area), count as u16)).is_ok();
                debug_assert!(has_room);
                continue;
            }
            // They were gathered by node and cluster, which is the cheapest order to draw in.
            sort_by_key(list, |entry| entry.piece.into());
            self.paint_entries(&area, (pieces, list), &mut |brush, piece, _| {
                let part = piece.bounds.within(&area);
                match is_small {
                    true => fill_visible(brush, piece, &part, (pieces, list)),
                    false => brush.fill_box(&piece.source, &part),
                }
            });
            let Some((next, its_count)) = waiting.pop() else {
                return;
            };
            (area, count) = (next, its_count.into());
        }
    }
}

fn listed<'p>(pieces: &'p [Piece], list: &[Entry]) -> impl Iterator<Item = &'p Piece> {
    list.iter().map(|entry| &pieces[usize::from(entry.piece)])
}

/// Moves the pieces that may show in `area` to the front of `list`, and counts them. The area
/// shrinks to what they reach.
#[inline(never)]
fn keep_visible(pieces: &[Piece], list: &mut [Entry], area: &mut Region) -> usize {
    let (mut cover, mut reach) = (None::<&Piece>, Region::EMPTY);
    let mut count = keep(list, |index| {
        let piece = &pieces[index];
        let contact = piece.contact(area);
        if contact == Contact::Surrounds
            && cover.is_none_or(|cover| Lead::of(piece, cover).holds_at(area))
        {
            cover = Some(piece);
        }
        if contact != Contact::Apart {
            reach = reach.around(&piece.bounds);
        }
        contact != Contact::Apart
    });
    *area = area.within(&reach);
    if let Some(cover) = cover {
        count = keep(&mut list[..count], |index| {
            let piece = &pieces[index];
            piece.source == cover.source
                || Lead::of(piece, cover).holds_within(&piece.bounds.within(area))
        });
    }
    count
}

/// Moves the entries whose piece `is_kept` to the front, and counts them.
fn keep(list: &mut [Entry], mut is_kept: impl FnMut(usize) -> bool) -> usize {
    let mut count = 0;
    for place in 0..list.len() {
        if is_kept(list[place].piece.into()) {
            list.swap(count, place);
            count += 1;
        }
    }
    count
}

fn covers(piece: &Piece, other: &Piece, area: &Region) -> bool {
    !core::ptr::eq(piece, other) && hides(piece, other, area, &|_, columns| columns)
}

#[inline(never)]
fn any_hides(pieces: &[Piece], list: &[Entry], area: &Region) -> bool {
    listed(pieces, list).any(|piece| listed(pieces, list).any(|other| covers(piece, other, area)))
}

/// Fills the pixels of `piece` in its `part` of a small area that none of the area's pieces hides.
#[inline(always)]
fn fill_visible(
    brush: &mut PieceBrush<'_, '_>,
    piece: &Piece,
    part: &Region,
    others: (&[Piece], &[Entry]),
) {
    let mut mask = None;
    mask_hidden(&mut mask, piece, part, others);
    let Some(mask) = &mut mask else {
        return brush.fill_box(&piece.source, part);
    };
    let rows = &mut mask[..size(part)[1] as usize];
    // A fill takes one run of pixels from each row.
    while rows.iter().any(|&row| row != 0) {
        brush.fill(&piece.source, &|y| {
            let row = rows.get((y - i32::from(part.top)) as usize).unwrap_or(&0);
            let after = row.wrapping_add(row & row.wrapping_neg());
            [*row, after].map(|bits| i32::from(part.left) + bits.trailing_zeros() as i32)
        });
        for row in rows.iter_mut() {
            *row &= row.wrapping_add(*row & row.wrapping_neg());
        }
    }
}

/// If any of `piece` is hidden in `part`, sets `mask` to the pixels that are left.
#[inline(never)]
fn mask_hidden(
    mask: &mut Option<Mask>,
    piece: &Piece,
    part: &Region,
    (pieces, list): (&[Piece], &[Entry]),
) {
    let bits = |columns: Range<i32>| match columns.len() as u32 {
        0 => 0,
        count => u32::MAX >> (u32::BITS - count) << (columns.start - i32::from(part.left)),
    };
    for other in listed(pieces, list).filter(|other| covers(other, piece, part)) {
        let mut room = SpanRoom::zeroed();
        let rows = mask.get_or_insert_with(|| {
            let mut spans = piece.spans(part, &mut room);
            core::array::from_fn(|_| spans.next().map_or(0, bits))
        });
        let (shared, lead) = (other.bounds.within(part), Lead::of(other, piece));
        for (y, span) in (shared.top..).zip(other.spans(&shared, &mut room)) {
            rows[(y - part.top) as usize] &= !bits(lead.columns(y.into(), span));
        }
        if rows.iter().all(|&row| row == 0) {
            return;
        }
    }
}

//! `visibility: warnock`: Warnock's subdivision of areas, which writes each pixel once.
//!
//! An area drops the pieces that miss it, and those behind a piece that surrounds it. If what is
//! left is simple, it is drawn. Otherwise the area is halved. Along an edge that would go on down
//! to single pixels, so a small area with few pieces is settled at once, with a bit for each pixel.

use super::pieces::{Contact, Entry, Lead, Piece, ROWS_AT_ONCE, Room, Tables, size, sort_by_key};
use crate::geometry::Region;
use crate::paint::PieceBrush;
use crate::render::Easel;
use core::ops::Range;

/// An area with more pieces is not simple.
const FEW_PIECES: usize = 24;

impl Easel<'_> {
    #[inline(never)]
    pub fn draw_by_warnock(&mut self) {
        self.draw_in_regions(|easel, region, room| {
            easel.subdivide(*region, room);
            true
        });
    }

    #[inline(always)]
    fn subdivide(&mut self, mut area: Region, room: Room<'_>) {
        let (pieces, entries, tables) = (&*room.pieces, room.entries, room.tables);
        // An area's pieces are the first so many entries. Its halves only reorder those.
        let mut count = pieces.len();
        tables.areas.clear();
        loop {
            count = keep_visible(pieces, &mut entries[..count], &mut area);
            let list = &mut entries[..count];
            let [width, height] = size(&area);
            let is_small = width <= u32::BITS as i32 && height <= ROWS_AT_ONCE as i32;
            let is_simple = count <= FEW_PIECES && (is_small || !any_may_hide(pieces, list, &area));
            if !is_simple && tables.areas.halve(&mut area, count) {
                continue;
            }
            // They were gathered by node and cluster, which is the cheapest order to draw in.
            sort_by_key(list, |entry| entry.piece.into());
            self.paint_entries(&area, (pieces, list), &mut |brush, piece, _| {
                let part = piece.bounds.within(&area);
                match is_small {
                    true => fill_visible(brush, piece, &part, (pieces, list), tables),
                    false => brush.fill_box(&piece.source, &part),
                }
            });
            let Some(next) = tables.areas.pop() else {
                return;
            };
            (area, count) = next;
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

#[inline(never)]
fn any_may_hide(pieces: &[Piece], list: &[Entry], area: &Region) -> bool {
    listed(pieces, list).any(|piece| {
        let part = piece.bounds.within(area);
        listed(pieces, list).any(|other| other.bounds.overlaps(&part) && other.may_hide(piece))
    })
}

/// Fills the pixels of `piece` in its `part` of a small area that none of the area's pieces hides.
#[inline(always)]
fn fill_visible(
    brush: &mut PieceBrush<'_, '_>,
    piece: &Piece,
    part: &Region,
    others: (&[Piece], &[Entry]),
    tables: &mut Tables,
) {
    let Some(rows) = visible_pixels(piece, part, others, tables) else {
        return brush.fill_box(&piece.source, part);
    };
    // Adding its lowest bit carries through a row's first run of pixels. A fill takes one run.
    let carried = |row: u32| row.wrapping_add(row & row.wrapping_neg());
    while rows.iter().any(|&row| row != 0) {
        brush.fill(&piece.source, &|y| {
            let row = *rows.get((y - i32::from(part.top)) as usize).unwrap_or(&0);
            [row, carried(row)].map(|bits| i32::from(part.left) + bits.trailing_zeros() as i32)
        });
        rows.iter_mut().for_each(|row| *row &= carried(*row));
    }
}

/// The mask of the pixels of `piece` that show in `part`, or none if plainly all of them do.
#[inline(never)]
fn visible_pixels<'t>(
    piece: &Piece,
    part: &Region,
    (pieces, list): (&[Piece], &[Entry]),
    tables: &'t mut Tables,
) -> Option<&'t mut [u32]> {
    let bits = |columns: Range<i32>| match columns.end - columns.start {
        ..=0 => 0,
        count => u32::MAX >> (32 - count) << (columns.start - i32::from(part.left)),
    };
    let (rows, spans) = (
        &mut tables.mask[..size(part)[1] as usize],
        &mut tables.spans[0],
    );
    let mut is_masked = false;
    for other in listed(pieces, list).filter(|other| other.may_hide(piece)) {
        let shared = other.bounds.within(part);
        if shared.is_empty() {
            continue;
        }
        if !core::mem::replace(&mut is_masked, true) {
            (rows.iter_mut().zip(piece.spans(part, spans)))
                .for_each(|(row, span)| *row = bits(span));
        }
        let lead = (other.farthest <= piece.nearest).then(|| Lead::of(other, piece));
        let shared_rows = (shared.top.into()..).zip(&mut rows[(shared.top - part.top) as usize..]);
        for ((y, row), span) in shared_rows.zip(other.spans(&shared, spans)) {
            *row &= !bits(match &lead {
                Some(lead) => lead.columns(y, span),
                None => span,
            });
        }
        if rows.iter().all(|&row| row == 0) {
            break;
        }
    }
    is_masked.then_some(rows)
}

//! `visibility: painter`: the depth sort of Newell, Newell and Sancha.
//!
//! Pieces are listed by their farthest point. The first is painted next unless it hides another,
//! which is then marked and goes before it. To meet a marked one again is to have found a cycle,
//! of which two pieces that intersect are the shortest. A split along a plane breaks it.

use super::pieces::{Entry, Lead, Piece, Split, sort_by_key};
use crate::geometry::Region;
use crate::raster::SpanRoom;
use crate::render::Easel;
use core::ops::Range;

impl Easel<'_> {
    #[inline(never)]
    pub fn draw_by_newell(&mut self) {
        self.draw_in_regions(|easel, region, room| {
            let mut parts = Parts {
                pieces: room.pieces,
                splits: room.splits,
                split_count: 0,
            };
            // All is ordered before any is painted, since what is blended cannot be taken back.
            let Some(order) = parts.order(room.entries, &mut room.tables.spans) else {
                return false;
            };
            easel.paint_entries(region, (parts.pieces, order), &mut |brush, piece, entry| {
                let Region { left, right, .. } = piece.bounds;
                brush.fill(&piece.source, &|y| {
                    if !(piece.bounds.top..piece.bounds.bottom).contains(&(y as i16)) {
                        return [0, 0];
                    }
                    let columns = parts.narrow(entry, y, left.into()..right.into());
                    [columns.start, columns.end]
                });
            });
            true
        });
    }
}

/// The pieces of a region, and the splits made in them.
struct Parts<'a> {
    pieces: &'a [Piece],
    splits: &'a mut [Split],
    split_count: usize,
}

impl Parts<'_> {
    fn piece(&self, entry: Entry) -> &Piece {
        &self.pieces[usize::from(entry.piece)]
    }

    /// Those of some `columns` of the row `y` that the splits leave to a part.
    #[inline(always)]
    fn narrow(&self, entry: Entry, y: i32, mut columns: Range<i32>) -> Range<i32> {
        let mut part = usize::from(entry.part);
        while part != 0 {
            let split = self.splits[part / 2 - 1];
            let (piece, knife) = (self.piece(entry), &self.pieces[usize::from(split.knife)]);
            let lead = match part % 2 {
                1 => Lead::of(piece, knife),
                _ => Lead::of(knife, piece),
            };
            (columns, part) = (lead.columns(y, columns), split.whole.into());
        }
        columns
    }

    /// Orders the pieces from back to front, or gives up if there are too many splits.
    #[inline(never)]
    fn order<'e>(
        &mut self,
        entries: &'e mut [Entry],
        spans: &mut [SpanRoom; 2],
    ) -> Option<&'e [Entry]> {
        let mut count = self.pieces.len();
        sort_by_key(&mut entries[..count], |entry| self.piece(entry).farthest.0);
        // Those from `first` to `unmarked` are marked, and each is hidden by the next of them.
        let (mut first, mut unmarked) = (0, 0);
        while first < count {
            unmarked = unmarked.max(first + 1);
            let (list, marked) = (&mut entries[first..count], unmarked - first);
            match self.first_hidden(list, marked, spans) {
                None => first += 1,
                Some(hidden) if hidden >= marked => {
                    move_to_front(&mut list[..=hidden]);
                    unmarked += 1;
                }
                Some(hidden) => {
                    entries[count] = self.break_cycle(&mut list[..=hidden], &mut spans[0])?;
                    count += 1;
                    move_to_front(&mut entries[first..count]);
                    for start in (first..=unmarked).rev() {
                        self.sink(&mut entries[start..count]);
                    }
                    unmarked = first;
                }
            }
        }
        Some(&entries[..count])
    }

    /// The place of a part that the first of `list` hides. All but the `marked` are in order.
    #[inline(never)]
    fn first_hidden(
        &self,
        list: &[Entry],
        marked: usize,
        spans: &mut [SpanRoom; 2],
    ) -> Option<usize> {
        let (first, piece) = (list[0], self.piece(list[0]));
        for (place, &entry) in list.iter().enumerate().skip(1) {
            let other = self.piece(entry);
            if other.farthest > piece.nearest && place >= marked {
                break;
            }
            // Outlines that overlap only between the centres of pixels need no order.
            if piece.may_hide(other)
                && piece.hides(other, spans, &|y, columns| {
                    !self
                        .narrow(first, y, self.narrow(entry, y, columns))
                        .is_empty()
                })
            {
                return Some(place);
            }
        }
        None
    }

    /// Splits a part of a cycle by the plane of the last. One half stays, and the other is returned.
    ///
    /// Some part does cross that plane: the last hides one that is behind it and is hidden by one
    /// that is before it, and nothing wholly behind a plane hides what is wholly before it.
    #[inline(never)]
    fn break_cycle(&mut self, cycle: &mut [Entry], spans: &mut SpanRoom) -> Option<Entry> {
        let (last, others) = cycle.split_last_mut()?;
        let knife = self.piece(*last);
        let mut crosses = |entry: Entry| {
            let piece = self.piece(entry);
            let mut has_pixel = |lead: Lead| {
                piece.any_span(spans, |y, span| {
                    !self.narrow(entry, y, lead.columns(y, span)).is_empty()
                })
            };
            has_pixel(Lead::of(piece, knife)) && has_pixel(Lead::of(knife, piece))
        };
        let entry = others.iter_mut().find(|entry| crosses(**entry))?;
        *self.splits.get_mut(self.split_count)? = Split {
            whole: entry.part,
            knife: last.piece,
        };
        self.split_count += 1;
        entry.part = 2 * self.split_count as u16;
        Some(Entry {
            part: entry.part + 1,
            ..*entry
        })
    }

    /// Moves the first of `list` to its place among the rest, which are in order.
    fn sink(&self, list: &mut [Entry]) {
        for place in 1..list.len() {
            if self.piece(list[place - 1]).farthest <= self.piece(list[place]).farthest {
                break;
            }
            list.swap(place - 1, place);
        }
    }
}

/// Moves the last of `list` before the others.
fn move_to_front(list: &mut [Entry]) {
    let mut carried = list[list.len() - 1];
    for slot in list {
        carried = core::mem::replace(slot, carried);
    }
}

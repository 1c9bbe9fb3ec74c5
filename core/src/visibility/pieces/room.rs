//! The memory that holds the pieces of one region.

use super::{Pending, Piece, ROWS_AT_ONCE};
use crate::format::Visibility;
use crate::paint::Schedule;
use crate::raster::SpanRoom;
use crate::{Feature, Pack};
use bytemuck::{Pod, Zeroable, cast_slice_mut, from_bytes_mut};
use core::ops::RangeInclusive;

/// The pieces that the least memory holds.
const LEAST_PIECES: usize = 32;

/// Beyond this many, comparing pieces costs more than halving their region.
const MOST_PIECES: usize = 256;

/// A piece, or a part of one, in a list that is being ordered.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Entry {
    pub piece: u16,
    /// Zero for a whole piece. Else twice one more than the number of the last [`Split`] that
    /// made it, plus one if it is the part in front.
    pub part: u16,
}

/// The cut of a part of a piece by the plane of another.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Split {
    /// The [`Entry::part`] that was cut.
    pub whole: u16,
    /// The piece whose plane cut it.
    pub knife: u16,
}

/// What would otherwise lie on the stack, under the loops that shade.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Tables {
    pub spans: [SpanRoom; 2],
    /// Pixels of a small area: a word for each row, with the left column lowest.
    pub mask: [u32; ROWS_AT_ONCE],
    /// The parts of a region that are still to be drawn.
    pub areas: Pending,
}

const FIXED_BYTES: usize = size_of::<Pending>() + size_of::<Tables>();

/// Each piece comes with room for one split.
const PIECE_BYTES: usize = size_of::<Piece>() + 2 * size_of::<Entry>() + size_of::<Split>();

/// The least room that a scene's pieces need, and the most that is of use, or none if its method
/// has no pieces. Those methods keep no schedules, so the room is theirs, and is counted in them.
#[inline(always)]
pub(crate) fn piece_room(pack: &Pack<'_>) -> Option<RangeInclusive<usize>> {
    let schedules =
        |count: usize| (FIXED_BYTES + count * PIECE_BYTES).div_ceil(size_of::<Schedule>());
    let most = (pack.summary.cluster_count as usize).saturating_mul(LEAST_PIECES);
    let has_pieces = match pack.scene.visibility {
        Visibility::Painter => Feature::Painter.is_built(),
        Visibility::Warnock => Feature::Warnock.is_built(),
        _ => false,
    };
    has_pieces.then(|| schedules(LEAST_PIECES)..=schedules(most.clamp(LEAST_PIECES, MOST_PIECES)))
}

/// The pieces of a region, and room to order them.
pub(crate) struct Room<'a> {
    pub pieces: &'a mut [Piece],
    /// As many as pieces and splits together. The first are the whole pieces, in turn.
    pub entries: &'a mut [Entry],
    pub splits: &'a mut [Split],
    pub tables: &'a mut Tables,
}

impl<'a> Room<'a> {
    /// Shares out what [`piece_room`] asked for. With it comes room for the band's regions.
    pub(super) fn new(schedules: &'a mut [Schedule]) -> (Self, &'a mut Pending) {
        let bytes: &mut [u8] = cast_slice_mut(schedules);
        let (regions, rest) = bytes.split_at_mut(size_of::<Pending>());
        let (tables, rest) = rest.split_at_mut(size_of::<Tables>());
        let count = rest.len() / PIECE_BYTES;
        let (pieces, rest) = rest.split_at_mut(count * size_of::<Piece>());
        let (entries, rest) = rest.split_at_mut(2 * count * size_of::<Entry>());
        let room = Self {
            pieces: cast_slice_mut(pieces),
            entries: cast_slice_mut(entries),
            splits: cast_slice_mut(&mut rest[..count * size_of::<Split>()]),
            tables: from_bytes_mut(tables),
        };
        (room, from_bytes_mut(regions))
    }

    /// The room with just its first `count` pieces.
    pub(super) fn holding(&mut self, count: usize) -> Room<'_> {
        for (entry, piece) in self.entries[..count].iter_mut().zip(0..) {
            *entry = Entry { piece, part: 0 };
        }
        Room {
            pieces: &mut self.pieces[..count],
            entries: self.entries,
            splits: self.splits,
            tables: self.tables,
        }
    }
}

/// Shell's sort. The library's would take kilobytes of flash and of stack.
pub(crate) fn sort_by_key(entries: &mut [Entry], key: impl Fn(Entry) -> i32) {
    for gap in [40, 13, 4, 1] {
        for start in gap..entries.len() {
            let (entry, mut place) = (entries[start], start);
            let rank = key(entry);
            while place >= gap && key(entries[place - gap]) > rank {
                entries[place] = entries[place - gap];
                place -= gap;
            }
            entries[place] = entry;
        }
    }
}

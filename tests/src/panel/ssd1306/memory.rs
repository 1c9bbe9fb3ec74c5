//! The SSD1306's memory: eight pages, each a row of bytes that stand upright.

use crate::panel::reversed_if;

pub(super) const COLUMNS: u32 = 128;
pub(super) const PAGES: u32 = 8;

/// How the address moves after each byte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Addressing {
    /// Along the columns, and then to the next page.
    Horizontal,
    /// Down the pages, and then to the next column.
    Vertical,
    /// Along the columns of one page.
    Page,
}

/// A part of the address, and the range that it runs round.
#[derive(Clone, Copy)]
pub(super) struct Counter {
    first: u32,
    last: u32,
    pub(super) at: u32,
}

impl Counter {
    pub(super) fn new(first: u32, last: u32) -> Self {
        Self {
            first,
            last,
            at: first,
        }
    }

    /// Moves on, and tells whether it wrapped.
    fn advance(&mut self) -> bool {
        let wraps = self.at >= self.last;
        self.at = if wraps { self.first } else { self.at + 1 };
        wraps
    }
}

pub(super) struct Memory {
    pages: [[Option<u8>; COLUMNS as usize]; PAGES as usize],
    pub(super) addressing: Addressing,
    pub(super) column: Counter,
    pub(super) page: Counter,
    /// It steers later writes, and moves nothing that is already stored.
    pub(super) are_segments_remapped: bool,
}

impl Memory {
    pub(super) fn new() -> Self {
        Self {
            pages: [[None; COLUMNS as usize]; PAGES as usize],
            addressing: Addressing::Page,
            column: Counter::new(0, COLUMNS - 1),
            page: Counter::new(0, PAGES - 1),
            are_segments_remapped: false,
        }
    }

    pub(super) fn write(&mut self, byte: u8) {
        let segment = reversed_if(self.are_segments_remapped, self.column.at, COLUMNS);
        self.pages[self.page.at as usize][segment as usize] = Some(byte);
        let (fast, slow) = match self.addressing {
            Addressing::Horizontal => (&mut self.column, Some(&mut self.page)),
            Addressing::Vertical => (&mut self.page, Some(&mut self.column)),
            Addressing::Page => (&mut self.column, None),
        };
        if fast.advance()
            && let Some(slow) = slow
        {
            slow.advance();
        }
    }

    /// The lowest bit of a byte is its top row.
    pub(super) fn read(&self, segment: u32, row: u32) -> Option<bool> {
        let byte = (*self.pages[row as usize / 8].get(segment as usize)?)?;
        Some(byte >> (row % 8) & 1 == 1)
    }
}

//! The SSD1306. Each byte of its memory is a column of eight pixels, in a page of eight rows.

use super::Parcel;
use super::link::Link;
use crate::player::Board;
use crate::wiring::Panel;
use bytemuck::cast_slice;
use core::ops::Range;
use display_interface::{DataFormat, DisplayError, WriteOnlyDataCommand};
use ssd1306::Ssd1306;
use ssd1306::command::{AddrMode, Command};
use ssd1306::rotation::DisplayRotation;
use ssd1306::size::{DisplaySize, DisplaySize72x40, DisplaySize128x32, DisplaySize128x64};

const COLUMNS: u16 = 128;
const ROWS: u16 = 64;

pub(super) struct MonoPanel<B: Board> {
    link: Link<B>,
    /// The first column and row of the memory that show.
    origin: [u16; 2],
    /// A copy of the memory, since a band may end within a page.
    pages: [[u8; COLUMNS as usize]; ROWS as usize / 8],
}

impl<B: Board> MonoPanel<B> {
    /// Leaves it dark.
    pub fn start(mut link: Link<B>, panel: &Panel) -> Result<Self, DisplayError> {
        // The sizes differ in how the glass is wired to the rows, and in its current.
        match panel.size {
            [128, 32] | [96, 16] => initialize(&mut link, DisplaySize128x32),
            [72, 40] => initialize(&mut link, DisplaySize72x40),
            _ => initialize(&mut link, DisplaySize128x64),
        }?;
        // The controller reverses only the rows that it scans.
        let scanned = match panel.offset {
            [_, 0] => panel.size[1].max(16),
            _ => ROWS,
        };
        let [reverses_columns, reverses_rows] = panel.reversals();
        for command in [
            Command::DisplayOn(false),
            Command::Multiplex(scanned as u8 - 1),
            // Modules are upright with both of these set.
            Command::SegmentRemap(!reverses_columns),
            Command::ReverseComDir(!reverses_rows),
            Command::Invert(panel.is_inverted),
        ] {
            command.send(&mut &mut link)?;
        }
        Ok(Self {
            link,
            origin: panel.origin([COLUMNS, scanned]),
            pages: [[0; _]; _],
        })
    }

    pub fn light(&mut self) -> Result<(), DisplayError> {
        Command::DisplayOn(true).send(&mut &mut self.link)
    }

    /// Sends `rows` of `parcel`, and waits until they are out.
    pub fn send(
        &mut self,
        panel: &Panel,
        parcel: &Parcel,
        rows: Range<u16>,
    ) -> Result<(), DisplayError> {
        let [left, top] = self.origin;
        let address = |x, y| {
            let [column, row] = panel.turned([x, y]);
            [left + column, top + row].map(usize::from)
        };
        let lines = cast_slice::<_, u8>(parcel.buffer).chunks(panel.display().row_bytes());
        for (y, line) in parcel.rows.clone().zip(lines) {
            for x in parcel.columns.clone() {
                let is_lit = line[usize::from(x / 8)] >> (7 - x % 8) & 1;
                let [column, row] = address(x, y);
                let byte = &mut self.pages[row / 8][column];
                *byte = *byte & !(1 << (row % 8)) | is_lit << (row % 8);
            }
        }
        let [left, top] = address(0, rows.start);
        let [right, bottom] = address(parcel.columns.end - 1, rows.end - 1);
        let link = &mut &mut self.link;
        Command::ColumnAddress(left as u8, right as u8).send(link)?;
        Command::PageAddress((top as u8).into(), (bottom as u8).into()).send(link)?;
        let mut pages = self.pages[top / 8..=bottom / 8].iter();
        pages.try_for_each(|page| link.send_data(DataFormat::U8(&page[left..=right])))
    }
}

fn initialize<B: Board>(link: &mut Link<B>, size: impl DisplaySize) -> Result<(), DisplayError> {
    Ssd1306::new(link, size, DisplayRotation::Rotate0).init_with_addr_mode(AddrMode::Horizontal)
}

//! The frame memory, and the way that pixels find their place in it.

use crate::panel::reversed_if;
use anyhow::{Context, Result, ensure};

/// MADCTL's bit that reverses the memory's rows.
const MY: u8 = 0x80;
/// MADCTL's bit that reverses the memory's columns.
const MX: u8 = 0x40;
/// MADCTL's bit that lets CASET choose the memory's rows, and RASET its columns.
const MV: u8 = 0x20;

pub(super) struct Memory {
    size: [u32; 2],
    cells: Vec<Option<[u8; 3]>>,
    /// The first and last address from CASET, and from RASET.
    pub(super) window: [[u32; 2]; 2],
    /// How many pixels of the window have been written.
    filled: u32,
}

impl Memory {
    pub(super) fn new(size: [u32; 2]) -> Self {
        Self {
            size,
            cells: vec![None; (size[0] * size[1]) as usize],
            window: size.map(|count| [0, count - 1]),
            filled: 0,
        }
    }

    /// Goes back to the start of the window, which must lie in the memory.
    pub(super) fn rewind(&mut self, madctl: u8) -> Result<()> {
        let limits = exchanged(madctl, self.size);
        for ([first, last], limit) in self.window.into_iter().zip(limits) {
            ensure!(
                first <= last && last < limit,
                "the window {first}..={last} is not within 0..{limit}"
            );
        }
        self.filled = 0;
        Ok(())
    }

    /// Stores the next pixel. Past the window's end some controllers wrap and others stop.
    pub(super) fn write(&mut self, madctl: u8, color: [u8; 3]) -> Result<()> {
        let [[left, right], [top, bottom]] = self.window;
        let width = right - left + 1;
        let address = [left + self.filled % width, top + self.filled / width];
        ensure!(address[1] <= bottom, "more pixels than the window holds");
        let [column, row] = exchanged(madctl, address);
        let column = reversed_if(madctl & MX != 0, column, self.size[0]);
        let row = reversed_if(madctl & MY != 0, row, self.size[1]);
        let index = self.index(column, row).context("outside the memory")?;
        self.cells[index] = Some(color);
        self.filled += 1;
        Ok(())
    }

    pub(super) fn read(&self, column: u32, row: u32) -> Option<[u8; 3]> {
        self.cells[self.index(column, row)?]
    }

    fn index(&self, column: u32, row: u32) -> Option<usize> {
        let [width, height] = self.size;
        (column < width && row < height).then(|| (row * width + column) as usize)
    }
}

fn exchanged(madctl: u8, [x, y]: [u32; 2]) -> [u32; 2] {
    if madctl & MV == 0 { [x, y] } else { [y, x] }
}

//! Solomon's SSD1306, on a module whose OLED is fed by the chip's own charge pump.

mod memory;
#[cfg(test)]
mod tests;

use super::reset::ResetPin;
use super::{Controller, Role, reversed_if};
use anyhow::{Result, bail, ensure};
use memory::{Addressing, COLUMNS, Counter, Memory, PAGES};
use std::time::Duration;

const ROWS: u32 = 8 * PAGES;
const RESET_PULSE: Duration = Duration::from_micros(3);

/// A control byte's bit that says: one byte follows, and then another control byte.
const CONTINUATION: u8 = 0x80;
/// A control byte's bit that says: data follow.
const DATA: u8 = 0x40;

/// An order of rows on the COM pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Commons {
    /// COM0, COM1, COM2 and so on, as glass of 32 rows is bonded.
    Sequential,
    /// COM0, COM32, COM1, COM33 and so on, as glass of 64 rows is bonded.
    Alternating,
}

impl Commons {
    fn pin(self, row: u32) -> u32 {
        match self {
            Self::Sequential => row,
            Self::Alternating => row / 2 + row % 2 * (ROWS / 2),
        }
    }
}

/// How the memory's rows reach the COM pins.
struct Scan {
    multiplex: u32,
    start_line: u32,
    offset: u32,
    is_reversed: bool,
    commons: Commons,
    are_halves_swapped: bool,
}

impl Scan {
    const AT_RESET: Self = Self {
        multiplex: ROWS,
        start_line: 0,
        offset: 0,
        is_reversed: false,
        commons: Commons::Alternating,
        are_halves_swapped: false,
    };

    /// The memory's row that a pin shows, if it is scanned at all.
    fn row_on(&self, pin: u32) -> Option<u32> {
        let swap = u32::from(self.are_halves_swapped) * (ROWS / 2);
        let pin_of = |line| {
            let shifted = reversed_if(self.is_reversed, line, self.multiplex)
                + if self.is_reversed {
                    self.offset
                } else {
                    ROWS - self.offset
                };
            self.commons.pin(shifted % ROWS) ^ swap
        };
        let line = (0..self.multiplex).find(|&line| pin_of(line) == pin)?;
        Some((line + self.start_line) % ROWS)
    }
}

/// The controller of a monochrome OLED, on I2C or four-wire SPI.
pub struct Ssd1306 {
    bonding: Commons,
    reset_pin: ResetPin,
    memory: Memory,
    scan: Scan,
    is_on: bool,
    is_pump_on: bool,
    is_inverted: bool,
    is_all_lit: bool,
    /// A command that lacks some parameters yet.
    pending: Vec<u8>,
    pixels_received: usize,
}

impl Ssd1306 {
    /// A controller that was just powered, whose glass has its rows on the pins in this order.
    pub fn new(bonding: Commons) -> Self {
        Self {
            bonding,
            reset_pin: ResetPin::new(RESET_PULSE),
            memory: Memory::new(),
            scan: Scan::AT_RESET,
            is_on: false,
            is_pump_on: false,
            is_inverted: false,
            is_all_lit: false,
            pending: Vec::new(),
            pixels_received: 0,
        }
    }

    /// Carries the pending command out, if it is whole.
    fn execute(&mut self) -> Result<()> {
        let Self { memory, scan, .. } = self;
        let is_paged = memory.addressing == Addressing::Page;
        match self.pending[..] {
            [0x20 | 0x21 | 0x22 | 0x81 | 0x8D | 0xA8 | 0xD3 | 0xD5 | 0xD9 | 0xDA | 0xDB]
            | [0x21 | 0x22, _] => return Ok(()),

            [0x20, 0] => memory.addressing = Addressing::Horizontal,
            [0x20, 1] => memory.addressing = Addressing::Vertical,
            [0x20, 2] => memory.addressing = Addressing::Page,
            [0x21, first, last] if !is_paged => memory.column = range(first, last, COLUMNS)?,
            [0x22, first, last] if !is_paged => memory.page = range(first, last, PAGES)?,
            [low @ 0x00..=0x0F] if is_paged => {
                memory.column.at = memory.column.at & 0xF0 | u32::from(low);
            }
            [high @ 0x10..=0x17] if is_paged => {
                memory.column.at = memory.column.at & 0x0F | u32::from(high & 7) << 4;
            }
            [page @ 0xB0..=0xB7] if is_paged => memory.page.at = (page & 7).into(),
            [remap @ (0xA0 | 0xA1)] => memory.are_segments_remapped = remap == 0xA1,

            [line @ 0x40..=0x7F] => scan.start_line = (line & 0x3F).into(),
            [0xA8, last @ 15..=63] => scan.multiplex = u32::from(last) + 1,
            [0xD3, offset @ 0..=63] => scan.offset = offset.into(),
            [direction @ (0xC0 | 0xC8)] => scan.is_reversed = direction == 0xC8,
            [0xDA, pins @ (0x02 | 0x12 | 0x22 | 0x32)] => {
                scan.commons = match pins & 0x10 {
                    0 => Commons::Sequential,
                    _ => Commons::Alternating,
                };
                scan.are_halves_swapped = pins & 0x20 != 0;
            }

            [0x8D, pump @ (0x10 | 0x14)] => self.is_pump_on = pump == 0x14,
            [source @ (0xA4 | 0xA5)] => self.is_all_lit = source == 0xA5,
            [sense @ (0xA6 | 0xA7)] => self.is_inverted = sense == 0xA7,
            [0xAE] => self.is_on = false,
            [0xAF] => {
                ensure!(
                    self.is_pump_on,
                    "the display came on before its charge pump"
                );
                self.is_on = true;
            }

            // Contrast, clock, pre-charge, VCOMH, the end of scrolling, and no operation.
            [0x81 | 0xD5 | 0xD9 | 0xDB, _] | [0x2E | 0xE3] => {}
            _ => bail!("{:02X?} is not valid here, or not modelled", self.pending),
        }
        self.pending.clear();
        Ok(())
    }
}

impl Controller for Ssd1306 {
    fn max_spi_hertz(&self) -> f64 {
        10e6
    }

    fn set_reset(&mut self, at: Duration, is_low: bool) -> Result<()> {
        if self.reset_pin.set(at, is_low)? {
            *self = Self::new(self.bonding);
        }
        Ok(())
    }

    /// Parameters too come as commands. Only pixels are data.
    fn receive(&mut self, _at: Duration, role: Role, byte: u8) -> Result<()> {
        self.reset_pin.check_high()?;
        if role == Role::Command {
            self.pending.push(byte);
            return self.execute();
        }
        ensure!(
            self.pending.is_empty(),
            "{:02X?} was cut short",
            self.pending
        );
        self.memory.write(byte);
        self.pixels_received += 8;
        Ok(())
    }

    fn receive_i2c(&mut self, at: Duration, mut message: &[u8]) -> Result<()> {
        while let [control, rest @ ..] = message {
            ensure!(
                control & !(CONTINUATION | DATA) == 0,
                "{control:02X}h is not a control byte"
            );
            let role = if control & DATA == 0 {
                Role::Command
            } else {
                Role::Data
            };
            let count = if control & CONTINUATION == 0 {
                rest.len()
            } else {
                rest.len().min(1)
            };
            for &byte in &rest[..count] {
                self.receive(at, role, byte)?;
            }
            message = &rest[count..];
        }
        Ok(())
    }

    fn check_on(&self) -> Result<()> {
        self.reset_pin.check_high()?;
        ensure!(self.is_on, "the display is off");
        ensure!(self.is_pump_on, "the charge pump is off");
        Ok(())
    }

    fn output(&self, column: u32, row: u32) -> Option<[u8; 3]> {
        let row = self.scan.row_on(self.bonding.pin(row))?;
        let is_lit = self.is_all_lit || self.memory.read(column, row)? != self.is_inverted;
        Some([255 * u8::from(is_lit); 3])
    }

    fn pixels_received(&self) -> usize {
        self.pixels_received
    }
}

fn range(first: u8, last: u8, count: u32) -> Result<Counter> {
    ensure!(
        first <= last && u32::from(last) < count,
        "the range {first}..={last} is not within 0..{count}"
    );
    Ok(Counter::new(first.into(), last.into()))
}

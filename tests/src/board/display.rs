//! A panel at the end of its wires.

use super::hardware::{Bus, Hardware, Wires};
use super::runner::{Burst, Pins};
use crate::panel::{Controller, Glass, Role};
use anyhow::{Result, bail, ensure};
use image::RgbImage;
use std::time::Duration;

/// The SSD1306 has I2C's fast mode, and no faster one.
const MAX_I2C_HERTZ: f64 = 400e3;

/// A command that went over SPI, with the data that followed it.
#[derive(Debug)]
pub struct Message {
    /// When it began.
    pub at: Duration,
    /// The byte that was sent with DC low.
    pub command: u8,
    /// Its parameters, or pixels.
    pub data: Vec<u8>,
}

/// A panel, and what it has heard.
pub struct Display {
    controller: Box<dyn Controller>,
    glass: Glass,
    wires: Wires,
    /// The pins that are driven high, and low.
    levels: [Pins; 2],
    /// When CS or DC last changed.
    steady_since: Duration,
    messages: Vec<Message>,
    fastest_hertz: f64,
}

impl Display {
    pub(super) fn new(hardware: &Hardware) -> Self {
        Self {
            controller: (hardware.controller)(),
            glass: hardware.glass,
            wires: hardware.wires,
            levels: Default::default(),
            steady_since: Duration::ZERO,
            messages: Vec::new(),
            fastest_hertz: 0.0,
        }
    }

    /// What the glass shows. Fails if it is dark, or any of it was never drawn.
    pub fn picture(&self) -> Result<RgbImage> {
        let is_lit = |pin| self.is_high(pin) == Some(true);
        ensure!(
            self.wires.backlight.is_none_or(is_lit),
            "the backlight is off"
        );
        self.glass.picture(&*self.controller)
    }

    /// All that it has been sent over SPI.
    pub fn messages(&self) -> &[Message] {
        &self.messages
    }

    /// How many pixels it has been sent.
    pub fn pixels_received(&self) -> usize {
        self.controller.pixels_received()
    }

    /// The fastest that the bus's clock has run.
    pub fn fastest_hertz(&self) -> f64 {
        self.fastest_hertz
    }

    pub(super) fn set_pins(&mut self, at: Duration, high: Pins, low: Pins) -> Result<()> {
        let before = self.select_and_command();
        self.levels = [high, low];
        if self.select_and_command() != before {
            self.steady_since = at;
        }
        let is_reset = self.wires.reset.is_some_and(|pin| low.has(pin));
        self.controller.set_reset(at, is_reset)
    }

    pub(super) fn hear_spi(&mut self, mode: u8, burst: &Burst) -> Result<()> {
        self.check_clock(burst, self.controller.max_spi_hertz())?;
        ensure!(
            mode == 0 || mode == 3,
            "SPI mode {mode} changes the data on the rising edge"
        );
        ensure!(
            self.steady_since <= burst.start,
            "CS or DC changed during a byte"
        );
        let role = match self.select_and_command() {
            [Some(false), Some(false)] => Role::Command,
            [Some(false), Some(true)] => Role::Data,
            _ => bail!("bytes went over SPI while CS was not low, or DC was not driven"),
        };
        for &byte in &burst.bytes {
            self.controller.receive(burst.start, role, byte)?;
            match (role, self.messages.last_mut()) {
                (Role::Data, Some(message)) => message.data.push(byte),
                (Role::Data, None) => bail!("data came before any command"),
                (Role::Command, _) => self.messages.push(Message {
                    at: burst.start,
                    command: byte,
                    data: Vec::new(),
                }),
            }
        }
        Ok(())
    }

    pub(super) fn hear_i2c(&mut self, address: u8, burst: &Burst) -> Result<()> {
        self.check_clock(burst, MAX_I2C_HERTZ)?;
        ensure!(
            matches!(self.wires.bus, Bus::I2c(own) if own == address),
            "nothing has the I2C address {address:02X}h"
        );
        self.controller.receive_i2c(burst.start, &burst.bytes)
    }

    fn check_clock(&mut self, burst: &Burst, max_hertz: f64) -> Result<()> {
        let Wires { clock, data, .. } = self.wires;
        ensure!(
            burst.clock_pins.has(clock) && burst.data_pins.has(data),
            "the bus is not on GPIO {clock} and {data}"
        );
        let hertz = burst.hertz;
        ensure!(
            hertz <= max_hertz,
            "the bus runs at {hertz} Hz, past {max_hertz}"
        );
        self.fastest_hertz = self.fastest_hertz.max(hertz);
        Ok(())
    }

    /// `None` while nothing drives the pin.
    fn is_high(&self, pin: u8) -> Option<bool> {
        let [high, low] = self.levels.map(|pins| pins.has(pin));
        (high || low).then_some(high)
    }

    fn select_and_command(&self) -> [Option<bool>; 2] {
        match self.wires.bus {
            Bus::Spi { select, command } => [select, command].map(|pin| self.is_high(pin)),
            Bus::I2c(_) => [None; 2],
        }
    }
}

//! The wires to a panel's controller, as the crates that start it want them.

use crate::player::{Board, Buffer, PixelBus};
use crate::wiring::{Bus, BusKind, Pin};
use core::convert::Infallible;
use core::ops::Range;
use display_interface::{DataFormat, DisplayError, WriteOnlyDataCommand};
use embedded_hal::digital::{OutputPin, PinState};
use embedded_hal::i2c::{I2c, Operation};
use embedded_hal::spi::{MODE_0, MODE_3, Mode};
use mipidsi::interface::{Interface, InterfaceKind};

impl Bus {
    /// Every controller reads on the rising edge. One with no select pin also needs the clock to
    /// idle high, to tell where a byte starts.
    pub fn spi_mode(&self) -> Mode {
        self.select.get().map_or(MODE_3, |_| MODE_0)
    }
}

/// An output that may not be wired.
pub(in crate::player) struct Line<B: Board>(Option<B::Output>);

impl<B: Board> Line<B> {
    pub fn new(board: &mut B, pin: Pin, state: PinState) -> Self {
        Self(pin.get().map(|pin| board.output(pin, state)))
    }

    pub fn set(&mut self, state: PinState) {
        if let Some(pin) = &mut self.0 {
            pin.set_state(state).expect("a GPIO cannot fail");
        }
    }

    /// Resets the chip at the other end of `pin`, if it is wired, and waits until it is ready.
    pub fn pulse(board: &mut B, pin: Pin) -> Self {
        let mut line = Self::new(board, pin, PinState::Low);
        if line.0.is_some() {
            board.delay_ms(10);
            line.set(PinState::High);
            board.delay_ms(120);
        }
        line
    }
}

/// Four-wire SPI.
pub(super) struct SpiLink<B: Board> {
    spi: B::Spi,
    select: Line<B>,
    command: Line<B>,
    /// The buffer that the bus would hold. None while it is sending one.
    idle: Option<Buffer>,
}

impl<B: Board> SpiLink<B> {
    pub fn new(board: &mut B, bus: &Bus) -> Self {
        Self {
            select: Line::new(board, bus.select, PinState::High),
            command: Line::new(board, bus.command, PinState::High),
            spi: board.spi(bus),
            idle: Some(&mut []),
        }
    }

    /// Waits for the band on the wire, and returns the place of the buffer that is then free.
    pub fn finish(&mut self) -> &mut Buffer {
        self.idle.get_or_insert_with(|| {
            let buffer = self.spi.finish();
            self.select.set(PinState::High);
            buffer
        })
    }

    /// Starts to send `pixels` of `buffer`, and returns a free buffer in exchange.
    pub fn start(&mut self, buffer: Buffer, pixels: Range<usize>) -> Buffer {
        let free = core::mem::take(self.finish());
        self.idle = None;
        self.command.set(PinState::High);
        self.select.set(PinState::Low);
        self.spi.start(buffer, pixels);
        free
    }

    fn write(&mut self, is_data: bool, bytes: &[u8]) {
        self.finish();
        self.command.set(is_data.into());
        self.select.set(PinState::Low);
        self.spi.write(bytes);
        self.select.set(PinState::High);
    }
}

impl<B: Board> Interface for SpiLink<B> {
    type Word = u8;
    type Error = Infallible;
    const KIND: InterfaceKind = InterfaceKind::Serial4Line;

    #[inline(never)]
    fn send_command(&mut self, command: u8, arguments: &[u8]) -> Result<(), Infallible> {
        self.write(false, &[command]);
        if !arguments.is_empty() {
            self.write(true, arguments);
        }
        Ok(())
    }

    fn send_pixels<const N: usize>(
        &mut self,
        pixels: impl IntoIterator<Item = [u8; N]>,
    ) -> Result<(), Infallible> {
        (pixels.into_iter()).for_each(|pixel| self.write(true, &pixel));
        Ok(())
    }

    fn send_repeated_pixel<const N: usize>(
        &mut self,
        pixel: [u8; N],
        count: u32,
    ) -> Result<(), Infallible> {
        self.send_pixels((0..count).map(|_| pixel))
    }
}

/// Either kind of bus.
pub(super) enum Link<B: Board> {
    Spi(SpiLink<B>),
    I2c { i2c: B::I2c, address: u8 },
}

impl<B: Board> Link<B> {
    pub fn new(board: &mut B, bus: &Bus) -> Self {
        match bus.kind {
            BusKind::Spi => Self::Spi(SpiLink::new(board, bus)),
            BusKind::I2c => Self::I2c {
                i2c: board.i2c(bus.clock, bus.data, bus.hertz),
                address: bus.address,
            },
        }
    }

    #[inline(never)]
    fn write(&mut self, is_data: bool, bytes: DataFormat<'_>) -> Result<(), DisplayError> {
        let DataFormat::U8(bytes) = bytes else {
            return Err(DisplayError::DataFormatNotImplemented);
        };
        match self {
            Self::Spi(link) => link.write(is_data, bytes),
            Self::I2c { i2c, address } => {
                let control = [if is_data { 0x40 } else { 0x00 }];
                let parts = &mut [Operation::Write(&control), Operation::Write(bytes)];
                let sent = i2c.transaction(*address, parts);
                sent.map_err(|_| DisplayError::BusWriteError)?;
            }
        }
        Ok(())
    }
}

impl<B: Board> WriteOnlyDataCommand for &mut Link<B> {
    fn send_commands(&mut self, commands: DataFormat<'_>) -> Result<(), DisplayError> {
        self.write(false, commands)
    }

    fn send_data(&mut self, data: DataFormat<'_>) -> Result<(), DisplayError> {
        self.write(true, data)
    }
}

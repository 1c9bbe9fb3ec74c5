//! What the player needs of a chip.

use crate::wiring::{Bus, Pin};
use core::ops::Range;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin, PinState};
use embedded_hal::i2c::I2c;
use rastrum_core::Number;

/// The memory of one band. It belongs to the bus while it is sent, so nothing can draw on it.
pub type Buffer = &'static mut [u32];

/// A chip's pins, buses and timer. The methods may panic on pins that cannot serve.
pub trait Board: DelayNs {
    /// A pin that the chip drives.
    type Output: OutputPin + Send;
    /// A pin that the chip reads.
    type Input: InputPin;
    /// An SPI unit with its DMA.
    type Spi: PixelBus + Send;
    /// An I2C unit.
    type I2c: I2c + Send;

    /// Drives a pin.
    fn output(&mut self, pin: u8, state: PinState) -> Self::Output;

    /// Reads a pin, which is pulled up.
    fn input(&mut self, pin: u8) -> Self::Input;

    /// Starts SPI on the clock and data pins of `bus`, in its [`spi_mode`](Bus::spi_mode).
    fn spi(&mut self, bus: &Bus) -> Self::Spi;

    /// Starts I2C, at up to `hertz`.
    fn i2c(&mut self, clock: Pin, data: Pin, hertz: u32) -> Self::I2c;

    /// The hardware timer, which never wraps.
    fn microseconds(&self) -> u64;
}

/// An SPI bus that can send a band while the next is drawn.
pub trait PixelBus {
    /// The most that it can send at once. At least 40 rows of any panel.
    const MAX_PIXELS: usize = u32::MAX as usize;

    /// Sends `bytes`, and returns when their last bit is out.
    fn write(&mut self, bytes: &[u8]);

    /// Starts to send some of the 16-bit pixels in `buffer`, each with its high byte first. It may
    /// change them. The next call is to [`finish`](Self::finish).
    fn start(&mut self, buffer: Buffer, pixels: Range<usize>);

    /// Waits until the last bit is out, and gives the buffer back.
    fn finish(&mut self) -> Buffer;
}

/// A core that draws beside the one that runs the player.
pub trait SecondCore {
    /// Runs `there` on it and `here` on this core, and returns when both are done.
    fn join(&mut self, there: &mut (dyn FnMut() + Send), here: &mut dyn FnMut());
}

/// Rounded down to a step of [`Number`], so no error builds up. It lasts 68 years.
pub(super) fn seconds(microseconds: u64) -> Number {
    const MILLION: u64 = 1_000_000;
    let fraction = ((microseconds % MILLION) << Number::FRAC_NBITS) / MILLION;
    Number::saturating_from_num(microseconds / MILLION) | Number::from_bits(fraction as i64)
}

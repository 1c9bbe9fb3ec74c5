//! SPI, fed by DMA.

use bytemuck::cast_slice_mut;
use core::mem;
use core::ops::Range;
use esp_hal::Blocking;
use esp_hal::dma::{DmaDescriptor, DmaTxBuf};
use esp_hal::spi::master::{SpiDma, SpiDmaTransfer};
use rastrum_firmware::player::{Buffer, PixelBus};

/// The unit counts the bits of a transfer in 18 bits.
const MAX_BYTES: usize = 32_736;

const IN_TURN: &str = "`start` and `finish` take turns";

pub struct DmaSpi {
    state: Option<State>,
    /// DMA cannot read the flash, so commands are copied here.
    commands: Buffer,
}

enum State {
    Idle(SpiDma<'static, Blocking>, &'static mut [DmaDescriptor]),
    /// With the whole buffer, of which the transfer holds a part.
    Sending(SpiDmaTransfer<'static, Blocking, DmaTxBuf>, *mut [u32]),
}

// SAFETY: the chip has one core, and no interrupt uses the bus.
unsafe impl Send for DmaSpi {}

impl DmaSpi {
    /// The chip has one such unit, so this runs once.
    pub fn new(spi: SpiDma<'static, Blocking>, commands: Buffer) -> Self {
        let (_, descriptors) = esp_hal::dma_descriptors!(0, MAX_BYTES);
        Self {
            state: Some(State::Idle(spi, descriptors)),
            commands,
        }
    }

    fn start_bytes(&mut self, buffer: Buffer, bytes: Range<usize>) {
        let Some(State::Idle(spi, descriptors)) = self.state.take() else {
            panic!("{IN_TURN}");
        };
        let (whole, count) = (&raw mut *buffer, bytes.len());
        // SAFETY: `buffer` was the only reference, and is not used again.
        let part = &mut cast_slice_mut(unsafe { &mut *whole })[bytes];
        let part = DmaTxBuf::new(descriptors, part).expect("it is in RAM, and short enough");
        let transfer = spi.write(count, part).expect("it is short enough");
        self.state = Some(State::Sending(transfer, whole));
    }
}

impl PixelBus for DmaSpi {
    const MAX_PIXELS: usize = MAX_BYTES / 2;

    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(size_of_val(self.commands)) {
            let commands = mem::take(&mut self.commands);
            cast_slice_mut(commands)[..chunk.len()].copy_from_slice(chunk);
            self.start_bytes(commands, 0..chunk.len());
            self.commands = self.finish();
        }
    }

    fn start(&mut self, buffer: Buffer, pixels: Range<usize>) {
        for pair in &mut buffer[pixels.start / 2..pixels.end.div_ceil(2)] {
            *pair = (*pair & 0x00ff_00ff) << 8 | (*pair >> 8) & 0x00ff_00ff;
        }
        self.start_bytes(buffer, 2 * pixels.start..2 * pixels.end);
    }

    fn finish(&mut self) -> Buffer {
        let Some(State::Sending(transfer, whole)) = self.state.take() else {
            panic!("{IN_TURN}");
        };
        let (spi, part) = transfer.wait();
        self.state = Some(State::Idle(spi, part.split().0));
        // SAFETY: the part that was lent has just been dropped, so this is the only reference.
        unsafe { &mut *whole }
    }
}

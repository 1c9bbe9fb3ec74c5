//! Either SPI unit, fed by DMA.
//!
//! Commands go out in frames of 8 bits, and pixels in frames of 16. A frame's high bit goes first,
//! so little-endian pixels reach the wire big-endian, and no core has to swap their bytes. The
//! HAL fixes a frame's size in its types, so it only starts the unit.

use super::board::Pin;
use crate::hal::Spi;
use crate::hal::dma::{CH0, Channel, SingleChannel};
use crate::hal::fugit::HertzU32;
use crate::hal::gpio::{FunctionSpi, PullNone};
use crate::hal::pac::{RESETS, spi0::RegisterBlock};
use crate::hal::spi::{SpiDevice, ValidatedPinSck, ValidatedPinTx};
use core::ops::Range;
use core::sync::atomic::{Ordering, fence};
use rastrum_firmware::player::{Buffer, PixelBus};
use rastrum_firmware::wiring::Bus;

pub struct DmaSpi {
    unit: &'static RegisterBlock,
    /// The signal by which the unit asks DMA for more.
    request: u8,
    channel: Channel<CH0>,
    sending: Buffer,
}

// SAFETY: it is the only user of its unit, which both cores see at the same address.
unsafe impl Send for DmaSpi {}

impl DmaSpi {
    pub fn new<D: SpiDevice + 'static>(
        unit: D,
        channel: Channel<CH0>,
        [data, clock]: [Pin<FunctionSpi, PullNone>; 2],
        bus: &Bus,
        peripheral_clock: HertzU32,
        resets: &mut RESETS,
    ) -> Self {
        let data = ValidatedPinTx::validate(data, &unit).ok();
        let clock = ValidatedPinSck::validate(clock, &unit).ok();
        let pins = data.zip(clock).expect("the pins serve this unit");
        // SAFETY: the registers are always there, and `unit`, which owned them, ends here.
        let registers = unsafe { &*core::ptr::from_ref::<RegisterBlock>(&unit) };
        let speed = HertzU32::Hz(bus.hertz);
        Spi::<_, _, _, 8>::new(unit, pins).init(resets, peripheral_clock, speed, bus.spi_mode());
        Self {
            unit: registers,
            request: D::tx_dreq(),
            channel,
            sending: &mut [],
        }
    }

    fn set_frame_bits(&mut self, bits: u8) {
        // SAFETY: the unit has frames of 8 and of 16 bits, and is idle.
        (self.unit.sspcr0()).modify(|_, it| unsafe { it.dss().bits(bits - 1) });
    }

    /// What it receives meanwhile overflows its queue, which does no harm.
    fn wait_for_last_bit(&self) {
        while self.unit.sspsr().read().bsy().bit_is_set() {}
    }
}

impl PixelBus for DmaSpi {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            while self.unit.sspsr().read().tnf().bit_is_clear() {}
            // SAFETY: any value is data.
            (self.unit.sspdr()).write(|it| unsafe { it.data().bits(byte.into()) });
        }
        self.wait_for_last_bit();
    }

    fn start(&mut self, buffer: Buffer, pixels: Range<usize>) {
        self.set_frame_bits(16);
        self.sending = buffer;
        let pixels: &[u16] = &bytemuck::cast_slice(self.sending)[pixels];
        let (source, sink) = (pixels.as_ptr() as u32, self.unit.sspdr().as_ptr() as u32);
        let channel = self.channel.ch();
        fence(Ordering::SeqCst);
        // SAFETY: DMA only reads `pixels`, which are static and stay here until `finish`.
        unsafe {
            channel.ch_read_addr().write(|it| it.bits(source));
            channel.ch_write_addr().write(|it| it.bits(sink));
            (channel.ch_trans_count()).write(|it| it.bits(pixels.len() as u32));
            channel.ch_ctrl_trig().write(|it| {
                it.data_size().size_halfword().incr_read().set_bit();
                // A channel that chains to itself starts no other.
                it.chain_to().bits(self.channel.id());
                it.treq_sel().bits(self.request).en().set_bit()
            });
        }
    }

    fn finish(&mut self) -> Buffer {
        while self.channel.ch().ch_ctrl_trig().read().busy().bit_is_set() {}
        self.wait_for_last_bit();
        fence(Ordering::SeqCst);
        self.set_frame_bits(8);
        core::mem::take(&mut self.sending)
    }
}

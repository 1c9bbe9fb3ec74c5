//! Pins and buses, chosen at run time.

use super::i2c::AnyI2c;
use super::spi::DmaSpi;
use crate::hal::dma::{CH0, Channel};
use crate::hal::fugit::HertzU32;
use crate::hal::gpio::{self, DynBankId, DynPinId, Function, OutputDriveStrength, OutputSlewRate};
use crate::hal::gpio::{
    FunctionSioInput, FunctionSioOutput, FunctionSpi, PullNone, PullType, PullUp,
};
use crate::hal::pac::{I2C0, I2C1, RESETS, SPI0, SPI1};
use crate::startup::TakenPins;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{OutputPin, PinState};
use rastrum_firmware::player::Board;
use rastrum_firmware::wiring::{self, Bus};

pub type Pin<F, P> = gpio::Pin<DynPinId, F, P>;

pub struct RpBoard {
    pub timer: crate::Timer,
    pub system_clock: HertzU32,
    pub peripheral_clock: HertzU32,
    pub spi: Option<(SPI0, SPI1, Channel<CH0>)>,
    pub i2c: (Option<I2C0>, Option<I2C1>),
    pub resets: RESETS,
    pub taken_pins: TakenPins,
}

impl RpBoard {
    fn pin<F: Function, P: PullType>(&mut self, num: u8) -> Pin<F, P> {
        self.taken_pins.take(num);
        let bank = DynBankId::Bank0;
        // SAFETY: the pin exists, and this is the only handle to it.
        let pin = unsafe { gpio::new_pin(DynPinId { bank, num }) };
        let pin = pin.into_pull_type().try_into_function();
        pin.unwrap_or_else(|_| panic!("every pin has these functions"))
    }

    /// With edges that are steep enough for tens of megahertz.
    fn spi_pin(&mut self, pin: wiring::Pin) -> Pin<FunctionSpi, PullNone> {
        let mut pin = self.pin(pin.0);
        pin.set_drive_strength(OutputDriveStrength::EightMilliAmps);
        pin.set_slew_rate(OutputSlewRate::Fast);
        pin
    }
}

impl Board for RpBoard {
    type Output = Pin<FunctionSioOutput, PullNone>;
    type Input = Pin<FunctionSioInput, PullUp>;
    type Spi = DmaSpi;
    type I2c = AnyI2c;

    fn output(&mut self, pin: u8, state: PinState) -> Self::Output {
        let mut pin: Self::Output = self.pin(pin);
        let Ok(()) = pin.set_state(state);
        pin
    }

    fn input(&mut self, pin: u8) -> Self::Input {
        self.pin(pin)
    }

    fn spi(&mut self, bus: &Bus) -> DmaSpi {
        let pins = [bus.data, bus.clock].map(|pin| self.spi_pin(pin));
        let (zero, one, channel) = self.spi.take().expect("there is one panel");
        let (resets, clock) = (&mut self.resets, self.peripheral_clock);
        // The units take turns along the pins, eight at a time.
        match bus.clock.0 / 8 % 2 {
            0 => DmaSpi::new(zero, channel, pins, bus, clock, resets),
            _ => DmaSpi::new(one, channel, pins, bus, clock, resets),
        }
    }

    fn i2c(&mut self, clock: wiring::Pin, data: wiring::Pin, hertz: u32) -> AnyI2c {
        let pins = [data, clock].map(|pin| self.pin(pin.0));
        let (resets, system) = (&mut self.resets, self.system_clock);
        // These take turns two at a time.
        match clock.0 / 2 % 2 {
            0 => AnyI2c::Zero(super::i2c::start(
                &mut self.i2c.0,
                pins,
                hertz,
                system,
                resets,
            )),
            _ => AnyI2c::One(super::i2c::start(
                &mut self.i2c.1,
                pins,
                hertz,
                system,
                resets,
            )),
        }
    }

    fn microseconds(&self) -> u64 {
        self.timer.get_counter().ticks()
    }
}

impl DelayNs for RpBoard {
    fn delay_ns(&mut self, nanoseconds: u32) {
        self.timer.delay_ns(nanoseconds);
    }
}

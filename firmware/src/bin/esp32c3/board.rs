//! Pins and buses, chosen at run time. Any pin can serve any unit.

use crate::spi::DmaSpi;
use crate::startup::TakenPins;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::PinState;
use embedded_hal::spi::MODE_0;
use esp_hal::Blocking;
use esp_hal::delay::Delay;
use esp_hal::gpio::{AnyPin, Input, InputConfig, Level, Output, OutputConfig, Pull};
use esp_hal::i2c::master::{self as i2c, I2c};
use esp_hal::peripherals::{DMA_CH0, I2C0, SPI2};
use esp_hal::spi::{Mode, master as spi};
use esp_hal::time::{Instant, Rate};
use rastrum_firmware::player::{Board, Buffer};
use rastrum_firmware::wiring::{Bus, Pin};

/// The clock that SPI divides.
const SPI_SOURCE_HERTZ: u32 = 80_000_000;
const MAX_SPI_DIVISOR: u32 = 1024;

pub struct EspBoard {
    pub spi: Option<(SPI2<'static>, DMA_CH0<'static>, Buffer)>,
    pub i2c: Option<I2C0<'static>>,
    pub taken_pins: TakenPins,
}

impl EspBoard {
    fn pin(&mut self, number: u8) -> AnyPin<'static> {
        self.taken_pins.take(number);
        // SAFETY: this is the only handle to it. The HAL checks that it exists.
        unsafe { AnyPin::steal(number) }
    }
}

impl Board for EspBoard {
    type Output = Output<'static>;
    type Input = Input<'static>;
    type Spi = DmaSpi;
    type I2c = I2c<'static, Blocking>;

    fn output(&mut self, pin: u8, state: PinState) -> Self::Output {
        let level = Level::from(state == PinState::High);
        Output::new(self.pin(pin), level, OutputConfig::default())
    }

    fn input(&mut self, pin: u8) -> Self::Input {
        Input::new(self.pin(pin), InputConfig::default().with_pull(Pull::Up))
    }

    fn spi(&mut self, bus: &Bus) -> DmaSpi {
        let (unit, channel, commands) = self.spi.take().expect("there is one panel");
        // The HAL would take the nearest speed, which may be too fast.
        let divisor = SPI_SOURCE_HERTZ.div_ceil(bus.hertz).min(MAX_SPI_DIVISOR);
        let config = spi::Config::default()
            .with_frequency(Rate::from_hz(SPI_SOURCE_HERTZ / divisor))
            .with_mode(match bus.spi_mode() {
                MODE_0 => Mode::_0,
                _ => Mode::_3,
            });
        let spi = spi::Spi::new(unit, config).expect("the speed is in range");
        let spi = spi.with_sck(self.pin(bus.clock.0));
        DmaSpi::new(
            spi.with_mosi(self.pin(bus.data.0)).with_dma(channel),
            commands,
        )
    }

    fn i2c(&mut self, clock: Pin, data: Pin, hertz: u32) -> Self::I2c {
        let unit = self.i2c.take().expect("the chip has one I2C unit");
        let config = i2c::Config::default().with_frequency(Rate::from_hz(hertz));
        let i2c = I2c::new(unit, config).expect("the speed is in range");
        i2c.with_scl(self.pin(clock.0)).with_sda(self.pin(data.0))
    }

    fn microseconds(&self) -> u64 {
        Instant::now().duration_since_epoch().as_micros()
    }
}

impl DelayNs for EspBoard {
    fn delay_ns(&mut self, nanoseconds: u32) {
        Delay::new().delay_ns(nanoseconds);
    }
}

//! The hardware of the examples: an STM32F411 ("Black Pill"), a 320×240 ST7789 panel on SPI, and
//! an analogue sensor. For other hardware, replace this crate.

#![no_std]

use core::fmt::Debug;
use embassy_stm32::adc::{Adc, SampleTime};
use embassy_stm32::gpio::{Level, Output, Speed};
use embassy_stm32::peripherals::{ADC1, DMA2_CH3, PA1};
use embassy_stm32::spi::{self, Spi, mode::Master};
use embassy_stm32::{Peri, bind_interrupts, dma, mode::Async, rcc, time::mhz};
use embassy_time::{Delay, Instant};
use embedded_graphics::{pixelcolor::Rgb565, prelude::*};
use embedded_hal_bus::spi::ExclusiveDevice;
use mipidsi::options::{ColorInversion, Orientation, Rotation};
use mipidsi::{Builder, interface::SpiInterface, models::ST7789};
use panic_halt as _;
use rastrum_core::Number;

bind_interrupts!(struct Interrupts {
    DMA2_STREAM3 => dma::InterruptHandler<DMA2_CH3>;
});

/// Runs the chip at 96 MHz from its own oscillator, and sets up the pins. Call it once.
pub fn init() -> (Panel, Sensor) {
    let mut config = embassy_stm32::Config::default();
    config.rcc.pll_src = rcc::PllSource::HSI;
    config.rcc.pll = Some(rcc::Pll {
        prediv: rcc::PllPreDiv::DIV8,
        mul: rcc::PllMul::MUL96,
        divp: Some(rcc::PllPDiv::DIV2),
        divq: Some(rcc::PllQDiv::DIV4),
        divr: None,
    });
    config.rcc.sys = rcc::Sysclk::PLL1_P;
    config.rcc.apb1_pre = rcc::APBPrescaler::DIV2;
    let chip = embassy_stm32::init(config);

    let mut bus = spi::Config::default();
    bus.frequency = mhz(48);
    let (sck, mosi) = (chip.PA5, chip.PA7);
    let panel = Panel {
        spi: Spi::new_txonly(chip.SPI1, sck, mosi, chip.DMA2_CH3, Interrupts, bus),
        cs: Output::new(chip.PA4, Level::High, Speed::High),
        dc: Output::new(chip.PB0, Level::High, Speed::High),
        reset: Output::new(chip.PB1, Level::High, Speed::Low),
        buffer: [0; 512],
    };
    let (adc, pin) = (Adc::new(chip.ADC1), chip.PA1);
    (panel, Sensor { adc, pin })
}

/// The seconds since [`init`].
pub fn time() -> Number {
    // A `Number` of milliseconds would overflow after 25 days.
    let now = Instant::now().as_millis();
    Number::from_num(now / 1000) + Number::from_num(now % 1000) / 1000
}

/// The panel and its wires.
pub struct Panel {
    spi: Spi<'static, Async, Master>,
    cs: Output<'static>,
    dc: Output<'static>,
    reset: Output<'static>,
    buffer: [u8; 512],
}

impl Panel {
    /// Starts the panel, and lends it as an embedded-graphics display.
    pub fn start(&mut self) -> impl DrawTarget<Color = Rgb565, Error: Debug> {
        let Ok(device) = ExclusiveDevice::new_no_delay(&mut self.spi, &mut self.cs);
        let interface = SpiInterface::new(device, &mut self.dc, &mut self.buffer);
        Builder::new(ST7789, interface)
            .reset_pin(&mut self.reset)
            .invert_colors(ColorInversion::Inverted)
            .orientation(Orientation::new().rotate(Rotation::Deg90))
            .init(&mut Delay)
            .unwrap()
    }

    /// Makes the bytes that are sent next fill a started panel, from its top left corner.
    pub async fn begin_frame(&mut self, width: u16, height: u16) {
        const SET_COLUMNS: u8 = 0x2a;
        const SET_ROWS: u8 = 0x2b;
        const WRITE_MEMORY: u8 = 0x2c;
        self.cs.set_low();
        for (command, count) in [(SET_COLUMNS, width), (SET_ROWS, height)] {
            let [high, low] = (count - 1).to_be_bytes();
            self.command(command).await;
            self.send(&[0, 0, high, low]).await;
        }
        self.command(WRITE_MEMORY).await;
    }

    /// Sends up to 65,535 bytes by DMA, starting when it is first polled.
    pub async fn send(&mut self, bytes: &[u8]) {
        self.spi.write(bytes).await.unwrap();
    }

    async fn command(&mut self, command: u8) {
        self.dc.set_low();
        self.send(&[command]).await;
        self.dc.set_high();
    }
}

/// Any source of 0 to 3.3 V, such as a potentiometer or a microphone.
pub struct Sensor {
    adc: Adc<'static, ADC1>,
    pin: Peri<'static, PA1>,
}

impl Sensor {
    /// The voltage, from -2,048 to 2,047.
    pub fn read(&mut self) -> i16 {
        self.adc.blocking_read(&mut self.pin, SampleTime::CYCLES480) as i16 - 2048
    }
}

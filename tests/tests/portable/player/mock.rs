//! A board that notes what it is made to do.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{self, InputPin, OutputPin, PinState};
use embedded_hal::i2c::{self, ErrorKind, I2c, Operation};
use rastrum_firmware::player::{Board, Buffer, PixelBus};
use rastrum_firmware::wiring::{Bus, Pin};
use rastrum_tests::panel::Role;
use std::convert::Infallible;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

pub const SELECT: Pin = Pin(1);
pub const COMMAND: Pin = Pin(2);
pub const RESET: Pin = Pin(3);
pub const BACKLIGHT: Pin = Pin(4);
pub const PANEL_ADDRESS: u8 = 0x3c;
const TOUCH_ADDRESS: u8 = 0x15;

/// What the panel is told.
pub enum Signal {
    Reset { is_low: bool },
    Backlight,
    Spi(Role, Vec<u8>),
    I2c(Vec<u8>),
}

#[derive(Default)]
pub struct State {
    /// Only delays and tests move it on.
    pub now: Duration,
    pub signals: Vec<(Duration, Signal)>,
    /// The pins that are driven low, or held down.
    pub low_pins: u32,
    /// The touch sensor's registers, unless it is asleep.
    pub touch: Option<[u8; 256]>,
    /// How many writes to the panel over I2C are still to fail.
    pub failing_writes: usize,
    /// Whether DMA has a band.
    pub is_sending: bool,
}

impl State {
    pub fn set(&mut self, Pin(pin): Pin, state: PinState) {
        self.low_pins = self.low_pins & !(1 << pin) | u32::from(state == PinState::Low) << pin;
    }

    fn is_low(&self, Pin(pin): Pin) -> bool {
        self.low_pins >> pin & 1 == 1
    }

    fn signal(&mut self, signal: Signal) {
        assert!(!self.is_sending, "a band is still on the wire");
        self.signals.push((self.now, signal));
    }

    fn send(&mut self, bytes: Vec<u8>) {
        assert!(self.is_low(SELECT), "the panel is not listening");
        let role = match self.is_low(COMMAND) {
            true => Role::Command,
            false => Role::Data,
        };
        self.signal(Signal::Spi(role, bytes));
    }
}

#[derive(Clone, Default)]
pub struct Mock(Arc<Mutex<State>>);

impl Mock {
    pub fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap()
    }
}

impl Board for Mock {
    type Output = MockPin;
    type Input = MockPin;
    type Spi = MockSpi;
    type I2c = Self;

    fn output(&mut self, pin: u8, state: PinState) -> MockPin {
        let mut pin = self.input(pin);
        let Ok(()) = pin.set_state(state);
        pin
    }

    fn input(&mut self, pin: u8) -> MockPin {
        MockPin(self.clone(), Pin(pin))
    }

    fn spi(&mut self, _: &Bus) -> MockSpi {
        MockSpi(self.clone(), None)
    }

    fn i2c(&mut self, _: Pin, _: Pin, _: u32) -> Self {
        self.clone()
    }

    fn microseconds(&self) -> u64 {
        self.state().now.as_micros() as u64
    }
}

impl DelayNs for Mock {
    fn delay_ns(&mut self, nanoseconds: u32) {
        self.state().now += Duration::from_nanos(nanoseconds.into());
    }
}

pub struct MockPin(Mock, Pin);

impl digital::ErrorType for MockPin {
    type Error = Infallible;
}

impl OutputPin for MockPin {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.set_state(PinState::Low)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.set_state(PinState::High)
    }

    fn set_state(&mut self, level: PinState) -> Result<(), Infallible> {
        let (mut state, is_low) = (self.0.state(), level == PinState::Low);
        match self.1 {
            RESET => state.signal(Signal::Reset { is_low }),
            BACKLIGHT if !is_low => state.signal(Signal::Backlight),
            _ => assert!(!state.is_sending, "a pin moved under a band"),
        }
        state.set(self.1, level);
        Ok(())
    }
}

impl InputPin for MockPin {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        self.is_low().map(|is_low| !is_low)
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(self.0.state().is_low(self.1))
    }
}

pub struct MockSpi(Mock, Option<Buffer>);

impl PixelBus for MockSpi {
    /// As on the ESP32-C3.
    const MAX_PIXELS: usize = 16_368;

    fn write(&mut self, bytes: &[u8]) {
        self.0.state().send(bytes.to_vec());
    }

    fn start(&mut self, buffer: Buffer, pixels: Range<usize>) {
        assert!((1..=Self::MAX_PIXELS).contains(&pixels.len()));
        let pixels = bytemuck::cast_slice::<_, u16>(buffer)[pixels].iter();
        let mut state = self.0.state();
        state.send(pixels.flat_map(|pixel| pixel.to_be_bytes()).collect());
        state.is_sending = true;
        // The player must not count on what it gets back.
        buffer.fill(0xdead_beef);
        self.1 = Some(buffer);
    }

    fn finish(&mut self) -> Buffer {
        self.0.state().is_sending = false;
        self.1.take().expect("a band was started")
    }
}

impl i2c::ErrorType for Mock {
    type Error = ErrorKind;
}

impl I2c for Mock {
    fn transaction(&mut self, address: u8, parts: &mut [Operation]) -> Result<(), ErrorKind> {
        use Operation::{Read, Write};
        let mut state = self.state();
        match (address, parts) {
            (PANEL_ADDRESS, _) if state.failing_writes > 0 => {
                state.failing_writes -= 1;
                return Err(ErrorKind::Bus);
            }
            (PANEL_ADDRESS, [Write(control), Write(bytes)]) => {
                state.signal(Signal::I2c([*control, *bytes].concat()));
            }
            (TOUCH_ADDRESS, parts) => {
                match (state.touch.as_mut().ok_or(ErrorKind::Other)?, parts) {
                    (registers, [Write([register, value])]) => {
                        registers[*register as usize] = *value
                    }
                    (registers, [Write([first]), Read(values)]) => {
                        values.copy_from_slice(&registers[*first as usize..][..values.len()]);
                    }
                    (_, parts) => panic!("the sensor does not know {parts:?}"),
                }
            }
            (address, parts) => panic!("nothing at {address:02x} knows {parts:?}"),
        }
        Ok(())
    }
}

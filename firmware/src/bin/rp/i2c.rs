//! Either I2C unit.

use super::board::Pin;
use crate::hal::fugit::HertzU32;
use crate::hal::gpio::{FunctionI2c, PullUp};
use crate::hal::i2c::{Error, I2C, I2cDevice, ValidatedPinScl, ValidatedPinSda};
use crate::hal::pac::{I2C0, I2C1, RESETS};
use embedded_hal::i2c::{ErrorType, I2c, Operation};

type I2cPin = Pin<FunctionI2c, PullUp>;
type Unit<D> = I2C<D, (ValidatedPinSda<I2cPin, D>, ValidatedPinScl<I2cPin, D>)>;

/// The units run no faster.
const MAX_HERTZ: u32 = 1_000_000;

pub enum AnyI2c {
    Zero(Unit<I2C0>),
    One(Unit<I2C1>),
}

pub fn start<D: I2cDevice>(
    unit: &mut Option<D>,
    [data, clock]: [I2cPin; 2],
    hertz: u32,
    system_clock: HertzU32,
    resets: &mut RESETS,
) -> Unit<D> {
    let unit = unit.take().expect("each bus has a unit of its own");
    let data = ValidatedPinSda::validate(data, &unit).ok();
    let clock = ValidatedPinScl::validate(clock, &unit).ok();
    let (data, clock) = data.zip(clock).expect("the pins serve this unit");
    let speed = HertzU32::Hz(hertz.min(MAX_HERTZ));
    I2C::new_controller(unit, data, clock, speed, resets, system_clock)
}

impl ErrorType for AnyI2c {
    type Error = Error;
}

impl I2c for AnyI2c {
    fn transaction(&mut self, address: u8, parts: &mut [Operation<'_>]) -> Result<(), Error> {
        match self {
            Self::Zero(unit) => I2c::transaction(unit, address, parts),
            Self::One(unit) => I2c::transaction(unit, address, parts),
        }
    }
}

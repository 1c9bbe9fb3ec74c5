// rp2040js ends each transfer at once. Here each takes its time on the wire, so the FIFOs fill,
// and DMA waits for them as it does on the chip.

import { I2CMode, type RP2040, type RPI2C } from "rp2040js";
import type { Burst, Lines, Recording } from "./recording.js";

type Spi = RP2040["spi"][number];

const SPI_FUNCTION = 1;
const I2C_FUNCTION = 3;

const SSPCR0 = 0x00;
const CLOCK_POLARITY = 1 << 6;
const CLOCK_PHASE = 1 << 7;
const IC_SDA_HOLD = 0x7c;
const IC_FS_SPKLEN = 0xa0;

/** With a clock phase of 0 the PL022 pauses between words, to pulse its own chip select. */
const GAP_BITS = 1.5;

/** Eight bits and the acknowledgement. */
const I2C_BYTE_BITS = 9;

/** The mask of the pins that are switched to `selected`, among those that `canServe`. */
function pinsOf(chip: RP2040, selected: number, canServe: (pin: number) => boolean): number {
  return chip.gpio
    .filter((pin) => pin.functionSelect === selected && !pin.outputDisable && canServe(pin.index))
    .reduce((mask, pin) => mask | (1 << pin.index), 0);
}

/** Paces and records SPI number `unit`. */
export function watchSpi(chip: RP2040, spi: Spi, unit: number, recording: Recording): void {
  // Each eight pins belong to the other unit, and repeat RX, CS, SCK and TX.
  const pins = (role: number) =>
    pinsOf(chip, SPI_FUNCTION, (pin) => (pin >> 3) % 2 === unit && pin % 4 === role);
  let word = 0;
  let start = 0;

  const sent = chip.clock.createAlarm(() => {
    const control = spi.readUint32(SSPCR0);
    const mode = (control & CLOCK_POLARITY ? 2 : 0) | (control & CLOCK_PHASE ? 1 : 0);
    const hertz = spi.clockFrequency;
    const last = recording.last;
    let burst = last && "spi" in last ? last.spi : undefined;
    if (burst?.mode !== mode || burst.hertz !== hertz) {
      burst = { clockPins: pins(2), dataPins: pins(3), hertz, mode, start, bytes: [] };
      recording.add({ spi: burst });
    }
    if (spi.dataBits === 16) {
      burst.bytes.push(word >> 8);
    }
    burst.bytes.push(word & 0xff);
    spi.completeTransmit(0);
  });

  spi.onTransmit = (value) => {
    if (!spi.enabled || spi.clockFrequency === 0 || spi.dataBits % 8 !== 0) {
      throw new Error(`SPI${unit} is not set up to send bytes`);
    }
    word = value;
    start = chip.clock.nanos;
    const gap = spi.readUint32(SSPCR0) & CLOCK_PHASE ? 0 : GAP_BITS;
    sent.schedule(((spi.dataBits + gap) * 1e9) / spi.clockFrequency);
  };
}

/** Paces and records I2C number `unit`. Every write is acknowledged. */
export function watchI2c(chip: RP2040, i2c: RPI2C, unit: number, recording: Recording): void {
  // Each two pins belong to the other unit, and are SDA and SCL.
  const pins = (role: number) =>
    pinsOf(chip, I2C_FUNCTION, (pin) => (pin >> 1) % 2 === unit && pin % 2 === role);

  // rp2040js drops odd values of the spike filter, which lengthens each bit, and has no hold time.
  let spikeCycles = i2c.readUint32(IC_FS_SPKLEN);
  const write = i2c.writeUint32.bind(i2c);
  i2c.writeUint32 = (offset, value) => {
    if (offset === IC_FS_SPKLEN) {
      spikeCycles = value & 0xff;
    } else if (offset !== IC_SDA_HOLD) {
      write(offset, value);
    }
  };

  const hertz = () => chip.clkSys / (i2c.sclHighPeriod + spikeCycles + 7 + i2c.sclLowPeriod + 1);
  const lines = (): Lines => ({ clockPins: pins(1), dataPins: pins(0), hertz: hertz() });
  const after = (bits: number, then: () => void) =>
    chip.clock.createAlarm(then).schedule((bits * 1e9) / hertz());

  let message: (Burst & { address: number }) | undefined;
  const endMessage = () => {
    if (message) {
      recording.add({ i2c: message });
    }
    message = undefined;
  };

  i2c.onStart = () => {
    endMessage();
    after(1, () => i2c.completeStart());
  };
  i2c.onConnect = (address, mode) => {
    if (mode === I2CMode.Read) {
      throw new Error(`nothing on I2C${unit} can be read`);
    }
    message = { ...lines(), address, start: chip.clock.nanos, bytes: [] };
    after(I2C_BYTE_BITS, () => i2c.completeConnect(true));
  };
  i2c.onWriteByte = (byte) => {
    message?.bytes.push(byte);
    after(I2C_BYTE_BITS, () => i2c.completeWrite(true));
  };
  i2c.onStop = () =>
    after(1, () => {
      endMessage();
      i2c.completeStop();
    });
}

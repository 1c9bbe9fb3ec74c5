// One core of an RP2040, with a switch to ground on every pin.

import { type GPIOPin, GPIOPinState, Simulator } from "rp2040js";
import { watchI2c, watchSpi } from "./buses.js";
import { Recording } from "./recording.js";
import { loadUf2, VECTOR_TABLE } from "./uf2.js";
import { Waits } from "./waits.js";

/** A pad after reset, by the data sheet: its input and its pull-down are on. */
const PAD_AT_RESET = 0x56;

/** Two UDF instructions. */
const TRAPS = 0xde00_de00;

export class Machine {
  readonly recording = new Recording();
  private readonly simulator = new Simulator();
  private readonly chip = this.simulator.rp2040;
  private readonly clock = this.simulator.clock;
  private readonly waits = new Waits(this.simulator, this.recording);
  private held: number[] = [];

  /** A chip that is about to run the reset handler in `uf2`. */
  constructor(uf2: Buffer) {
    const { chip, recording } = this;
    loadUf2(uf2, chip.flash);
    this.stopAtFaults();
    for (const [unit, spi] of chip.spi.entries()) {
      watchSpi(chip, spi, unit, recording);
    }
    for (const [unit, i2c] of chip.i2c.entries()) {
      watchI2c(chip, i2c, unit, recording);
    }
    for (const pin of chip.gpio) {
      pin.padValue = PAD_AT_RESET;
      pin.addListener(() => {
        this.settle(pin);
        const [high, low] = [this.pinsAt(GPIOPinState.High), this.pinsAt(GPIOPinState.Low)];
        recording.add({ pins: { at: this.clock.nanos, high, low } });
      });
    }
    chip.core.VTOR = VECTOR_TABLE;
    chip.core.SP = chip.readUint32(VECTOR_TABLE);
    chip.core.PC = chip.readUint32(VECTOR_TABLE + 4) & ~1;
  }

  get nanos(): number {
    return this.clock.nanos;
  }

  get hertz(): number {
    return this.chip.clkSys;
  }

  /** Closes the switches on `pins`, and opens all others. */
  hold(pins: number[]): void {
    this.held = pins;
    for (const pin of this.chip.gpio) {
      this.settle(pin);
    }
  }

  /** Lets time pass while the core stands still. */
  stall(nanos: number): void {
    this.clock.tick(nanos);
  }

  run(nanos: number): void {
    const { chip, clock } = this;
    const end = clock.nanos + nanos;
    while (clock.nanos < end) {
      if (chip.core.waiting) {
        clock.tick(Math.min(clock.nanosToNextAlarm || nanos, end - clock.nanos));
      } else {
        const cycles = chip.core.executeInstruction();
        clock.tick((cycles * 1e9) / chip.clkSys + this.waits.takeSkip());
      }
    }
  }

  /** An open switch reads high only if the firmware pulls its pin up. */
  private settle(pin: GPIOPin): void {
    const isRaised = pin.value === GPIOPinState.InputPullUp || pin.value === GPIOPinState.High;
    pin.setInputValue(isRaised && !this.held.includes(pin.index));
  }

  private pinsAt(state: GPIOPinState): number {
    return this.chip.gpio.reduce((mask, pin) => mask | (+(pin.value === state) << pin.index), 0);
  }

  /** rp2040js only logs what would be a hard fault, or what it has no model of. */
  private stopAtFaults(): void {
    const { chip } = this;
    const stop = (part: string, message: string) => {
      throw new Error(`${part}: ${message}, near 0x${chip.core.PC.toString(16)}`);
    };
    const ignore = () => {};
    chip.logger = { debug: ignore, info: ignore, warn: stop, error: stop };
    chip.bootrom.fill(TRAPS);
    chip.onBreak = () => stop("core", "a trap, or a call to the boot ROM, which is absent");
  }
}

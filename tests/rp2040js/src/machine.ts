// One core of an RP2040, with a switch to ground on every pin.

import { type GPIOPin, GPIOPinState, Simulator } from "rp2040js";
import { watchI2c, watchSpi } from "./buses.js";
import { Recording } from "./recording.js";
import { loadUf2, VECTOR_TABLE } from "./uf2.js";

const TIMER_BASE = 0x4005_4000;
const TIMELR = 0x0c;
const TIMERAWL = 0x28;

/** A pad after reset, by the data sheet: its input and its pull-down are on. */
const PAD_AT_RESET = 0x56;

/** Two UDF instructions. */
const TRAPS = 0xde00_de00;

/** Reads of the timer that are closer together than this come from a loop that only waits. */
const POLL_NANOS = 1_000;
/** A wait that has lasted this long is hurried, by `STRIDE_NANOS` at each read. */
const PATIENCE_NANOS = 100_000;
const STRIDE_NANOS = 10_000;

export class Machine {
  readonly recording = new Recording();
  private readonly simulator = new Simulator();
  private readonly chip = this.simulator.rp2040;
  private readonly clock = this.simulator.clock;
  private held: number[] = [];
  private skippedNanos = 0;

  /** A chip that is about to run the reset handler in `uf2`. */
  constructor(uf2: Buffer) {
    const { chip, recording } = this;
    loadUf2(uf2, chip.flash);
    this.stopAtFaults();
    this.watchTimer();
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
        clock.tick(Math.min(clock.nanosToNextAlarm || POLL_NANOS, end - clock.nanos));
      } else {
        const cycles = chip.core.executeInstruction();
        clock.tick((cycles * 1e9) / chip.clkSys + this.skippedNanos);
        this.skippedNanos = 0;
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

  /** Records when the firmware looks at the time, and spares the host its long waits. */
  private watchTimer(): void {
    const timer = this.chip.findPeripheral(TIMER_BASE);
    const read = timer.readUint32.bind(timer);
    let waitStart = 0;
    let lastRead = Number.NEGATIVE_INFINITY;
    timer.readUint32 = (offset) => {
      if (offset === TIMELR || offset === TIMERAWL) {
        const at = this.clock.nanos;
        if (at - lastRead > POLL_NANOS) {
          waitStart = at;
        }
        if (at - waitStart > PATIENCE_NANOS) {
          this.skippedNanos = STRIDE_NANOS;
        } else {
          this.recording.add({ timer: { at } });
        }
        lastRead = at + this.skippedNanos;
      }
      return read(offset);
    };
  }
}

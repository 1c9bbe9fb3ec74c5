// The firmware waits by polling, which is slow to emulate. These skip the time that it would spin.

import type { Simulator } from "rp2040js";
import type { Recording } from "./recording.js";

const TIMER_BASE = 0x4005_4000;
const TIMELR = 0x0c;
const TIMERAWL = 0x28;

/** Reads of the timer that are closer together than this come from a loop that only waits. */
const POLL_NANOS = 1_000;
/** A wait that has lasted this long is hurried, by `STRIDE_NANOS` at each read. */
const PATIENCE_NANOS = 100_000;
const STRIDE_NANOS = 10_000;

/** A loop that reads DMA's status this often has no time for other work. */
const POLL_CYCLES = 12;

export class Waits {
  private skip = 0;

  constructor(
    private readonly simulator: Simulator,
    recording: Recording,
  ) {
    this.watchTimer(recording);
    this.watchDma();
  }

  /** The nanoseconds to add to the instruction that just ran. */
  takeSkip(): number {
    const { skip } = this;
    this.skip = 0;
    return skip;
  }

  /** Records the reads that are not hurried, since a frame takes its time from one. */
  private watchTimer(recording: Recording): void {
    const timer = this.simulator.rp2040.findPeripheral(TIMER_BASE);
    const read = timer.readUint32.bind(timer);
    let waitStart = 0;
    let lastRead = Number.NEGATIVE_INFINITY;
    timer.readUint32 = (offset) => {
      if (offset === TIMELR || offset === TIMERAWL) {
        const at = this.simulator.clock.nanos;
        if (at - lastRead > POLL_NANOS) {
          waitStart = at;
        }
        if (at - waitStart > PATIENCE_NANOS) {
          this.skip = STRIDE_NANOS;
        } else {
          recording.add({ timer: { at } });
        }
        lastRead = at + this.skip;
      }
      return read(offset);
    };
  }

  /** DMA moves only at an alarm, so a wait for it still ends within a few cycles of its time. */
  private watchDma(): void {
    const { clock, rp2040 } = this.simulator;
    const read = rp2040.dma.readUint32.bind(rp2040.dma);
    let last = { offset: -1, value: 0, cycles: 0 };
    rp2040.dma.readUint32 = (offset) => {
      const { cycles } = rp2040.core;
      const value = read(offset);
      if (offset === last.offset && value === last.value && cycles - last.cycles <= POLL_CYCLES) {
        this.skip = clock.nanosToNextAlarm;
      }
      last = { offset, value, cycles };
      return value;
    };
  }
}

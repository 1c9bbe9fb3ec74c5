// What a logic analyser on every pin would see. Times are nanoseconds since power-on.

/** The pins that carry a bus, as masks, and the rate of its clock. */
export interface Lines {
  clockPins: number;
  dataPins: number;
  hertz: number;
}

/** Bytes that left with no other event between them. */
export interface Burst extends Lines {
  start: number;
  bytes: number[];
}

/** `tests/src/board/runner.rs` reads these. */
export type Event =
  | { pins: { at: number; high: number; low: number } }
  | { timer: { at: number } }
  | { spi: Burst & { mode: number } }
  | { i2c: Burst & { address: number } };

/** The events since the last `take`, in the order in which they ended. */
export class Recording {
  private events: Event[] = [];

  get last(): Event | undefined {
    return this.events[this.events.length - 1];
  }

  add(event: Event): void {
    this.events.push(event);
  }

  take(): Event[] {
    return this.events.splice(0);
  }
}

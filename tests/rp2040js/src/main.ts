// Boots the UF2 that the argument names. Each line of input is an `Order` in JSON, and is answered
// by a line with what happened on the pins meanwhile.

import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { Machine } from "./machine.js";

interface Order {
  /** How long the core stands still, and how long it then runs, in nanoseconds. */
  stall: number;
  run: number;
  /** The pins whose buttons are pressed. */
  held: number[];
}

const path = process.argv[2];
if (path === undefined) {
  throw new Error("usage: node main.js FILE.uf2");
}
const machine = new Machine(readFileSync(path));
for await (const line of createInterface({ input: process.stdin })) {
  const order: Order = JSON.parse(line);
  machine.hold(order.held);
  machine.stall(order.stall);
  machine.run(order.run);
  const report = { now: machine.nanos, hertz: machine.hertz, events: machine.recording.take() };
  process.stdout.write(`${JSON.stringify(report)}\n`);
}

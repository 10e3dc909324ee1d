// A clock for async backends that moves only when the program has nothing left to do. So the number
// of round trips, and of requests in flight, is the same on every run and every machine.

import { setImmediate } from "node:timers/promises";

export class VirtualClock {
  /** The ticks that have passed. */
  now = 0;
  /** The requests that are under way, and the most that ever were. */
  inFlight = 0;
  peakInFlight = 0;
  /** The requests that end at each tick. */
  readonly #due = new Map<number, (() => void)[]>();

  /** Gives the outcome of `work` after so many ticks. */
  async request<T>(ticks: number, work: () => T): Promise<T> {
    const end = this.now + ticks;
    const ending = this.#due.get(end) ?? [];
    this.#due.set(end, ending);
    this.inFlight++;
    this.peakInFlight = Math.max(this.peakInFlight, this.inFlight);
    await new Promise<void>((resolve) => ending.push(resolve));
    this.inFlight--;
    return work();
  }

  /** Runs a program, and then lets the requests that it has left behind end. */
  async run<T>(program: () => Promise<T>): Promise<T> {
    // An async walk gives way to the event loop every few milliseconds, and would then seem idle.
    const { now } = performance;
    performance.now = () => 0;
    try {
      let isOver = false;
      const outcome = program().finally(() => isOver = true);
      outcome.catch(() => {});
      do {
        await setImmediate();
        this.#tick();
      } while (!isOver || this.inFlight > 0);
      return await outcome;
    } finally {
      performance.now = now;
    }
  }

  #tick(): void {
    if (this.#due.size === 0) return;
    this.now = Math.min(...this.#due.keys());
    const ending = this.#due.get(this.now)!;
    this.#due.delete(this.now);
    for (const end of ending) end();
  }
}

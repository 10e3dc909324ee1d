// Runs the work that an async walk does beside its traversal: later reads, and the completion of
// pages. A task that the system refuses a descriptor waits here until the walk has freed one.

import { yieldToEventLoop } from "../backends/host/event_loop.ts";
import { isPromise, resume, type Steps } from "../core/steps.ts";
import type { Waker } from "../core/waker.ts";

export class Tasks {
  /** How many have begun and not ended, the starved ones included. */
  count = 0;
  readonly #waker: Waker;
  /** For each task that waits for a descriptor: what tells it whether to try again. */
  readonly #starved: ((mayRetry: boolean) => void)[] = [];
  /** What the first task that threw has thrown. */
  #thrown: { error: unknown } | undefined;
  #onIdle: (() => void) | undefined;

  /** `waker` is woken whenever a task ends or starves. */
  constructor(waker: Waker) {
    this.#waker = waker;
  }

  /** Whether some task will end or starve with no help from the walk. */
  get isAnyRunning(): boolean {
    return this.count > this.#starved.length;
  }

  get isAnyStarved(): boolean {
    return this.#starved.length > 0;
  }

  async start(steps: Steps<void>): Promise<void> {
    this.count++;
    try {
      for (let step = steps.next(); !step.done;) {
        // What is no promise marks a pause in long work.
        step = await resume(steps, isPromise(step.value) ? step.value : yieldToEventLoop());
      }
    } catch (error) {
      this.#thrown ??= { error };
    }
    this.count--;
    // It may have held the descriptor that another lacks.
    this.resumeStarved(true);
    this.#waker.wake();
    if (this.count === 0) this.#onIdle?.();
  }

  /** For a task that lacks a descriptor. Gives true when it is worth another try. */
  starve(): Promise<boolean> {
    this.#waker.wake();
    return new Promise((resolve) => this.#starved.push(resolve));
  }

  /** Lets the task that has waited longest go on. */
  resumeStarved(mayRetry: boolean): void {
    this.#starved.shift()?.(mayRetry);
  }

  throwIfFailed(): void {
    if (this.#thrown) throw this.#thrown.error;
  }

  /** For the end of a walk: waits until no task uses a directory any more. */
  *finish(): Steps<void> {
    while (this.isAnyStarved) this.resumeStarved(false);
    if (this.count > 0) yield new Promise<void>((resolve) => this.#onIdle = resolve);
  }
}

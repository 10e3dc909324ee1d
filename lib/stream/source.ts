// What stands behind a listing: a generator that yields runs of entries, and in an async call
// promises too. It is stopped only where it yielded a run, so it may rely on getting the outcome
// of every promise, and it yields `PAUSE` where it has long work and no entries.

import { abortable, yieldToEventLoop } from "../backends/host/event_loop.ts";
import { ignore, isPromise, resume, run, runSync, type Steps } from "../core/steps.ts";
import type { PathFormatter } from "./path_formatter.ts";

/** Entries that can be had with no wait. */
export interface Run<T> {
  /** The next one. With a formatter, it may be given as its path instead. */
  take(formatter: PathFormatter | undefined): T | string | undefined;
}

export const PAUSE: Run<never> = { take: () => undefined };

export function runOf<T>(items: readonly T[]): Run<T> {
  let index = 0;
  return { take: () => index < items.length ? items[index++] : undefined };
}

/** The same steps, whose runs give only the entries that pass a test. */
export function filtered<T>(steps: Steps<void>, passes: (entry: T) => boolean): Steps<void> {
  const narrow = (step: IteratorResult<unknown, void>): IteratorResult<unknown, void> => {
    if (step.done || isPromise(step.value)) return step;
    const run = step.value as Run<T>;
    const take = (): T | undefined => {
      let entry = run.take(undefined) as T | undefined;
      while (entry !== undefined && !passes(entry)) entry = run.take(undefined) as T | undefined;
      return entry;
    };
    return { value: { take }, done: false };
  };
  const narrowed = {
    next: (value: unknown) => narrow(steps.next(value)),
    throw: (error: unknown) => narrow(steps.throw(error)),
    return: () => narrow(steps.return()),
    [Symbol.iterator]: () => narrowed,
  } as Steps<void>;
  return narrowed;
}

/** The part of a feed that holds descriptors. It never points at its iterator, and outlives it. */
export class Source<T> {
  readonly #steps: Steps<void>;
  readonly #sync: boolean;
  readonly #signal: AbortSignal | undefined;
  #running = false;
  #hasBegun = false;
  #pulling: Promise<unknown> | undefined;
  #stopped: Promise<void> | undefined;

  constructor(steps: Steps<void>, sync: boolean, signal: AbortSignal | undefined) {
    this.#steps = steps;
    this.#sync = sync;
    this.#signal = signal;
    if (!signal?.aborted) signal?.addEventListener("abort", this.abandon);
  }

  pullSync(): Run<T> | null {
    this.#running = true;
    try {
      return this.#steps.next().value as Run<T> | undefined ?? null;
    } finally {
      this.#running = false;
    }
  }

  /** The next run, or null at the end. A promise only if the generator or the loop needs one. */
  pull(): Run<T> | null | Promise<Run<T> | null> {
    // The first step fixes what a relative path means, and so is not put off.
    const turn = this.#hasBegun ? yieldToEventLoop() : undefined;
    this.#hasBegun = true;
    const pulled = turn ? turn.then(() => this.#step()) : this.#step();
    // The iterator does the waiting for the clean-up, once it sees the abort.
    return isPromise(pulled) ? abortable(this.#pulling = pulled, this.#signal) : pulled;
  }

  #step(): Run<T> | null | Promise<Run<T> | null> {
    if (this.#stopped) return null;
    const { done, value } = this.#steps.next();
    return done ? null : isPromise(value) ? this.#resume(value) : value as Run<T>;
  }

  async #resume(promise: unknown): Promise<Run<T> | null> {
    let step = await resume(this.#steps, promise);
    while (!step.done && isPromise(step.value)) step = await resume(this.#steps, step.value);
    return step.done ? null : step.value as Run<T>;
  }

  stopSync(): void {
    // A callback that aborts is inside the generator. The iterator stops it on the way out.
    if (this.#running) return;
    this.forget();
    runSync(unwind(this.#steps));
  }

  stop(): Promise<void> {
    this.forget();
    // A callback that aborts is inside the generator, before the assignment of #pulling.
    return this.#stopped ??= Promise.resolve().then(() => this.#pulling).catch(ignore)
      .then(() => run(unwind(this.#steps)));
  }

  /** Stops where nobody waits for the outcome. */
  readonly abandon = (): void => {
    try {
      if (this.#sync) this.stopSync();
      else this.stop().catch(ignore);
    } catch { /* there is nobody to tell */ }
  };

  /** Stops when `owner` is collected. */
  belongTo(owner: object): void {
    dropped.register(owner, this, this);
  }

  forget(): void {
    this.#signal?.removeEventListener("abort", this.abandon);
    dropped.unregister(this);
  }
}

/** Runs the `finally` blocks of steps that have yielded a run. */
export function* unwind(steps: Steps<void>): Steps<void> {
  let step = steps.return();
  while (!step.done) {
    // Where a `finally` has waited, `yield*` forgets the return, and its caller goes on to a run.
    if (!isPromise(step.value)) step = steps.return();
    else step = (yield resume(steps, step.value)) as typeof step;
  }
}

const dropped = /* @__PURE__ */ new FinalizationRegistry<Source<unknown>>((it) => it.abandon());

// Iterators over a generator that yields arrays of entries, and in an async call promises too.
// The generator runs once per batch; these hand-written iterators run once per entry, at half a
// generator's cost. It is stopped only where it yielded an array, so it may rely on getting the
// outcome of every promise, and it yields an empty array where it has long work and no entries.

import { abortable, breather, briefly, Turns } from "../core/event_loop.ts";
import { ignore, isPromise, resume, run, runSync, type Steps } from "../core/twins.ts";

/** An iterator that closes what it opened: at the end, on `break`, on failure and on abort. */
export interface Listing<T> extends IterableIterator<T>, Disposable {
  /** Ends the listing early. */
  return(): IteratorResult<T>;
  /** All the entries that are left. */
  toArray(): T[];
  /** The listing itself. It can be iterated once. */
  [Symbol.iterator](): Listing<T>;
}

/** The async twin of {@linkcode Listing}. Overlapping calls are served in order. */
export interface AsyncListing<T> extends AsyncIterableIterator<T>, AsyncDisposable {
  /** Ends the listing early. */
  return(): Promise<IteratorResult<T>>;
  /** All the entries that are left, gathered with no promise for each. */
  toArray(): Promise<T[]>;
  /** The listing itself. It can be iterated once. */
  [Symbol.asyncIterator](): AsyncListing<T>;
}

export interface FeedOptions<T> {
  signal?: AbortSignal | undefined;
  accept?: ((item: T) => unknown) | undefined;
}

/** The part of a feed that holds descriptors. It never points at its iterator, and outlives it. */
class Source<T> {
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

  pullSync(): T[] | null {
    this.#running = true;
    try {
      return this.#steps.next().value as T[] | undefined ?? null;
    } finally {
      this.#running = false;
    }
  }

  /** The next array, or null at the end. A promise only if the generator or the loop needs one. */
  pull(): T[] | null | Promise<T[] | null> {
    // The first step fixes what a relative path means, and so is not put off.
    const turn = this.#hasBegun ? breather() : undefined;
    this.#hasBegun = true;
    const pulled = turn ? turn.then(() => this.step()) : this.step();
    // The iterator does the waiting for the clean-up, when it hears of the abort.
    return isPromise(pulled) ? abortable(this.#pulling = pulled, this.#signal) : pulled;
  }

  private step(): T[] | null | Promise<T[] | null> {
    if (this.#stopped) return null;
    const { done, value } = this.#steps.next();
    return done ? null : Array.isArray(value) ? value : this.#resume(value);
  }

  async #resume(promise: unknown): Promise<T[] | null> {
    let step = await resume(this.#steps, promise);
    while (!step.done && !Array.isArray(step.value)) step = await resume(this.#steps, step.value);
    return step.done ? null : step.value as T[];
  }

  stopSync(): void {
    // A callback that aborts is inside the generator. The iterator stops it on the way out.
    if (this.#running) return;
    this.forget();
    runSync(this.#unwind());
  }

  stop(): Promise<void> {
    this.forget();
    // A callback that aborts is inside the generator, before the assignment of #pulling.
    return this.#stopped ??= Promise.resolve().then(() => this.#pulling).catch(ignore)
      .then(() => run(this.#unwind()));
  }

  /** Stops where nobody waits for the outcome. */
  readonly abandon = (): void => {
    if (!this.#sync) return void this.stop().catch(ignore);
    try {
      this.stopSync();
    } catch { /* there is nobody to tell */ }
  };

  forget(): void {
    this.#signal?.removeEventListener("abort", this.abandon);
    dropped.unregister(this);
  }

  /** Runs the generator's `finally` blocks. */
  *#unwind(): Steps<void> {
    let step = this.#steps.return();
    while (!step.done) step = (yield resume(this.#steps, step.value)) as typeof step;
  }
}

const dropped = new FinalizationRegistry<Source<unknown>>((source) => source.abandon());
const NONE: never[] = [];

export class Feed<T> implements Listing<T> {
  readonly #source: Source<T>;
  readonly #signal: AbortSignal | undefined;
  readonly #accept: FeedOptions<T>["accept"];
  readonly #plain: boolean;
  #items: T[] = NONE;
  #index = 0;
  #done = false;

  constructor(steps: Steps<void>, { signal, accept }: FeedOptions<T>) {
    this.#source = new Source(steps, true, signal);
    this.#signal = signal;
    this.#accept = accept;
    this.#plain = !signal && !accept;
    dropped.register(this, this.#source, this.#source);
  }

  next(): IteratorResult<T> {
    // One result site lets the compiler do without the result object.
    const value = this.#plain && this.#index < this.#items.length
      ? this.#items[this.#index++]
      : this.#find();
    return { value, done: value === undefined } as IteratorResult<T>;
  }

  #find(): T | undefined {
    try {
      while (!this.#done) {
        this.#signal?.throwIfAborted();
        if (this.#index < this.#items.length) {
          const item = this.#items[this.#index++]!;
          if (!this.#accept || this.#accept(item)) return item;
          continue;
        }
        const items = this.#source.pullSync();
        if (items === null) {
          this.#signal?.throwIfAborted();
          this.return();
        } else {
          this.#items = items;
          this.#index = 0;
        }
      }
      return undefined;
    } catch (error) {
      this.#end();
      this.#source.abandon();
      throw error;
    }
  }

  #end(): void {
    this.#done = true;
    this.#items = NONE;
  }

  return(): IteratorResult<T> {
    this.#end();
    this.#source.stopSync();
    return { value: undefined, done: true };
  }

  toArray(): T[] {
    const all: T[] = [];
    for (let item; (item = this.#find()) !== undefined;) all.push(item);
    return all;
  }

  [Symbol.iterator](): this {
    return this;
  }

  [Symbol.dispose](): void {
    this.return();
  }
}

export class AsyncFeed<T> implements AsyncListing<T> {
  readonly #source: Source<T>;
  readonly #signal: AbortSignal | undefined;
  readonly #accept: FeedOptions<T>["accept"];
  readonly #turns = new Turns();
  #waiting: Promise<unknown> | undefined;
  #items: T[] = NONE;
  #index = 0;
  #done = false;

  constructor(steps: Steps<void>, { signal, accept }: FeedOptions<T>) {
    this.#source = new Source(steps, false, signal);
    this.#signal = signal;
    this.#accept = accept;
    dropped.register(this, this.#source, this.#source);
  }

  next(): Promise<IteratorResult<T>> {
    if (this.#turns.pending > 0) return this.#turns.take(() => this.#result(undefined));
    let waiting: Promise<unknown> | undefined;
    try {
      const value = this.#poll();
      if (value !== undefined) return Promise.resolve({ value, done: false });
      waiting = this.#waiting;
    } catch (error) {
      waiting = Promise.reject(error);
    }
    return this.#turns.take(() => this.#result(waiting));
  }

  /** The next item, if that takes no waiting. Otherwise `#waiting` is set, or it is the end. */
  #poll(): T | undefined {
    this.#waiting = undefined;
    while (!this.#done) {
      this.#signal?.throwIfAborted();
      if (this.#index < this.#items.length) {
        const item = this.#items[this.#index++]!;
        if (!this.#accept || this.#accept(item)) return item;
        continue;
      }
      const pulled = this.#source.pull();
      if (!isPromise(pulled)) this.#receive(pulled);
      else return void (this.#waiting = pulled.then((items) => this.#receive(items)));
    }
    return undefined;
  }

  #receive(items: T[] | null): void {
    this.#items = items ?? NONE;
    this.#index = 0;
    if (items !== null) return;
    this.#signal?.throwIfAborted();
    this.#done = true;
    this.#source.forget();
  }

  async #result(waiting: Promise<unknown> | undefined): Promise<IteratorResult<T>> {
    try {
      do {
        if (waiting) await waiting;
        const value = this.#poll();
        if (value !== undefined) return { value, done: false };
      } while ((waiting = this.#waiting));
      return { value: undefined, done: true };
    } catch (error) {
      return this.#fail(error);
    }
  }

  toArray(): Promise<T[]> {
    return this.#turns.take(async () => {
      const all: T[] = [];
      try {
        while (this.#gather(all)) await this.#waiting;
        return all;
      } catch (error) {
        return this.#fail(error);
      }
    });
  }

  /** Adds what takes no waiting. False at the end. */
  #gather(all: T[]): boolean {
    for (let item; (item = this.#poll()) !== undefined;) all.push(item);
    return this.#waiting !== undefined;
  }

  async #fail(error: unknown): Promise<never> {
    await this.#end().catch(ignore);
    throw error;
  }

  async #end(): Promise<void> {
    if (this.#done) return;
    this.#done = true;
    this.#items = NONE;
    await briefly(this.#source.stop());
  }

  async return(): Promise<IteratorResult<T>> {
    const isBusy = this.#turns.pending > 0;
    const ending = this.#turns.take(() => this.#end());
    // An earlier call may hang, which must not hold up whoever gives the listing up.
    await (isBusy ? briefly(ending) : ending);
    return { value: undefined, done: true };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.return();
  }
}

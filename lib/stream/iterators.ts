// The iterators of every listing. They run once per entry, at half a generator's cost.

import type { Anchor } from "../core/anchor.ts";
import { refusePromise } from "../core/arguments.ts";
import type { DirEntry } from "../core/entry.ts";
import { abortable, SerialQueue, withTimeout } from "../backends/host/event_loop.ts";
import { ignore, isPromise, type Steps } from "../core/steps.ts";
import type { AsyncListing, Listing, PathForm } from "./listing.ts";
import { PAUSE, type Run, Source } from "./source.ts";
import { PathFormatter } from "./path_formatter.ts";

interface CallContext {
  readonly anchor: Anchor;
  readonly signal: AbortSignal | undefined;
}

type Filter<T> = ((entry: T) => unknown) | undefined;
// deno-lint-ignore no-explicit-any
type WithHelpers = new <T>() => IteratorObject<T, any, any>;

/** The class that has the language's iterator helpers, where there is one. */
function iteratorClass(): WithHelpers {
  const { Iterator } = globalThis as { Iterator?: unknown };
  return (typeof Iterator === "function" ? Iterator : class {}) as WithHelpers;
}

const Base: WithHelpers = /* @__PURE__ */ iteratorClass();

export class ListingIterator<T extends object> extends Base<T> implements Listing<T> {
  readonly #source: Source<T>;
  readonly #anchor: Anchor;
  readonly #signal: AbortSignal | undefined;
  readonly #filter: Filter<T>;
  #run: Run<T> = PAUSE;
  #done = false;

  constructor(steps: Steps<void>, { anchor, signal }: CallContext, filter?: Filter<T>) {
    super();
    this.#source = new Source(steps, true, signal);
    this.#anchor = anchor;
    this.#signal = signal;
    this.#filter = filter;
    this.#source.belongTo(this);
  }

  override next(): IteratorResult<T> {
    // One result site lets the compiler do without the result object.
    const value = this.#find(undefined);
    return { value, done: value === undefined } as IteratorResult<T>;
  }

  #find(formatter: PathFormatter | undefined): T | string | undefined {
    const filter = this.#filter;
    try {
      while (!this.#done) {
        this.#signal?.throwIfAborted();
        const item = this.#run.take(filter === undefined ? formatter : undefined);
        if (item === undefined) this.#pull();
        else if (filter === undefined || refusePromise("filter", filter(item as T))) {
          return formatter === undefined || typeof item === "string"
            ? item
            : formatter.of(item as DirEntry);
        }
      }
      return undefined;
    } catch (error) {
      this.#end();
      this.#source.abandon();
      throw error;
    }
  }

  #pull(): void {
    const run = this.#source.pullSync();
    this.#run = run ?? PAUSE;
    // A callback may have called `return`, which cannot stop the generator from within.
    if (run !== null && !this.#done) return;
    this.#signal?.throwIfAborted();
    this.return();
  }

  #end(): void {
    this.#done = true;
    this.#run = PAUSE;
  }

  override return(): IteratorResult<T> {
    this.#end();
    this.#source.stopSync();
    return { value: undefined, done: true };
  }

  #gather(formatter: PathFormatter | undefined): (T | string)[] {
    const all: (T | string)[] = [];
    for (let item; (item = this.#find(formatter)) !== undefined;) all.push(item);
    return all;
  }

  override toArray(): T[] {
    return this.#gather(undefined) as T[];
  }

  toPaths(form?: PathForm): string[] {
    return this.#gather(
      new PathFormatter(this.#anchor, form, this.#filter !== undefined),
    ) as string[];
  }

  override [Symbol.iterator](): this {
    return this;
  }

  override [Symbol.dispose](): void {
    this.return();
  }
}

export class AsyncListingIterator<T extends object> implements AsyncListing<T> {
  readonly #source: Source<T>;
  readonly #anchor: Anchor;
  readonly #signal: AbortSignal | undefined;
  readonly #filter: Filter<T>;
  readonly #queue = new SerialQueue();
  #waiting: Promise<unknown> | undefined;
  #run: Run<T> = PAUSE;
  /** An entry that a filter's promise has let through. */
  #passed: T | undefined;
  #done = false;

  constructor(steps: Steps<void>, { anchor, signal }: CallContext, filter?: Filter<T>) {
    this.#source = new Source(steps, false, signal);
    this.#anchor = anchor;
    this.#signal = signal;
    this.#filter = filter;
    this.#source.belongTo(this);
  }

  next(): Promise<IteratorResult<T>> {
    if (this.#queue.pending > 0) return this.#queue.take(() => this.#result(undefined));
    let waiting: Promise<unknown> | undefined;
    try {
      const value = this.#poll(undefined) as T | undefined;
      if (value !== undefined) return Promise.resolve({ value, done: false });
      waiting = this.#waiting;
    } catch (error) {
      waiting = Promise.reject(error);
    }
    return this.#queue.take(() => this.#result(waiting));
  }

  /** The next item, if that takes no waiting. Otherwise `#waiting` is set, or it is the end. */
  #poll(formatter: PathFormatter | undefined): T | string | undefined {
    this.#waiting = undefined;
    while (!this.#done && this.#waiting === undefined) {
      this.#signal?.throwIfAborted();
      const item = this.#filter === undefined ? this.#run.take(formatter) : this.#takeFiltered();
      if (item !== undefined) return item;
      if (this.#waiting === undefined) this.#pull();
    }
    return undefined;
  }

  #takeFiltered(): T | undefined {
    const filter = this.#filter!;
    let entry = this.#passed;
    this.#passed = undefined;
    if (entry !== undefined) return entry;
    while ((entry = this.#run.take(undefined) as T | undefined) !== undefined) {
      const verdict = filter(entry);
      if (isPromise(verdict)) return this.#await(entry, verdict);
      if (verdict) return entry;
      this.#signal?.throwIfAborted();
    }
    return undefined;
  }

  #await(entry: T, verdict: Promise<unknown>): undefined {
    this.#waiting = abortable(Promise.resolve(verdict), this.#signal).then((passes) => {
      if (passes) this.#passed = entry;
    });
  }

  #pull(): void {
    const pulled = this.#source.pull();
    if (isPromise(pulled)) this.#waiting = pulled.then((run) => this.#receive(run));
    else this.#receive(pulled);
  }

  #receive(run: Run<T> | null): void {
    this.#run = run ?? PAUSE;
    if (run !== null) return;
    this.#signal?.throwIfAborted();
    this.#done = true;
    this.#source.forget();
  }

  async #result(waiting: Promise<unknown> | undefined): Promise<IteratorResult<T>> {
    try {
      do {
        if (waiting) await waiting;
        const value = this.#poll(undefined) as T | undefined;
        if (value !== undefined) return { value, done: false };
      } while ((waiting = this.#waiting));
      return { value: undefined, done: true };
    } catch (error) {
      return this.#fail(error);
    }
  }

  #gather(formatter: PathFormatter | undefined): Promise<(T | string)[]> {
    return this.#queue.take(async () => {
      const all: (T | string)[] = [];
      try {
        while (this.#gatherReady(all, formatter)) await this.#waiting;
        return all;
      } catch (error) {
        return this.#fail(error);
      }
    });
  }

  /** Adds what takes no waiting. False at the end. */
  #gatherReady(all: (T | string)[], formatter: PathFormatter | undefined): boolean {
    for (let item; (item = this.#poll(formatter)) !== undefined;) {
      all.push(
        formatter === undefined || typeof item === "string" ? item : formatter.of(item as DirEntry),
      );
    }
    return this.#waiting !== undefined;
  }

  toArray(): Promise<T[]> {
    return this.#gather(undefined) as Promise<T[]>;
  }

  async toPaths(form?: PathForm): Promise<string[]> {
    return await this.#gather(
      new PathFormatter(this.#anchor, form, this.#filter !== undefined),
    ) as string[];
  }

  async #fail(error: unknown): Promise<never> {
    await this.#end().catch(ignore);
    throw error;
  }

  async #end(): Promise<void> {
    if (this.#done) return;
    this.#done = true;
    this.#run = PAUSE;
    await withTimeout(this.#source.stop());
  }

  async return(): Promise<IteratorResult<T>> {
    const isBusy = this.#queue.pending > 0;
    const ending = this.#queue.take(() => this.#end());
    // An earlier call may hang, which must not hold up whoever gives the listing up.
    await (isBusy ? withTimeout(ending) : ending);
    return { value: undefined, done: true };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.return();
  }
}

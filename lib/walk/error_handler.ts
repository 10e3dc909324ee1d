// Calls `onError`. If that gives a promise, later failures wait their turn, and so does the walk.

import { abortable } from "../backends/host/event_loop.ts";
import type { Io } from "../core/backend_calls.ts";
import type { DirError } from "../core/dir_error.ts";
import { ignore, isPromise, type Steps } from "../core/steps.ts";
import { warnOnce } from "../stream/warnings.ts";

export class ErrorHandler {
  readonly #onError: (error: DirError) => unknown;
  /** Whether an async call is under way, which can wait for promises. */
  #canWait = false;
  /** What the last call of `onError` gave, until that has been awaited. */
  #pending: Promise<unknown> | undefined;
  /** The failures that have come since then. */
  #queued: DirError[] = [];

  constructor(onError: (error: DirError) => unknown) {
    this.#onError = onError;
  }

  readonly call = (error: DirError): void => {
    if (this.#pending) this.#queued.push(error);
    else this.#callNow(error);
  };

  #callNow(error: DirError): void {
    const onError = this.#onError;
    const result = onError(error);
    if (!isPromise(result)) return;
    const promise = Promise.resolve(result);
    promise.catch(ignore);
    if (this.#canWait) this.#pending = promise;
    else {
      warnOnce(
        "onError",
        "onError gave a promise, which a sync call cannot wait for, so its rejection would be " +
          "lost; make onError synchronous, or use the async call",
      );
    }
  }

  /** Whether `settle` must run before the caller's code does. */
  get isBusy(): boolean {
    return this.#pending !== undefined;
  }

  /** Waits until `onError` is done with every failure so far. Throws if it rejects. */
  *settle(signal: AbortSignal | undefined): Steps<void> {
    try {
      for (let next = 0; this.#pending || next < this.#queued.length;) {
        if (this.#pending) yield abortable(this.#pending, signal);
        this.#pending = undefined;
        if (next < this.#queued.length) this.#callNow(this.#queued[next++]!);
      }
    } finally {
      this.#pending = undefined;
      this.#queued = [];
    }
  }

  /** Runs the steps of an async call. They end only when `onError` is done. */
  *around<T>(steps: Steps<T>, signal: AbortSignal | undefined): Steps<T> {
    this.#canWait = true;
    try {
      return yield* steps;
    } finally {
      try {
        yield* this.settle(signal);
      } finally {
        this.#canWait = false;
      }
    }
  }
}

/** The steps of a call, with its handler if it has one. */
export function handled<T>(steps: Steps<T>, errors: ErrorHandler | undefined, io: Io): Steps<T> {
  return !errors || io.sync ? steps : errors.around(steps, io.signal);
}

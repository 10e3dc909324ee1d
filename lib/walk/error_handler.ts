// Calls `onError`, and sees to the promise that it may give.

import type { DirError } from "../core/dir_error.ts";
import { ignore, isPromise, type Steps } from "../core/twins.ts";
import { warnOnce } from "../stream/warnings.ts";

export class ErrorHandler {
  readonly #onError: (error: DirError) => unknown;
  /** Whether an async call is under way, which can wait for promises. */
  #canWait = false;
  readonly #pending = new Set<Promise<unknown>>();
  /** The reason of the first that was rejected. */
  #rejection: { reason: unknown } | undefined;

  constructor(onError: (error: DirError) => unknown) {
    this.#onError = onError;
  }

  readonly call = (error: DirError): void => {
    const onError = this.#onError;
    const result = onError(error);
    if (!isPromise(result)) return;
    if (this.#canWait) return this.#track(result);
    result.then(ignore, ignore);
    warnOnce(
      "onError",
      "onError gave a promise, which a sync call cannot wait for, so its rejection would be lost; " +
        "make onError synchronous, or use the async call",
    );
  };

  #track(promise: Promise<unknown>): void {
    const settled: Promise<unknown> = Promise.resolve(promise)
      .catch((reason) => this.#rejection ??= { reason })
      .then(() => this.#pending.delete(settled));
    this.#pending.add(settled);
  }

  throwIfRejected(): void {
    const rejection = this.#rejection;
    this.#rejection = undefined;
    if (rejection) throw rejection.reason;
  }

  /** Runs the steps of an async call. They end only when all promises have settled. */
  *around<T>(steps: Steps<T>): Steps<T> {
    let result: T;
    this.#canWait = true;
    this.#rejection = undefined;
    try {
      result = yield* steps;
    } finally {
      this.#canWait = false;
      if (this.#pending.size > 0) yield Promise.all(this.#pending);
    }
    this.throwIfRejected();
    return result;
  }
}

/** The steps of a call, with its handler if it has one. */
export function handled<T>(
  steps: Steps<T>,
  errors: ErrorHandler | undefined,
  sync: boolean,
): Steps<T> {
  return errors === undefined || sync ? steps : errors.around(steps);
}

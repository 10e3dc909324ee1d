import type { OpenHints } from "../backends/hints/choice.ts";
import { expectType } from "../core/arguments.ts";
import { Io } from "../core/backend_calls.ts";
import { AsyncListingIterator } from "../stream/iterators.ts";
import { ioFor } from "../stream/options.ts";
import { ErrorHandler, handled } from "../walk/error_handler.ts";
import { FailureLog } from "./failure_log.ts";
import type { Change, Watcher, WatchOptions } from "./options.ts";
import { CHANGE_KEYS, refuseOptions, Request } from "./request.ts";
import { Watching, type WatchSettings } from "./watching.ts";

const DONE: IteratorReturnResult<undefined> = { value: undefined, done: true };

/** A listing of batches. It has a signal of its own, so that `return` can end a wait. */
export class BatchIterator implements Watcher {
  readonly #controller = new AbortController();
  readonly #batches: AsyncListingIterator<Change[]>;
  readonly #stopListening: () => void;

  constructor(patterns: string | readonly string[], options: WatchOptions, openHints: OpenHints) {
    const { anchor, signal } = ioFor(options, false, "watch", [...CHANGE_KEYS, "interval", "poll"]);
    const { interval, poll, onError } = options;
    refuseOptions("watch", options, ["sort", "postOrder", "breadthFirst", "startAfter"]);
    expectType("interval", interval, "number");
    expectType("poll", poll, "boolean");
    expectType("onError", onError, "function");
    if (interval !== undefined && !(interval > 0)) {
      throw new RangeError(`interval must be a number of milliseconds above 0, not ${interval}`);
    }
    const controller = this.#controller;
    const io = new Io(anchor, false, controller.signal);
    const log = new FailureLog();
    const errors = onError && new ErrorHandler(onError);
    const request = new Request(io, patterns, options, { onError: log.onError });
    const settings: WatchSettings = {
      interval,
      openHints: poll ? noHints : openHints,
      log,
      errors,
    };
    this.#stopListening = passOnAbort(signal, controller);
    this.#batches = new AsyncListingIterator(
      handled(Watching.run(request, settings), errors, io),
      io,
    );
  }

  async next(): Promise<IteratorResult<Change[]>> {
    try {
      return await this.#batches.next();
    } catch (error) {
      this.#stopListening();
      if (error === DONE) return { ...DONE };
      throw error;
    }
  }

  return(): Promise<IteratorResult<Change[]>> {
    this.#stopListening();
    this.#controller.abort(DONE);
    return this.#batches.return();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.return();
  }
}

function noHints(): undefined {}

/** Gives the function that undoes it. */
function passOnAbort(signal: AbortSignal | undefined, controller: AbortController): () => void {
  const abort = (): void => controller.abort(signal!.reason);
  if (signal?.aborted) abort();
  else signal?.addEventListener("abort", abort, { once: true });
  return () => signal?.removeEventListener("abort", abort);
}

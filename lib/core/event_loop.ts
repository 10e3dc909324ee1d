// How async calls wait: in turn, for a bounded time, and without starving timers.

import { ignore } from "./twins.ts";

/** How long an abort or a `break` waits for descriptors to close before it goes on regardless. */
export const GRACE_MS = 100;
/** How long results that are ready may keep the event loop from turning. */
const SLICE_MS = 4;

// Taken now, so that a test which fakes timers later does not stall a listing. Deno's is a getter
// that takes 20 ms to load a module, so there a message brings the next turn about.
const immediate: ((callback: () => void) => unknown) | undefined = Object.getOwnPropertyDescriptor(
  globalThis,
  "setImmediate",
)?.value;

function nextTurn(callback: () => void): void {
  if (immediate) return void immediate(callback);
  if (typeof MessageChannel !== "function") return void setTimeout(callback);
  const { port1, port2 } = new MessageChannel();
  (port1 as unknown as { onmessage: () => void }).onmessage = () => {
    port1.close();
    port2.close();
    callback();
  };
  port2.postMessage(0);
}

let sliceStart = 0;

/** A promise for the event loop's next turn, if one is due. */
export function breather(): Promise<void> | undefined {
  if (performance.now() - (sliceStart ||= performance.now()) < SLICE_MS) return undefined;
  return new Promise((resolve) =>
    nextTurn(() => {
      sliceStart = performance.now();
      resolve();
    })
  );
}

/** Waits for a clean-up, unless it hangs on a dead file server. It then ends in the background. */
export function briefly(cleanUp: Promise<unknown>): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, GRACE_MS);
    cleanUp.finally(() => clearTimeout(timer)).then(() => resolve(), reject);
  });
}

/** The outcome of `work`, or after an abort the signal's reason, once `cleanUp` had its chance. */
export function abortable<T>(
  work: Promise<T>,
  signal: AbortSignal | undefined,
  cleanUp = (): Promise<unknown> => Promise.resolve(),
): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void =>
      void briefly(cleanUp().catch(ignore)).then(() => reject(signal.reason));
    if (signal.aborted) abort();
    else signal.addEventListener("abort", abort, { once: true });
    work.finally(() => signal.removeEventListener("abort", abort)).then(
      (value) => signal.aborted || resolve(value),
      (error) => signal.aborted || reject(error),
    );
  });
}

/** Runs async calls one after another, in the order in which they were made. */
export class Turns {
  /** Calls that have not ended. */
  pending = 0;
  #last: Promise<unknown> | undefined;

  take<T>(call: () => Promise<T>): Promise<T> {
    const first = this.pending++ === 0;
    const result = first ? call() : this.#last!.then(call);
    const done = (): void => void this.pending--;
    this.#last = result.then(done, done);
    return result;
  }
}

// How async calls wait: in turn, for a bounded time, and without starving timers.

import { ignore } from "../../core/steps.ts";
import { isDenoBefore } from "./runtime.ts";

/** How long an abort or a `break` waits for descriptors to close before it goes on regardless. */
export const GRACE_MS = 100;
/** How long results that are ready may keep the event loop from turning. */
const SLICE_MS = 4;

// A test's fake timers may have taken the place of the real ones even before this module was
// loaded. They leave messages and `Atomics` alone, so no call depends on a timer where those exist.
// That also spares Deno the 20 ms that its first timer takes.

interface Port {
  onmessage: (() => void) | null;
  on?(type: "message", listener: () => void): void;
  postMessage(message: unknown): void;
  close(): void;
}

/** Whether the program has frozen `Error.prototype`. A runtime then fails to name its own errors. */
export function areErrorsFrozen(): boolean {
  return Object.getOwnPropertyDescriptor(Error.prototype, "name")?.writable === false;
}

/** To close a port, Deno makes an error and names it. */
function hasChannels(): boolean {
  return typeof MessageChannel === "function" && !areErrorsFrozen();
}

/** A channel that keeps the process alive until it is closed. */
function openChannel(onMessage: () => void): { post(): void; close(): void } {
  const { port1, port2 } = new MessageChannel() as unknown as Record<"port1" | "port2", Port>;
  // For an event of the web's kind, Node takes 80 ms to load a module.
  if (port1.on) port1.on("message", onMessage);
  else port1.onmessage = onMessage;
  return {
    post: () => port2.postMessage(0),
    close(): void {
      port1.close();
      port2.close();
    },
  };
}

function nextTurn(callback: () => void): void {
  if (!hasChannels()) {
    alarm(1, callback, true);
    return;
  }
  const channel = openChannel(() => {
    channel.close();
    callback();
  });
  channel.post();
}

type WaitAsync = (words: Int32Array, at: number, seen: number, ms: number) => { value: unknown };

/** `Atomics.waitAsync`, unless its time-out wakes nothing, as on Deno before 2.8. */
function soundWaitAsync(): WaitAsync | undefined {
  if (isDenoBefore(2, 8, 0) || typeof SharedArrayBuffer !== "function") return undefined;
  return (globalThis as { Atomics?: { waitAsync?: WaitAsync } }).Atomics?.waitAsync;
}

/** Calls back after some time, unless the function that it gives is called first. */
export function alarm(ms: number, callback: () => void, keepsAlive: boolean): () => void {
  const waitAsync = soundWaitAsync();
  if (!waitAsync || (keepsAlive && !hasChannels())) {
    const timer = setTimeout(callback, ms);
    return () => clearTimeout(timer);
  }
  const isOver = new Int32Array(new SharedArrayBuffer(4));
  const hold = keepsAlive ? openChannel(ignore) : undefined;
  Promise.resolve(waitAsync(isOver, 0, 0, ms).value).then(() => {
    hold?.close();
    if (isOver[0] === 0) callback();
  });
  return () => {
    Atomics.store(isOver, 0, 1);
    Atomics.notify(isOver, 0);
  };
}

export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => alarm(ms, resolve, true));
}

let sliceStart = 0;

/** A promise for the event loop's next turn, if one is due. */
export function yieldToEventLoop(): Promise<void> | undefined {
  if (performance.now() - (sliceStart ||= performance.now()) < SLICE_MS) return undefined;
  return new Promise((resolve) =>
    nextTurn(() => {
      sliceStart = performance.now();
      resolve();
    })
  );
}

/** Waits for a clean-up, unless it hangs on a dead file server. It then ends in the background. */
export function withTimeout(cleanUp: Promise<unknown>): Promise<void> {
  return new Promise((resolve, reject) => {
    cleanUp.finally(alarm(GRACE_MS, resolve, true)).then(() => resolve(), reject);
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
    const abort = (): void => {
      withTimeout(cleanUp().catch(ignore)).then(() => reject(signal.reason));
    };
    if (signal.aborted) abort();
    else signal.addEventListener("abort", abort, { once: true });
    // Both happen in one step. An abort between them would leave the promise unsettled for ever.
    const settle = (report: () => void): void => {
      signal.removeEventListener("abort", abort);
      if (!signal.aborted) report();
    };
    work.then((value) => settle(() => resolve(value)), (error) => settle(() => reject(error)));
  });
}

/** Runs async calls one after another, in the order in which they were made. */
export class SerialQueue {
  /** Calls that have not ended. */
  pending = 0;
  #last: Promise<unknown> | undefined;

  take<T>(call: () => Promise<T>): Promise<T> {
    const first = this.pending++ === 0;
    const result = first ? call() : this.#last!.then(call);
    const done = (): number => this.pending--;
    this.#last = result.then(done, done);
    return result;
  }
}

import { builtin, runtime } from "../host/runtime.ts";

/** More than the descriptors that a thread's event loop takes. Short of them, Deno panics. */
export const THREAD_DESCRIPTORS = 16;

/** Throws what `open` throws, unless the process can have so many more descriptors. */
export function expectSpare<T>(count: number, open: () => T, close: (opened: T) => unknown): void {
  const held: T[] = [];
  try {
    while (held.length < count) held.push(open());
  } finally {
    for (const opened of held) close(opened);
  }
}

/** A helper thread. It keeps the process alive only while it is held. */
export interface Thread {
  send(message: unknown): void;
  hold(held: boolean): void;
  stop(): void;
}

export interface ThreadEvents {
  message(): void;
  /** The thread ended or failed. May come twice. */
  death(cause: unknown): void;
}

interface WebWorker {
  postMessage(message: unknown): void;
  addEventListener(type: string, listener: (event: Event) => void): void;
  terminate(): void;
  ref?(): void;
  unref?(): void;
}

/**
 * Starts a thread. `source` is an expression for a function `(message, wake) => void`, which is
 * called with the first message. The thread ends when that returns, or its promise is settled.
 */
export function startThread(
  source: string,
  events: ThreadEvents,
  nodeFlags: readonly string[] = [],
): Thread {
  const web = (globalThis as { Worker?: new (url: string, options: object) => WebWorker }).Worker;
  const setRef = web && runtime() !== "node" ? refSwitch(web.prototype) : undefined;
  const thread = setRef
    ? webThread(web!, setRef, source, events)
    : nodeThread(source, events, nodeFlags);
  let held = true;
  const hold = (wanted: boolean): void => {
    if (wanted !== held) thread.hold(held = wanted);
  };
  hold(false);
  return { ...thread, hold };
}

type RefSwitch = (this: WebWorker, held: boolean) => void;

// A Web Worker starts in half the time of node:worker_threads. Deno can unref one only through
// the method that it keeps for that module; if that is gone, the module itself serves.
function refSwitch(prototype: WebWorker): RefSwitch | undefined {
  if (prototype.unref) {
    return function (held: boolean): void {
      if (held) this.ref!();
      else this.unref!();
    };
  }
  return Object.getOwnPropertySymbols(prototype)
    .map((key) => Object.getOwnPropertyDescriptor(prototype, key)!.value)
    .find((method) => typeof method === "function" && /unrefOpPromise/.test(String(method)));
}

function webThread(
  Worker: new (url: string, options: object) => WebWorker,
  setRef: RefSwitch,
  source: string,
  events: ThreadEvents,
): Thread {
  const code = `const serve = ${source};
    self.onmessage = async (event) => {
      self.onmessage = null;
      await serve(event.data, () => self.postMessage(0));
      self.close?.();
    };`;
  // Bun takes a long data: URL for a file name.
  const url = runtime() === "bun"
    ? URL.createObjectURL(new Blob([code], { type: "text/javascript" }))
    : `data:text/javascript,${encodeURIComponent(code)}`;
  const worker = new Worker(url, { type: "module", name: "dirstream" });
  worker.addEventListener("message", events.message);
  worker.addEventListener("close", () => events.death(undefined));
  worker.addEventListener("error", (event) => {
    event.preventDefault();
    events.death(new Error((event as { message?: string }).message));
  });
  return {
    send: (message) => worker.postMessage(message),
    hold: (held) => setRef.call(worker, held),
    stop(): void {
      worker.terminate();
      if (url.startsWith("blob:")) URL.revokeObjectURL(url);
    },
  };
}

function nodeThread(source: string, events: ThreadEvents, flags: readonly string[]): Thread {
  const { Worker } = builtin<typeof import("node:worker_threads")>("node:worker_threads");
  // The thread that starts this one has already shown Node's warning about node:ffi.
  const code = `process.removeAllListeners("warning");
    const serve = ${source};
    const port = process.getBuiltinModule("node:worker_threads").parentPort;
    port.once("message", (message) => serve(message, () => port.postMessage(0)));`;
  // The flags and NODE_OPTIONS of the process would run its preloads again.
  const own = { execArgv: [...flags], env: {} };
  // Otherwise Node opens the process's own streams to pipe the thread's into them, and that makes a
  // pipe non-blocking under whoever writes to its descriptor.
  const streams = { stdout: true, stderr: true };
  const worker = new Worker(code, { eval: true, name: "dirstream", ...own, ...streams });
  worker.on("message", events.message).on("error", events.death);
  worker.on("exit", () => events.death(undefined));
  return {
    send: (message) => worker.postMessage(message),
    hold: (held) => held ? worker.ref() : worker.unref(),
    stop: () => worker.terminate(),
  };
}

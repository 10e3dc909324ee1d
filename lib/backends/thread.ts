import { builtin, runtime } from "./host.ts";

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
 * called for each message sent. It is text because no file need lie beside this module: it may
 * have come from the web, or out of a bundle.
 */
export function startThread(source: string, events: ThreadEvents): Thread {
  const web = (globalThis as { Worker?: new (url: string, options: object) => WebWorker }).Worker;
  const setRef = web && runtime() !== "node" ? refSwitch(web.prototype) : undefined;
  const thread = setRef ? webThread(web!, setRef, source, events) : nodeThread(source, events);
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
    self.onmessage = (event) => serve(event.data, () => self.postMessage(0));`;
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
    stop: () => worker.terminate(),
  };
}

function nodeThread(source: string, events: ThreadEvents): Thread {
  const { Worker } = builtin<typeof import("node:worker_threads")>("node:worker_threads");
  // The thread that starts this one has already shown Node's warning about node:ffi.
  const code = `process.removeAllListeners("warning");
    const serve = ${source};
    const port = process.getBuiltinModule("node:worker_threads").parentPort;
    port.on("message", (message) => serve(message, () => port.postMessage(0)));`;
  const worker = new Worker(code, { eval: true, name: "dirstream" });
  worker.on("message", events.message).on("error", events.death);
  worker.on("exit", () => events.death(undefined));
  return {
    send: (message) => worker.postMessage(message),
    hold: (held) => held ? worker.ref() : worker.unref(),
    stop: () => void worker.terminate(),
  };
}

import type { Anchor } from "../core/anchor.ts";
import type { DirHandle } from "../core/backend.ts";
import { Io, type Opened } from "../core/backend_calls.ts";
import { codeOf, DirError } from "../core/dir_error.ts";
import { abortable, SerialQueue, yieldToEventLoop } from "../backends/host/event_loop.ts";
import { ignore, run, runSync, type Steps } from "../core/steps.ts";
import type { OpenOptions } from "./options.ts";
import { Cursor } from "./position.ts";

/**
 * The life of an open stream: which call may run when, and how it ends. `Dir` and the manuals'
 * calls are two faces of it. It never points at its `Dir`, so that a dropped one can be collected.
 */
export class Stream implements Opened {
  readonly anchor: Anchor;
  readonly handle: DirHandle;
  readonly path: string;
  readonly cursor: Cursor;
  /** The entries that `readdir` and `QlgReaddir` overwrite, once one of them was called. */
  entries: { blank(): void } | undefined;
  /** True from the moment that a close is asked for. */
  closed = false;
  readonly #signal: AbortSignal | undefined;
  readonly #queue = new SerialQueue();
  #released = false;

  constructor(anchor: Anchor, dir: Opened, options: OpenOptions = {}) {
    const { signal } = options;
    this.anchor = anchor;
    this.handle = dir.handle;
    this.path = dir.path;
    this.cursor = new Cursor(dir, options);
    this.#signal = signal;
    signal?.addEventListener("abort", this.abandon);
  }

  /** Whether the next entry can be had with no further check. */
  get ready(): boolean {
    return this.cursor.index < this.cursor.limit && this.#queue.pending === 0;
  }

  /** Whether the descriptor is gone or going, by a close or an abort. */
  get released(): boolean {
    return this.closed || this.#released;
  }

  #checkOpen(syscall: string): void {
    if (!this.closed) return;
    throw new DirError("EBADF", { syscall, path: this.path, detail: "the stream is closed" });
  }

  callSync<T>(syscall: string, body: (io: Io) => Steps<T>): T {
    this.checkIdle(syscall);
    return runSync(body(new Io(this.anchor, true)));
  }

  /** Throws unless a synchronous call may run now. */
  checkIdle(syscall: string): void {
    this.#checkOpen(syscall);
    this.#signal?.throwIfAborted();
    const refuse = (code: "EBUSY" | "ENOTSUP", detail: string): DirError =>
      new DirError(code, { syscall, path: this.path, detail });
    if (!this.handle.readSync) throw refuse("ENOTSUP", "the backend has no sync calls");
    if (this.#queue.pending > 0) throw refuse("EBUSY", "an async call on the stream is pending");
  }

  async call<T>(syscall: string, body: (io: Io) => Steps<T>): Promise<T> {
    this.#checkOpen(syscall);
    const work = this.#queue.take(async () => {
      await yieldToEventLoop();
      this.#signal?.throwIfAborted();
      return run(body(new Io(this.anchor, false, this.#signal)));
    });
    return await abortable(work, this.#signal, () => this.#releaseInTurn());
  }

  /** Whether an async call has not ended. */
  get isBusy(): boolean {
    return this.#queue.pending > 0;
  }

  /** Calls made before the close still get their answers. An abort ends the wait for them. */
  async close(): Promise<void> {
    this.#checkOpen("closedir");
    this.closed = true;
    const closing = this.#releaseInTurn();
    try {
      await abortable(closing, this.#signal, () => closing);
    } catch (error) {
      if (error !== this.#signal?.reason) throw error;
    }
  }

  closeSync(): void {
    this.#checkOpen("closedir");
    if (!this.handle.closeSync) this.checkIdle("closedir");
    this.closed = true;
    // A pending read still uses the descriptor, whose number must not be given back under it.
    if (this.#queue.pending > 0) this.abandon();
    else runSync(this.#release(new Io(this.anchor, true)));
  }

  /** Gives the descriptor back where nobody waits for the outcome. */
  readonly abandon = (): void => {
    if (this.#queue.pending > 0 || !this.handle.closeSync) {
      this.#releaseInTurn().catch(ignore);
      return;
    }
    try {
      runSync(this.#release(new Io(this.anchor, true)));
    } catch { /* there is nobody to tell */ }
  };

  #releaseInTurn(): Promise<void> {
    return this.#queue.take(() => run(this.#release(new Io(this.anchor, false))));
  }

  *#release(io: Io): Steps<void> {
    if (this.#released) return;
    this.#released = true;
    try {
      yield* io.close(this);
    } catch (error) {
      if (codeOf(error) === "ENOTSAFE") this.#released = this.closed = false;
      throw error;
    } finally {
      if (this.#released) {
        this.cursor.clear();
        this.entries?.blank();
        this.#signal?.removeEventListener("abort", this.abandon);
        dropped.unregister(this);
      }
    }
  }

  /** Gives the descriptor back when `owner` is collected. */
  belongTo(owner: object): void {
    dropped.register(owner, this, this);
  }
}

const dropped = /* @__PURE__ */ new FinalizationRegistry<Stream>((stream) => stream.abandon());

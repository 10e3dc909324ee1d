import { codeOf, type Fault, fault } from "../../core/dir_error.ts";
import { startThread, type Thread } from "../thread.ts";
import { LAYOUT as L } from "./abi.ts";
import { bindKernel, type KernelSetup } from "./kernel.ts";

/** The most helper threads, as in libuv. */
export const MOST_HELPERS = 4;

export interface HelperEvents {
  /** A job that someone waits for may be done. */
  progress(): void;
  /** The helper with this thread ID is gone. The ID is 0 if it never ran. */
  death(id: number, error: Fault): void;
}

/** The helper threads of one JavaScript thread. */
export class Helpers {
  count = 0;
  readonly #threads: (Thread | undefined)[] = [];
  readonly #setup: KernelSetup;
  readonly #words: Int32Array;
  readonly #events: HelperEvents;
  #held = false;

  constructor(setup: KernelSetup, events: HelperEvents) {
    this.#setup = setup;
    this.#words = new Int32Array(setup.memory);
    this.#events = events;
  }

  /** Starts one more, unless there are `most` or one is still starting. Gives any failure. */
  grow(most: number): Fault | undefined {
    const starting = this.#threads.some((thread, index) => thread && this.#idOf(index) === 0);
    if (starting || this.count >= most) return undefined;
    let index = 0;
    while (this.#threads[index]) index++;
    Atomics.store(this.#words, L.THREAD_IDS + index, 0);
    try {
      const thread: Thread = startThread(
        `(start, wake) => (${bindKernel})(start.setup).serve(start.index, wake)`,
        { message: this.#events.progress, death: (cause) => this.#bury(thread, cause) },
      );
      thread.send({ setup: this.#setup, index });
      thread.hold(this.#held);
      this.#threads[index] = thread;
      this.count++;
      return undefined;
    } catch (cause) {
      return codeOf(cause) === "ERR_ACCESS_DENIED"
        ? fault("EACCES", "async calls on the native backend need --allow-worker", cause)
        : fault("EAGAIN", `no helper thread could be started: ${cause}`, cause);
    }
  }

  /** Whether the helpers keep the process alive, which is right only while a caller waits. */
  hold(held: boolean): void {
    if (held === this.#held) return;
    this.#held = held;
    for (const thread of this.#threads) thread?.hold(held);
  }

  /** Writes off a helper whose thread the kernel no longer knows. */
  lose(id: number): void {
    this.#bury(
      this.#threads.find((thread, index) => thread && this.#idOf(index) === id),
      undefined,
    );
  }

  #idOf(index: number): number {
    return Atomics.load(this.#words, L.THREAD_IDS + index);
  }

  #bury(thread: Thread | undefined, cause: unknown): void {
    const index = thread ? this.#threads.indexOf(thread) : -1;
    if (index < 0) return;
    this.#threads[index] = undefined;
    this.count--;
    thread!.hold(false);
    const detail = cause instanceof Error ? `: ${cause.message}` : "";
    this.#events.death(this.#idOf(index), fault("EIO", `a helper thread died${detail}`, cause));
  }
}

import { codeOf, type Fault, fault } from "../../core/dir_error.ts";
import { HELPER_TEXT } from "../helper_text.ts";
import { builtin } from "../host.ts";
import { MOST_HELPERS, MOST_REGULAR, RETIRED, SERVING, type Setup, THREAD_IDS } from "./layout.ts";
import { startThread, type Thread } from "./thread.ts";

export interface HelperEvents {
  /** Throws unless the process has the descriptors that a new thread takes. */
  beforeStart(): void;
  /** A job that someone waits for may be done. */
  progress(): void;
  /** The helper with this thread ID is gone. The ID is 0 if it never ran. */
  death(id: number, error: Fault): void;
}

/** The helper threads of one JavaScript thread. */
export class Helpers {
  /** Those that take any job, and those that stand in. Both count the ones that are starting. */
  regular = 0;
  standIns = 0;
  readonly #threads = new Map<number, Thread>();
  readonly #setup: Setup;
  readonly #words: Int32Array;
  readonly #events: HelperEvents;
  #held = false;
  #newest = -1;
  #cores = 0;

  constructor(setup: Setup, events: HelperEvents) {
    this.#setup = setup;
    this.#words = new Int32Array(setup.memory);
    this.#events = events;
  }

  /** How many threads can run at once, up to the four beyond which a walk gains nothing. */
  get cores(): number {
    const { navigator } = globalThis as { navigator?: { hardwareConcurrency?: number } };
    return this.#cores ||= Math.min(
      4,
      navigator?.hardwareConcurrency ??
        builtin<typeof import("node:os")>("node:os").availableParallelism(),
    );
  }

  get isStarting(): boolean {
    return this.#threads.has(this.#newest) && this.#idOf(this.#newest) === 0;
  }

  /** Starts one more of a kind, unless that is at its bound. Gives any failure. */
  grow(kind: "regular" | "standIns"): Fault | undefined {
    let index = kind === "regular" ? 0 : MOST_REGULAR;
    while (this.#threads.has(index)) index++;
    if (index >= (kind === "regular" ? MOST_REGULAR : MOST_HELPERS)) return undefined;
    Atomics.store(this.#words, THREAD_IDS + index, 0);
    try {
      this.#events.beforeStart();
      const thread: Thread = startThread(HELPER_TEXT, {
        message: this.#events.progress,
        death: (cause) => this.#threads.get(index) === thread && this.#bury(index, cause),
      });
      thread.send({ setup: this.#setup, index, cores: this.cores });
      thread.hold(this.#held);
      this.#threads.set(this.#newest = index, thread);
      this[kind]++;
      return undefined;
    } catch (cause) {
      const code = codeOf(cause);
      if (code === "ERR_ACCESS_DENIED") {
        return fault("EACCES", "async calls on the native backend need --allow-worker", cause);
      }
      const isShort = code === "EMFILE" || code === "ENFILE" || code === "ENOMEM";
      return fault(isShort ? code : "EAGAIN", `no helper thread could be started: ${cause}`, cause);
    }
  }

  /** Whether the helpers keep the process alive, which is right only while a caller waits. */
  hold(held: boolean): void {
    if (held === this.#held) return;
    this.#held = held;
    for (const thread of this.#threads.values()) thread.hold(held);
  }

  /** Forgets those that have ended because they were idle. */
  reap(): void {
    for (const index of this.#threads.keys()) {
      if (this.#idOf(index) === RETIRED) this.#bury(index, undefined);
    }
  }

  /** Writes off those whose threads the system no longer knows. */
  lose(isAlive: (id: number) => boolean): void {
    for (const index of this.#threads.keys()) {
      const id = this.#idOf(index);
      if (id > 0 && !isAlive(id)) this.#bury(index, undefined);
    }
  }

  #idOf(index: number): number {
    return Atomics.load(this.#words, THREAD_IDS + index);
  }

  #bury(index: number, cause: unknown): void {
    const id = this.#idOf(index);
    const thread = this.#threads.get(index)!;
    this.#threads.delete(index);
    this[index < MOST_REGULAR ? "regular" : "standIns"]--;
    thread.hold(false);
    thread.stop();
    if (id === RETIRED) return;
    if (id !== 0 && index < MOST_REGULAR) Atomics.sub(this.#words, SERVING, 1);
    const text = cause === undefined ? "" : `: ${(cause as Error).message}`;
    const code = /EMFILE|many open files/i.test(text) ? "EMFILE" : "EIO";
    this.#events.death(id, fault(code, `a helper thread died${text}`, cause));
  }
}

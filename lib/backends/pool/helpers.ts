// Starts the helper threads of one JavaScript thread, and knows which are there. serve.ts has the
// rule by which they end.

import { MAIN_FOR } from "../helper/texts.ts";
import { host } from "../host/runtime.ts";
import {
  FLAGS,
  GONE,
  LEAVING,
  MOST_HELPERS,
  MOST_REGULAR,
  type Setup,
  STARTING,
} from "./layout.ts";
import { hasRoomForThread, type SystemFiles } from "./room.ts";
import { startThread, type Thread, THREAD_DESCRIPTORS } from "./thread.ts";

/** After a start that failed, none is tried for so long. One that takes longer than this has failed. */
const REST_MS = 1000, LONGEST_START_MS = 10_000;

/** What it takes to have helpers. */
export interface Hosting extends SystemFiles {
  readonly setup: Setup;
  /** An expression for the function that binds their kernel. */
  readonly kernelText: string;
  /** The flags that Node needs to run it. */
  readonly nodeFlags?: readonly string[];
  isRunning(threadId: number): boolean;
  /** Throws unless the process can open so many more descriptors. */
  expectSpare(count: number): void;
}

interface Helper {
  readonly index: number;
  readonly thread: Thread;
  readonly startedAt: number;
}

export class Helpers {
  /** Those that take any job, the ones that are starting included. */
  regular = 0;
  readonly #hosting: Hosting;
  readonly #words: Int32Array;
  readonly #onChange: () => void;
  readonly #onDeath: (threadId: number) => void;
  #all: Helper[] = [];
  #isHeld = false;
  #failedAt = -Infinity;
  #cores = 0;

  /** `onChange` is called for each message, and after a death. */
  constructor(hosting: Hosting, onChange: () => void, onDeath: (threadId: number) => void) {
    this.#hosting = hosting;
    this.#words = new Int32Array(hosting.setup.memory);
    this.#onChange = onChange;
    this.#onDeath = onDeath;
  }

  /** How many threads can run at once, up to the four beyond which a walk gains nothing. */
  get cores(): number {
    return this.#cores ||= Math.min(4, host.navigator?.hardwareConcurrency ?? 2);
  }

  /** Whether one is ready for jobs. It is a hint. */
  get isAnyReady(): boolean {
    const all = this.#all;
    for (let i = 0; i < all.length; i++) if (this.#words[FLAGS + all[i]!.index]! > 0) return true;
    return false;
  }

  get hasReplacements(): boolean {
    return this.#all.length > this.regular;
  }

  get isStarting(): boolean {
    return this.#all.some((helper) => this.#flagOf(helper) === STARTING);
  }

  /** Whether there is none, and none can be started. */
  get isUnavailable(): boolean {
    return this.regular === 0 && this.#isResting();
  }

  #isResting(): boolean {
    return Math.abs(performance.now() - this.#failedAt) < REST_MS;
  }

  #flagOf({ index }: Helper): number {
    return Atomics.load(this.#words, FLAGS + index);
  }

  /** Starts one more, unless they are at their bound or the machine cannot afford it. */
  start(isReplacement: boolean): boolean {
    let index = isReplacement ? MOST_REGULAR : 0;
    while (this.#all.some((helper) => helper.index === index)) index++;
    if (index >= (isReplacement ? MOST_HELPERS : MOST_REGULAR) || this.#isResting()) return false;
    try {
      this.#launch(index);
      return true;
    } catch {
      this.#failedAt = performance.now();
      return false;
    }
  }

  #launch(index: number): void {
    const { setup, kernelText, nodeFlags, expectSpare } = this.#hosting;
    // Some runtimes end the process where a thread lacks one of these.
    if (!(setup.memory instanceof SharedArrayBuffer) || !hasRoomForThread(this.#hosting)) {
      throw new Error("no room for a thread");
    }
    expectSpare(THREAD_DESCRIPTORS);
    Atomics.store(this.#words, FLAGS + index, STARTING);
    const death = (): void => {
      if (!this.#all.includes(helper)) return;
      this.#remove(helper);
      this.#onChange();
    };
    const program = `${MAIN_FOR}(${kernelText})`;
    const thread = startThread(program, { message: this.#onChange, death }, nodeFlags);
    const helper: Helper = { index, thread, startedAt: performance.now() };
    thread.send({ setup, index });
    thread.hold(this.#isHeld);
    this.#all.push(helper);
    if (index < MOST_REGULAR) this.regular++;
  }

  /** Whether the helpers keep the process alive, which is right only while a caller waits. */
  hold(isHeld: boolean): void {
    if (isHeld === this.#isHeld) return;
    this.#isHeld = isHeld;
    for (const { thread } of this.#all) thread.hold(isHeld);
  }

  /** Counts those that are leaving as gone. */
  reap(): void {
    for (const helper of this.#all) {
      const flag = Atomics.compareExchange(this.#words, FLAGS + helper.index, LEAVING, GONE);
      if (flag === LEAVING) this.#remove(helper);
    }
  }

  /** Writes off those whose threads the system no longer knows, or that never came up. */
  removeDead(): void {
    for (const helper of this.#all) {
      const id = this.#flagOf(helper);
      const isLate = id === STARTING && performance.now() - helper.startedAt > LONGEST_START_MS;
      if (isLate || (id > 0 && !this.#hosting.isRunning(id))) this.#remove(helper);
    }
  }

  #remove(helper: Helper): void {
    const id = Atomics.exchange(this.#words, FLAGS + helper.index, GONE);
    this.#all = this.#all.filter((other) => other !== helper);
    if (helper.index < MOST_REGULAR) this.regular--;
    helper.thread.hold(false);
    helper.thread.stop();
    // If it could not even start, the next one would fare no better.
    if (id === STARTING) this.#failedAt = performance.now();
    this.#onDeath(id);
  }
}

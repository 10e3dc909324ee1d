// Runs calls, here or on helper threads, and decides when another helper is worth its start.
//
// No message is sent per job: one only wakes an async owner that sleeps. A sync owner takes its own
// jobs back, so it gains from helpers and never depends on one. There are three reasons to start a
// helper: enough work has come to earn its start back and a core is free; the disk is slow, so that
// what counts is the number of requests in flight; or every helper hangs.

import { fault } from "../../core/dir_error.ts";
import { spareOptimizer } from "../host/optimizer.ts";
import { alarm, GRACE_MS, withTimeout } from "../host/event_loop.ts";
import { type Syscall, SYSCALL_ROWS } from "./syscall.ts";
import { Helpers, type Hosting } from "./helpers.ts";
import {
  FINISHED,
  KEEP_FIRST,
  type Kernel,
  MOST_REGULAR,
  SLOW,
  SLOWNESS,
  URGENT,
  WANTED,
} from "./layout.ts";
import { Caller, type PoolJob, Queue } from "./queue.ts";
import { decodeRecords } from "./records.ts";
import { perform } from "./serve.ts";
import { Slots } from "./slots.ts";

/** How often the owner looks at its helpers while a caller waits. */
const TICK_MS = 10;
/** After so many ticks with no progress a call hangs; and after so many its helper may have died. */
const STALL_TICKS = 3, DEATH_TICKS = 50;
/** A quick call is done sooner than a sleeper can be woken, so the owner looks so often first. */
const SPINS = 4000;

/** What a pool is made of. */
export interface Engine extends Hosting {
  /** That of this thread. Without one, each format of rows must have `takeBack`. */
  readonly kernel?: Kernel;
  readonly hasInodes: boolean;
  /** How many directories a thread reads in about the time that a helper takes to start. */
  readonly startCost: number;
  /** Whether every async call needs a helper, so that one should stay between calls. */
  readonly keepsOne: boolean;
  /** Closes a descriptor. Gives 0 or the negated errno. */
  close(fd: number): number;
}

/** The failure of an async call by path that was not made. The runtime's own calls can make it. */
export class NoHelperError extends Error {
  readonly code = "EAGAIN";
  readonly detail = "no helper thread can be had";
}

export class Pool {
  readonly queue: Queue;
  readonly helpers: Helpers;
  readonly #engine: Engine;
  readonly #words: Int32Array;
  readonly #runHere: (job: PoolJob) => void;
  /** Callers that have given up while a thread worked for them. */
  readonly #abandoned = new Set<Caller>();
  /** Descriptors that are closed when no job of theirs uses them. */
  readonly #closing: number[] = [];
  #waiters = 0;
  #holders = 0;
  #work = 0;
  #hasWorkedMuch = false;
  #isTicking = false;
  #finished = 0;
  #idleTicks = 0;

  constructor(engine: Engine) {
    const slots = new Slots(engine.setup.memory, engine.hasInodes);
    this.#engine = engine;
    this.#words = slots.words;
    this.#runHere = ({ tasks, caller: { format } }) => {
      if (engine.kernel) return this.queue.runHere(tasks, format);
      for (const task of tasks) format.takeBack!(task);
    };
    this.queue = new Queue(slots, engine.kernel, (caller) => this.#onReturn(caller));
    this.helpers = new Helpers(engine, () => this.#poll(), (id) => this.#onDeath(id));
  }

  get isSlow(): boolean {
    return this.#words[SLOWNESS]! >= SLOW;
  }

  /** How many jobs of a caller are under way, and do not hang. */
  movingJobs({ jobs }: Caller): number {
    let count = 0;
    for (let i = 0; i < jobs.length; i++) if (jobs[i]!.stalls < STALL_TICKS) count++;
    return count;
  }

  /** Notes work that another thread could have done, in directories. Enough starts a helper. */
  note(amount: number, sync: boolean): void {
    this.#work += amount;
    if (this.#work < this.#engine.startCost) return;
    this.#work = 0;
    if (!this.#hasWorkedMuch) {
      spareOptimizer([
        Pool,
        Queue,
        Slots,
        decodeRecords,
        perform,
        ...this.#engine.kernel?.hotCode ?? [],
      ]);
    }
    this.#hasWorkedMuch = true;
    this.helpers.reap();
    // A sync caller works too.
    if (this.helpers.regular < this.helpers.cores - Number(sync)) this.helpers.start(false);
  }

  runSync(call: Syscall): Syscall {
    this.queue.runHere([call], SYSCALL_ROWS);
    return call;
  }

  /** Makes a sync call on this thread, and an async one on another. */
  run(call: Syscall, sync: boolean, signal?: AbortSignal): Syscall | Promise<Syscall> {
    if (sync) return this.runSync(call);
    const caller = new Caller(SYSCALL_ROWS, false, signal);
    if (this.#waiters > 0) this.note(1, false);
    this.queue.add(caller, [call]);
    // With a single call under way there is a core to spare.
    if (this.#waiters === 0 && this.helpers.isAnyReady && this.helpers.cores > 1) {
      for (let left = SPINS; left > 0; left--) if (this.queue.collect(caller)) return call;
    }
    return this.wait(caller)?.then(() => call) ?? call;
  }

  /** Waits until some calls of a caller have come back. After an abort, the process may end. */
  wait(caller: Caller): Promise<void> | undefined {
    if (caller.returned.length > 0 || caller.jobs.length === 0) return undefined;
    if (caller.sync) return this.#waitSync(caller);
    if (caller.waiting || this.queue.collect(caller)) return caller.waiting;
    const waiting = caller.waiting = new Promise<void>((resolve) => {
      // Not a closure: V8 makes one that is assigned to a property in the old generation, where it
      // would keep all that the caller holds alive until a full collection.
      caller.wake = resolve;
    });
    const { signal } = caller;
    this.#waiters++;
    if (this.#engine.keepsOne) this.#words[KEEP_FIRST] = 1;
    this.#hold(caller, !caller.isAbandoned && !signal?.aborted);
    this.queue.prioritize(caller);
    this.#poll();
    if (!signal) return waiting;
    const letGo = (): void => this.#hold(caller, false);
    signal.addEventListener("abort", letGo);
    return waiting.finally(() => signal.removeEventListener("abort", letGo));
  }

  #waitSync(caller: Caller): undefined {
    const { queue } = this;
    while (caller.returned.length === 0) {
      const finished = Atomics.load(this.#words, FINISHED);
      this.growIfSlow();
      if (queue.collect(caller)) return;
      if (caller.jobs.some((job) => queue.withdraw(job, this.#runHere))) return;
      if (Atomics.wait(this.#words, FINISHED, finished, TICK_MS) !== "timed-out") continue;
      for (const job of [...caller.jobs]) this.#check(job);
    }
  }

  #hold(caller: Caller, isHeld: boolean): void {
    if (caller.isHeld === isHeld) return;
    caller.isHeld = isHeld;
    this.#holders += isHeld ? 1 : -1;
    this.helpers.hold(this.#holders > 0);
  }

  #onReturn(caller: Caller): void {
    const { wake, isAbandoned } = caller;
    if (isAbandoned) this.#closeAbandoned(caller);
    if (!wake || (isAbandoned && caller.jobs.length > 0)) return;
    caller.wake = caller.waiting = undefined;
    this.#waiters--;
    this.#hold(caller, false);
    wake();
  }

  /** Runs after each change that concerns an async caller: sees to a helper, and wakes whom it can. */
  #poll(): void {
    const { queue, helpers } = this;
    // Asked first, so that no job can end unseen between the look and the request.
    if (this.#waiters + this.#abandoned.size > 0) Atomics.store(this.#words, WANTED, 1);
    queue.collectAll();
    helpers.reap();
    if (this.#waiters > 0 && helpers.regular === 0 && !helpers.start(false)) {
      this.#runWithoutHelpers();
    }
    if (this.#waiters + this.#abandoned.size === 0) Atomics.store(this.#words, WANTED, 0);
    queue.sleepersToWake = helpers.hasReplacements ? Infinity : 1;
    this.growIfSlow();
    this.#keepTicking();
  }

  /** What has a path can go to the runtime. What has only a descriptor must be done here. */
  #runWithoutHelpers(): void {
    const { queue } = this;
    const instead = (job: PoolJob): void => {
      const { tasks, caller: { format } } = job;
      if (format.hasDescriptor(tasks[0])) return this.#runHere(job);
      for (const task of tasks) format.fail(task, new NoHelperError());
    };
    for (const job of [...queue.overflow, ...queue.jobs]) {
      if (job && !job.caller.sync) queue.withdraw(job, instead);
    }
  }

  growIfSlow(): void {
    const { queue, helpers } = this;
    if (!this.isSlow || helpers.regular >= MOST_REGULAR || helpers.isStarting) return;
    const running = queue.jobs.filter((job) => job && queue.stateOf(job) > 0).length;
    if (running < helpers.regular) return;
    if (queue.jobs.some((job) => job && queue.isWaiting(job))) helpers.start(false);
  }

  /** A tick that is no longer needed is left to pass: to call it off costs more than a wait. */
  #keepTicking(): void {
    if (this.#isTicking || this.#holders === 0) return;
    this.#isTicking = true;
    alarm(TICK_MS, () => this.#tick(), false);
  }

  #tick(): void {
    const { queue, helpers } = this;
    const finished = Atomics.load(this.#words, FINISHED);
    this.#isTicking = false;
    this.#idleTicks = finished === this.#finished && this.#holders > 0 ? this.#idleTicks + 1 : 0;
    this.#finished = finished;
    for (const job of queue.jobs) if (job?.caller.isHeld) this.#check(job);
    if (this.#idleTicks % DEATH_TICKS === DEATH_TICKS - 1) helpers.removeDead();
    if (this.#idleTicks >= STALL_TICKS && !helpers.isStarting) {
      const held = queue.jobs.filter((job) =>
        job?.caller.isHeld && queue.isWaiting(job)
      ) as PoolJob[];
      const isReplacement = helpers.regular >= MOST_REGULAR;
      for (const job of held) queue.prioritize(job.caller);
      const isNeeded = held.some((job) => !isReplacement || queue.stateOf(job) === URGENT);
      if (isNeeded) helpers.start(isReplacement);
    }
    this.#poll();
  }

  /** Looks at a job that someone has waited a tick for. */
  #check(job: PoolJob): void {
    if (this.queue.stateOf(job) <= 0) return;
    const stalls = this.queue.stalls(job);
    if (stalls >= STALL_TICKS) this.queue.splitOff(job);
    if (stalls === STALL_TICKS && job.caller.hasMore) this.#onReturn(job.caller);
    if (stalls % DEATH_TICKS === DEATH_TICKS - 1) this.helpers.removeDead();
  }

  #onDeath(id: number): void {
    const { queue } = this;
    for (const job of queue.jobs) {
      if (!job || id <= 0 || queue.stateOf(job) !== id) continue;
      this.close(queue.failJob(job, fault("EIO", "a helper thread died")));
    }
  }

  /** Gives up a caller's jobs, and closes what they open. Waits a little for those that have begun. */
  abandon(caller: Caller): Promise<void> | undefined {
    const { queue } = this;
    caller.isAbandoned = true;
    for (const job of [...caller.jobs].reverse()) if (!queue.withdraw(job)) queue.splitOff(job);
    for (let ticks = GRACE_MS / TICK_MS; caller.jobs.length > 0 && ticks > 0;) {
      const finished = Atomics.load(this.#words, FINISHED);
      if (queue.collect(caller)) continue;
      if (!caller.sync) break;
      if (Atomics.wait(this.#words, FINISHED, finished, TICK_MS) === "timed-out") ticks--;
    }
    this.#closeAbandoned(caller);
    if (caller.jobs.length === 0) return undefined;
    this.#abandoned.add(caller);
    this.#hold(caller, false);
    this.#poll();
    const ended = caller.sync ? undefined : this.wait(caller);
    return ended && withTimeout(ended);
  }

  #closeAbandoned(caller: Caller): void {
    if (caller.jobs.length === 0) this.#abandoned.delete(caller);
    for (const task of caller.returned.splice(0)) this.close(caller.format.openedBy(task));
    for (const fd of this.#closing.splice(0)) this.close(fd);
  }

  /** Closes a descriptor, if `fd` is one. Gives 0 or the negated errno. */
  close(fd: number): number {
    if (fd < 0) return 0;
    if (this.#abandoned.size === 0 || !this.#isInUse(fd)) return this.#engine.close(fd);
    // Its number must not be given out again under a call that may be about to use it.
    this.#closing.push(fd);
    return 0;
  }

  #isInUse(fd: number): boolean {
    return [...this.#abandoned].some(({ jobs }) =>
      jobs.some((job) => this.queue.descriptorOf(job) === fd)
    );
  }
}

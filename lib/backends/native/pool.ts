// Runs jobs, here or on helper threads.
//
// The owner writes a job into a free slot of the shared memory and marks it WAITING. Any thread
// claims it by swapping in its own ID, runs it, and marks it DONE. The owner copies the outcome
// out and frees the slot. No message is sent per job: one only wakes an async owner that sleeps.
// A sync owner claims jobs like any helper, so it gains from helpers and never depends on one.

import type { Fault } from "../../core/dir_error.ts";
import { builtin, runtime } from "../host.ts";
import { type Abi, LAYOUT as L } from "./abi.ts";
import { Helpers, MOST_HELPERS } from "./helpers.ts";
import { bindKernel, type Kernel } from "./kernel.ts";
import { type Job, Slots } from "./slots.ts";

/** Jobs that had to queue before another helper is worth the 10 to 40 ms of its start. */
const BACKLOG_PER_HELPER = 2000;
/** How long jobs may queue behind slow ones before another helper starts. */
const STALL_MS = 50;
/** A quick job is done sooner than a sleeper can be woken. */
const SPIN_MS = 0.04;
/** How often a blocked thread checks that the helper it waits for still exists. */
const PULSE_MS = 500;
const ESRCH = 3;

export class Pool {
  readonly abi: Abi;
  readonly kernel: Kernel;
  readonly #slots = new Slots();
  readonly #words = this.#slots.words;
  readonly #helpers: Helpers;
  readonly #id: number;
  readonly #jobs = new Array<Job | undefined>(L.SLOTS).fill(undefined);
  /** Jobs that found no free slot, oldest first. */
  readonly #overflow = new Set<Job>();
  #cores = 0;
  #inUse = 0;
  #lastSlot: number = L.FIRST_SHARED;
  #waiters = 0;
  #backlog = 0;
  #stallTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(abi: Abi) {
    const setup = { runtime: runtime(), abi, layout: L, memory: this.#slots.memory };
    this.abi = abi;
    this.kernel = bindKernel(setup);
    this.#id = this.kernel.plain(abi.gettid, 0);
    this.#helpers = new Helpers(setup, {
      progress: () => this.#collect(),
      death: (id, error) => this.#onDeath(id, error),
    });
  }

  /** Runs a job on this thread. */
  runSync(job: Job): Job {
    if (this.#slots.write(L.OWN, job)) {
      this.kernel.run(L.OWN);
      this.#slots.read(L.OWN, job);
    }
    return job;
  }

  /** Closes a descriptor, if `fd` is one, where nobody is left to hear of a failure. */
  discard(fd: number): void {
    if (fd >= 0) this.kernel.plain(this.abi.close, fd);
  }

  /** Runs a job on a helper. */
  run(job: Job): Job | Promise<Job> {
    this.submit(job, false);
    return this.wait(job);
  }

  /** Offers a job to the helpers. `sync` says that `waitSync` will fetch it. */
  submit(job: Job, sync: boolean): void {
    const helpers = this.#helpers;
    // A sync caller works too, and so takes a core.
    const useful = Math.min(MOST_HELPERS, (this.#cores ||= countCores()) - (sync ? 1 : 0));
    const isBehind = sync || Atomics.load(this.#words, L.QUEUED) > 0;
    if (helpers.count < useful && isBehind && ++this.#backlog === BACKLOG_PER_HELPER) {
      // After a failure the count runs on, so that there is no second try.
      if (helpers.grow(useful) === undefined) this.#backlog = 0;
    }
    if (helpers.count === 0) {
      if (sync) return;
      const failure = helpers.grow(1);
      if (failure) return job.fail(failure);
    }
    if (this.#isFull) this.#collect();
    if (!this.#isFull) this.#place(job, sync ? useful : MOST_HELPERS);
    else if (!sync) this.#overflow.add(job);
  }

  get #isFull(): boolean {
    return this.#inUse === L.SLOTS - L.FIRST_SHARED;
  }

  #place(job: Job, mostAwake: number): void {
    const words = this.#words;
    let slot = this.#lastSlot;
    do slot = slot + 1 === L.SLOTS ? L.FIRST_SHARED : slot + 1; while (this.#jobs[slot]);
    if (!this.#slots.write(slot, job)) return this.#wake(job);
    this.#jobs[job.slot = this.#lastSlot = slot] = job;
    this.#inUse++;
    Atomics.add(words, L.QUEUED, 1);
    Atomics.store(words, L.STATES + slot, L.WAITING);
    const wanted = Math.min(mostAwake, this.#inUse, this.#helpers.count);
    if (Atomics.load(words, L.AWAKE) < wanted) Atomics.notify(words, L.QUEUED, 1);
  }

  #stateOf(job: Job): number {
    return Atomics.load(this.#words, L.STATES + job.slot);
  }

  /** Frees the slot of a job that no thread is running. */
  #vacate(job: Job): void {
    Atomics.store(this.#words, L.STATES + job.slot, L.FREE);
    this.#jobs[job.slot] = undefined;
    this.#inUse--;
    job.slot = 0;
    this.#wake(job);
    if (this.#overflow.size === 0) return;
    for (const next of this.#overflow) {
      if (this.#isFull) break;
      this.#overflow.delete(next);
      this.#place(next, MOST_HELPERS);
    }
  }

  #harvest(job: Job): Job {
    this.#slots.read(job.slot, job);
    this.#vacate(job);
    return job;
  }

  #wake(job: Job): void {
    if (!job.wake) return;
    job.wake(job);
    job.wake = undefined;
    if (--this.#waiters > 0) return;
    this.#helpers.hold(false);
    clearTimeout(this.#stallTimer);
    this.#stallTimer = undefined;
  }

  /** Takes a job back unless a helper has begun it. If not, it must be waited for. */
  withdraw(job: Job): boolean {
    if (job.settled) return false;
    if (job.slot === 0) this.#overflow.delete(job);
    else {
      const state = Atomics.compareExchange(this.#words, L.STATES + job.slot, L.WAITING, this.#id);
      if (state !== L.WAITING) return false;
      Atomics.sub(this.#words, L.QUEUED, 1);
      this.#vacate(job);
    }
    return true;
  }

  waitSync(job: Job): Job {
    if (job.settled) return job;
    if (job.slot === 0) return this.runSync(job);
    const words = this.#words;
    for (let state, idleSince = 0; !job.settled && (state = this.#stateOf(job)) !== L.DONE;) {
      // Any job will do, but not while an async caller waits: its job may be slow.
      const slot = this.#waiters === 0 && Atomics.load(words, L.QUEUED) > 0
        ? this.kernel.claim(job.slot, this.#id)
        : 0;
      if (slot !== 0) {
        this.kernel.run(slot);
        Atomics.store(words, L.STATES + slot, L.DONE);
      } else if (state === L.WAITING) {
        if (this.withdraw(job)) return this.runSync(job);
      } else if (performance.now() - (idleSince ||= performance.now()) > SPIN_MS) {
        const isLate = Atomics.wait(words, L.STATES + job.slot, state, PULSE_MS) === "timed-out";
        if (isLate && this.kernel.plain(this.abi.tkill, state) === -ESRCH) {
          this.#helpers.lose(state);
        }
      }
    }
    return job.settled ? job : this.#harvest(job);
  }

  wait(job: Job): Job | Promise<Job> {
    if (job.settled) return job;
    // With a single job under way there is a core to spare.
    const spinUntil = this.#inUse === 1 && this.#cores > 1 ? performance.now() + SPIN_MS : 0;
    while (job.slot !== 0) {
      if (this.#stateOf(job) === L.DONE) return this.#harvest(job);
      if (spinUntil === 0 || performance.now() > spinUntil) break;
    }
    return new Promise((resolve) => {
      // Not a closure: V8 makes one that is assigned to a property in the old generation, where
      // it would keep the job's batch alive until a full collection.
      job.wake = resolve;
      this.#waiters++;
      this.#helpers.hold(true);
      if (this.#inUse > this.#helpers.count) this.#watchForStall();
      this.#collect();
    });
  }

  /** Harvests what is awaited and done, and asks for a message about the rest. */
  #collect(): void {
    // Asked first, so that no job can end unseen between the look and the request.
    // A message costs several jobs, so it waits for half of the queue, or for the stall timer.
    if (this.#waiters > 0) {
      const half = this.#stallTimer === undefined ? 0 : Atomics.load(this.#words, L.QUEUED) >> 1;
      Atomics.store(this.#words, L.WANTED, Math.max(1, half));
    }
    for (const job of this.#jobs) {
      // A job that nobody waits for yet must not keep a slot from one that somebody does.
      if (job && (job.wake || this.#isFull) && this.#stateOf(job) === L.DONE) this.#harvest(job);
    }
    if (this.#waiters === 0) Atomics.store(this.#words, L.WANTED, 0);
  }

  #watchForStall(): void {
    this.#stallTimer ??= setTimeout(() => {
      this.#stallTimer = undefined;
      this.#collect();
      if (this.#waiters === 0 || Atomics.load(this.#words, L.QUEUED) === 0) return;
      if (wereRunning) this.#helpers.grow(MOST_HELPERS);
      this.#watchForStall();
    }, STALL_MS);
    const wereRunning = Atomics.load(this.#words, L.AWAKE) > 0;
  }

  #onDeath(id: number, error: Fault): void {
    const isLast = this.#helpers.count === 0;
    // It may have died awake. A count that is too low only costs needless wake-ups.
    if (isLast) Atomics.store(this.#words, L.AWAKE, 0);
    else if (id !== 0) Atomics.sub(this.#words, L.AWAKE, 1);
    for (const job of isLast ? this.#overflow : []) {
      this.#overflow.delete(job);
      job.fail(error);
      this.#wake(job);
    }
    for (const job of this.#jobs) {
      const state = job && this.#stateOf(job);
      if (!job || (state !== id && !(isLast && state === L.WAITING))) continue;
      this.discard(this.#slots.opened(job.slot));
      job.fail(error);
      this.#vacate(job);
    }
    if (isLast) Atomics.store(this.#words, L.QUEUED, 0);
    else Atomics.notify(this.#words, L.QUEUED);
    this.#collect();
  }
}

function countCores(): number {
  const { navigator } = globalThis as { navigator?: { hardwareConcurrency?: number } };
  return navigator?.hardwareConcurrency ??
    builtin<typeof import("node:os")>("node:os").availableParallelism();
}

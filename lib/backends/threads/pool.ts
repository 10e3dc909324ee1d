// Runs jobs, here or on helper threads, and decides when another helper is worth its start.
//
// No message is sent per job: one only wakes an async owner that sleeps. A sync owner claims jobs
// like any helper, so it gains from helpers and never depends on one. There are three reasons to
// start a helper: enough work has queued to earn its start back and a core is free; the disk is
// slow, so that what counts is the number of requests in flight; or every helper hangs.

import type { Fault } from "../../core/dir_error.ts";
import { briefly, GRACE_MS } from "../../core/event_loop.ts";
import { spareOptimizer } from "../optimizer.ts";
import { Helpers } from "./helpers.ts";
import { decodeBatch } from "./outcomes.ts";
import { Job } from "./job.ts";
import {
  DONE,
  FINISHED,
  FIRST_SHARED,
  type Kernel,
  OWN,
  QUEUED,
  SERVING,
  type Setup,
  SLOTS,
  SLOW,
  SLOWNESS,
  STATES,
  URGENT,
  WAITING,
  WANTED,
  WITH_STATS,
} from "./layout.ts";
import { Queue } from "./queue.ts";
import { claim, perform } from "./serve.ts";
import { Slots } from "./slots.ts";
import { THREAD_DESCRIPTORS } from "./thread.ts";

/** A quick job is done sooner than a sleeper can be woken. */
const SPIN_MS = 0.05;
/** How often the owner looks at its helpers while a caller waits. */
const TICK_MS = 10;
/** After so many ticks in which no job ended, the helpers hang. */
const STALL_TICKS = 3;
/** How often a thread that waits checks that the helpers still exist. */
const PULSE_MS = 500;

/** The owner's kernel. */
export interface OwnKernel extends Kernel {
  /** The text in the memory from `start` to the NUL at `end`. */
  ascii(start: number, end: number): string;
  /** Closes a descriptor. Gives 0 or the negated errno. */
  close(fd: number): number;
  isAlive(threadId: number): boolean;
  /** Throws unless the process can open so many more descriptors. */
  expectSpare(count: number): void;
}

/** A way to run async jobs on the runtime's own threads, which need no start. */
export interface Lanes {
  /** Whether they mostly wait for the disk. One helper more would then gain nothing. */
  readonly isSlow: boolean;
  /** Begins a job that has a slot, now or when a lane is free. */
  add(job: Job): void;
  /** Begins it now if at all possible. True if it is under way in a lane. */
  urge(job: Job): boolean;
  /** Stops a job from keeping the process alive. */
  letGo(job: Job): void;
}

export class Pool {
  readonly queue: Queue;
  lanes: Lanes | undefined;
  readonly #kernel: OwnKernel;
  readonly #slots: Slots;
  readonly #words: Int32Array;
  readonly #helpers: Helpers;
  readonly #kind: Setup["kind"];
  readonly #startCost: number;
  /** Jobs that were given up while a thread ran them. */
  readonly #abandoned = new Set<Job>();
  /** Descriptors that are closed when no such job uses them. */
  #closing: number[] = [];
  #graceUntil = -Infinity;
  #waiters = 0;
  #holders = 0;
  #backlog = 0;
  #timer: ReturnType<typeof setInterval> | undefined;
  #finished = 0;
  #stalledTicks = 0;

  /** `startCost` is the number of small jobs after which a helper is worth its start. */
  constructor(setup: Setup, kernel: OwnKernel, startCost: number) {
    this.#kernel = kernel;
    this.#kind = setup.kind;
    this.#startCost = startCost;
    this.#slots = new Slots(setup.memory, kernel);
    this.#words = this.#slots.words;
    this.queue = new Queue(this.#slots, kernel.id, {
      placed: (job) => this.usesLanes(job) && this.lanes!.add(job),
      ended: (job) => (job.wake || job.isAbandoned) && this.#onEnd(job),
    });
    this.#helpers = new Helpers(setup, {
      // Jobs in flight may take descriptors while the thread starts.
      beforeStart: () => kernel.expectSpare(THREAD_DESCRIPTORS + this.queue.size),
      progress: () => (this.#helpers.reap(), this.#collect()),
      death: (id, error) => this.#onDeath(id, error),
    });
  }

  get isSlow(): boolean {
    return this.#words[SLOWNESS]! >= SLOW;
  }

  /** Whether a helper is ready for jobs. */
  get isServed(): boolean {
    return this.#words[SERVING]! > 0;
  }

  private usesLanes(job: Job): boolean {
    return this.lanes !== undefined && !job.sync && (!this.isServed || this.isSlow);
  }

  /** Notes work that another thread could have done, in small jobs. Enough starts a helper. */
  addBacklog(amount: number, sync: boolean, hasStats = false): void {
    if ((this.#backlog += amount) < this.#startCost) return;
    this.#backlog = 0;
    if (!sync && this.lanes?.isSlow) return;
    const helpers = this.#helpers;
    helpers.reap();
    spareOptimizer(
      Pool,
      Queue,
      Slots,
      Job,
      claim,
      perform,
      decodeBatch,
      ...this.#kernel.hotCode ?? [],
    );
    // The caller takes a core: a sync one does jobs too, and making entries keeps up with a listing.
    const isIdle = !sync && (hasStats || this.#kind === "node:fs");
    if (helpers.regular >= Math.max(Number(!sync), helpers.cores - Number(!isIdle))) return;
    if (helpers.grow("regular")) this.#backlog = -100 * this.#startCost;
  }

  private growIfSlow(): void {
    if (!this.isSlow || this.#backlog < 0 || this.#words[QUEUED]! <= 0) return;
    if (this.#helpers.isStarting) return;
    if (this.#helpers.grow("regular")) this.#backlog = -this.#startCost;
  }

  /** Runs a job on this thread. */
  runSync(job: Job): Job {
    if (this.#slots.write(OWN, job)) {
      perform(this.#words, this.#kernel, OWN);
      this.#slots.read(OWN, job);
    }
    return job;
  }

  /** Runs a job: a sync one on this thread, and an async one on another. */
  run(job: Job, signal?: AbortSignal): Job | Promise<Job> {
    if (job.sync) return this.runSync(job);
    this.submit(job, this.queue.size > 0 || (this.lanes && !this.isServed) ? 1 : 0);
    return this.wait(job, signal);
  }

  /** Offers a job to the helpers. `weight` is for `addBacklog`. */
  submit(job: Job, weight: number): void {
    this.addBacklog(weight, job.sync, (job.options & WITH_STATS) !== 0);
    this.queue.add(job);
    if (!job.sync && this.#helpers.regular === 0 && !this.lanes) this.#provide();
  }

  /** Gives a job that this thread has claimed to a helper. */
  handOver(job: Job): void {
    this.queue.offer(job);
    this.#provide();
    this.#collect();
  }

  /** Sees to it that there is a helper, or else fails the async jobs that wait for one. */
  #provide(): void {
    const helpers = this.#helpers;
    helpers.reap();
    const failure = helpers.regular === 0 ? helpers.grow("regular") : undefined;
    if (failure) this.#failWaiting(failure);
    if (this.#waiters > 0) this.#watch();
  }

  #failWaiting(error: Fault): void {
    for (const job of this.queue.all()) {
      if (job.sync || job.settled || (job.slot !== 0 && !this.queue.claim(job))) continue;
      job.fail(error);
      this.queue.end(job);
    }
  }

  /** Runs a job that has a slot, and that this thread has claimed. */
  runHere(job: Job): void {
    perform(this.#words, this.#kernel, job.slot);
    this.queue.finish(job);
  }

  /**
   * Waits for a sync job, and meanwhile does it or the ones after it. If it is a listing that has
   * more to come, `onMore` is called before the names are decoded.
   */
  waitSync(job: Job, onMore?: () => void): Job {
    const { queue } = this;
    for (let state, idleSince = 0; !job.settled && (state = queue.stateOf(job)) !== DONE;) {
      if (job.slot === 0) return this.runSync(job);
      this.growIfSlow();
      const next = this.claimSync(job.slot);
      if (next) this.runHere(next);
      else if (state > 0 && performance.now() - (idleSince ||= performance.now()) > SPIN_MS) {
        const outcome = Atomics.wait(this.#words, STATES + job.slot, state, PULSE_MS);
        if (outcome === "timed-out") this.#helpers.lose(this.#kernel.isAlive);
      }
    }
    if (onMore && !job.settled && this.#slots.goesOn(job.slot)) onMore();
    return job.settled ? job : queue.harvest(job);
  }

  /** An async caller's job is left alone: it may hang. */
  private claimSync(slot: number): Job | undefined {
    const { queue } = this;
    for (let left = this.#words[QUEUED]! > 0 ? SLOTS - FIRST_SHARED : 0; left > 0; left--) {
      const job = queue.jobs[slot];
      if (job?.sync && queue.claim(job)) return job;
      slot = slot + 1 === SLOTS ? FIRST_SHARED : slot + 1;
    }
    return undefined;
  }

  /** Waits for an async job. After an abort, that no longer keeps the process alive. */
  wait(job: Job, signal?: AbortSignal): Job | Promise<Job> {
    const { queue } = this;
    if (job.slot === 0 && !job.settled) queue.collect();
    if (job.settled) return job;
    // With a single job under way there is a core to spare.
    const maySpin = queue.size === 1 && this.isServed && this.#helpers.cores > 1;
    const spinUntil = maySpin ? performance.now() + SPIN_MS : 0;
    do if (queue.stateOf(job) === DONE) return queue.harvest(job); while (
      maySpin && performance.now() < spinUntil
    );

    const done = new Promise<Job>((resolve) => {
      // Not a closure: V8 makes one that is assigned to a property in the old generation, where
      // it would keep the job's batch alive until a full collection.
      job.wake = resolve;
    });
    this.#waiters++;
    this.#hold(job, !signal?.aborted);
    queue.urge(job);
    const isInLane = this.usesLanes(job) && this.lanes!.urge(job);
    if (!isInLane && !job.settled) {
      if (!this.isServed && !this.usesLanes(job)) this.#provide();
      this.#watch();
      this.#collect();
    }
    if (!signal) return done;
    const letGo = (): void => this.#hold(job, false);
    signal.addEventListener("abort", letGo);
    return done.finally(() => signal.removeEventListener("abort", letGo));
  }

  #hold(job: Job, isHeld: boolean): void {
    if (!isHeld && !job.settled) this.lanes?.letGo(job);
    if (job.isHeld === isHeld) return;
    job.isHeld = isHeld;
    this.#helpers.hold((this.#holders += isHeld ? 1 : -1) > 0);
  }

  /** Gives a job up, and closes what it opens. Waits a little for one that a thread has begun. */
  abandon(job: Job): void | Promise<void> {
    const { queue } = this;
    if (queue.withdraw(job)) return;
    if (job.sync && !job.settled) {
      // The jobs of one walk share one grace.
      if (performance.now() > this.#graceUntil + GRACE_MS) {
        this.#graceUntil = performance.now() + GRACE_MS;
      }
      for (let state; (state = queue.stateOf(job)) > 0 && performance.now() < this.#graceUntil;) {
        Atomics.wait(this.#words, STATES + job.slot, state, this.#graceUntil - performance.now());
      }
    }
    if (!job.settled && queue.stateOf(job) === DONE) queue.harvest(job);
    if (job.settled) return void this.close(job.opened);
    this.forget(job);
    if (job.sync) return;
    this.lanes?.letGo(job);
    const done = new Promise<Job>((resolve) => job.wake = resolve);
    this.#waiters++;
    this.#collect();
    return briefly(done);
  }

  /** `abandon` without any wait. */
  forget(job: Job): void {
    if (job.settled || this.queue.withdraw(job)) return void this.close(job.opened);
    job.isAbandoned = true;
    this.#abandoned.add(job);
    this.#watch();
  }

  /** Closes a descriptor, if `fd` is one. Gives 0 or the negated errno. */
  close(fd: number): number {
    if (fd < 0) return 0;
    // Its number must not be given out again under a job that may be about to use it.
    const isInUse = this.#abandoned.size > 0 && [...this.#abandoned].some((job) => job.fd === fd);
    if (!isInUse) return this.#kernel.close(fd);
    this.#closing.push(fd);
    return 0;
  }

  #onEnd(job: Job): void {
    if (this.#abandoned.delete(job)) {
      for (const fd of [job.opened, ...this.#closing.splice(0)]) this.close(fd);
    }
    if (job.wake) {
      job.wake(job);
      job.wake = undefined;
      this.#waiters--;
      this.#hold(job, false);
    }
    if (this.#waiters === 0 && this.#abandoned.size === 0) this.#unwatch();
  }

  /** Harvests what is awaited and done, and asks for a message about the rest. */
  #collect(): void {
    const words = this.#words;
    // Asked first, so that no job can end unseen between the look and the request.
    // A message costs several jobs, so it waits for a third of the queue, or for the next tick.
    if (this.#waiters > 0) Atomics.store(words, WANTED, Math.max(1, words[QUEUED]! / 3 | 0));
    this.queue.collect();
    if (this.#waiters === 0) Atomics.store(words, WANTED, 0);
    if (!this.lanes) this.growIfSlow();
  }

  #watch(): void {
    if (this.#timer !== undefined) return;
    this.#stalledTicks = 0;
    this.#timer = setInterval(() => this.#tick(), TICK_MS);
    unref(this.#timer);
  }

  #unwatch(): void {
    if (this.#timer !== undefined) clearInterval(this.#timer);
    this.#timer = undefined;
  }

  #tick(): void {
    const helpers = this.#helpers;
    const finished = this.#words[FINISHED]!;
    this.#stalledTicks = finished === this.#finished ? this.#stalledTicks + 1 : 0;
    this.#finished = finished;
    this.#collect();
    helpers.reap();
    if (this.#stalledTicks < STALL_TICKS) return;
    if (this.#stalledTicks % (PULSE_MS / TICK_MS) === 0) helpers.lose(this.#kernel.isAlive);
    const isHeldUp = (job: Job | undefined): boolean =>
      job?.isHeld === true && [URGENT, WAITING].includes(this.queue.stateOf(job));
    if (helpers.isStarting) this.#stalledTicks = 0;
    else if (this.queue.jobs.some(isHeldUp)) {
      if (helpers.regular === 0) this.#provide();
      else helpers.grow("standIns");
      this.#stalledTicks = 0;
    }
  }

  #onDeath(id: number, error: Fault): void {
    const { queue } = this;
    for (const job of queue.jobs) {
      if (!job || queue.stateOf(job) !== id) continue;
      this.#kernel.close(this.#slots.opened(job.slot));
      job.fail(error);
      queue.end(job);
    }
    // If it could not even start, the next one would fare no better.
    if (id === 0) this.#backlog = -100 * this.#startCost;
    if (this.#helpers.regular > 0) return this.#collect();
    if (id === 0) this.#failWaiting(error);
    else if (this.#waiters > 0) this.#provide();
  }
}

function unref(timer: ReturnType<typeof setInterval>): void {
  const { Deno } = globalThis as { Deno?: { unrefTimer(id: number): void } };
  if (typeof timer === "number") Deno?.unrefTimer(timer);
  else (timer as { unref?(): void }).unref?.();
}

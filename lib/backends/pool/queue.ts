// The owner's side of the slots: which job lies where, and which wait for one.
//
// The owner writes a job into a free slot and marks it WAITING. Any thread claims it by swapping in
// its own ID, runs it, and marks it DONE. The owner copies the outcome out and frees the slot.

import {
  BELL,
  DONE,
  FD,
  FIRST_ROW,
  FIRST_SHARED,
  FREE,
  type Kernel,
  MOST_ROWS,
  NEXT,
  OPENED,
  OWN,
  ROW_WORDS,
  SLOT_BYTES,
  SLOTS,
  STATES,
  URGENT,
  WAITING,
} from "./layout.ts";
import { claim, perform } from "./serve.ts";
import { rowAt, type RowFormat, type Slots } from "./slots.ts";

const OWN_HEAD = OWN * SLOT_BYTES >> 2;
/** What the owner claims a job with. No thread has this ID. */
const OWNER = 0x7fffffff;

/** Someone who has jobs under way: a walk, a handle, or a single call. */
export class Caller<T = unknown> {
  readonly format: RowFormat<T>;
  sync: boolean;
  signal: AbortSignal | undefined;
  /** Those that have not ended, oldest first. */
  readonly jobs: PoolJob[] = [];
  /** Its tasks that have come back, done or not. */
  returned: T[] = [];
  /** Whether nobody wants its outcomes any more. */
  isAbandoned = false;
  /** Set while an async caller waits. */
  waiting: Promise<void> | undefined;
  wake: (() => void) | undefined;
  /** Whether it keeps the process alive. */
  isHeld = false;
  /** Whether it may hold other work back, and so is woken when a job hangs. */
  hasMore = false;

  constructor(format: RowFormat<T>, sync: boolean, signal?: AbortSignal) {
    this.format = format;
    this.sync = sync;
    this.signal = signal;
  }
}

export interface PoolJob {
  readonly caller: Caller;
  readonly tasks: readonly unknown[];
  /** The slot that it occupies, or 0. */
  slot: number;
  /** The tasks from `first` to `end` have not come back, and those up to `rows` may be done. */
  first: number;
  end: number;
  rows: number;
  /** How far it had come when it was last looked at, and how often it has been found there. */
  seen: number;
  stalls: number;
}

export class Queue {
  /** By slot. */
  readonly jobs: (PoolJob | undefined)[] = new Array<PoolJob | undefined>(SLOTS).fill(undefined);
  /** Jobs that found no free slot, oldest first. */
  readonly overflow = new Set<PoolJob>();
  /** How many slots are free. */
  room = SLOTS - FIRST_SHARED;
  /** How many sleepers an offer wakes. More than one, if some might not take it. */
  sleepersToWake = 1;
  readonly #slots: Slots;
  readonly #words: Int32Array;
  readonly #kernel: Kernel | undefined;
  readonly #onReturn: (caller: Caller) => void;

  constructor(slots: Slots, kernel: Kernel | undefined, onReturn: (caller: Caller) => void) {
    this.#slots = slots;
    this.#words = slots.words;
    this.#kernel = kernel;
    this.#onReturn = onReturn;
  }

  /** Does tasks on this thread: the first, and as many more as a slot holds. */
  runHere<T>(tasks: readonly T[], format: RowFormat<T>): void {
    const slots = this.#slots;
    const rows = slots.write(OWN, tasks, format);
    perform(this.#words, this.#kernel!, OWN);
    const done = Math.min(rows, this.#words[OWN_HEAD + NEXT]!);
    for (let i = 0; i < done; i++) {
      format.readRow(slots, OWN_HEAD + FIRST_ROW + i * ROW_WORDS, tasks[i]!);
    }
  }

  add<T>(caller: Caller<T>, tasks: readonly T[]): void {
    const job: PoolJob = {
      caller,
      tasks,
      slot: 0,
      first: 0,
      end: tasks.length,
      rows: 0,
      seen: 0,
      stalls: 0,
    };
    caller.jobs.push(job);
    if (this.room === 0) this.collectAll();
    if (this.room === 0) this.overflow.add(job);
    else this.#place(job);
  }

  /** In the lowest slot, so that few pages are ever touched. */
  #place(job: PoolJob): void {
    job.slot = this.jobs.indexOf(undefined, FIRST_SHARED);
    job.rows = this.#slots.write(job.slot, job.tasks, job.caller.format);
    this.jobs[job.slot] = job;
    this.room--;
    Atomics.store(this.#words, STATES + job.slot, job.caller.wake ? URGENT : WAITING);
    this.#ring();
  }

  #ring(): void {
    Atomics.add(this.#words, BELL, 1);
    Atomics.notify(this.#words, BELL, this.sleepersToWake);
  }

  stateOf({ slot }: PoolJob): number {
    return slot === 0 ? WAITING : Atomics.load(this.#words, STATES + slot);
  }

  isWaiting(job: PoolJob): boolean {
    const state = this.stateOf(job);
    return state === WAITING || state === URGENT;
  }

  /** Lets a replacement take a job of a caller, unless a thread is at work for it already. */
  prioritize({ jobs }: Caller): void {
    const slot = jobs.every((job) => this.stateOf(job) === WAITING) ? jobs[0]?.slot : 0;
    if (!slot) return;
    Atomics.compareExchange(this.#words, STATES + slot, WAITING, URGENT);
    if (this.sleepersToWake > 1) this.#ring();
  }

  /** Ends a job that no thread has begun, after `instead` has had it. False if one has. */
  withdraw(job: PoolJob, instead?: (job: PoolJob) => void): boolean {
    if (job.slot !== 0 && !claim(this.#words, job.slot, OWNER)) return false;
    instead?.(job);
    this.#end(job, 0);
    return true;
  }

  /** Ends a job of a caller that is done. False if none is. */
  collect({ jobs }: Caller): boolean {
    for (let i = 0; i < jobs.length; i++) {
      if (this.stateOf(jobs[i]!) !== DONE) continue;
      this.#readOutcomes(jobs[i]!);
      return true;
    }
    return false;
  }

  /** Ends the jobs that are done and awaited. The others too, if slots are short. */
  collectAll(): void {
    for (const job of this.jobs) {
      const isWanted = job && (job.caller.wake || job.caller.isAbandoned || this.room === 0);
      if (isWanted && this.stateOf(job) === DONE) this.#readOutcomes(job);
    }
  }

  #readOutcomes(job: PoolJob): void {
    this.#end(job, Math.min(job.rows, this.#words[nextOf(job.slot)]!));
  }

  /** How often in a row a job that is running has been found at the same call. */
  stalls(job: PoolJob): number {
    const next = Atomics.load(this.#words, nextOf(job.slot));
    job.stalls = next === job.seen ? job.stalls + 1 : 0;
    job.seen = next;
    return job.stalls;
  }

  /** Gives back all of a running job but the call that its thread is in. */
  splitOff(job: PoolJob): void {
    if (job.end - job.first < 2) return;
    job.rows = Math.min(job.rows, Atomics.exchange(this.#words, nextOf(job.slot), MOST_ROWS));
    const current = Math.max(job.first, job.rows - 1);
    this.#giveBack(job, job.first, current, current);
    this.#giveBack(job, current + 1, job.end, 0);
    job.first = current;
    job.end = current + 1;
    this.#onReturn(job.caller);
  }

  /** Ends the job of a thread that has died. Gives the descriptor that it was left with, or -1. */
  failJob(job: PoolJob, error: Error): number {
    this.splitOff(job);
    const opened = this.#words[rowAt(job.slot, job.first) + OPENED]!;
    job.caller.format.fail(job.tasks[job.first], error);
    this.#end(job, 0);
    return opened;
  }

  /** The descriptor at which a job that has been cut is at work. */
  descriptorOf({ slot, first }: PoolJob): number {
    return this.#words[rowAt(slot, first) + FD]!;
  }

  #giveBack({ caller, tasks, slot }: PoolJob, from: number, to: number, made: number): void {
    for (let i = from, row = rowAt(slot, from); i < to; i++, row += ROW_WORDS) {
      if (i < made) caller.format.readRow(this.#slots, row, tasks[i]);
      caller.returned.push(tasks[i]);
    }
  }

  #end(job: PoolJob, made: number): void {
    const { caller, slot } = job;
    this.#giveBack(job, job.first, job.end, made);
    caller.jobs.splice(caller.jobs.indexOf(job), 1);
    if (slot === 0) this.overflow.delete(job);
    else {
      Atomics.store(this.#words, STATES + slot, FREE);
      this.jobs[slot] = undefined;
      this.room++;
    }
    if (this.overflow.size > 0 && this.room > 0) {
      const [next] = this.overflow;
      this.overflow.delete(next!);
      this.#place(next!);
    }
    this.#onReturn(caller);
  }
}

function nextOf(slot: number): number {
  return (slot * SLOT_BYTES >> 2) + NEXT;
}

// The owner's side of the slots: which job lies where, and which wait for one.
//
// The owner writes a job into a free slot and marks it WAITING. Any thread claims it by swapping
// in its own ID, runs it, and marks it DONE. The owner copies the outcome out and frees the slot.

import type { Job } from "./job.ts";
import {
  BELL,
  DONE,
  FIRST_SHARED,
  FREE,
  QUEUED,
  SLEEPING,
  SLOTS,
  STATES,
  URGENT,
  WAITING,
} from "./layout.ts";
import { claim } from "./serve.ts";
import type { Slots } from "./slots.ts";

export interface QueueEvents {
  /** A job has got a slot. */
  placed(job: Job): void;
  /** A job has its outcome, or was taken back. */
  ended(job: Job): void;
}

export class Queue {
  /** By slot. */
  readonly jobs: (Job | undefined)[] = new Array<Job | undefined>(SLOTS).fill(undefined);
  /** How many slots are taken. */
  size = 0;
  readonly #slots: Slots;
  readonly #words: Int32Array;
  readonly #id: number;
  readonly #events: QueueEvents;
  /** Async jobs that found no free slot, oldest first. */
  readonly #overflow = new Set<Job>();
  #lastSlot = FIRST_SHARED;

  constructor(slots: Slots, ownId: number, events: QueueEvents) {
    this.#slots = slots;
    this.#words = slots.words;
    this.#id = ownId;
    this.#events = events;
  }

  get isFull(): boolean {
    return this.size === SLOTS - FIRST_SHARED;
  }

  /** All the jobs that have not ended. */
  all(): Job[] {
    return [...this.jobs.filter((job) => job !== undefined), ...this.#overflow];
  }

  stateOf(job: Job): number {
    return job.slot === 0 ? WAITING : Atomics.load(this.#words, STATES + job.slot);
  }

  /** A sync job that finds no slot stays with its caller, who runs it. */
  add(job: Job): void {
    if (this.isFull) this.collect();
    if (!this.isFull) this.place(job);
    else if (!job.sync) this.#overflow.add(job);
  }

  private place(job: Job): void {
    // In turn, so that helpers take jobs in order; but a lone stream stays in the same few pages.
    let slot = this.size < 2 ? SLOTS - 1 : this.#lastSlot;
    do slot = slot + 1 === SLOTS ? FIRST_SHARED : slot + 1; while (this.jobs[slot]);
    if (!this.#slots.write(slot, job)) return this.#events.ended(job);
    this.jobs[job.slot = this.#lastSlot = slot] = job;
    this.size++;
    this.offer(job);
    this.#events.placed(job);
  }

  /** Lets any thread claim a job that has a slot. */
  offer(job: Job): void {
    const words = this.#words;
    Atomics.add(words, QUEUED, 1);
    Atomics.store(words, STATES + job.slot, WAITING);
    if (job.wake) this.urge(job);
    if (Atomics.load(words, SLEEPING) > 0) Atomics.notify(words, QUEUED, 1);
  }

  /** Says that a caller is held up by a job. It then takes the slot of one that is read ahead. */
  urge(job: Job): void {
    const words = this.#words;
    if (job.slot !== 0) {
      if (Atomics.compareExchange(words, STATES + job.slot, WAITING, URGENT) !== WAITING) return;
      Atomics.add(words, BELL, 1);
      return void Atomics.notify(words, BELL, 1);
    }
    const other = this.jobs.find((other) => other && !other.wake && this.claim(other));
    if (!other) return;
    this.free(other);
    if (!other.sync) this.#overflow.add(other);
    this.#overflow.delete(job);
    this.place(job);
  }

  /** Takes a job that has a slot for this thread, unless another has begun it. */
  claim(job: Job): boolean {
    return job.slot !== 0 && claim(this.#words, job.slot, this.#id);
  }

  /** Marks a job that this thread has run. */
  finish(job: Job): void {
    Atomics.store(this.#words, STATES + job.slot, DONE);
  }

  /** Takes a job back, unless a thread has begun it. */
  withdraw(job: Job): boolean {
    if (job.settled || (job.slot !== 0 && !this.claim(job))) return false;
    this.end(job);
    return true;
  }

  harvest(job: Job): Job {
    this.#slots.read(job.slot, job);
    this.end(job);
    return job;
  }

  /** Harvests what is done and awaited. The rest too, if it keeps other jobs from a slot. */
  collect(): void {
    for (const job of this.jobs) {
      const isWanted = job && (job.wake || job.isAbandoned || this.isFull);
      if (isWanted && this.stateOf(job) === DONE) this.harvest(job);
    }
  }

  private free(job: Job): void {
    Atomics.store(this.#words, STATES + job.slot, FREE);
    this.jobs[job.slot] = undefined;
    this.size--;
    job.slot = 0;
  }

  /** Removes a job that no thread is running. */
  end(job: Job): void {
    if (job.slot !== 0) this.free(job);
    else this.#overflow.delete(job);
    if (this.#overflow.size > 0) {
      for (const next of this.#overflow) {
        if (this.isFull) break;
        this.#overflow.delete(next);
        this.place(next);
      }
    }
    this.#events.ended(job);
  }
}

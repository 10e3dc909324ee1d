// Sends the directories of a walk to a pool, many in a job. What the pool cannot serve goes to the
// backend's own methods.

import type { DirHandle } from "../../core/backend.ts";
import {
  type Backlog,
  type FallbackScanner,
  NO_SCANS,
  type Scan,
  type Scanner,
  type ScanSettings,
} from "../../core/scan.ts";
import { FOLLOW_ENTRIES, KEEP_OPEN, MOST_REGULAR, SLOTS, WITH_STATS } from "./layout.ts";
import type { Pool } from "./pool.ts";
import { Caller } from "./queue.ts";
import type { RowFormat, Slots } from "./slots.ts";

/** The most directories in a job for another thread, and in one that a sync caller does itself. */
const MOST_IN_A_JOB = 32, MOST_HERE = 8;

/** The bits of `OPTIONS` for what a walk will do with a listing. */
export function scanOptions(stats: ScanSettings["stats"], followsLinks: boolean): number {
  return (stats === "all" ? WITH_STATS : stats ? KEEP_OPEN : 0) |
    (followsLinks ? FOLLOW_ENTRIES : 0);
}

export abstract class PoolScanner implements Scanner, RowFormat<Scan> {
  protected readonly pool: Pool;
  protected readonly settings: ScanSettings;
  protected readonly fallback: FallbackScanner;
  /** Scans that go to the fallback when they are drawn again. */
  protected readonly declined: Set<Scan> = new Set();
  /** The bits of `OPTIONS` that all scans have. */
  protected readonly options: number;
  readonly #caller: Caller<Scan>;
  /** How many scans the pool has, or has ended and not given back. */
  #count = 0;

  constructor(pool: Pool, settings: ScanSettings, fallback: FallbackScanner) {
    this.pool = pool;
    this.settings = settings;
    this.fallback = fallback;
    this.#caller = new Caller(this, settings.sync, settings.signal);
    this.#caller.hasMore = true;
    this.options = scanOptions(settings.stats, settings.followsLinks);
  }

  abstract readonly longestWay: number;
  abstract closesAtOnce(handle: DirHandle): boolean;
  /** Whether the pool takes scans now. */
  protected abstract readonly isServing: boolean;
  /**
   * Whether its kernel gives descriptors. If not, a job holds one at a time, and a sync caller does
   * better to leave its own share to the fallback.
   */
  protected abstract readonly givesDescriptors: boolean;
  /** How many jobs may be under way on a quick disk. */
  protected abstract readonly mostJobs: number;
  /** What a helper could save of the work on one directory, where 1 is that of a plain scan. */
  protected abstract readonly weight: number;
  /** Whether a scan must not go to the pool, where that can be so. */
  protected abstract readonly isBarred: ((scan: Scan) => boolean) | undefined;
  abstract writeRow(slots: Slots, row: number, scan: Scan): string;
  abstract readRow(slots: Slots, row: number, scan: Scan): void;
  abstract openedBy(scan: Scan): number;

  get hotCode(): readonly object[] {
    return [this.constructor, PoolScanner, ...this.pool.hotCode];
  }

  fail(scan: Scan): void {
    this.declined.add(scan);
  }

  hasDescriptor({ from }: Scan): boolean {
    return from !== undefined;
  }

  get descriptors(): number {
    const own = this.givesDescriptors ? this.#count : this.#caller.jobs.length;
    return own + this.fallback.descriptors;
  }

  take(backlog: Backlog, room: number): void {
    if (!this.isServing) return this.fallback.take(backlog, room);
    const { pool, givesDescriptors } = this;
    const caller = this.#caller;
    const { waiting } = backlog;
    // A sync caller would only wait for the last one.
    const least = caller.sync ? 2 : 1;
    for (let size; room > 0 && waiting.length >= least && (size = this.jobSize(waiting.length));) {
      const job = backlog.draw(givesDescriptors ? Math.min(size, room) : size);
      if (job.length === 0) break;
      room = this.send(job, room, false);
      pool.growIfSlow();
    }
    // A sync caller works too, so it gains from other threads and never needs them.
    if (!caller.sync || room <= 0 || caller.returned.length > 0) return;
    if (caller.jobs.length > 0 && pool.queue.collect(caller)) return;
    if (!givesDescriptors) return this.fallback.take(backlog, room);
    this.send(backlog.draw(Math.min(MOST_HERE, room, waiting.length + 1 >> 1)), room, true);
  }

  /** How many of the directories that wait should go to other threads now, as one job. */
  private jobSize(waiting: number): number {
    const { pool } = this;
    const caller = this.#caller;
    // What is read ahead leaves a third of the slots to others.
    if (caller.jobs.length > 0 && pool.queue.room < SLOTS / 3) return 0;
    const jobs = pool.movingJobs(caller);
    // On a slow disk, what counts is the number of requests in flight.
    if (pool.isSlow) return jobs < 2 * MOST_REGULAR ? 1 : 0;
    if (jobs >= this.mostJobs) return 0;
    // A small job costs as much to hand over as a large one.
    const isWorthIt = caller.sync
      ? waiting > 7 && pool.helpers.isAnyReady
      : jobs < 2 || waiting > 15;
    return isWorthIt ? Math.min(MOST_IN_A_JOB, waiting + 1 >> 1) : 0;
  }

  /** Gives the room that is left. */
  private send(drawn: Scan[], room: number, isHere: boolean): number {
    const caller = this.#caller;
    const { fallback } = this;
    const before = fallback.descriptors;
    const isPlain = this.declined.size === 0 && !(this.isBarred && drawn.some(this.isBarred));
    const job = isPlain ? drawn : this.#withoutDeclined(drawn, room);
    room -= fallback.descriptors - before;
    this.#count += job.length;
    if (job.length === 0) return room;
    if (room > 0 && isHere) this.pool.queue.runHere(job, this);
    if (room > 0 && !isHere) this.pool.queue.add(caller, job);
    else caller.returned.push(...job);
    return room - (this.givesDescriptors ? job.length : 1);
  }

  /** Leaves those that were declined to the fallback, as far as there is room, and gives the rest. */
  #withoutDeclined(drawn: Scan[], room: number): Scan[] {
    const rest: Scan[] = [];
    for (const scan of drawn) {
      if (room > 0 && (this.declined.delete(scan) || this.isBarred?.(scan))) {
        this.fallback.begin(scan);
        room--;
      } else rest.push(scan);
    }
    return rest;
  }

  collect(): readonly Scan[] {
    const { pool, fallback } = this;
    const caller = this.#caller;
    let scans = fallback.descriptors > 0 ? fallback.collect() : NO_SCANS;
    if (scans.length === 0 && this.#count > 0) {
      if (caller.returned.length === 0) pool.queue.collect(caller);
      scans = caller.returned;
      caller.returned = [];
      this.#count -= scans.length;
    }
    if (scans.length > 0) pool.note(scans.length * this.weight, caller.sync);
    return scans;
  }

  wait(): Promise<void> | undefined {
    const caller = this.#caller;
    const hasOthers = this.fallback.descriptors > 0;
    if (this.#count === 0) return this.fallback.wait();
    if (!hasOthers) return this.pool.wait(caller);
    const others = this.fallback.wait();
    const own = others && this.pool.wait(caller);
    return own && Promise.race([own, others]);
  }

  cancel(): Promise<void> | undefined {
    const own = this.pool.abandon(this.#caller);
    const others = this.fallback.cancel();
    return own && others ? own.then(() => others) : own ?? others;
  }
}

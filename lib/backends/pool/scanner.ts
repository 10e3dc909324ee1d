// Sends the scans of a walk to a pool, many in a job. A backend says how a scan goes into a row.

import type { DirHandle } from "../../core/backend.ts";
import {
  type Backlog,
  type BulkScanner,
  NO_SCANS,
  type Scan,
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

export abstract class PoolScanner implements BulkScanner, RowFormat<Scan> {
  protected readonly pool: Pool;
  protected readonly settings: ScanSettings;
  /** The bits of `OPTIONS` that all scans have. */
  protected readonly options: number;
  readonly #caller: Caller<Scan>;
  /** How many scans the pool has, or has ended and not given back. */
  #count = 0;

  constructor(pool: Pool, settings: ScanSettings) {
    this.pool = pool;
    this.settings = settings;
    this.#caller = new Caller(this, settings.sync, settings.signal);
    this.#caller.hasMore = true;
    this.options = scanOptions(settings.stats, settings.followsLinks);
  }

  abstract readonly longestPath: number;
  abstract accepts(scan: Scan): boolean;
  abstract closesAtOnce(handle: DirHandle): boolean;
  /** Whether the pool takes scans now. */
  protected abstract readonly isServing: boolean;
  /**
   * Whether its kernel gives descriptors. If not, a job holds one at a time, and a sync caller does
   * its own share sooner without a job.
   */
  protected abstract readonly givesDescriptors: boolean;
  /** How many jobs may be under way on a quick disk. */
  protected abstract readonly mostJobs: number;
  /** What a helper could save of the work on one directory, where 1 is that of a plain scan. */
  protected abstract readonly weight: number;
  abstract writeRow(slots: Slots, row: number, scan: Scan): string;
  abstract readRow(slots: Slots, row: number, scan: Scan): void;
  abstract openedBy(scan: Scan): number;

  /** A scan whose helper has died, or could not be had, goes back to the walk as not begun. */
  fail(): void {}

  hasDescriptor({ base }: Scan): boolean {
    return base !== undefined;
  }

  get descriptors(): number {
    return this.givesDescriptors
      ? this.#count
      : Math.min(this.#count, this.#caller.jobs.length || 1);
  }

  take(backlog: Backlog, room: number): number {
    if (!this.isServing) return room;
    const { pool, givesDescriptors } = this;
    const caller = this.#caller;
    const { waiting } = backlog;
    // A sync caller would only wait for the last one.
    const least = caller.sync ? 2 : 1;
    for (let size; room > 0 && waiting.length >= least && (size = this.jobSize(waiting.length));) {
      const job = backlog.draw(givesDescriptors ? Math.min(size, room) : size);
      if (job.length === 0) return 0;
      this.#count += job.length;
      room -= givesDescriptors ? Math.min(size, room) : 1;
      pool.queue.add(caller, job);
      pool.growIfSlow();
    }
    // A sync caller works too, so it gains from other threads and never needs them.
    if (!caller.sync || room <= 0 || caller.returned.length > 0) return 0;
    if (caller.jobs.length > 0 && pool.queue.collect(caller)) return 0;
    if (!givesDescriptors) return room;
    const job = backlog.draw(Math.min(MOST_HERE, room, waiting.length + 1 >> 1));
    if (job.length > 0) pool.queue.runHere(job, this);
    this.#count += job.length;
    caller.returned = job;
    return 0;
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

  collect(): readonly Scan[] {
    const caller = this.#caller;
    if (this.#count === 0) return NO_SCANS;
    if (caller.returned.length === 0) this.pool.queue.collect(caller);
    const scans = caller.returned;
    caller.returned = [];
    this.#count -= scans.length;
    if (scans.length > 0) this.pool.note(scans.length * this.weight, caller.sync);
    return scans;
  }

  noteWork(scans: number): void {
    this.pool.note(scans * this.weight, this.#caller.sync);
  }

  wait(): Promise<void> | undefined {
    return this.pool.wait(this.#caller);
  }

  cancel(): Promise<void> | undefined {
    return this.pool.abandon(this.#caller);
  }
}

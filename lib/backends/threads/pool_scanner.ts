// Sends the directories of a walk to a pool, many in a job.

import type { DirHandle } from "../../core/backend.ts";
import type { Page } from "../../core/page.ts";
import type { Scan, ScanClient, Scanner } from "../../core/scanner.ts";
import { MANY_DIRECTORIES, spareOptimizer } from "../host/optimizer.ts";
import { Call } from "./call.ts";
import {
  FOLLOW,
  FOLLOW_ENTRIES,
  KEEP_OPEN,
  MOST_REGULAR,
  SCAN_BYTES,
  SLOTS,
  WITH_STATS,
} from "./layout.ts";
import { Pool } from "./pool.ts";
import { Caller, Queue } from "./queue.ts";
import { RecordPage } from "./records.ts";
import { Slots } from "./slots.ts";

const MOST_IN_A_JOB = 32;

let tallied = 0;

/** The bits of `OPTIONS` for what a walk will do with a listing. */
export function scanOptions(stats: ScanClient["stats"], followsLinks: boolean): number {
  return (stats === "all" ? WITH_STATS : stats ? KEEP_OPEN : 0) |
    (followsLinks ? FOLLOW_ENTRIES : 0);
}

export abstract class PoolScanner implements Scanner {
  protected readonly pool: Pool;
  protected readonly client: ScanClient;
  readonly #caller: Caller;
  readonly #options: number;

  constructor(pool: Pool, client: ScanClient) {
    this.pool = pool;
    this.client = client;
    this.#caller = new Caller(client.sync, client.signal);
    this.#caller.hasMore = true;
    this.#options = scanOptions(client.stats, client.followsLinks);
  }

  abstract readonly isServing: boolean;
  abstract readonly scansHere: boolean;
  /** How many jobs may be under way on a quick disk. */
  protected abstract readonly mostJobs: number;
  abstract close(handle: DirHandle): boolean;
  /** The call for a scan, unless that is declined. */
  protected abstract callFor(scan: Scan, isFirst: boolean): Call | undefined;
  protected abstract handleFor(call: Call): DirHandle | null;

  tally(): void {
    if (++tallied === MANY_DIRECTORIES) {
      const classes = [this.constructor, PoolScanner, Pool, Queue, Slots, Call, RecordPage];
      spareOptimizer([...classes, ...this.pool.hotCode], ["next"]);
    }
    this.pool.note(this.client.stats === "all" ? 3 : 1, this.client.sync);
  }

  demand(waiting: number): number {
    const { pool } = this;
    const caller = this.#caller;
    // What is read ahead leaves a third of the slots to others.
    if (waiting === 0 || (caller.jobs.length > 0 && pool.queue.room < SLOTS / 3)) return 0;
    const jobs = pool.movingJobs(caller);
    // On a slow disk, what counts is the number of requests in flight.
    if (pool.isSlow) return jobs < 2 * MOST_REGULAR ? 1 : 0;
    if (jobs >= this.mostJobs) return 0;
    // A small job costs as much to hand over as a large one.
    const isWorthIt = this.client.sync
      ? waiting > 7 && pool.helpers.isUp
      : jobs < 2 || waiting > 15;
    return isWorthIt ? Math.min(MOST_IN_A_JOB, waiting + 1 >> 1) : 0;
  }

  private callsFor(scans: Scan[]): Call[] {
    const calls: Call[] = [];
    for (let i = 0; i < scans.length; i++) {
      const scan = scans[i]!;
      const call = this.callFor(scan, calls.length === 0);
      if (call === undefined) {
        this.client.takeBack(scan, true);
        continue;
      }
      call.options |= this.#options | (scan.follows ? FOLLOW : 0);
      call.capacity = SCAN_BYTES;
      call.subject = scan;
      calls.push(call);
    }
    return calls;
  }

  send(scans: Scan[]): void {
    const calls = this.callsFor(scans);
    if (calls.length > 0) this.pool.queue.add(this.#caller, calls);
    this.pool.growIfSlow();
  }

  scanHere(scans: Scan[]): void {
    const calls = this.callsFor(scans);
    if (calls.length > 0) this.pool.queue.runHere(calls);
    this.report(calls);
  }

  collect(): boolean {
    const caller = this.#caller;
    if (caller.returned.length === 0 && !this.pool.queue.collect(caller)) return false;
    const calls = caller.returned;
    caller.returned = [];
    this.report(calls);
    return true;
  }

  private report(calls: Call[]): void {
    for (let i = 0; i < calls.length; i++) {
      const call = calls[i]!;
      const scan = call.subject as Scan;
      if (call.isMade && call.error === undefined) {
        this.client.arrive(scan, this.handleFor(call), call.result as Page);
      } else {
        this.pool.close(call.opened);
        this.client.takeBack(scan, call.isMade);
      }
    }
  }

  wait(): Promise<void> | undefined {
    return this.pool.wait(this.#caller);
  }

  cancel(): Promise<void> | undefined {
    return this.pool.abandon(this.#caller);
  }
}

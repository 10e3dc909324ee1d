// Runs async jobs through Deno's `nonblocking` FFI, on threads that Deno has anyway. That spares a
// small job the 30 ms of a helper's start, and keeps many requests in flight on a slow mount. But
// each call is a trip through the event loop, and its errno is lost, so a job that fails is done
// again by a thread that can tell why.

import { host } from "../host.ts";
import type { Job } from "../threads/job.ts";
import {
  COUNT,
  DATA,
  DONE,
  ENDED,
  FINISHED,
  FOUND,
  KNOWS_POSITION,
  LENGTH,
  LIST,
  MOST_STATS,
  OPEN,
  OPENED,
  OPTIONS,
  PATH,
  READ,
  READ_LINK,
  SCAN,
  SEEK,
  SLOT_BYTES,
  STAT,
  STAT_BYTES,
  STAT_ERRNO,
  STAT_MANY,
  STATS,
  STATTED,
  WITH_STATS,
} from "../threads/layout.ts";
import type { Lanes, Pool } from "../threads/pool.ts";
import { RECORD_MAX, STATX_WANTED } from "./abi.ts";
import { clearOutcome, isLeaf, statFlags } from "./kernel.ts";
import { LIBC, type Libc } from "./libc.ts";
import { joinNames, packRecords, SLASH } from "./records.ts";

/** Deno has 32 such threads. Some are left for jobs that a caller waits for, and for the program. */
const MOST_AHEAD = 28, MOST_LANES = 30;
/** What has just failed this quickly does not wait for a disk, and is asked again on this thread. */
const QUICK_MS = 1;
/** Scans that wait so long have a slow disk, for a busy event loop alone gives half of it. */
const SLOW_SCAN_MS = 3;
/** How long that is believed after the last scan. */
const REMEMBER_MS = 100;

interface Symbols {
  syscall(
    n: number,
    a: number,
    b: Uint8Array,
    c: number,
    d: number,
    e: Uint8Array | null,
  ): Promise<number>;
  readlinkat(fd: number, path: Uint8Array, to: Uint8Array, capacity: number): Promise<number>;
  lseek(fd: number, offset: bigint, whence: number): Promise<bigint>;
}

interface Lane {
  call: Promise<number> | undefined;
  readonly begunAt: number;
  calledAt: number;
  isLetGo: boolean;
}

export class DenoLanes implements Lanes {
  readonly #pool: Pool;
  readonly #libc: Libc;
  readonly #bytes: Uint8Array;
  readonly #words: Int32Array;
  readonly #queued: Job[] = [];
  readonly #running = new Map<Job, Lane>();
  readonly #symbols: Symbols;
  /** A running mean of how long scans have waited for the disk. */
  #waitMs = 0;
  #timedAt = 0;

  constructor(pool: Pool, libc: Libc, memory: SharedArrayBuffer) {
    this.#pool = pool;
    this.#libc = libc;
    this.#bytes = new Uint8Array(memory);
    this.#words = new Int32Array(memory);
    // As buffers, so that Deno keeps the memory alive if this thread is terminated under a call.
    const takes = (...parameters: string[]): object => ({
      parameters,
      result: "i32",
      nonblocking: true,
    });
    const library = host.Deno!.dlopen(LIBC, {
      syscall: takes("i32", "i32", "buffer", "i32", "i32", "buffer"),
      readlinkat: takes("i32", "buffer", "buffer", "i32"),
      lseek: { ...takes("i32", "i64", "i32"), result: "i64" },
    });
    libc.libraries.push(library);
    this.#symbols = library.symbols as Symbols;
  }

  get isSlow(): boolean {
    return this.#waitMs > SLOW_SCAN_MS && performance.now() - this.#timedAt < REMEMBER_MS;
  }

  add(job: Job): void {
    if (this.#running.size < MOST_AHEAD) this.#begin(job);
    else this.#queued.push(job);
  }

  urge(job: Job): boolean {
    if (this.#running.size < MOST_LANES) this.#begin(job);
    return this.#running.has(job);
  }

  letGo(job: Job): void {
    const lane = this.#running.get(job);
    if (!lane) return;
    lane.isLetGo = true;
    unref(lane.call);
  }

  #begin(job: Job): void {
    if (!this.#pool.queue.claim(job)) return;
    const lane: Lane = { call: undefined, begunAt: performance.now(), calledAt: 0, isLetGo: false };
    this.#running.set(job, lane);
    this.#do(job, lane).then(
      (isDone) => this.#end(job, lane, isDone),
      () => this.#end(job, lane, false),
    );
  }

  #end(job: Job, lane: Lane, isDone: boolean): void {
    const pool = this.#pool;
    this.#running.delete(job);
    this.#words[FINISHED]!++;
    if (isDone || job.isAbandoned) pool.queue.finish(job);
    else if (performance.now() - lane.calledAt < QUICK_MS) pool.runHere(job);
    else pool.handOver(job);
    if (job.wake && pool.queue.stateOf(job) === DONE) pool.queue.harvest(job);
    while (this.#queued.length > 0 && this.#running.size < MOST_AHEAD) {
      this.#begin(this.#queued.shift()!);
    }
  }

  #call(
    lane: Lane,
    number: number,
    fd: number,
    first: number,
    c: number,
    d = 0,
    second = 0,
  ): Promise<number> {
    const bytes = this.#bytes;
    lane.calledAt = performance.now();
    lane.call = this.#symbols.syscall(
      number,
      fd,
      bytes.subarray(first),
      c,
      d,
      second ? bytes.subarray(second) : null,
    );
    if (lane.isLetGo) unref(lane.call);
    return lane.call;
  }

  /** False if the job has to be done again. It has then left nothing open. */
  async #do(job: Job, lane: Lane): Promise<boolean> {
    const { op, fd, flags, capacity } = job;
    const { abi } = this.#libc;
    const words = this.#words;
    const at = job.slot * SLOT_BYTES;
    const head = at >> 2;
    clearOutcome(words, head);
    if (op === STAT_MANY) return await this.#statNames(lane, at, fd) > 0;
    if (op === STAT) {
      return await this.#call(lane, abi.statx, fd, at + PATH, flags, STATX_WANTED, at + STATS) >= 0;
    }
    if (op === READ) {
      return (words[head + LENGTH] = await this.#call(lane, abi.read, fd, at + DATA, capacity)) >=
        0;
    }
    if (op === READ_LINK || (job.options & SEEK) !== 0) {
      lane.calledAt = performance.now();
      const { readlinkat, lseek } = this.#symbols;
      const view = (offset: number): Uint8Array => this.#bytes.subarray(at + offset);
      if (op === READ_LINK) {
        return (words[head + LENGTH] = await readlinkat(fd, view(PATH), view(DATA), capacity)) >= 0;
      }
      if (await lseek(fd, job.position, 0) < 0n) return false;
    }
    if (op === LIST) {
      // A failed read may have moved on past what it could not give.
      if ((job.options & KNOWS_POSITION) !== 0) words[head + OPTIONS]! |= SEEK;
      return await this.#list(job, lane, fd);
    }
    const opened = words[head + OPENED] = await this.#call(lane, abi.openat, fd, at + PATH, flags);
    if (op === OPEN || opened < 0) return opened >= 0;
    const isListed = await this.#list(job, lane, opened);
    if (!isListed || isLeaf(words, head)) {
      words[head + OPENED] = -1;
      this.#libc.plain(abi.close, opened);
    }
    return isListed;
  }

  async #list({ op, slot, capacity, options }: Job, lane: Lane, fd: number): Promise<boolean> {
    const at = slot * SLOT_BYTES;
    const head = at >> 2;
    const hasStats = (options & WITH_STATS) !== 0;
    let length = 0;
    let result: number;
    do {
      result = await this.#call(
        lane,
        this.#libc.abi.getdents64,
        fd,
        at + DATA + length,
        capacity - length,
      );
      if (result > 0) length += result;
    } while (result > 0 && capacity - length >= RECORD_MAX);
    if (op === SCAN && result === 0) this.#time(lane);
    const canRepeat = op === SCAN || (options & KNOWS_POSITION) !== 0 || length === 0;
    if (result < 0 && canRepeat) return false;
    this.#words[head + COUNT] = 0;
    if (length > 0 && !packRecords(this.#bytes, this.#words, at, length, hasStats ? 0 : SLASH)) {
      return false;
    }
    if (result === 0) this.#words[head + FOUND]! |= ENDED;
    if (hasStats) {
      await this.#statNames(lane, at, fd);
      joinNames(this.#bytes, this.#words, at);
    }
    return true;
  }

  /** The call that found the end needed no disk, and so shows what each of the other trips took. */
  #time({ begunAt, calledAt }: Lane): void {
    this.#timedAt = performance.now();
    const waited = calledAt - begunAt - 2 * (this.#timedAt - calledAt);
    this.#waitMs += (waited - this.#waitMs) / 64;
  }

  /** Stops at the first failure, and leaves a long list for the lanes to share. Gives the count. */
  async #statNames(lane: Lane, at: number, fd: number): Promise<number> {
    const words = this.#words;
    const count = Math.min(words[(at >> 2) + COUNT]!, MOST_STATS / 4);
    const flags = statFlags(words, at >> 2);
    let done = 0;
    for (let name = at + DATA; done < count; done++) {
      const place = at + STATS + done * STAT_BYTES;
      if (await this.#call(lane, this.#libc.abi.statx, fd, name, flags, STATX_WANTED, place) < 0) {
        break;
      }
      words[(place >> 2) + STAT_ERRNO] = 0;
      name = this.#bytes.indexOf(0, name) + 1;
    }
    return words[(at >> 2) + STATTED] = done;
  }
}

/** Deno has no public way to this. Without it, a hung call keeps the process alive. */
function unref(call: Promise<number> | undefined): void {
  // deno-lint-ignore no-explicit-any
  const Deno = host.Deno as any;
  try {
    if (call) Deno[Deno.internal].core.unrefOpPromise(call);
  } catch { /* see above */ }
}

import type {
  Batch,
  Child,
  ChildRequest,
  DirHandle,
  PendingChild,
  RawStats,
} from "../../core/backend.ts";
import { later, run, runSync } from "../../core/twins.ts";
import { linuxFault } from "../host_error.ts";
import { checked, Job } from "../threads/job.ts";
import {
  DATA_BYTES,
  FOLLOW,
  KEEP_OPEN,
  KNOWS_POSITION,
  LEAVE_RAW,
  LIST,
  OPEN,
  SCAN,
  SEEK,
  STAT,
  WITH_STATS,
} from "../threads/layout.ts";
import { statMany } from "../threads/stat_many.ts";
import {
  AT_EMPTY_PATH,
  AT_NO_AUTOMOUNT,
  AT_SYMLINK_NOFOLLOW,
  EINTR,
  O_CLOEXEC,
  O_NONBLOCK,
} from "./abi.ts";
import type { Link } from "./link.ts";
import { checkGuardedChild, checkUnrestricted } from "./permissions.ts";

/** What reading one full buffer ahead saves, in small jobs. */
const BUFFER_WEIGHT = 24;

export function directoryFlags({ libc: { abi } }: Link, follow: boolean): number {
  return abi.O_DIRECTORY | O_NONBLOCK | O_CLOEXEC | (follow ? 0 : abi.O_NOFOLLOW);
}

export function statJob(sync: boolean, fd: number, path: string, follow: boolean): Job {
  const flags = (follow ? 0 : AT_SYMLINK_NOFOLLOW) | (path === "" ? AT_EMPTY_PATH : 0);
  return new Job(STAT, sync, fd, path, flags | AT_NO_AUTOMOUNT);
}

export function closeDescriptor({ pool }: Link, fd: number): void {
  const result = pool.close(fd);
  if (result < 0 && result !== -EINTR) throw linuxFault(-result);
}

/** A directory descriptor. */
export class NativeHandle implements DirHandle {
  midway = false;
  protected readonly fd: number;
  readonly #link: Link;
  /** Whether it is only read through, so that the next buffer can be read while one is decoded. */
  readonly #once: boolean;
  #ahead: Job | undefined = undefined;
  /** Where the descriptor stands, if nobody else can have moved it. */
  #position: bigint | undefined;
  /** A failure that came after some entries, which go first. */
  #failure: unknown;
  #rewound = false;

  constructor(link: Link, fd: number, once: boolean, position?: bigint, failure?: unknown) {
    this.#link = link;
    this.fd = fd;
    this.#once = once;
    this.#position = position;
    this.#failure = failure;
  }

  #listJob(sync: boolean, from: bigint | undefined): Job {
    if (this.#rewound) from ??= 0n;
    const failure = this.#failure;
    this.#rewound = false;
    this.#failure = undefined;
    if (from === undefined && failure !== undefined) throw failure;
    const job = new Job(LIST, sync, this.fd);
    const position = from ?? this.#position;
    job.options = (from === undefined ? 0 : SEEK) | (position === undefined ? 0 : KNOWS_POSITION);
    job.position = position ?? 0n;
    // The first batch is small, so that it comes soon.
    if (this.#once && position !== 0n) job.capacity = DATA_BYTES;
    return job;
  }

  #batchOf(job: Job): Batch | null {
    const batch = job.result as Batch | null;
    if (batch === null) checked(job);
    this.#failure = job.error;
    if (this.#position !== undefined) this.#position = batch?.next;
    return batch;
  }

  readSync(from?: bigint): Batch | null {
    const { pool } = this.#link;
    const job = this.#ahead ?? this.#listJob(true, from);
    const isAhead = this.#ahead !== undefined;
    this.#ahead = undefined;
    if (!this.#once) return this.#batchOf(pool.runSync(job));
    if (!isAhead) pool.submit(job, 0);
    pool.waitSync(job, () => {
      pool.addBacklog(BUFFER_WEIGHT, true);
      if (!pool.isServed) return;
      const ahead = this.#ahead = new Job(LIST, true, this.fd);
      ahead.options = LEAVE_RAW;
      ahead.capacity = DATA_BYTES;
      pool.submit(ahead, 0);
    });
    return this.#batchOf(job);
  }

  async read(from?: bigint, signal?: AbortSignal): Promise<Batch | null> {
    const ahead = this.#ahead;
    this.#ahead = undefined;
    if (ahead) return this.#batchOf(this.#link.pool.waitSync(ahead));
    return this.#batchOf(await this.#link.pool.run(this.#listJob(false, from), signal));
  }

  rewindSync(): void {
    this.#dropAhead();
    // Done at once, as C does, for whoever shares the descriptor. The next read reports a failure.
    this.#failure = undefined;
    this.#position = undefined;
    this.#rewound = this.#link.libc.seek(this.fd, 0n, 0) < 0n;
  }

  rewind(): Promise<void> {
    this.#dropAhead();
    this.#rewound = true;
    return Promise.resolve();
  }

  #dropAhead(): void {
    if (this.#ahead) this.#link.pool.abandon(this.#ahead);
    this.#ahead = undefined;
  }

  closeSync(): void {
    this.#dropAhead();
    closeDescriptor(this.#link, this.fd);
  }

  // A directory has nothing to flush, so its close does not wait for a server.
  close(): Promise<void> {
    return later(() => this.closeSync());
  }

  statAtSync(name: string, follow: boolean): RawStats {
    return checked(this.#link.pool.runSync(statJob(true, this.fd, name, follow)))
      .result as RawStats;
  }

  async statAt(name: string, follow: boolean, signal?: AbortSignal): Promise<RawStats> {
    const job = await this.#link.pool.run(statJob(false, this.fd, name, follow), signal);
    return checked(job).result as RawStats;
  }

  statManySync(names: readonly string[], follow: boolean): (RawStats | Error)[] {
    return runSync(
      statMany(this.#link.pool, names, { fd: this.fd, prefix: "", follow, sync: true }),
    );
  }

  statMany(
    names: readonly string[],
    follow: boolean,
    signal?: AbortSignal,
  ): Promise<(RawStats | Error)[]> {
    return run(
      statMany(this.#link.pool, names, { fd: this.fd, prefix: "", follow, sync: false, signal }),
    );
  }

  descriptor(): number {
    this.#position = undefined;
    return this.fd;
  }

  openChild(request: ChildRequest): PendingChild {
    return new Scan(this.#link, this.fd, request.name, request);
  }
}

/** Whether reading was found to be permitted, and none of the caller's code has run since. */
let isPermitted = false;

/** The job that opens a subdirectory and reads it, and then its outcome. */
export class Scan extends Job implements PendingChild, Child {
  handle: DirHandle | null = null;
  batch: Batch | null = null;
  readonly #link: Link;
  readonly #signal: AbortSignal | undefined;

  constructor(link: Link, fd: number, name: string, request: ChildRequest) {
    const { follow, stats } = request;
    super(request.read ? SCAN : OPEN, request.sync, fd, name, directoryFlags(link, follow));
    this.options = (follow ? FOLLOW : 0) | (stats === "all" ? WITH_STATS : stats ? KEEP_OPEN : 0);
    this.#link = link;
    this.#signal = request.signal;
    try {
      // The walker begins several opens in a row, and asking Deno costs a third of one.
      if (!isPermitted) checkUnrestricted();
      isPermitted = true;
      checkGuardedChild(name, request.path);
      link.pool.submit(this, stats === "all" ? 3 : 1);
    } catch (error) {
      this.fail(error);
    }
  }

  take(): Child | Promise<Child> {
    const { pool } = this.#link;
    isPermitted = false;
    const waiting = this.sync ? pool.waitSync(this) : pool.wait(this, this.#signal);
    return waiting === this ? this.child() : (waiting as Promise<Job>).then(() => this.child());
  }

  private child(): Child {
    const { opened, error } = this;
    const batch = this.result as Batch | null;
    if (opened < 0) checked(this);
    else this.handle = new NativeHandle(this.#link, opened, true, batch?.next, error);
    // An empty batch leads the walker on to the read that reports the failure.
    this.batch = batch ?? (error === undefined ? null : { names: [], types: [] });
    return this;
  }

  cancel(): void | Promise<void> {
    isPermitted = false;
    return this.#link.pool.abandon(this);
  }
}

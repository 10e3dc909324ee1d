import type {
  Batch,
  Child,
  ChildRequest,
  DirHandle,
  PendingChild,
  RawStats,
} from "../../core/backend.ts";
import { later } from "../../core/twins.ts";
import { linuxFault } from "../host_error.ts";
import {
  AT_EMPTY_PATH,
  AT_NO_AUTOMOUNT,
  AT_SYMLINK_NOFOLLOW,
  LAYOUT as L,
  O_CLOEXEC,
  O_NONBLOCK,
} from "./abi.ts";
import { checkReadBelow } from "./permissions.ts";
import type { Pool } from "./pool.ts";
import { Job } from "./slots.ts";

const EINTR = 4;

export function openJob(pool: Pool, op: number, fd: number, path: string, follow: boolean): Job {
  const { O_DIRECTORY, O_NOFOLLOW } = pool.abi;
  return new Job(op, fd, path, O_DIRECTORY | O_NONBLOCK | O_CLOEXEC | (follow ? 0 : O_NOFOLLOW));
}

export function statJob(fd: number, path: string, follow: boolean): Job {
  const flags = (follow ? 0 : AT_SYMLINK_NOFOLLOW) | (path === "" ? AT_EMPTY_PATH : 0);
  return new Job(L.STAT, fd, path, flags | AT_NO_AUTOMOUNT);
}

export function checked(job: Job): Job {
  if (job.error !== undefined) throw job.error;
  return job;
}

/** A directory descriptor. */
export class NativeHandle implements DirHandle {
  midway = false;
  protected readonly fd: number;
  readonly #pool: Pool;
  /** A failure that came after some entries, which go first. */
  #failure: unknown;
  #rewound = false;

  constructor(pool: Pool, fd: number, failure?: unknown) {
    this.#pool = pool;
    this.fd = fd;
    this.#failure = failure;
  }

  #listJob(from: bigint | undefined): Job {
    if (this.#rewound) from ??= 0n;
    const failure = this.#failure;
    this.#rewound = false;
    this.#failure = undefined;
    if (from === undefined && failure !== undefined) throw failure;
    const job = new Job(from === undefined ? L.LIST : L.SEEK_AND_LIST, this.fd);
    job.position = from ?? 0n;
    return job;
  }

  #batchOf(job: Job): Batch | null {
    if (job.result === null) checked(job);
    this.#failure = job.error;
    return job.result as Batch | null;
  }

  readSync(from?: bigint): Batch | null {
    return this.#batchOf(this.#pool.runSync(this.#listJob(from)));
  }

  async read(from?: bigint): Promise<Batch | null> {
    return this.#batchOf(await this.#pool.run(this.#listJob(from)));
  }

  rewindSync(): void {
    // Done at once, as C does, for whoever shares the descriptor. The next read reports a failure.
    this.#failure = undefined;
    this.#rewound = this.#pool.kernel.seek(this.fd, 0n, 0) < 0n;
  }

  rewind(): Promise<void> {
    this.#rewound = true;
    return Promise.resolve();
  }

  closeSync(): void {
    const result = this.#pool.kernel.plain(this.#pool.abi.close, this.fd);
    if (result < 0 && result !== -EINTR) throw linuxFault(-result);
  }

  // A directory has nothing to flush, so its close does not wait for a server.
  close(): Promise<void> {
    return later(() => this.closeSync());
  }

  statAtSync(name: string, follow: boolean): RawStats {
    return checked(this.#pool.runSync(statJob(this.fd, name, follow))).result as RawStats;
  }

  async statAt(name: string, follow: boolean): Promise<RawStats> {
    return checked(await this.#pool.run(statJob(this.fd, name, follow))).result as RawStats;
  }

  descriptor(): number {
    return this.fd;
  }

  openChild({ name, path, follow, read, sync }: ChildRequest): PendingChild {
    const job = openJob(this.#pool, read ? L.SCAN : L.OPEN, this.fd, name, follow);
    try {
      checkReadBelow(name, path);
      this.#pool.submit(job, sync);
    } catch (error) {
      job.fail(error);
    }
    return new PendingScan(this.#pool, job, sync);
  }
}

class PendingScan implements PendingChild {
  readonly #pool: Pool;
  readonly #job: Job;
  readonly #sync: boolean;

  constructor(pool: Pool, job: Job, sync: boolean) {
    this.#pool = pool;
    this.#job = job;
    this.#sync = sync;
  }

  #wait(): Job | Promise<Job> {
    return this.#sync ? this.#pool.waitSync(this.#job) : this.#pool.wait(this.#job);
  }

  take(): Child | Promise<Child> {
    const waiting = this.#wait();
    return waiting instanceof Job ? this.#child() : waiting.then(() => this.#child());
  }

  #child(): Child {
    const { opened, error, result } = this.#job;
    if (opened < 0) checked(this.#job);
    const handle = opened < 0 ? null : new NativeHandle(this.#pool, opened, error);
    // An empty batch leads the walker on to the read that reports the failure.
    const batch = result as Batch | null ?? (error === undefined ? null : { names: [], types: [] });
    return { handle, batch };
  }

  cancel(): void | Promise<void> {
    if (this.#pool.withdraw(this.#job)) return;
    const close = ({ opened }: Job): void => this.#pool.discard(opened);
    const waiting = this.#wait();
    return waiting instanceof Job ? close(waiting) : waiting.then(close);
  }
}

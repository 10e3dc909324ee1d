import type {
  Batch,
  Child,
  ChildRequest,
  DirHandle,
  PendingChild,
  RawStats,
} from "../../core/backend.ts";
import { begunChild } from "../../core/scan_any.ts";
import { ignore, later, run, runSync, type Steps, wait } from "../../core/steps.ts";
import { linuxFault } from "../host/errors.ts";
import { checked, Syscall, SYSCALL_ROWS } from "../pool/syscall.ts";
import { DATA_BYTES, LIST, NO_LINKS, OPEN, SCAN, SEEK, STAT } from "../pool/layout.ts";
import { scanOptions } from "../pool/scanner.ts";
import { Caller } from "../pool/queue.ts";
import type { UndecodedBatch } from "../pool/slots.ts";
import { statMany } from "../pool/stat_many.ts";
import {
  AT_EMPTY_PATH,
  AT_NO_AUTOMOUNT,
  AT_SYMLINK_NOFOLLOW,
  EINTR,
  O_CLOEXEC,
  O_NONBLOCK,
} from "./abi.ts";
import type { NativeContext } from "./context.ts";
import { checkChild } from "./permissions.ts";

/** What reading one full buffer ahead saves, in directories. */
const BUFFER_WEIGHT = 24;

export function directoryFlags({ libc: { abi } }: NativeContext, follow: boolean): number {
  return abi.O_DIRECTORY | O_NONBLOCK | O_CLOEXEC | (follow ? 0 : abi.O_NOFOLLOW);
}

export function statCall(fd: number, path: string, follow: boolean): Syscall {
  const flags = (follow ? 0 : AT_SYMLINK_NOFOLLOW) | (path === "" ? AT_EMPTY_PATH : 0);
  return new Syscall(STAT, fd, path, flags | AT_NO_AUTOMOUNT);
}

export function closeDescriptor({ pool }: NativeContext, fd: number): void {
  const result = pool.close(fd);
  if (result < 0 && result !== -EINTR) throw linuxFault(-result);
}

/** A directory descriptor. */
export class NativeHandle implements DirHandle {
  midway = false;
  readonly fd: number;
  readonly #context: NativeContext;
  /** Whether it is only read through, so that the next buffer can be read while one is decoded. */
  readonly #once: boolean;
  #ahead: Caller<Syscall> | undefined;
  /** The first batch is small, so that it comes soon. */
  #isFirst = true;
  /** A failure that came after some entries, which go first. */
  #failure: Error | undefined;
  #rewound = false;

  constructor(context: NativeContext, fd: number, once: boolean, failure?: Error) {
    this.#context = context;
    this.fd = fd;
    this.#once = once;
    this.#failure = failure;
  }

  #listCall(from: bigint | undefined): Syscall {
    if (this.#rewound) from ??= 0n;
    const failure = this.#failure;
    this.#rewound = false;
    this.#failure = undefined;
    if (from === undefined && failure !== undefined) throw failure;
    const call = new Syscall(LIST, this.fd, "", 0, from === undefined ? 0 : SEEK);
    call.position = from;
    if (this.#once && !this.#isFirst) call.capacity = DATA_BYTES;
    this.#isFirst = false;
    return call;
  }

  *#read(from: bigint | undefined, sync: boolean, signal?: AbortSignal): Steps<Batch | null> {
    const { pool } = this.#context;
    const ahead = this.#ahead;
    this.#ahead = undefined;
    if (ahead) yield* wait(pool.wait(Object.assign(ahead, { sync, signal })));
    const call = ahead?.returned[0] ?? (yield* wait(pool.run(this.#listCall(from), sync, signal)));
    const batch = call.output as UndecodedBatch | undefined;
    if (!batch) {
      checked(call);
      return null;
    }
    this.#failure = call.error;
    if (this.#once && !batch.last && !call.error) this.#readAhead(sync);
    return batch.decode();
  }

  #readAhead(sync: boolean): void {
    const { pool } = this.#context;
    if (sync) pool.note(BUFFER_WEIGHT, true);
    if (!pool.helpers.isAnyReady) return;
    this.#ahead = new Caller(SYSCALL_ROWS, sync);
    pool.queue.add(this.#ahead, [this.#listCall(undefined)]);
  }

  readSync(from?: bigint): Batch | null {
    return runSync(this.#read(from, true));
  }

  read(from?: bigint, signal?: AbortSignal): Promise<Batch | null> {
    return run(this.#read(from, false, signal));
  }

  rewindSync(): void {
    this.#dropAhead(true);
    // Done at once, as C does, for whoever shares the descriptor. The next read reports a failure.
    this.#failure = undefined;
    this.#rewound = this.#context.libc.seek(this.fd, 0n, 0) < 0n;
  }

  async rewind(): Promise<void> {
    await this.#dropAhead(false);
    this.#rewound = true;
  }

  #dropAhead(sync: boolean): Promise<void> | undefined {
    const ahead = this.#ahead;
    this.#ahead = undefined;
    return ahead && this.#context.pool.abandon(Object.assign(ahead, { sync }));
  }

  /** Whether `closeSync` has nothing to wait for. */
  get isIdle(): boolean {
    return !this.#ahead;
  }

  closeSync(): void {
    this.#dropAhead(true);
    closeDescriptor(this.#context, this.fd);
  }

  // A directory has nothing to flush, so its close does not wait for a server.
  close(): Promise<void> {
    return this.#dropAhead(false)?.then(() => this.closeSync()) ?? later(() => this.closeSync());
  }

  statAtSync(name: string, follow: boolean): RawStats {
    return checked(this.#context.pool.runSync(statCall(this.fd, name, follow))).output as RawStats;
  }

  async statAt(name: string, follow: boolean, signal?: AbortSignal): Promise<RawStats> {
    const call = await this.#context.pool.run(statCall(this.fd, name, follow), false, signal);
    return checked(call).output as RawStats;
  }

  statManySync(names: readonly string[], follow: boolean): (RawStats | Error)[] {
    const calls = names.map((name) => statCall(this.fd, name, follow));
    return runSync(statMany(this.#context.pool, calls, true));
  }

  statMany(
    names: readonly string[],
    follow: boolean,
    signal?: AbortSignal,
  ): Promise<(RawStats | Error)[]> {
    const calls = names.map((name) => statCall(this.fd, name, follow));
    return run(statMany(this.#context.pool, calls, false, signal));
  }

  descriptor(): number {
    return this.fd;
  }

  /** Our own walker may give several names, with slashes, none of which may be a link. */
  openChild(request: ChildRequest): PendingChild {
    const steps = this.#openChild(request);
    return request.sync ? { take: () => runSync(steps), cancel: ignore } : begunChild(run(steps));
  }

  *#openChild({ name, path, follow, read, sync, stats, signal }: ChildRequest): Steps<Child> {
    const context = this.#context;
    checkChild(name, path);
    const flags = directoryFlags(context, follow);
    const isFar = name.includes("/");
    const options = scanOptions(stats, follow) | (isFar ? NO_LINKS : 0);
    const call = new Syscall(read ? SCAN : OPEN, this.fd, name, flags, options);
    const { opened, error, output } = yield* wait(context.pool.run(call, sync, signal));
    if (opened < 0) checked(call);
    // After a failure, the batch leads the walker on to the read that reports it.
    const batch = (output as UndecodedBatch | undefined)?.decode() ??
      (error ? { names: [], types: [] } : null);
    return { handle: opened < 0 ? null : new NativeHandle(context, opened, true, error), batch };
  }
}

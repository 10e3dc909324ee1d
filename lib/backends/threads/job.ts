import type { Batch, RawStats } from "../../core/backend.ts";

/** A call to the kernel, from the request to the outcome. */
export class Job {
  readonly op: number;
  readonly fd: number;
  readonly path: string;
  readonly flags: number;
  /** Whether `waitSync` will fetch it. */
  readonly sync: boolean;
  options = 0;
  /** The most bytes to read. */
  capacity = 32768;
  position = 0n;
  /** What `STAT_MANY` describes. */
  names: readonly string[] | undefined = undefined;

  /** The slot that it occupies, or 0. */
  slot = 0;
  settled = false;
  /** Set while an async caller waits. */
  wake: ((job: Job) => void) | undefined = undefined;
  /** Whether it keeps the process alive. */
  isHeld = false;
  /** Whether nobody wants its outcome any more. */
  isAbandoned = false;

  /** The descriptor that it opened, or -1. A listing can have one, a batch and an error. */
  opened = -1;
  error: unknown = undefined;
  result: Batch | RawStats | (RawStats | Error)[] | Uint8Array | null = null;

  constructor(op: number, sync: boolean, fd: number, path = "", flags = 0) {
    this.op = op;
    this.sync = sync;
    this.fd = fd;
    this.path = path;
    this.flags = flags;
  }

  fail(error: unknown): void {
    this.error = error;
    this.settled = true;
  }
}

export function checked(job: Job): Job {
  if (job.error !== undefined) throw job.error;
  return job;
}

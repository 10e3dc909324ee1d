// Shares a large walk on the node backend with helper threads. Most of what node:fs costs is
// JavaScript on the calling thread, so its async calls alone cannot use a second core for that.
// Nothing depends on a helper: whatever one declines, or dies of, is done in the usual way.

import type { Batch, Child, ChildRequest, PendingChild, RawStats } from "../../core/backend.ts";
import { isUnicode } from "../../core/names.ts";
import { isPromise, type Steps } from "../../core/twins.ts";
import { builtin, host, machine } from "../host.ts";
import { Job } from "../threads/job.ts";
import { FOLLOW, SCAN, SLOT_BYTES, SLOTS, WITH_STATS } from "../threads/layout.ts";
import { Pool } from "../threads/pool.ts";
import { statMany } from "../threads/stat_many.ts";
import { expectSpare } from "../threads/thread.ts";
import type { FsModule } from "./fs_calls.ts";
import { bindFsKernel } from "./fs_kernel.ts";
import type { Sharing } from "./runtime_calls.ts";

/** The directories that a thread reads in about the time that a helper takes to start. */
const START_COST = 500;

/** Null where there can be no helpers. */
let pool: Pool | null | undefined;
let backlog = 0;

function createPool(): Pool | null {
  // A helper has none of the flags of this process, and so none of its restrictions.
  if (machine().os !== "linux" || host.process?.permission) return null;
  try {
    const fs = builtin<FsModule>("node:fs");
    if (builtin<typeof import("node:os")>("node:os").endianness() !== "LE") return null;
    const memory = new SharedArrayBuffer(SLOTS * SLOT_BYTES);
    const setup = { kind: "node:fs", memory, runtime: "node", arch: machine().arch } as const;
    return new Pool(setup, {
      ...bindFsKernel(setup),
      close: () => 0,
      isAlive: (id) => fs.existsSync(`/proc/self/task/${id}`),
      expectSpare: (count) => expectSpare(count, () => fs.openSync("/dev/null", "r"), fs.closeSync),
    }, START_COST);
  } catch {
    return null;
  }
}

/** Notes some work, and gives the pool if a helper is ready for it. */
function poolFor(weight: number, sync: boolean, path: string): Pool | undefined {
  if (pool === undefined && (backlog += weight) >= START_COST) {
    (pool = createPool())?.addBacklog(backlog, sync);
  }
  if (pool?.isServed) return isUnicode(path) ? pool : undefined;
  return void pool?.addBacklog(weight, sync);
}

class SharedScan extends Job implements PendingChild {
  readonly #request: ChildRequest;
  readonly #finish: (batch: Batch | null) => Child | Promise<Child>;

  constructor(request: ChildRequest, finish: (batch: Batch | null) => Child | Promise<Child>) {
    super(SCAN, request.sync, -1, request.path);
    this.options = (request.follow ? FOLLOW : 0) | (request.stats === "all" ? WITH_STATS : 0);
    this.#request = request;
    this.#finish = finish;
  }

  take(): Child | Promise<Child> {
    const waiting = this.sync ? pool!.waitSync(this) : pool!.wait(this, this.#request.signal);
    return isPromise(waiting) ? waiting.then(() => this.#child()) : this.#child();
  }

  #child(): Child | Promise<Child> {
    return this.#finish(this.error === undefined ? this.result as Batch : null);
  }

  // It holds no descriptor between its calls, so there is nothing to wait for.
  cancel(): void {
    pool!.forget(this);
  }
}

export const FS_HELPERS: Sharing = {
  scan(request, finish): PendingChild | undefined {
    const weight = request.stats === "all" ? 3 : 1;
    const served = poolFor(weight, request.sync, request.path);
    if (!served) return undefined;
    const job = new SharedScan(request, finish);
    served.submit(job, weight);
    return job;
  },
  statMany(prefix, names, follow, sync): Steps<(RawStats | Error)[]> | undefined {
    const served = poolFor(names.length / 4, sync, prefix);
    return served && statMany(served, names, { fd: -1, prefix, follow, sync });
  },
};

import type { RawStats } from "../../core/backend.ts";
import { type Steps, wait } from "../../core/twins.ts";
import { Job } from "./job.ts";
import { FOLLOW, MOST_REGULAR, MOST_STATS, STAT_MANY } from "./layout.ts";
import type { Pool } from "./pool.ts";

/** The directory of some names: a descriptor, or a prefix for their paths. */
export interface StatRequest {
  fd: number;
  prefix: string;
  follow: boolean;
  sync: boolean;
  signal?: AbortSignal | undefined;
}

/** Stats names in portions that the threads share. A job that fails gives its error for each. */
export function* statMany(
  pool: Pool,
  names: readonly string[],
  { fd, prefix, follow, sync, signal }: StatRequest,
): Steps<(RawStats | Error)[]> {
  const results = new Array<RawStats | Error>(names.length);
  const queue: { job: Job; start: number; end: number }[] = [];
  const share = (from: number, to: number): void => {
    const size = pool.isSlow || !(sync || pool.isServed)
      ? Math.min(32, Math.ceil((to - from) / MOST_REGULAR))
      : MOST_STATS;
    for (let start = from; start < to; start += size) {
      const end = Math.min(start + size, to);
      const job = new Job(STAT_MANY, sync, fd, prefix);
      job.names = names.slice(start, end);
      job.options = follow ? FOLLOW : 0;
      pool.submit(job, (end - start) / 4);
      queue.push({ job, start, end });
    }
  };
  share(0, names.length);
  for (const { job, start, end } of queue) {
    yield* wait(sync ? pool.waitSync(job) : pool.wait(job, signal));
    const found = job.result as (RawStats | Error)[] | null;
    if (found === null) results.fill(job.error as Error, start, end);
    else {
      for (let i = 0; i < found.length; i++) results[start + i] = found[i]!;
      share(start + found.length, end);
    }
  }
  return results;
}

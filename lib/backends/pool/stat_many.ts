import type { RawStats } from "../../core/backend.ts";
import { type Steps, wait } from "../../core/steps.ts";
import { type Syscall, SYSCALL_ROWS } from "./syscall.ts";
import { MOST_REGULAR, MOST_ROWS } from "./layout.ts";
import type { Pool } from "./pool.ts";
import { Caller } from "./queue.ts";
import type { RowFormat } from "./slots.ts";

/** Makes stat calls in portions that the threads share. Gives the outcome of each. */
export function* statMany(
  pool: Pool,
  calls: readonly Syscall[],
  sync: boolean,
  signal?: AbortSignal,
  format: RowFormat<Syscall> = SYSCALL_ROWS,
): Steps<(RawStats | Error)[]> {
  const caller = new Caller(format, sync, signal);
  const left = [...calls].reverse();
  pool.note(calls.length / 4, sync);
  while (left.length > 0 || caller.jobs.length > 0) {
    while (left.length > 0 && caller.jobs.length < MOST_REGULAR) {
      const size = pool.isSlow ? Math.min(32, Math.ceil(calls.length / MOST_REGULAR)) : MOST_ROWS;
      pool.queue.add(caller, left.splice(-size).reverse());
    }
    yield* wait(pool.wait(caller));
    for (const call of caller.returned.splice(0)) if (!call.isMade) left.push(call);
  }
  return calls.map(({ error, output }) => error ?? output as RawStats);
}

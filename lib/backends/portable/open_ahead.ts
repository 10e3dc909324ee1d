// Opens a subdirectory for the walker, by its path, and reads its first batch.

import type { Batch, Child, ChildRequest, DirHandle, PendingChild } from "../../core/backend.ts";
import { begunChild } from "../../core/scan_any.ts";
import { fault } from "../../core/dir_error.ts";
import { ignore, run, runSync, type Steps } from "../../core/steps.ts";
import { separator } from "../host/environment.ts";
import { PathHandle } from "./path_handle.ts";
import { type Driver, ENDED_PASS } from "./driver.ts";
import { statEach } from "./stat_each.ts";

/** The most entries that are stat-ed ahead of need. */
const MOST_STATS = 128;

/** A handle for a directory that has been read, and whose entries are still to be stat-ed. */
export function statHandle(driver: Driver, path: string): DirHandle {
  return new PathHandle(driver, path, ENDED_PASS, undefined);
}

export function openAhead(driver: Driver, request: ChildRequest): PendingChild {
  const steps = (driver.scan ?? scanThroughPass)(driver, request);
  // A sync open has not begun before it is taken.
  return request.sync ? { take: () => runSync(steps), cancel: ignore } : begunChild(run(steps));
}

export function* scanThroughPass(driver: Driver, request: ChildRequest): Steps<Child> {
  const { path, follow, sync, stats } = request;
  // This keeps out of a directory that was swapped for a link, unless that happens just now.
  const known = follow ? undefined : yield* driver.stat(path, false, sync);
  if (known && known.type !== "directory") throw fault("ENOTDIR");
  const pass = yield* driver.begin(path, true, sync, known);
  const handle = new PathHandle(driver, path, pass, undefined);
  let batch: Batch | null;
  try {
    batch = yield* pass.read(sync);
  } catch (error) {
    // An empty batch leads the walker on to the read that reports the failure.
    handle.failure = error;
    return { handle, batch: { names: [], types: [] } };
  }
  const hasEnded = !batch || batch.last === true;
  if (batch && stats === "all" && batch.names.length <= MOST_STATS) {
    batch = {
      ...batch,
      stats: yield* statEach(driver, path + separator(), batch.names, false, sync),
    };
  }
  const isOver = pass.isWhole && hasEnded;
  return { batch, handle: isOver && (!stats || batch?.stats) ? null : handle };
}

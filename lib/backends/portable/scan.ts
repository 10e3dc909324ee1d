// Opens a subdirectory for the walker, by its path, and reads its first batch.

import type { Batch, Child, ChildRequest, PendingChild } from "../../core/backend.ts";
import { fault } from "../../core/dir_error.ts";
import { ignore, run, runSync, type Steps } from "../../core/twins.ts";
import { separator } from "../environment.ts";
import { PathHandle } from "./path_handle.ts";
import { type Driver, ENDED_PASS } from "./runtime_calls.ts";
import { statEach } from "./stat_each.ts";

/** The most entries that are stat-ed ahead of need. */
const MOST_STATS = 128;

export class Scanner {
  readonly #driver: Driver;
  /** Whether the last directory was short enough for a helper, as the next then may be. */
  #isShort = true;

  constructor(driver: Driver) {
    this.#driver = driver;
  }

  start(request: ChildRequest): PendingChild {
    const finish = (batch: Batch | null): Child | Promise<Child> => {
      if (batch === null) return this.#alone(request).take();
      const needsStats = request.stats !== undefined && batch.stats?.length !== batch.names.length;
      return {
        batch,
        handle: needsStats
          ? new PathHandle(this.#driver, request.path, ENDED_PASS, undefined)
          : null,
      };
    };
    return (this.#isShort ? this.#driver.sharing?.scan(request, finish) : undefined) ??
      this.#alone(request);
  }

  #alone(request: ChildRequest): PendingChild {
    // A sync open has not begun before it is taken.
    if (request.sync) return { take: () => runSync(this.#scan(request)), cancel: ignore };
    const child = run(this.#scan(request));
    child.catch(ignore);
    return {
      take: () => child,
      cancel: () => child.then(({ handle }) => handle?.close()).catch(ignore),
    };
  }

  *#scan({ path, follow, sync, stats }: ChildRequest): Steps<Child> {
    const driver = this.#driver;
    // This keeps out of a directory that was swapped for a link, unless that happens just now.
    const known = yield* driver.stat(path, follow, sync);
    if (known.type !== "directory") throw fault("ENOTDIR");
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
    const hasEnded = batch === null || batch.last === true;
    this.#isShort = hasEnded || pass.isWhole === true;
    if (batch && stats === "all" && batch.names.length <= MOST_STATS) {
      batch = {
        ...batch,
        stats: yield* statEach(driver, path + separator(), batch.names, false, sync),
      };
    }
    const isOver = pass.isWhole && hasEnded;
    return { batch, handle: isOver && (!stats || batch?.stats) ? null : handle };
  }
}

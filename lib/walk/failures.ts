// Decides which failures of a walk go to `onError`, and calls it. Without `onError`, it throws them.

import type { RawStats } from "../core/backend.ts";
import { caught, type Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { isStillSame } from "../core/stats.ts";
import type { Steps } from "../core/steps.ts";
import { isMissing, MissedEntries, movedError } from "../core/vanished.ts";
import type { Settings } from "./options.ts";
import { type Base, locate, relativePathOf } from "./relative_path.ts";
import type { Root } from "./root.ts";

/**
 * It takes a listing to tell whether an entry that was missed has been deleted. A sorted walk makes
 * that at once, to report in order. But it lets one entry wait for each so many that were deleted,
 * or a caller who deletes each directory that it gets would pay a listing for every one.
 */
const DELETED_FOR_ONE_TO_WAIT = 64;

export class Failures {
  readonly #io: Io;
  readonly #settings: Settings;
  readonly #root: Base;
  readonly #rootStats: RawStats;
  readonly #missed = new MissedEntries();
  #hasLostRoot = false;

  constructor(io: Io, { entry, stats }: Root, settings: Settings) {
    this.#io = io;
    this.#settings = settings;
    this.#root = entry;
    this.#rootStats = stats;
  }

  /** Gives a failure its `relativePath`. */
  locate(error: DirError): DirError {
    return locate(error, this.#root, this.#io.backend);
  }

  /** `gap` is the path at or below which entries may be missing because of it. */
  report(error: DirError, gap: string = error.path): void {
    const { errors, onGap } = this.#settings;
    const { backend } = this.#io;
    this.locate(error);
    if (!errors) throw error;
    // That the root has moved is reported once, though every directory may come upon it.
    if (error.code === "ESTALE" && error.syscall === "opendir" && error.path === this.#root.path) {
      if (this.#hasLostRoot) return;
      this.#hasLostRoot = true;
    }
    if (error.syscall !== "closedir") onGap?.(relativePathOf(gap, this.#root, backend), error);
    errors.call(error);
  }

  /** For what is no reason to throw, such as a loop. */
  notify(error: DirError): void {
    this.#settings.errors?.call(this.locate(error));
  }

  /** The failure to report if the root is no longer at its path. */
  *lossOfRoot(): Steps<DirError | undefined> {
    if (this.#hasLostRoot) return undefined;
    const now = yield* caught(this.#io.stat(this.#root.path, true));
    const isLost = now instanceof DirError
      ? isMissing(now)
      : isStillSame(this.#rootStats, now, this.#io.backend) === false;
    return isLost ? movedError(this.#root.path) : undefined;
  }

  /** For a name that a directory has listed, and that was then not found. */
  *addMissed(directory: string, name: string, error: DirError): Steps<void> {
    this.#missed.add(directory, name, error);
    if (this.#missed.isFull) yield* this.reportMissed();
  }

  /** Runs before a page is yielded, after its failures were reported. */
  *reportMissedIfDue(): Steps<void> {
    const { sort, onGap } = this.#settings;
    const { count, deleted } = this.#missed;
    const isDue = onGap || (sort && count * DELETED_FOR_ONE_TO_WAIT > deleted);
    if (isDue) yield* this.reportMissed();
  }

  /** Reports the entries that were missed, and have not been deleted. */
  *reportMissed(): Steps<void> {
    if (this.#missed.count === 0) return;
    for (const error of yield* this.#missed.confirm(this.#io)) this.report(error);
  }
}

// Decides which failures of a walk go to `onError`, and calls it. Without `onError`, it throws them.

import type { RawStats } from "../core/backend.ts";
import { caught, type Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { isStillSame } from "../core/stats.ts";
import type { Steps } from "../core/steps.ts";
import { isMissing, MissedEntries, movedError } from "../core/vanished.ts";

type Listener = (error: DirError) => void;

export class Failures {
  readonly #io: Io;
  readonly #onError: Listener | undefined;
  readonly #rootPath: string;
  readonly #rootStats: RawStats;
  readonly #missed = new MissedEntries();
  #hasLostRoot = false;

  constructor(io: Io, rootPath: string, rootStats: RawStats, onError: Listener | undefined) {
    this.#io = io;
    this.#rootPath = rootPath;
    this.#rootStats = rootStats;
    this.#onError = onError;
  }

  /** That the root has moved is reported once, though every directory may come upon it. */
  report(error: DirError): void {
    if (!this.#onError) throw error;
    if (error.code === "ESTALE" && error.syscall === "opendir" && error.path === this.#rootPath) {
      if (this.#hasLostRoot) return;
      this.#hasLostRoot = true;
    }
    this.#onError(error);
  }

  /** For what is no reason to throw, such as a loop. */
  notify(error: DirError): void {
    this.#onError?.(error);
  }

  /** The failure to report if the root is no longer at its path. */
  *lossOfRoot(): Steps<DirError | undefined> {
    if (this.#hasLostRoot) return undefined;
    const now = yield* caught(this.#io.stat(this.#rootPath, true));
    const isLost = now instanceof DirError
      ? isMissing(now)
      : isStillSame(this.#rootStats, now, this.#io.backend) === false;
    return isLost ? movedError(this.#rootPath) : undefined;
  }

  /** For a name that a directory has listed, and that was then not found. */
  *addMissed(directory: string, name: string, error: DirError): Steps<void> {
    this.#missed.add(directory, name, error);
    if (this.#missed.isFull) yield* this.reportMissed();
  }

  /** Reports the entries that were missed, and have not been deleted. */
  *reportMissed(): Steps<void> {
    if (this.#missed.count === 0) return;
    for (const error of yield* this.#missed.confirm(this.#io)) this.report(error);
  }
}

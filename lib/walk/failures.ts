// Decides which failures of a walk are told, and tells them.

import type { RawStats } from "../core/backend.ts";
import { caught, type Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { isStillSame } from "../core/stats.ts";
import type { Steps } from "../core/steps.ts";
import { isMissing, MissedEntries } from "../core/vanished.ts";

interface Place {
  readonly entry: { readonly path: string };
  readonly stats: RawStats;
}

export class Failures {
  readonly #io: Io;
  readonly #onError: ((error: DirError) => void) | undefined;
  readonly #root: Place;
  readonly #missed = new MissedEntries();
  #hasLostRoot = false;

  constructor(
    io: Io,
    root: Place,
    onError: ((error: DirError) => void) | undefined,
  ) {
    this.#io = io;
    this.#root = root;
    this.#onError = onError;
  }

  report(error: DirError): void {
    if (!this.#onError) throw error;
    this.#onError(error);
  }

  /** For what is no reason to throw, such as a loop. */
  notify(error: DirError): void {
    this.#onError?.(error);
  }

  /** For a name that a directory has listed. `byPath` says that it was reached from the root. */
  *reportEntry(directory: string, name: string, error: DirError, byPath: boolean): Steps<void> {
    if (error.code === "ESTALE" && error.path === this.#root.entry.path) {
      if (this.#hasLostRoot) return;
      this.#hasLostRoot = true;
    }
    if (!isMissing(error)) return this.report(error);
    if (byPath) yield* this.checkRoot();
    this.#missed.add(directory, name, error);
    if (this.#missed.isFull) yield* this.settle();
  }

  /** If the root has left its path, every entry seems to have vanished. */
  *checkRoot(): Steps<void> {
    if (this.#hasLostRoot) return;
    const { entry: { path }, stats } = this.#root;
    const now = yield* caught(this.#io.stat(path, true));
    const isLost = now instanceof DirError
      ? isMissing(now)
      : isStillSame(stats, now, this.#io.backend) === false;
    if (!isLost) return;
    this.#hasLostRoot = true;
    this.report(lostPlace(path));
  }

  /** Reports the entries that were missed and have not vanished. */
  *settle(): Steps<void> {
    if (this.#missed.count === 0) return;
    for (const error of yield* this.#missed.confirm(this.#io)) this.report(error);
  }
}

export function lostPlace(path: string): DirError {
  const detail = "the directory that the walk began is no longer at this path";
  return new DirError("ESTALE", { syscall: "opendir", path, detail });
}

import type { DirError } from "../core/dir_error.ts";

export interface Failure {
  readonly error: DirError;
  /** As in `Settings.onGap`. What has none is no reason to throw, such as a loop. */
  readonly gap: string | undefined;
}

/** Stands in for the caller's `onError` during a round, which then decides what is news. */
export class FailureLog {
  #failures: Failure[] = [];
  #gap: string | undefined;

  /** The walker calls this just before `onError`. */
  readonly onGap = (relativePath: string): void => {
    this.#gap = relativePath;
  };

  readonly onError = (error: DirError): void => {
    this.add(error, this.#gap);
    this.#gap = undefined;
  };

  add(error: DirError, gap: string | undefined): void {
    this.#failures.push({ error, gap });
  }

  /** Gives the failures since the last call. */
  take(): Failure[] {
    return this.#failures.splice(0);
  }
}

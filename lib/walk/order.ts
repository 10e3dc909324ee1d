// An order holds back the results of a walk until they are due. A walk that is neither sorted nor in
// post-order has none, and yields each result as it is made.

import type { DirError } from "../core/dir_error.ts";
import type { Steps } from "../core/steps.ts";
import type { Directory, Result } from "./directory.ts";

export interface Order {
  /**
   * Takes what one name of `dir` has led to: a result, a subdirectory, both or neither. The order passes the
   * subdirectory on to the traversal when it may be entered. Gives the result back if it is due now.
   */
  add(
    dir: Directory,
    name: string,
    result: Result | undefined,
    below: Directory | undefined,
  ): Result | undefined;
  /**
   * A page of a directory has ended, or the directory is not entered. `failure` is why it could not
   * be read to its end. Gives the work that is left, if any.
   */
  end(dir: Directory, failure: DirError | undefined): Steps<void> | undefined;
  /** The next result or failure that is due. */
  next(): Result | DirError | undefined;
  /** Whether subdirectories may be opened out of turn, because nobody can tell. */
  readsAhead: boolean;
}

/** Yields a directory when all below it is done. */
export class PostOrder implements Order {
  readsAhead = false;
  readonly #found: Directory[];
  readonly #due: (Result | DirError)[] = [];
  /** How many of those have been given. */
  #given = 0;

  /** `found` gets the subdirectories that may be entered. */
  constructor(found: Directory[]) {
    this.#found = found;
  }

  add(_: Directory, name: string, result?: Result, below?: Directory): Result | undefined {
    if (below === undefined) return result;
    below.item = { name, result, directory: below };
    this.#found.push(below);
    return undefined;
  }

  end(dir: Directory, failure: DirError | undefined): undefined {
    const due = this.#due;
    if (failure) due.push(failure);
    for (let up: Directory | undefined = dir; up?.unfinished === 0; up = up.parent) {
      const { result } = up.item!;
      if (result !== undefined) due.push(result);
    }
  }

  next(): Result | DirError | undefined {
    const due = this.#due;
    if (this.#given < due.length) return due[this.#given++];
    if (this.#given > 0) due.length = this.#given = 0;
    return undefined;
  }
}

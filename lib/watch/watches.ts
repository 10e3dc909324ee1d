// Places the watches of a watcher, and turns their hints into doubts.

import type { OpenHints } from "../backends/hints/choice.ts";
import type { HintSource } from "../backends/hints/source.ts";
import { codeOf } from "../core/dir_error.ts";
import { normalize } from "../core/path_syntax.ts";
import { basesOf } from "../glob/bases.ts";
import { warnOnce } from "../stream/warnings.ts";
import type { Request } from "./request.ts";
import {
  ALL_AFRESH,
  ALL_BELOW,
  type Doubt,
  ITSELF,
  type WatchedDirectory,
} from "./watched_directory.ts";

const LIMITS: readonly unknown[] = ["ENOSPC", "EMFILE", "ENFILE"];

type DoubtListener = (directory: WatchedDirectory, doubt: Doubt) => void;

export class Watches {
  /** Undefined if everything is polled. */
  readonly source: HintSource | undefined;
  readonly #request: Request;
  readonly #onDoubt: DoubtListener;
  #bases: ReadonlySet<string> | undefined;

  constructor(request: Request, top: WatchedDirectory, open: OpenHints, onDoubt: DoubtListener) {
    this.source = open(request.io.backend, () => onDoubt(top, ALL_AFRESH));
    this.#request = request;
    this.#onDoubt = onDoubt;
  }

  /**
   * Gives a directory a new watch, if it can have one. That must come before it is read. `isLinked`
   * says that it does not lie in its parent, and `isListed` that it is more than passed through.
   */
  place(directory: WatchedDirectory, isLinked: boolean, isListed: boolean): void {
    const { source } = this;
    if (source === undefined) return;
    const path = this.#request.io.anchor.resolve(directory.path);
    const parent = isLinked ? undefined : directory.parent;
    const above = parent?.watch?.isAlive ? parent.watch : undefined;
    const old = directory.watch;
    directory.watch = undefined;
    directory.isOnServer = parent?.isOnServer === true || source.isOnServer(path);
    const isTooHigh = source.isRecursive && !above && !isListed && !this.#isBase(directory);
    try {
      if (directory.isOnServer || isTooHigh) return;
      const listener = (name: string, isRename: boolean): void =>
        this.#onHint(directory, name, isRename);
      directory.watch = source.watch(path, listener, above);
    } catch (error) {
      if (LIMITS.includes(codeOf(error))) warnOfLimit(error);
    } finally {
      // If the directory is the same, the kernel then keeps its watch, and queues no event for it.
      old?.close();
    }
  }

  #isBase({ path }: WatchedDirectory): boolean {
    const { io: { anchor, backend }, query } = this.#request;
    this.#bases ??= new Set(basesOf(query, anchor.resolve(query.cwd), backend));
    return this.#bases.has(normalize(path, backend));
  }

  /** An inode number is reused at once, so a directory that a hint names is never trusted. */
  #onHint(directory: WatchedDirectory, name: string, isRename: boolean): void {
    const named = name === "" ? directory : directory.children.get(name);
    this.#onDoubt(directory, ITSELF);
    if (named) this.#onDoubt(named, isRename ? ALL_AFRESH : named.hasGap ? ALL_BELOW : ITSELF);
  }
}

function warnOfLimit(error: unknown): void {
  const { code, detail = "raise the limit on open files" } = Object(error);
  warnOnce(
    "watches",
    `the system has no more watches (${code}), so the other directories are polled; ${detail}`,
  );
}

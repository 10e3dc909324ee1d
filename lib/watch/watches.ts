// Places the watches of a watcher, and turns their hints into doubts.

import type { OpenHints } from "../backends/hints/choice.ts";
import type { HintSource } from "../backends/hints/source.ts";
import { codeOf } from "../core/dir_error.ts";
import { normalize } from "../core/path_syntax.ts";
import { basesOf } from "../glob/bases.ts";
import { loosest } from "../glob/dialect.ts";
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
  /** Whether a round is under way, so that what is known may be out of date. */
  isReading = false;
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

  #onHint(directory: WatchedDirectory, name: string, isRename: boolean): void {
    const named = name === "" ? directory : directory.children.get(name);
    if (!isRename && !named && !this.#mayMatter(directory, name)) return;
    this.#onDoubt(directory, ITSELF);
    if (named === undefined) return;
    // An inode number is reused at once, so a directory that was renamed is never trusted.
    if (isRename) this.#onDoubt(named, ALL_AFRESH);
    // Its permissions may have changed. But a recursive watch says the same of each write in it.
    else this.#onDoubt(named, this.source!.isRecursive && !named.hasGap ? ITSELF : ALL_BELOW);
  }

  /** False for a write to a file that is known not to match, and that holds no rules. */
  #mayMatter({ stamps, ruleFiles, failures }: WatchedDirectory, name: string): boolean {
    if (stamps.has(name) || failures || this.isReading || this.#request.filter) return true;
    // A hint may spell a name otherwise than the listing does.
    if (this.source!.isRecursive) return true;
    return [...ruleFiles?.values() ?? []].some(({ path }) => loosest(path).endsWith(loosest(name)));
  }
}

function warnOfLimit(error: unknown): void {
  const { code, detail = "raise the limit on open files" } = Object(error);
  warnOnce(
    "watches",
    `the system has no more watches (${code}), so the other directories are polled; ${detail}`,
  );
}

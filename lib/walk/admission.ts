// Decides whether the walk enters a directory that it has found: asks `prune`, and keeps out of
// other devices and of loops.

import { refusePromise } from "../core/arguments.ts";
import type { Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import type { Entry } from "../core/entry.ts";
import { abortable } from "../core/event_loop.ts";
import { isPromise, orNothing, type Steps } from "../core/twins.ts";
import { warnOnce } from "../stream/warnings.ts";
import type { Directory } from "./directory.ts";
import type { Failures } from "./failures.ts";
import { holdsDirectory, type Lineage, NO_ANCESTORS, withDirectory } from "./lineage.ts";
import type { Settings } from "./options.ts";
import type { Root } from "./root.ts";

export class Admission {
  readonly #io: Io;
  readonly #root: Root;
  readonly #settings: Settings;
  readonly #failures: Failures;

  constructor(io: Io, root: Root, settings: Settings, failures: Failures) {
    this.#io = io;
    this.#root = root;
    this.#settings = settings;
    this.#failures = failures;
  }

  *admitsRoot(): Steps<boolean> {
    const { entry, mayBePruned } = this.#root;
    if (!entry.isDirectory || this.#settings.maxDepth === 0) return false;
    if (!mayBePruned || !(yield* this.#isPruned(entry))) return true;
    if (entry.name === "." || entry.name === "..") {
      warnOnce(
        "root",
        `prune stopped the walk at its root, whose name is "${entry.name}"; ` +
          "to spare the root, write prune: (entry) => entry.depth > 0 && …",
      );
    }
    return false;
  }

  /** False if `admits` would admit them all without a look. */
  isNeeded(found: readonly Directory[]): boolean {
    for (let i = 0; i < found.length; i++) if (found[i]!.identity !== undefined) return true;
    return this.#settings.prune !== undefined;
  }

  *admits(dir: Directory): Steps<boolean> {
    const { sameFileSystem, followSymlinks } = this.#settings;
    const { name, path, entry } = dir;
    const stats = dir.identity?.stats;
    const parent = dir.parent!;
    dir.entry = undefined;
    if (entry && (yield* this.#isPruned(entry))) return false;
    if (stats === undefined) return true;
    if (sameFileSystem && stats.dev !== this.#root.stats.dev) return false;
    if (!followSymlinks || !holdsDirectory(yield* this.#lineageOf(parent), stats)) return true;
    // Literal segments come to an end by themselves, and so may lead round a loop.
    dir.guide = parent.guide?.below(parent.relativePrefix, name, true);
    if (dir.guide) return true;
    const detail = "it leads to a directory that holds it";
    this.#failures.remark(new DirError("ELOOP", { syscall: "opendir", path, detail }));
    return false;
  }

  *#isPruned(entry: Entry): Steps<unknown> {
    const { sync, signal } = this.#io;
    const { prune } = this.#settings;
    const verdict = prune?.(entry);
    if (sync) return refusePromise("prune", verdict);
    return isPromise(verdict) ? yield abortable(Promise.resolve(verdict), signal) : verdict;
  }

  /** Ancestors are stat-ed only now, when there is something to compare them with. */
  *#lineageOf(dir: Directory): Steps<Lineage> {
    const unknown: Directory[] = [];
    let up: Directory | undefined = dir;
    while (up !== undefined && up.identity?.lineage === undefined) {
      unknown.push(up);
      // Below `..`, the directories on the way there are no ancestors.
      up = up.name === ".." ? undefined : up.parent;
    }
    let lineage = up?.identity?.lineage ?? NO_ANCESTORS;
    for (const each of unknown.reverse()) {
      const stats = each.identity?.stats ?? (yield* orNothing(this.#io.statAt(each, "", true)));
      // Without one ancestor, a loop is found when it comes round again.
      if (stats) lineage = withDirectory(lineage, stats);
      each.identity = { stats, isLink: each.identity?.isLink ?? false, lineage };
    }
    return lineage;
  }
}

// Decides whether the walk enters a directory that it has found: asks `prune`, and keeps out of
// other devices and of loops.

import { refusePromise } from "../core/arguments.ts";
import { caught, type Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import type { Entry } from "../core/entry.ts";
import { abortable } from "../backends/host/event_loop.ts";
import { printable } from "../core/names.ts";
import { isPromise, orNothing, type Steps } from "../core/steps.ts";
import { isMissing } from "../core/vanished.ts";
import { warnOnce } from "../stream/warnings.ts";
import type { Directory, Lineage } from "./directory.ts";
import type { Failures } from "./failures.ts";
import { type AncestorSet, holdsDirectory, NO_ANCESTORS, withDirectory } from "./ancestors.ts";
import type { Settings } from "./options.ts";
import type { Root } from "./root.ts";

export class Admission {
  /** Whether the walk has an option by which a directory may be refused. */
  readonly mayRefuse: boolean;
  readonly #io: Io;
  readonly #root: Root;
  readonly #settings: Settings;
  readonly #failures: Failures;

  constructor(io: Io, root: Root, settings: Settings, failures: Failures) {
    const { prune, followSymlinks, sameFileSystem } = settings;
    this.mayRefuse = prune !== undefined || followSymlinks || sameFileSystem;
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
    for (let i = 0; i < found.length; i++) if (found[i]!.lineage) return true;
    return this.#settings.prune !== undefined;
  }

  *admits(dir: Directory): Steps<boolean> {
    const { sameFileSystem, followSymlinks } = this.#settings;
    const { name, path, entry } = dir;
    const stats = dir.lineage?.stats;
    const parent = dir.parent!;
    dir.entry = undefined;
    if (entry && (yield* this.#isPruned(entry))) return false;
    if (!stats) return true;
    if (sameFileSystem && stats.dev !== this.#root.stats.dev) return false;
    if (!followSymlinks) return true;
    const { ancestors, failure } = yield* this.#withAncestors(parent);
    if (!holdsDirectory(ancestors, stats)) {
      if (failure) this.#failures.report(mayBeLoop(path, failure));
      return !failure;
    }
    dir.guide = name === ".." ? dir.guide : parent.guide?.pastLoop(name, dir.guide!.isNamed);
    if (dir.guide) return true;
    const detail = "it leads to a directory that holds it";
    this.#failures.notify(new DirError("ELOOP", { syscall: "opendir", path, detail }));
    return false;
  }

  *#isPruned(entry: Entry): Steps<unknown> {
    const { sync, signal } = this.#io;
    const { prune, errors } = this.#settings;
    if (errors?.isBusy) yield* errors.settle(signal);
    const verdict = prune?.(entry);
    if (sync) return refusePromise("prune", verdict);
    return isPromise(verdict) ? yield abortable(Promise.resolve(verdict), signal) : verdict;
  }

  /** Ancestors are stat-ed only now, when there is something to compare them with. */
  *#withAncestors(dir: Directory): Steps<Lineage> {
    const unknown: Directory[] = [];
    let up: Directory | undefined = dir;
    while (up && !up.lineage?.ancestors) {
      unknown.push(up);
      // Below `..`, the directories on the way there are no ancestors.
      up = up.name === ".." ? undefined : up.parent;
    }
    let ancestors = up?.lineage?.ancestors ?? (yield* this.#aboveRoot());
    let failure = up?.lineage?.failure;
    for (const each of unknown.reverse()) {
      const found = each.lineage?.stats ?? (yield* caught(this.#io.statAt(each, "", true)));
      const stats = found instanceof DirError ? undefined : found;
      if (stats) ancestors = withDirectory(ancestors, stats);
      // A loop through an ancestor that has been moved is found when it comes round again.
      else if (!isMissing(found as DirError)) failure = found as DirError;
      each.lineage = { stats, isLink: each.lineage?.isLink ?? false, ancestors, failure };
    }
    return dir.lineage!;
  }

  /** A loop through one that has no stats is found when it comes round to the root. */
  *#aboveRoot(): Steps<AncestorSet> {
    let ancestors = NO_ANCESTORS;
    for (const path of this.#root.above ?? []) {
      const stats = yield* orNothing(this.#io.stat(path, true));
      if (stats) ancestors = withDirectory(ancestors, stats);
    }
    return ancestors;
  }
}

function mayBeLoop(path: string, cause: DirError): DirError {
  const detail = `it may be a loop, and '${printable(cause.path)}' above it cannot be stat-ed`;
  return new DirError(cause.code, { syscall: "opendir", path, detail, cause });
}

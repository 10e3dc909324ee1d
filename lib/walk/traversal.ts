// The one traversal behind walk, walkSync and glob, as a generator for a listing.
//
// `todo` is a stack of directories: those not yet opened, and those with more to yield. The opens
// of its top few are begun ahead of need, and taken in the order in which they began, so the order
// of the entries does not depend on timing. A directory goes on the stack only once the caller has
// seen it. One with more batches goes under its subdirectories, which keeps memory level however
// wide it is. A sorted walk is the same loop with nothing begun ahead, and with runs of entries
// that each end at a subdirectory.
//
// A process often ends before its optimiser has caught up, so what runs once per directory is a
// few small methods. Only what is rare is a generator of its own.

import type { Child, RawStats } from "../core/backend.ts";
import type { Io } from "../core/backend_calls.ts";
import { DirError, toDirError } from "../core/dir_error.ts";
import { entriesOf, Entry, originOf, type WalkEntry } from "../core/entry.ts";
import { baseName, parentOf } from "../core/path_syntax.ts";
import { entryStats, isSame } from "../core/stats.ts";
import { isPromise, type Steps, wait } from "../core/twins.ts";
import { isMissing } from "../core/vanished.ts";
import { spareOptimizer } from "../backends/optimizer.ts";
import { budget } from "./budget.ts";
import { Descriptors } from "./descriptors.ts";
import { Failures } from "./failures.ts";
import type { WalkOptions } from "./options.ts";
import { Reader } from "./reader.ts";
import type { Route } from "./route.ts";
import { type Finding, Visit } from "./visit.ts";

/** Fewer are over before any optimiser has begun. */
const MANY_DIRECTORIES = 500;

/** Where a traversal starts. */
export interface Root {
  readonly entry: Entry;
  readonly stats: RawStats;
}

export function* findRoot(io: Io, path: string, options: WalkOptions): Steps<Root> {
  io.begin(path, "stat");
  const stats = yield* io.stat(path, true);
  const origin = originOf(io.anchor, parentOf(path, io.backend), "", () => stats.ino, true, path);
  const entry = new Entry(origin, 0, baseName(path, io.backend), stats.type, 0);
  if (options.stats) entry.stats = entryStats(stats);
  return { entry, stats };
}

export class Traversal {
  readonly #io: Io;
  readonly #root: Root;
  readonly #options: WalkOptions;
  readonly #failures: Failures;
  readonly #reader: Reader;
  readonly #descriptors: Descriptors;
  readonly #todo: Visit[] = [];
  readonly #ahead: Visit[] = [];
  /** Directories whose stat failed, for `run` to report. */
  readonly #unchecked: [Visit, string, DirError][] = [];
  readonly #isSerial: boolean;

  constructor(io: Io, root: Root, options: WalkOptions) {
    this.#io = io;
    this.#root = root;
    this.#options = options;
    this.#failures = new Failures(
      io,
      { path: root.entry.path, stats: root.stats },
      options.onError,
    );
    this.#reader = new Reader(io, options, this.#failures);
    this.#descriptors = new Descriptors(io, options, (visit) => this.#reader.drain(visit));
    this.#isSerial = Boolean(options.sort) ||
      (io.sync && !this.#descriptors.isRelative && !io.backend.openAhead);
  }

  *run(route?: Route): Steps<void> {
    const { entry, stats } = this.#root;
    const { postOrder } = this.#options;
    if (!postOrder) yield [entry];
    if (entry.isDirectory && this.mayEnter(entry)) {
      this.#todo.push(new Visit(entry, undefined, stats, route, false));
    } else if (postOrder) yield [entry];

    budget.walks++;
    try {
      while (true) {
        const visit = this.nextAhead() ?? (yield* this.#nextAlone());
        if (visit === undefined) break;
        let entries: WalkEntry[] | undefined;
        if (!visit.started) {
          let child: Child | undefined;
          try {
            const taken = visit.pending!.take();
            child = isPromise(taken) ? (yield taken) as Child : taken;
          } catch (error) {
            if (!(child = yield* this.#failed(visit, error))) continue;
          }
          if (!(entries = this.arrive(visit, child))) yield* this.#begin(visit, child);
        }
        entries ??= visit.runs?.pop() ?? (visit.reading ? yield* this.#reader.next(visit) : []);
        if (postOrder) yield* this.#inPostOrder(visit, entries);
        else {
          yield entries;
          this.goOn(visit, entries, undefined);
        }
        if (this.#unchecked.length + this.#descriptors.failures.length > 0) yield* this.#report();
      }
      yield* this.#descriptors.flush();
      yield* this.#report();
      yield* this.#failures.settle();
    } finally {
      budget.walks--;
      yield* this.#descriptors.closeAll(this.#ahead);
    }
  }

  /** Begins opens, several at a time, and gives the directory whose open began first. */
  private nextAhead(): Visit | undefined {
    const todo = this.#todo;
    const ahead = this.#ahead;
    const most = this.#isSerial ? 1 : this.#descriptors.mostAhead;
    if (ahead.length > most * 0.75) return ahead.shift();
    while (ahead.length < most && todo.length > 0) {
      const visit = todo[todo.length - 1]!;
      if (visit.started || !this.#descriptors.canStart(visit)) break;
      this.start(visit);
      ahead.push(todo.pop()!);
    }
    return ahead.shift();
  }

  private start(visit: Visit): void {
    const { route } = visit;
    this.#descriptors.start(visit);
    if (route !== undefined && route.lookUps.length > 0) {
      visit.lookedUp ??= this.#io.start(this.#reader.lookUp(visit.path, route.lookUps));
    }
  }

  /** A directory that has more to yield, or for which others must be closed or opened again. */
  *#nextAlone(): Steps<Visit | undefined> {
    const visit = this.#todo.pop();
    if (visit === undefined || visit.started) return visit;
    try {
      yield* this.#descriptors.prepare(visit);
      this.start(visit);
    } catch (error) {
      // Anything else is on its way to the caller, from `report` or a callback.
      if (!(error instanceof DirError) || this.#failures.hasThrown) throw error;
      this.#descriptors.startFailed(visit, error);
    }
    return visit;
  }

  /** Takes a directory that was opened. Gives its first entries, if that takes no I/O. */
  private arrive(visit: Visit, child: Child): WalkEntry[] | undefined {
    const descriptors = this.#descriptors;
    const { batch } = child;
    if (visit.pending) descriptors.arrive(visit, child);
    visit.started = true;
    visit.reading = batch !== null && !batch.last;
    if (visit.isRelative && --visit.parent!.unopened === 0) descriptors.closeIfSpare(visit.parent!);
    return batch === null || descriptors.isOver
      ? undefined
      : this.#reader.plainEntries(visit, batch);
  }

  *#begin(visit: Visit, { batch }: Child): Steps<void> {
    if (this.#descriptors.isOver) yield* this.#descriptors.trim(visit);
    yield* this.#reader.begin(visit, batch);
  }

  /** Deals with an open that failed. Gives what stands for it, or nothing if it is to be tried again. */
  *#failed(visit: Visit, thrown: unknown): Steps<Child | undefined> {
    const descriptors = this.#descriptors;
    const { parent, path, route } = visit;
    descriptors.arrive(visit, undefined);
    if (yield* descriptors.backOff(visit, thrown)) return void this.#todo.push(visit);
    const error = thrown instanceof DirError ? thrown : toDirError(thrown, "opendir", path);
    const mayBeBase = error.code === "EACCES" || error.code === "ENAMETOOLONG";
    if (error !== thrown && mayBeBase && !visit.isRelative && this.#io.anchor.base !== undefined) {
      descriptors.startAgain(visit);
      try {
        return yield* wait(visit.pending!.take());
      } catch (again) {
        return yield* this.#failed(visit, again);
      }
    }
    if (!parent && isMissing(error)) throw error;
    visit.isShut = true;
    // A name that is spelled out needs no right to read its directory.
    const spelled = isMissing(error) ? [] : route?.spelled ?? [];
    const found = spelled.length > 0 ? yield* this.#reader.lookUp(path, spelled) : undefined;
    visit.lookedUp = found && (() => found);
    if (!(route?.mayFail && error.code === "EACCES" && found?.failures?.size === 0)) {
      yield* this.#failures.reportEntry(
        parent?.path ?? path,
        visit.entry.name,
        error,
        !visit.isRelative,
      );
    }
    return { handle: null, batch: null };
  }

  *#inPostOrder(visit: Visit, entries: WalkEntry[]): Steps<void> {
    yield entries.filter((entry) => !entry.isDirectory && !visit.findings?.has(entry));
    const passed: WalkEntry[] = [];
    this.goOn(visit, entries, passed);
    // Then the directories that the end of this listing completes, the deepest first.
    for (let up = visit.hasMore ? undefined : visit; up && --up.unfinished === 0; up = up.parent) {
      passed.push(up.entry);
    }
    yield passed;
  }

  /** Stacks the directories among entries that were yielded, the first on top. */
  private goOn(visit: Visit, entries: WalkEntry[], passed: WalkEntry[] | undefined): void {
    const { findings } = visit;
    if (budget.progress === MANY_DIRECTORIES) {
      spareOptimizer(Traversal, Descriptors, Reader, Visit, entriesOf, originOf);
    }
    if (visit.hasMore) this.#todo.push(visit);
    for (let i = entries.length - 1; i >= 0; i--) {
      const entry = entries[i]!;
      if (!entry.isDirectory && !findings?.has(entry)) continue;
      const next = this.visitTo(entry, visit, findings?.get(entry));
      findings?.delete(entry);
      if (next === undefined) passed?.push(entry);
      else {
        this.#todo.push(next);
        if (next.isRelative) visit.unopened++;
        visit.unfinished++;
      }
    }
    this.#descriptors.closeIfSpare(visit);
  }

  private mayEnter(entry: WalkEntry): boolean {
    const { maxDepth, prune } = this.#options;
    return (maxDepth === undefined || entry.depth < maxDepth) &&
      (prune === undefined || !prune(entry));
  }

  private visitTo(
    entry: WalkEntry,
    parent: Visit,
    finding: Finding | undefined,
  ): Visit | undefined {
    let route = parent.route?.below(entry, finding?.onlySpelled === true);
    if ((parent.route && !route) || !this.mayEnter(entry)) return undefined;
    const stats = finding?.stats;
    if (stats instanceof DirError) return void this.#unchecked.push([parent, entry.name, stats]);
    if (stats && this.#options.sameFileSystem && stats.dev !== this.#root.stats.dev) {
      return undefined;
    }
    if (stats && this.#options.followSymlinks && isAncestor(stats, parent)) {
      // Names that are spelled out come to an end by themselves.
      if (!(route = parent.route?.below(entry, true))) {
        const detail = "it leads to a directory that holds it";
        return void this.#failures.remark(
          new DirError("ELOOP", { syscall: "opendir", path: entry.path, detail }),
        );
      }
    }
    const isRelative = this.#descriptors.isRelative && !route?.isSpelled && !parent.isShut &&
      parent.route?.lists !== false;
    return new Visit(entry, parent, stats, route, isRelative);
  }

  *#report(): Steps<void> {
    for (const error of this.#descriptors.failures.splice(0)) this.#failures.report(error);
    for (const [{ path }, name, error] of this.#unchecked.splice(0)) {
      yield* this.#failures.reportEntry(path, name, error, !this.#descriptors.isRelative);
    }
  }
}

function isAncestor(stats: RawStats, parent: Visit | undefined): boolean {
  // Below `..`, the directories on the way there are no ancestors.
  for (let up = parent; up; up = up.entry.name === ".." ? undefined : up.parent) {
    if (isSame(up.stats, stats)) return true;
  }
  return false;
}

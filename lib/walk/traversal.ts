// The one traversal behind walk, walkSync and glob.
//
// The opener gives it directories that have been opened and read. It yields their entries, and only
// then hands the subdirectories among them to the opener. Nearly all directories are plain: whole,
// typed, and in need of no further I/O. `take` goes through those, a name at a time, with no array
// and no generator. For all else it stops, and `run` takes over, which may wait and be slow.

import { MANY_DIRECTORIES, spareOptimizer } from "../backends/host/optimizer.ts";
import { refusePromise } from "../core/arguments.ts";
import type { EntryType } from "../core/backend.ts";
import type { Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { Entry, type Origin } from "../core/entry.ts";
import { abortable } from "../core/event_loop.ts";
import { NO_PAGE, type Page } from "../core/page.ts";
import { prefixOf } from "../core/path_syntax.ts";
import { toStats } from "../core/stats.ts";
import { isPromise, orNothing, type Steps } from "../core/twins.ts";
import { type Run, runOf } from "../stream/source.ts";
import type { Spelling } from "../stream/spelling.ts";
import { budget } from "./budget.ts";
import { Descriptors } from "./descriptors.ts";
import { Directory, type Item } from "./directory.ts";
import { Failures } from "./failures.ts";
import type { Guide } from "./guide.ts";
import { holdsDirectory, type Lineage, NO_ANCESTORS, withDirectory } from "./lineage.ts";
import { Opener } from "./opener.ts";
import { isWanted, type Settings } from "./options.ts";
import { Reader } from "./reader.ts";
import { type Root, warnOfPrunedRoot } from "./root.ts";

/** The most directories, and entries that are not plain, before the event loop may turn. */
const MOST_IN_A_ROW = 32, MOST_ITEMS = 4096;

let enteredSoFar = 0;

export class Traversal implements Run<Entry> {
  readonly #io: Io;
  readonly #root: Root;
  readonly #settings: Settings;
  readonly #failures: Failures;
  readonly #reader: Reader;
  readonly #opener: Opener;
  /** Whether any directory can be plain, and whether `types` or `minDepth` leave anything out. */
  readonly #mayBePlain: boolean;
  readonly #isNarrowed: boolean;
  /** The plain directory that `take` is in. */
  #current: Directory | undefined;
  #page: Page = NO_PAGE;
  #origin: Origin | undefined;
  /** The subdirectories that it has come to there. */
  #found: Directory[] = [];
  #streak = 0;

  constructor(io: Io, root: Root, settings: Settings) {
    const { sort, postOrder, sameFileSystem, minDepth, types } = settings;
    this.#io = io;
    this.#root = root;
    this.#settings = settings;
    this.#failures = new Failures(io, root, settings.onError);
    this.#reader = new Reader(io, settings, this.#failures);
    this.#opener = new Opener(io, settings, this.#reader);
    this.#mayBePlain = !(sort || postOrder || sameFileSystem);
    this.#isNarrowed = minDepth > 0 || types !== undefined;
  }

  take(spelling: Spelling | undefined): Entry | string | undefined {
    while (true) {
      const page = this.#page;
      const name = page.next();
      if (name === undefined) {
        if (this.advance(spelling !== undefined)) continue;
        return undefined;
      }
      const dir = this.#current!;
      const { type } = page;
      const isDirectory = type === "directory";
      const below = isDirectory ? this.find(dir, name) : undefined;
      if (this.#isNarrowed && !isWanted(this.#settings, dir.depth + 1, type)) continue;
      if (dir.guide !== undefined && !dir.guide.matches(name, isDirectory, false)) continue;
      if (spelling !== undefined) return spelling.join(dir.prefix, dir.relativePrefix, name);
      return below?.entry ?? this.#entry(dir, name, type);
    }
  }

  #entry(dir: Directory, name: string, type: EntryType): Entry {
    const page = this.#page;
    const path = dir.prefix + name;
    const relative = dir.relativePrefix + name;
    const entry = new Entry(this.#origin!, page.key, name, path, type, dir.depth + 1, relative);
    if (this.#settings.stats) entry.stats = toStats(page.stats!);
    return entry;
  }

  /** Notes a subdirectory, if it may be entered. */
  private find(dir: Directory, name: string): Directory | undefined {
    const { maxDepth, prune } = this.#settings;
    if (dir.depth + 1 >= maxDepth) return undefined;
    const guide = dir.guide?.below(name, false);
    if (guide === undefined && dir.guide !== undefined) return undefined;
    const below = new Directory(dir, name, dir.prefix + name, guide);
    if (prune !== undefined) below.entry = this.#entry(dir, name, "directory");
    this.#found.push(below);
    return below;
  }

  /** Goes on to the next directory, if that is plain and at hand. */
  private advance(keepsAll: boolean): boolean {
    const opener = this.#opener;
    const { prune } = this.#settings;
    if (this.#current !== undefined) {
      if (prune !== undefined && this.#found.length > 0) return false;
      this.leave(this.#found);
    }
    if (!this.#io.sync && ++this.#streak % MOST_IN_A_ROW === 0) return false;
    opener.keepsAll = keepsAll && prune === undefined;
    const dir = opener.peek();
    if (dir === undefined || !this.isPlain(dir)) return false;
    this.enter(dir);
    this.#current = dir;
    this.#page = dir.takePage();
    this.#origin = this.#reader.originOf(dir, this.#page.ino);
    return true;
  }

  private isPlain({ page, guide, refusal, mayLoop }: Directory): boolean {
    if (this.#settings.followSymlinks && (mayLoop || page!.has("symlink"))) return false;
    return this.#mayBePlain && page !== NO_PAGE && refusal === undefined && page!.isLast &&
      !page!.has("unknown") && (!this.#settings.stats || page!.hasStats) &&
      (guide === undefined || guide.isPlain(page!));
  }

  private enter(dir: Directory): void {
    const { parent, path } = dir;
    this.#opener.shift();
    if (++enteredSoFar === MANY_DIRECTORIES) {
      spareOptimizer([Traversal, Opener, Descriptors, Directory, Reader], ["take"]);
    }
    // Only the root's path can end in a separator, and to look would flatten the string.
    dir.prefix = parent ? path + this.#settings.separator : prefixOf(path, this.#io.backend);
    dir.relativePrefix = parent ? `${parent.relativePrefix}${dir.name}/` : this.#root.prefix;
  }

  private leave(entered: Directory[]): void {
    this.#opener.leave(this.#current!, entered);
    this.#current = undefined;
    this.#page = NO_PAGE;
    if (this.#found.length > 0) this.#found = [];
  }

  /** Yields runs of entries, this object among them, and in an async call promises. */
  *run(guide?: Guide): Steps<void> {
    const opener = this.#opener;
    const { entry, isMatch } = this.#root;
    const { postOrder } = this.#settings;
    const isYielded = isMatch && isWanted(this.#settings, 0, entry.type);
    if (isYielded && !postOrder) yield runOf([entry]);
    if (!(yield* this.#entersRoot())) {
      if (isYielded && postOrder) yield runOf([entry]);
      return;
    }
    const root = new Directory(undefined, entry.name, entry.path, guide);
    root.stats = this.#root.stats;
    root.entry = isYielded ? entry : undefined;
    opener.begin(root);
    budget.walks++;
    try {
      while (true) {
        if (this.#mayBePlain) yield this;
        if (this.#current !== undefined) {
          this.leave(yield* this.#unpruned(this.#found));
          continue;
        }
        const dir = opener.peek();
        if (dir === undefined && !(yield* opener.wait())) break;
        if (dir !== undefined && !this.isPlain(dir)) yield* this.#goThrough(dir);
        this.#reportCloses();
      }
      this.#reportCloses();
      yield* this.#failures.settle();
    } finally {
      budget.walks--;
      yield* opener.close();
    }
  }

  #reportCloses(): void {
    const { failures } = this.#opener;
    while (failures.length > 0) this.#failures.report(failures.shift()!);
  }

  *#entersRoot(): Steps<boolean> {
    const { entry, mayBePruned } = this.#root;
    if (!entry.isDirectory || this.#settings.maxDepth === 0) return false;
    if (!mayBePruned || !(yield* this.#isPruned(entry))) return true;
    warnOfPrunedRoot(entry);
    return false;
  }

  *#isPruned(entry: Entry): Steps<unknown> {
    const { prune } = this.#settings;
    const { sync, signal } = this.#io;
    const verdict = prune?.(entry);
    if (sync) return refusePromise("prune", verdict);
    return isPromise(verdict) ? yield abortable(Promise.resolve(verdict), signal) : verdict;
  }

  *#unpruned(found: Directory[]): Steps<Directory[]> {
    const kept: Directory[] = [];
    for (const dir of found) {
      if (!(yield* this.#isPruned(dir.entry!))) kept.push(dir);
      dir.entry = undefined;
    }
    return kept;
  }

  /** Yields some of a directory that is not plain. A sorted one breaks off at a subdirectory. */
  *#goThrough(dir: Directory): Steps<void> {
    const { sort, postOrder } = this.#settings;
    this.enter(dir);
    if (dir.items === undefined || dir.items.length === 0) yield* this.#reader.read(dir);
    const entries: Entry[] = [];
    const ways: Item[] = [];
    for (let left = MOST_ITEMS, item; left > 0 && (item = dir.items!.pop()); left--) {
      const leadsOn = item.found !== undefined;
      if (item.isWanted && !(postOrder && leadsOn)) entries.push(item.entry);
      if (leadsOn) ways.push(item);
      if (leadsOn && sort) break;
    }
    yield runOf(entries);
    if (dir.failure && !dir.hasMore) this.#failures.report(dir.failure);
    const entered: Directory[] = [];
    const passed: Entry[] = [];
    for (const item of ways) {
      const below = yield* this.#check(dir, item);
      if (below) entered.push(below);
      if (!postOrder || !item.isWanted) continue;
      if (below) below.entry = item.entry;
      else passed.push(item.entry);
    }
    this.#opener.leave(dir, entered, postOrder ? passed : undefined);
    if (passed.length > 0) yield runOf(passed);
  }

  /** The subdirectory for an item, if the walk enters it. */
  *#check(parent: Directory, { entry, found, isNamed }: Item): Steps<Directory | undefined> {
    const { name, path } = entry;
    const { sameFileSystem, followSymlinks } = this.#settings;
    let guide = parent.guide?.below(name, isNamed);
    if ((parent.guide && !guide) || (yield* this.#isPruned(entry))) return undefined;
    if (found instanceof DirError) {
      yield* this.#failures.reportEntry(parent.path, name, found, !parent.opensChildren);
      return undefined;
    }
    if (found && sameFileSystem && found.dev !== this.#root.stats.dev) return undefined;
    if (found && followSymlinks && holdsDirectory(yield* this.#lineageOf(parent), found)) {
      // A way that is named comes to an end by itself.
      guide = parent.guide?.below(name, true);
      if (!guide) {
        const detail = "it leads to a directory that holds it";
        this.#failures.remark(new DirError("ELOOP", { syscall: "opendir", path, detail }));
        return undefined;
      }
    }
    const below = new Directory(parent, name, path, guide);
    below.stats = found ?? undefined;
    below.mayLoop ||= entry.viaSymlink;
    return below;
  }

  *#lineageOf(dir: Directory): Steps<Lineage> {
    const unknown: Directory[] = [];
    let up: Directory | undefined = dir;
    // Below `..`, the directories on the way there are no ancestors.
    for (; up && !up.lineage; up = up.name === ".." ? undefined : up.parent) unknown.push(up);
    let lineage = up?.lineage ?? NO_ANCESTORS;
    for (const each of unknown.reverse()) {
      each.stats ??= yield* orNothing(this.#io.statAt(each, "", true));
      if (each.stats) lineage = withDirectory(lineage, each.stats);
      each.lineage = lineage;
    }
    return lineage;
  }
}

// The one traversal behind walk, walkSync and glob.
//
// The opener gives it directories that have been opened and read. `take` makes a result of each name
// in turn, and only then hands the subdirectories among them to the opener. It never waits and never
// runs the caller's code. Where either is needed, it leaves a chore for `run`, and goes on after it.

import { MANY_DIRECTORIES, spareOptimizer } from "../backends/host/optimizer.ts";
import type { RawStats } from "../core/backend.ts";
import { caught, type Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { Entry, type Origin } from "../core/entry.ts";
import { END_PAGE, type Page, type Target, UNREAD_PAGE } from "../core/page.ts";
import { prefixOf } from "../core/path_syntax.ts";
import { toStats } from "../core/stats.ts";
import type { Steps } from "../core/twins.ts";
import { type Run, runOf } from "../stream/source.ts";
import type { Spelling } from "../stream/spelling.ts";
import { Admission } from "./admission.ts";
import { Completion } from "./completion.ts";
import { Descriptors } from "./descriptors.ts";
import { type Directory, directoryIn, type Result } from "./directory.ts";
import { Failures } from "./failures.ts";
import type { Guide } from "./guide.ts";
import { Opener } from "./opener.ts";
import { isWanted, type Settings } from "./options.ts";
import { type Order, PostOrder } from "./order.ts";
import type { Root } from "./root.ts";
import { SortedOrder } from "./sorted_order.ts";

/** The most directories, or results that were held back, before the event loop may turn. */
const MOST_IN_A_ROW = 32;
/**
 * Ancestors are stat-ed by path once a link is followed, which costs as much as they are deep. From
 * this depth on they are stat-ed on the way down instead.
 */
const DEEP = 64;

let enteredSoFar = 0;

export class Traversal implements Run<Entry> {
  readonly #io: Io;
  readonly #root: Root;
  readonly #top: Directory;
  readonly #settings: Settings;
  readonly #origin: Origin;
  readonly #failures: Failures;
  readonly #completion: Completion;
  readonly #admission: Admission;
  readonly #opener: Opener;
  readonly #order: Order | undefined;
  /** Subdirectories that are to be handed to the opener. */
  readonly #found: Directory[] = [];
  /** The directory that `take` is in, and what goes before a name in its paths. */
  #current: Directory | undefined;
  #prefix = "";
  #chore: Steps<void> | undefined;
  #streak = 0;
  #isOver = false;

  constructor(io: Io, root: Root, settings: Settings, guide?: Guide) {
    const { name, path } = root.entry;
    const follows = settings.followSymlinks ? "contents" : "never";
    this.#io = io;
    this.#root = root;
    this.#top = directoryIn(undefined, name, path, root.prefix, guide, true, false);
    this.#top.identity = { stats: root.stats, isLink: false, lineage: undefined };
    this.#settings = settings;
    this.#origin = { anchor: io.anchor, path, follows, isGlob: settings.isGlob };
    this.#failures = new Failures(io, root, settings.onError);
    this.#completion = new Completion(io, settings, this.#failures);
    this.#admission = new Admission(io, root, settings, this.#failures);
    this.#opener = new Opener(io, settings, this.#completion);
    if (settings.sort) this.#order = new SortedOrder(this.#top, settings, this.#found);
    else if (settings.postOrder) this.#order = new PostOrder(this.#found);
  }

  take(spelling: Spelling | undefined): Result | undefined {
    const { minDepth, types, followSymlinks } = this.#settings;
    const order = this.#order;
    while (true) {
      const dir = this.#current;
      const name = dir?.page!.next();
      if (name === undefined) {
        const due = this.advance(spelling !== undefined);
        if (due !== undefined || this.#current === undefined) return due;
        continue;
      }
      const { page, guide, depth, relativePrefix } = dir!;
      const { type, targets } = page!;
      const target = targets?.get(page!.key);
      const isDirectory = type === "directory";
      const isNamed = target !== undefined && target.isLink && !followSymlinks;
      const below = isDirectory || target?.isDirectory
        ? this.find(name, target, isNamed)
        : undefined;
      const isYielded = depth + 1 >= minDepth && (types === undefined || types.includes(type)) &&
        (guide === undefined || guide.scope.matches(name, isDirectory, isDirectory && isNamed));
      let result: Result | undefined;
      if (isYielded && spelling !== undefined && !this.#settings.comparesEntries) {
        result = spelling.join(this.#prefix, relativePrefix, name);
      } else if (isYielded) result = below?.entry ?? this.#entry(name, target);
      if (order === undefined) {
        if (below !== undefined) this.#found.push(below);
      } else if (isYielded || below !== undefined) {
        result = order.add(dir!, { name, result, directory: below });
      }
      if (result !== undefined) return result;
    }
  }

  #entry(name: string, target: Target | undefined): Entry {
    const { page, depth, relativePrefix } = this.#current!;
    const { type, key, stats } = page!;
    const path = this.#prefix + name;
    const isFollowed = target !== undefined && target.isLink && type !== "symlink";
    const origin: Origin = isFollowed ? { ...this.#origin, follows: "always" } : this.#origin;
    const ino = isFollowed ? (target.stats as RawStats).ino : key;
    const entry = new Entry(origin, page, ino, name, path, type, depth + 1, relativePrefix + name);
    if (isFollowed) entry.viaSymlink = true;
    if (this.#settings.stats) entry.stats = toStats(stats!);
    return entry;
  }

  /** The subdirectory of a name, unless its depth or the guide rules it out. */
  private find(name: string, target: Target | undefined, isNamed: boolean): Directory | undefined {
    const { maxDepth, followSymlinks, showsDirectories } = this.#settings;
    const dir = this.#current!;
    if (dir.depth + 1 >= maxDepth) return undefined;
    const guide = dir.guide?.below(dir.relativePrefix, name, isNamed);
    if (guide === undefined && dir.guide !== undefined) return undefined;
    const relativePrefix = `${dir.relativePrefix}${name}/`;
    const path = this.#prefix + name;
    const isLink = target !== undefined && target.isLink;
    const mayLoop = followSymlinks && (dir.mayLoop || isLink || dir.depth >= DEEP);
    const below = directoryIn(dir, name, path, relativePrefix, guide, followSymlinks, mayLoop);
    if (target?.stats instanceof DirError) below.failure = target.stats;
    else if (target) below.identity = { stats: target.stats, isLink, lineage: undefined };
    if (showsDirectories) below.entry = this.#entry(name, target);
    return below;
  }

  /**
   * Goes on from the end of a page: to a result that is due, which it gives; or to the next page,
   * which sets `#current`; or to neither, if it is the turn of `run`.
   */
  private advance(makesPaths: boolean): Result | undefined {
    const found = this.#found;
    if (this.#current !== undefined) this.leave(this.#current);
    while (this.#chore === undefined && ++this.#streak % MOST_IN_A_ROW !== 0) {
      if (found.length > 0) {
        if (this.#admission.isNeeded(found)) this.#chore = this.#admit();
        else this.#opener.add(found);
        continue;
      }
      const due = this.#order?.next();
      if (due instanceof DirError) this.#chore = this.#report(due);
      else if (due !== undefined) return due;
      else if (found.length === 0) return this.enter(makesPaths);
    }
    return undefined;
  }

  private enter(makesPaths: boolean): undefined {
    const { prune, comparesEntries, onError } = this.#settings;
    const keepsAll = makesPaths && prune === undefined && !comparesEntries;
    this.#opener.scanSettings.keepsAll = keepsAll;
    if (this.#order !== undefined && keepsAll && onError === undefined) {
      this.#order.readsAhead = true;
      this.#opener.isSerial = false;
    }
    const dir = this.#opener.next();
    if (++enteredSoFar === MANY_DIRECTORIES) {
      spareOptimizer([Traversal, Opener, Descriptors, directoryIn, Completion], ["take"]);
    }
    if (dir === undefined) this.#chore = this.#wait();
    else if (this.#completion.isNeeded(dir)) this.#chore = this.#complete(dir);
    else this.begin(dir);
  }

  private begin(dir: Directory): void {
    const { parent, path } = dir;
    this.#current = dir;
    // Only the root's path can end in a separator, and to look would flatten the string.
    this.#prefix = parent ? path + this.#settings.separator : prefixOf(path, this.#io.backend);
  }

  private leave(dir: Directory): void {
    const { isLast } = dir.page as Page;
    this.#current = undefined;
    dir.page = isLast ? END_PAGE : UNREAD_PAGE;
    this.#opener.leave(dir);
    if (!isLast) return;
    if (this.#order !== undefined) this.#chore = this.#order.end(dir);
    else if (dir.failure !== undefined) this.#chore = this.#report(dir.failure);
  }

  /** Yields runs of entries, this object among them, and in an async call promises. */
  *run(): Steps<void> {
    const { entry, isMatch } = this.#root;
    const { postOrder } = this.#settings;
    const isYielded = isMatch && isWanted(this.#settings, 0, entry.type);
    if (isYielded && !postOrder) yield runOf([entry]);
    if (!(yield* this.#admission.admitsRoot())) {
      if (isYielded && postOrder) yield runOf([entry]);
      return;
    }
    this.#top.item = {
      name: entry.name,
      result: isYielded ? entry : undefined,
      directory: this.#top,
    };
    this.#opener.begin(this.#top);
    try {
      while (!this.#isOver) {
        yield this;
        const chore = this.#chore;
        this.#chore = undefined;
        if (chore) yield* chore;
        const { failures } = this.#opener.descriptors;
        while (failures.length > 0) this.#failures.report(failures.shift()!);
      }
      yield* this.#failures.settle();
    } finally {
      yield* this.#opener.close();
    }
  }

  *#wait(): Steps<void> {
    this.#isOver = !(yield* this.#opener.wait());
  }

  *#complete(dir: Directory): Steps<void> {
    const steps = this.#completion.complete(dir, false);
    // A sorted walk fails with the same error on every run, so one that comes early has to wait.
    const mustWait = this.#settings.sort && this.#order!.readsAhead;
    const failure = yield* mustWait ? caught(steps) : steps;
    if (failure) {
      dir.failure = failure;
      dir.page = END_PAGE;
    }
    this.begin(dir);
  }

  *#admit(): Steps<void> {
    const admitted: Directory[] = [];
    for (const dir of this.#found.splice(0)) {
      if (yield* this.#admission.admits(dir)) {
        admitted.push(dir);
        continue;
      }
      dir.failure = undefined;
      this.#opener.skip(dir);
      yield* this.#order?.end(dir) ?? [];
    }
    this.#opener.add(admitted);
  }

  // deno-lint-ignore require-yield
  *#report(failure: DirError): Steps<void> {
    this.#failures.report(failure);
  }
}

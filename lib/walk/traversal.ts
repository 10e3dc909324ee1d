// The one traversal behind walk, walkSync and glob.
//
// The frontier gives it directories, each with a complete page of entries. `take` makes a result of
// each name in turn, and only then hands the subdirectories among them to the frontier. It never waits
// and never runs the caller's code. Where either is needed, it leaves steps for `run` to do.

import { spareOptimizer } from "../backends/host/optimizer.ts";
import type { RawStats } from "../core/backend.ts";
import { caught, type Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { Entry, type Origin } from "../core/entry.ts";
import type { Target } from "../core/page.ts";
import { prefixOf } from "../core/path_syntax.ts";
import { toStats } from "../core/stats.ts";
import type { Steps } from "../core/steps.ts";
import { type Run, runOf } from "../stream/source.ts";
import type { PathFormatter } from "../stream/path_formatter.ts";
import { Admission } from "./admission.ts";
import { Directory, type Result } from "./directory.ts";
import { Failures } from "./failures.ts";
import type { Guide } from "./guide.ts";
import { Frontier } from "./frontier.ts";
import type { Settings } from "./options.ts";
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

/** A walk of fewer steps is over before the top compiler has begun. */
const MANY_STEPS = 400;

/** Counts the steps from one page to the next, in all walks. */
let steps = 0;
let isOptimizerSpared = false;

export class Traversal implements Run<Entry> {
  readonly #io: Io;
  readonly #root: Root;
  readonly #top: Directory;
  readonly #settings: Settings;
  readonly #origin: Origin;
  readonly #failures: Failures;
  readonly #admission: Admission;
  readonly #frontier: Frontier;
  readonly #order: Order | undefined;
  /** Subdirectories that are to be handed to the frontier. */
  readonly #found: Directory[] = [];
  /** The directory that `take` is in, and the index of the next entry on its page. */
  #current: Directory | undefined;
  #index = 0;
  /** Set once the caller asks for paths, if no callback needs the entries. */
  #formatter: PathFormatter | undefined;
  #pending: Steps<void> | undefined;
  #isOver = false;

  constructor(io: Io, root: Root, settings: Settings, guide?: Guide) {
    const { name, path } = root.entry;
    const follows = settings.followSymlinks ? "contents" : "never";
    const prefix = prefixOf(path, io.backend);
    this.#io = io;
    this.#root = root;
    this.#top = new Directory(undefined, name, path, prefix, root.prefix, guide, true);
    this.#top.lineage = { stats: root.stats, isLink: false };
    this.#settings = settings;
    this.#origin = { anchor: io.anchor, path, follows, isGlob: settings.isGlob };
    this.#failures = new Failures(io, root, settings);
    this.#admission = new Admission(io, root, settings, this.#failures);
    this.#frontier = new Frontier(io, settings, this.#failures);
    const resume = (dir: Directory): void => this.#frontier.resume(dir);
    if (settings.sort) this.#order = new SortedOrder(this.#top, settings, this.#found, resume);
    else if (settings.postOrder) this.#order = new PostOrder(this.#found);
  }

  take(formatter: PathFormatter | undefined): Result | undefined {
    if (formatter !== undefined && this.#formatter === undefined) this.#makePaths(formatter);
    const { minDepth, types } = this.#settings;
    let result: Result | undefined;
    do {
      const dir = this.#current;
      if (dir === undefined || this.#index === dir.page.names.length) {
        result = this.advance();
        continue;
      }
      const { page } = dir;
      const index = this.#index++;
      const name = page.names[index]!;
      const type = page.types[index]!;
      const target = page.targets?.get(index);
      const isDirectory = type === "directory";
      const isNamed = isDirectory && target?.isNamed === true;
      const below = isDirectory || target?.isDirectory ? this.find(dir, name, target) : undefined;
      const isWanted = dir.depth + 1 >= minDepth && types?.includes(type) !== false;
      if (
        isWanted && dir.guide?.scope.matches(name, isDirectory, isNamed) !== false
      ) {
        result = this.#formatter?.join(dir.prefix, dir.relativePrefix, name) ?? below?.entry ??
          this.entry(dir, name, target);
      }
      if (this.#order !== undefined) result = this.#order.add(dir, name, result, below);
      else if (below !== undefined) this.#found.push(below);
    } while (result === undefined && this.#current !== undefined);
    return result;
  }

  /** `toPaths` runs to the end, so without callbacks nobody can tell how the walk gets there. */
  #makePaths(formatter: PathFormatter): void {
    const { prune, comparesEntries, errors, isGlob, types, minDepth } = this.#settings;
    formatter.copies ||= isGlob || types !== undefined || minDepth > 1;
    if (comparesEntries) return;
    this.#formatter = formatter;
    this.#frontier.scanSettings.keepsAll = !prune;
    if (!this.#order || prune || errors) return;
    this.#order.readsAhead = true;
    this.#frontier.isSerial = false;
  }

  /** The entry for the name that `take` is at. */
  private entry(dir: Directory, name: string, target: Target | undefined): Entry {
    const { page } = dir;
    const index = this.#index - 1;
    const type = page.types[index]!;
    const path = dir.prefix + name;
    const relativePath = dir.relativePrefix + name;
    const entry = target?.isLink && type !== "symlink"
      ? this.#followed(dir, name, target.stats as RawStats)
      : new Entry(this.#origin, page.ino, index, name, path, type, dir.depth + 1, relativePath);
    if (this.#settings.stats) entry.stats = toStats(page.stats![index] as RawStats);
    return entry;
  }

  /** The entry of a link that stands for its target. */
  #followed({ prefix, relativePrefix, depth }: Directory, name: string, stats: RawStats): Entry {
    const origin: Origin = { ...this.#origin, follows: "always" };
    const { ino, type } = stats;
    const path = prefix + name;
    const entry = new Entry(
      origin,
      undefined,
      ino,
      name,
      path,
      type,
      depth + 1,
      relativePrefix + name,
    );
    entry.viaSymlink = true;
    return entry;
  }

  /** The subdirectory of a name, unless its depth or the guide rules it out. */
  private find(
    dir: Directory,
    name: string,
    target: Target | undefined,
  ): Directory | undefined {
    const { maxDepth, separator, followSymlinks, showsDirectories } = this.#settings;
    if (dir.depth + 1 >= maxDepth) return undefined;
    const guide = dir.guide?.below(dir.relativePrefix, name, target?.isNamed === true);
    if (!guide && dir.guide) return undefined;
    const path = dir.prefix + name;
    const relativePrefix = `${dir.relativePrefix}${name}/`;
    const below = new Directory(
      dir,
      name,
      path,
      path + separator,
      relativePrefix,
      guide,
      followSymlinks,
    );
    if (target || dir.depth === DEEP) this.#identify(below, target);
    if (showsDirectories) below.entry = this.entry(dir, name, target);
    return below;
  }

  /** For a subdirectory that has been stat-ed, or whose own subdirectories are the first to be. */
  #identify(dir: Directory, target: Target | undefined): void {
    const { mayLoop, depth } = dir.parent!;
    const isLink = target?.isLink === true;
    dir.mayLoop = this.#settings.followSymlinks && (mayLoop || isLink || depth === DEEP);
    const stats = target?.stats;
    if (stats instanceof DirError) dir.lineage = { stats: undefined, isLink, failure: stats };
    else if (stats) dir.lineage = { stats, isLink };
  }

  /**
   * Goes on from the end of a page: to a result that is due, which it gives; or to the next page,
   * which sets `#current`; or to neither, if it is the turn of `run`.
   */
  private advance(): Result | undefined {
    const found = this.#found;
    const admission = this.#admission;
    if (this.#current) this.leave(this.#current);
    while (!this.#pending && ++steps % MOST_IN_A_ROW !== 0) {
      const due = found.length > 0 ? undefined : this.#order?.next();
      if (due instanceof DirError) this.#pending = this.#report(due);
      else if (due !== undefined) return due;
      else if (found.length === 0) {
        const dir = this.#frontier.next();
        this.#index = 0;
        if (!dir) this.#pending = this.#wait();
        else if (dir.findings?.isEmpty === false) this.#pending = this.#deliverFindings(dir);
        else this.#current = dir;
        break;
      } else if (admission.mayRefuse && admission.isNeeded(found)) this.#pending = this.#admit();
      else this.#frontier.add(found);
    }
    return undefined;
  }

  private leave(dir: Directory): void {
    this.#current = undefined;
    this.#frontier.leave(dir);
    const failure = dir.remainder?.takeFailure();
    if (this.#order) this.#pending = this.#order.end(dir, failure);
    else if (failure) this.#pending = this.#report(failure);
  }

  /** Yields runs of entries, this object among them, and in an async call promises. */
  *run(): Steps<void> {
    const { entry, isMatch } = this.#root;
    const { postOrder, minDepth, types, errors } = this.#settings;
    if (errors?.isBusy) yield* errors.settle(this.#io.signal);
    const isYielded = isMatch && minDepth === 0 && types?.includes(entry.type) !== false;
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
    this.#frontier.begin(this.#top);
    try {
      while (!this.#isOver) {
        yield this;
        if (steps > MANY_STEPS && !isOptimizerSpared) this.#spareOptimizer();
        const pending = this.#pending;
        this.#pending = undefined;
        if (pending) yield* pending;
        const failures = this.#frontier.closeFailures;
        while (failures.length > 0) this.#failures.report(failures.shift()!);
        if (errors?.isBusy) yield* errors.settle(this.#io.signal);
      }
      yield* this.#failures.reportMissed();
    } finally {
      yield* this.#frontier.close();
    }
  }

  #spareOptimizer(): void {
    const frontier = this.#frontier;
    spareOptimizer([
      this,
      frontier,
      this.#admission,
      this.#order,
      Directory,
      Entry,
      ...frontier.hotCode,
    ]);
    isOptimizerSpared = true;
  }

  *#wait(): Steps<void> {
    this.#isOver = !(yield* this.#frontier.wait());
  }

  /** Reports what has gone wrong with a page, before any of its entries is yielded. */
  *#deliverFindings(dir: Directory): Steps<void> {
    const delivering = dir.findings!.deliver();
    // A sorted walk fails with the same error on every run, so one that comes early has to wait.
    const mustWait = this.#settings.sort && !this.#frontier.isSerial;
    const failure = yield* mustWait ? caught(delivering) : delivering;
    if (failure) {
      dir.item!.failure = failure;
      this.#frontier.dropEntries(dir);
    }
    this.#current = dir;
  }

  *#admit(): Steps<void> {
    const admitted: Directory[] = [];
    for (const dir of this.#found.splice(0)) {
      if (yield* this.#admission.admits(dir)) {
        admitted.push(dir);
        continue;
      }
      this.#frontier.skip(dir);
      yield* this.#order?.end(dir, undefined) ?? [];
    }
    this.#frontier.add(admitted);
  }

  // deno-lint-ignore require-yield
  *#report(failure: DirError): Steps<void> {
    this.#failures.report(failure);
  }
}

// Completes a page that lacks something: more entries, types, the targets of links, stats, or a
// glob's rules. All I/O on a directory after its first read happens here. Most pages lack nothing.

import type { Batch, EntryType, RawStats } from "../core/backend.ts";
import { caught, type Io, type Opened, type TypedBatch } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { isLinkLoop } from "../core/links.ts";
import { BatchPage, END_PAGE, type Target, UNREAD_PAGE } from "../core/page.ts";
import type { Steps } from "../core/steps.ts";
import { isMissing } from "../core/vanished.ts";
import { PAUSE } from "../stream/source.ts";
import type { Directory } from "./directory.ts";
import type { Failures } from "./failures.ts";
import type { Reading } from "./guide.ts";
import type { Settings } from "./options.ts";

/** A directory of up to so many entries is read to its end before the first is yielded. */
const READ_WHOLE = 10_000;

/** The completed entries of several batches. */
class Draft {
  readonly names: string[] = [];
  readonly types: EntryType[] = [];
  /** It has holes where nobody will see the entry. */
  readonly stats: RawStats[] = [];
  readonly targets = new Map<number, Target>();
  /** For each entry, its batch's `ino` and its index there. */
  readonly inodeReaders: Batch["ino"][] = [];
  readonly indices: number[] = [];

  toPage(isLast: boolean): BatchPage {
    const { names, types, stats, targets, inodeReaders, indices } = this;
    const ino = (key: number): bigint => inodeReaders[key]?.(indices[key]!) as bigint;
    return new BatchPage({ names, types, stats, ino }, isLast, targets);
  }
}

export class Completion {
  readonly #io: Io;
  readonly #settings: Settings;
  readonly #failures: Failures;

  constructor(io: Io, settings: Settings, failures: Failures) {
    this.#io = io;
    this.#settings = settings;
    this.#failures = failures;
  }

  isNeeded({ page, guide, mayLoop }: Directory): boolean {
    if (page === undefined) return true;
    if (page.targets !== undefined) return false;
    const { stats, followSymlinks, sameFileSystem } = this.#settings;
    return !page.isLast || page.hasUnknownTypes || (stats && !page.hasStats) ||
      (followSymlinks && page.hasLinks) || ((sameFileSystem || mayLoop) && page.hasDirectories) ||
      (guide !== undefined && guide.needsToSee(page));
  }

  /** Replaces the page of a directory. With `toEnd`, the new one holds all that is left. */
  *complete(dir: Directory, toEnd: boolean): Steps<void> {
    const { page, path, parent } = dir;
    const refusal = page === undefined ? dir.failure : undefined;
    if (refusal) dir.failure = undefined;
    if (refusal && parent === undefined && isMissing(refusal)) throw refusal;
    const isFirst = page !== UNREAD_PAGE;
    const batches: TypedBatch[] = page && isFirst ? [page.toBatch()] : [];
    const enough = toEnd ? Infinity : isFirst ? READ_WHOLE : 0;
    const isLast = page === undefined || page.isLast || (yield* this.#readOn(dir, batches, enough));
    dir.page = isLast ? END_PAGE : UNREAD_PAGE;
    const isWhole = isFirst && isLast && !refusal && !dir.failure;
    const reading: Reading = { path, batches, isFirst, isWhole, refusal };
    if (dir.guide) dir.guide = yield* dir.guide.amend(reading, this.#failures);
    dir.onDone ??= reading.onDone;
    if (reading.refusal) {
      const parentPath = parent?.path ?? path;
      yield* this.#failures.reportEntry(parentPath, dir.name, reading.refusal, !dir.isRelative);
    }
    const draft = new Draft();
    for (const batch of reading.batches) {
      if (draft.names.length > READ_WHOLE) yield PAUSE;
      yield* this.#add(dir, batch, draft);
    }
    dir.page = draft.toPage(isLast || reading.isAbandoned === true);
  }

  /** Adds all the other entries to a first page that the traversal has not come to. */
  *readRest(dir: Directory): Steps<void> {
    const page = dir.page!;
    if (page.isLast || page === UNREAD_PAGE) return;
    const batches = [page.toBatch()];
    yield* this.#readOn(dir, batches, Infinity);
    const names = batches.flatMap((batch) => batch.names);
    dir.page = new BatchPage({ names, types: batches.flatMap((batch) => batch.types) }, true);
  }

  /** Reads until there are more than `enough` entries. True at the end, which a failure is too. */
  *#readOn(dir: Directory, batches: TypedBatch[], enough: number): Steps<boolean> {
    let count = batches[0]?.names.length ?? 0;
    while (count <= enough) {
      const batch = yield* caught(this.#io.read(dir as Opened));
      if (batch instanceof DirError) dir.failure = batch;
      if (batch instanceof DirError || batch === null) return true;
      batches.push(batch);
      if (batch.last) return true;
      count += batch.names.length;
      if (count > READ_WHOLE) yield PAUSE;
    }
    return false;
  }

  *#add(dir: Directory, given: TypedBatch, draft: Draft): Steps<void> {
    const isTyped = given.failures !== undefined || !given.types.includes("unknown");
    const batch = isTyped ? given : yield* this.#io.fillTypes(dir, given);
    const { names, failures } = batch;
    for (const [index, failure] of failures ?? []) yield* this.#fail(dir, names[index]!, failure);
    const targets = yield* this.#targetsOf(dir, batch);
    const types = [...batch.types];
    for (const [index, target] of targets) {
      if (!this.#isFollowed(dir, names[index]!, target)) continue;
      types[index] = (target.stats as RawStats).type;
    }
    const stats = this.#settings.stats ? yield* this.#statsOf(dir, batch, types, targets) : [];
    for (let index = 0; index < names.length; index++) {
      const found = stats[index];
      if (found instanceof DirError) continue;
      const key = draft.names.length;
      const target = targets.get(index);
      draft.names.push(names[index]!);
      draft.types.push(types[index]!);
      draft.inodeReaders.push(batch.ino);
      draft.indices.push(index);
      if (found) draft.stats[key] = found;
      if (target) draft.targets.set(key, target);
    }
  }

  #fail(dir: Directory, name: string, error: DirError): Steps<void> {
    return this.#failures.reportEntry(dir.path, name, error, !dir.handle?.openChild);
  }

  /** By index: what each link that matters leads to, and each directory that has to be checked. */
  *#targetsOf(dir: Directory, { names, types }: Batch): Steps<Map<number, Target>> {
    const { followSymlinks, sameFileSystem, maxDepth } = this.#settings;
    const checksDirectories = (dir.mayLoop || sameFileSystem) && dir.depth + 1 < maxDepth;
    const wanted: number[] = [];
    for (let index = 0; index < names.length; index++) {
      const isWanted = types[index] === "symlink"
        ? followSymlinks || dir.guide?.scope.passes(names[index]!)
        : checksDirectories && types[index] === "directory";
      if (isWanted) wanted.push(index);
    }
    const targets = new Map<number, Target>();
    if (wanted.length === 0) return targets;
    const results = yield* this.#io.statEach(dir, wanted.map((index) => names[index]!), true);
    for (const [i, stats] of results.entries()) {
      const index = wanted[i]!;
      const isLink = types[index] === "symlink";
      const isNamed = isLink && !followSymlinks;
      if (!(stats instanceof DirError)) {
        const isDirectory = !isLink || stats.type === "directory";
        targets.set(index, { stats, isLink, isDirectory, isNamed });
      } else if (!isLink) targets.set(index, { stats, isLink, isDirectory: true, isNamed });
      else if (stats.code === "ELOOP") yield* this.#reportTooManyLinks(stats);
      else if (!isMissing(stats)) this.#failures.report(stats);
      // A link that leads nowhere looks like one whose whole tree has moved.
      else if (!dir.handle?.openChild) yield* this.#failures.checkRoot();
    }
    return targets;
  }

  /** The system also gives ELOOP for a long row of links that is no loop, and does lead somewhere. */
  *#reportTooManyLinks(error: DirError): Steps<void> {
    if (yield* isLinkLoop(this.#io, error.path)) this.#failures.notify(error);
    else this.#failures.report(error);
  }

  /** Whether an entry stands for its target. A link also does where only `link/` matches it. */
  #isFollowed(
    { guide }: Directory,
    name: string,
    { isLink, isDirectory, isNamed }: Target,
  ): boolean {
    if (!isNamed) return isLink;
    const { scope } = guide!;
    return isDirectory && !scope.matches(name, false, false) && scope.matches(name, true, true);
  }

  /** By index: the stats of each entry that the caller may see, or the failure that was reported. */
  *#statsOf(
    dir: Directory,
    batch: TypedBatch,
    types: readonly EntryType[],
    targets: Map<number, Target>,
  ): Steps<(RawStats | DirError | undefined)[]> {
    const { names, failures } = batch;
    const { showsDirectories, maxDepth } = this.#settings;
    const isShown = showsDirectories && dir.depth + 1 < maxDepth;
    const scope = dir.guide?.scope;
    const stats = new Array<RawStats | DirError | undefined>(names.length);
    const wanted: number[] = [];
    for (let index = 0; index < names.length; index++) {
      const target = targets.get(index);
      const isDirectory = types[index] === "directory";
      if (failures?.has(index)) stats[index] = failures.get(index);
      else if (target?.isLink && types[index] !== "symlink") stats[index] = target.stats;
      else if (isShown && (isDirectory || target?.isDirectory)) wanted.push(index);
      else if (!scope || scope.matches(names[index]!, isDirectory, false)) wanted.push(index);
    }
    const results = yield* this.#io.lstatAll(dir, batch, wanted);
    for (const [i, result] of results.entries()) {
      const index = wanted[i]!;
      stats[index] = result;
      if (result instanceof DirError) yield* this.#fail(dir, names[index]!, result);
    }
    return stats;
  }
}

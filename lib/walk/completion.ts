// Completes a page that lacks something: a glob's rules and literal names, types, the targets of
// links, or stats, in that order. Most pages lack nothing. It changes no directory and calls none of
// the caller's code, so an async walk completes many pages at once.

import type { EntryType, RawStats } from "../core/backend.ts";
import type { Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { isLinkLoop } from "../core/links.ts";
import { filterPage, hasAllStats, type Page, type Target } from "../core/page.ts";
import { orNothing, type Steps } from "../core/steps.ts";
import { isMissing } from "../core/vanished.ts";
import type { Directory } from "./directory.ts";
import type { Failures } from "./failures.ts";
import { Findings } from "./findings.ts";
import type { Guide, Reading } from "./guide.ts";
import type { Settings } from "./options.ts";
import { PackedStats } from "./packed_stats.ts";
import { READ_WHOLE, type SortedPage, unpack } from "./remainder.ts";
import { sortedPages } from "./sort.ts";
import { PAUSE } from "../stream/source.ts";

/** A completed page, and what else has been learnt of its directory. */
export interface Completed extends Pick<Reading, "page" | "isAbandoned" | "onDone"> {
  readonly guide: Guide | undefined;
  readonly findings: Findings;
  /** The directory's own stats, if they were not known and a link in it may lead back to it. */
  readonly ownStats: RawStats | undefined;
  /** For a huge directory in byte order: the pages after this one. */
  readonly laterPages: SortedPage[] | undefined;
}

/** Whether a page is too large to be completed at once, and must be sorted first. */
function isSortedInPages({ names }: Page, { sort }: Settings): boolean {
  return sort === true && names.length > READ_WHOLE;
}

export function isIncomplete(
  { page, guide, mayLoop, refusal }: Directory,
  settings: Settings,
): boolean {
  const { stats, followSymlinks, sameFileSystem } = settings;
  const { types } = page;
  return refusal !== undefined || types.includes("unknown") || (stats && !hasAllStats(page)) ||
    (followSymlinks && types.includes("symlink")) ||
    ((sameFileSystem || mayLoop) && types.includes("directory")) ||
    (guide !== undefined && guide.needsToSee(page)) ||
    (types.length > READ_WHOLE && isSortedInPages(page, settings));
}

export class Completion {
  readonly #io: Io;
  readonly #settings: Settings;
  readonly #dir: Directory;
  readonly #failures: Failures;
  readonly #findings: Findings;
  #guide: Guide | undefined;

  constructor(io: Io, settings: Settings, failures: Failures, dir: Directory) {
    this.#io = io;
    this.#settings = settings;
    this.#dir = dir;
    this.#failures = failures;
    this.#findings = new Findings(failures);
    this.#guide = dir.guide;
  }

  *run(): Steps<Completed> {
    const { path, name, parent, refusal, remainder, isRelative, isFirstPage: isFirst } = this.#dir;
    const findings = this.#findings;
    if (refusal && !parent && isMissing(refusal)) throw this.#failures.locate(refusal);
    const isRest = remainder !== undefined &&
      (!remainder.isEmpty || remainder.failure !== undefined);
    const isWhole = isFirst && !refusal && !isRest;
    const { handle, page: listed } = this.#dir;
    const reading: Reading = { path, handle, page: listed, isFirst, isWhole, refusal };
    if (this.#guide) {
      this.#guide = yield* this.#guide.amend(reading, findings);
    }
    if (reading.refusal) {
      yield* findings.reportEntry(parent?.path ?? path, name, reading.refusal, !isRelative);
    }
    const laterPages = isSortedInPages(reading.page, this.#settings)
      ? yield* this.#describeAndPack(yield* sortedPages(reading.page))
      : undefined;
    const page = laterPages ? unpack(laterPages.shift()!) : yield* this.#describe(reading.page);
    const ownStats = this.#mayLeadBack(page)
      ? yield* orNothing(this.#io.statAt(this.#dir, "", true))
      : undefined;
    return { ...reading, page, guide: this.#guide, findings, ownStats, laterPages };
  }

  /** All are stat-ed before the first entry is yielded, since the caller may move the directory. */
  *#describeAndPack(pages: Page[]): Steps<SortedPage[]> {
    const packed: SortedPage[] = [];
    do {
      const { stats, ...page } = yield* this.#describe(pages.shift()!);
      packed.push({ page, stats: stats && new PackedStats(stats as RawStats[]) });
      yield PAUSE;
    } while (pages.length > 0 && !this.#io.walk?.isOver);
    return packed;
  }

  /** Whether the check for loops will need the directory's stats. It would ask for one at a time. */
  #mayLeadBack({ targets }: Page): boolean {
    const { followSymlinks, maxDepth } = this.#settings;
    const { depth, lineage } = this.#dir;
    if (this.#io.sync || !followSymlinks || lineage || depth + 1 >= maxDepth) return false;
    return [...targets!.values()].some(({ isLink, isDirectory }) => isLink && isDirectory);
  }

  /** Adds types, targets and stats. An entry that needs stats and has none is left out. */
  *#describe(given: Page): Steps<Page> {
    const isTyped = !given.types.includes("unknown");
    const page = isTyped ? given : yield* this.#io.fillTypes(this.#dir, given);
    const { names, failures, ino } = page;
    for (const [index, failure] of failures ?? []) yield* this.#fail(names[index]!, failure);
    const targets = yield* this.#targetsOf(page);
    const types = [...page.types];
    for (const [index, target] of targets) {
      if (this.#isFollowed(names[index]!, target)) types[index] = (target.stats as RawStats).type;
    }
    const described: Page = { names, types, targets, ...ino && { ino } };
    if (!this.#settings.stats) return described;
    const stats = yield* this.#statsOf(page, types, targets);
    return filterPage({ ...described, stats }, (_, index) => !(stats[index] instanceof DirError));
  }

  #fail(name: string, error: DirError): Steps<void> {
    const { path, handle } = this.#dir;
    return this.#findings.reportEntry(path, name, error, !handle?.openChild);
  }

  /** By index: what each link that matters leads to, and each directory that has to be checked. */
  *#targetsOf({ names, types }: Page): Steps<Map<number, Target>> {
    const dir = this.#dir;
    const { followSymlinks, sameFileSystem, maxDepth } = this.#settings;
    const checksDirectories = (dir.mayLoop || sameFileSystem) && dir.depth + 1 < maxDepth;
    const wanted: number[] = [];
    for (let index = 0; index < names.length; index++) {
      const isWanted = types[index] === "symlink"
        ? followSymlinks || this.#guide?.scope.passes(names[index]!)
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
      } else if (isLink) yield* this.#failLink(stats);
      else targets.set(index, { stats, isLink, isDirectory: true, isNamed });
    }
    return targets;
  }

  /** For a link whose target has no stats. It stays a link. */
  *#failLink(error: DirError): Steps<void> {
    const findings = this.#findings;
    // The system also gives ELOOP for a long row of links that is no loop, and does lead somewhere.
    if (error.code === "ELOOP" && (yield* isLinkLoop(this.#io, error.path))) findings.notify(error);
    else if (!isMissing(error)) findings.report(error);
    // A link that leads nowhere looks like one whose whole tree has moved.
    else if (!this.#dir.handle?.openChild) yield* findings.checkRoot();
  }

  /** Whether an entry stands for its target. A link also does where only `link/` matches it. */
  #isFollowed(name: string, { isLink, isDirectory, isNamed }: Target): boolean {
    if (!isNamed) return isLink;
    const { scope } = this.#guide!;
    return isDirectory && !scope.matches(name, false, false) && scope.matches(name, true, true);
  }

  /** By index: the stats of each entry that the caller may see, or the failure that was noted. */
  *#statsOf(
    page: Page,
    types: readonly EntryType[],
    targets: Map<number, Target>,
  ): Steps<(RawStats | DirError)[]> {
    const { names, failures } = page;
    const { showsDirectories, maxDepth } = this.#settings;
    const isShown = showsDirectories && this.#dir.depth + 1 < maxDepth;
    const scope = this.#guide?.scope;
    const stats = new Array<RawStats | DirError>(names.length);
    const wanted: number[] = [];
    for (let index = 0; index < names.length; index++) {
      const target = targets.get(index);
      const isDirectory = types[index] === "directory";
      if (failures?.has(index)) stats[index] = failures.get(index)!;
      else if (target?.isLink && types[index] !== "symlink") stats[index] = target.stats;
      else if (isShown && (isDirectory || target?.isDirectory)) wanted.push(index);
      else if (!scope || scope.matches(names[index]!, isDirectory, false)) wanted.push(index);
    }
    const results = yield* this.#io.lstatAll(this.#dir, page, wanted);
    for (const [i, result] of results.entries()) {
      const index = wanted[i]!;
      stats[index] = result;
      if (result instanceof DirError) yield* this.#fail(names[index]!, result);
    }
    return stats;
  }
}

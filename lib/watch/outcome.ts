// Brings what a watcher knows up to date with what a round has found. What lies in a gap is kept.

import type { ErrorCode } from "../core/error_codes.ts";
import type { Batch } from "./batch.ts";
import type { Failure } from "./failure_log.ts";
import { Gaps } from "./gaps.ts";
import type { Found, Walked } from "./round.ts";
import { differInType, isOfLink } from "./stamps.ts";
import type { Visit } from "./visit.ts";
import {
  addDoubt,
  ALL_AFRESH,
  ALL_BELOW,
  type Doubts,
  ITSELF,
  type KnownFailure,
  NOTHING,
  type WatchedDirectory,
} from "./watched_directory.ts";

/**
 * What a walk may meet only because something was moved or replaced under it, and how often in a row
 * it must be met to count. The walker itself has already looked twice at what is missing.
 */
const RACES: Partial<Record<ErrorCode, number>> = {
  ENOENT: 2,
  ENOTDIR: 2,
  ELOOP: 2,
  ESTALE: 6,
  EISDIR: 6,
  EINVAL: 6,
};
/** A directory costs as much as so many names. */
const NAMES_FOR_A_DIRECTORY = 5;

function isSame(a: Visit["ruleFiles"], b: Visit["ruleFiles"]): boolean {
  if (a?.size !== b?.size) return false;
  return [...a ?? []].every(([key, { identity }]) => b!.get(key)?.identity === identity);
}

/** The deepest visit that has reached a directory at or above a relative path. */
function visitAt({ start, visits }: Walked, relativePath: string): Visit {
  for (let prefix = `${relativePath}/`; prefix.length > start.directory.prefix.length;) {
    const visit = visits.get(prefix);
    if (visit?.isReached) return visit;
    prefix = prefix.slice(0, prefix.slice(0, -1).lastIndexOf("/") + 1);
  }
  return start;
}

export class Outcome {
  /** What the round could not settle, so that another should follow at once. */
  readonly doubts: Doubts = new Map();
  /** The failures that the caller has not heard of. */
  readonly news: Failure[] = [];
  /** The directories that were visited or dropped. */
  readonly touched: WatchedDirectory[] = [];
  /** For each that has racy stamps: when the first of them will have settled. */
  readonly unsettled: Map<WatchedDirectory, number> = new Map();
  /** Roughly how many names the round has looked at. */
  names = 0;
  readonly #batch: Batch;
  /** The visits whose changed entries are to be noted, once all removals are. */
  readonly #additions: (() => void)[] = [];

  constructor({ top, walks }: Found, batch: Batch) {
    this.#batch = batch;
    this.touched.push(top.start.directory);
    this.#noteFailures(top);
    if (top.failures.length === 0) this.#dropChildren(top.start, new Gaps());
    for (const walked of walks) this.#apply(walked);
    // A path can go from one of the walks that overlap to another.
    for (const add of this.#additions) add();
  }

  #apply(walked: Walked): void {
    const gaps = new Gaps();
    for (const { gap } of walked.failures) if (gap !== undefined) gaps.add(gap);
    this.#noteFailures(walked);
    for (const visit of walked.visits.values()) {
      const { directory, parent, isReached, doubt } = visit;
      this.names += NAMES_FOR_A_DIRECTORY + visit.names;
      if (parent && !isReached) {
        this.#noteUnreached(visit, gaps);
        continue;
      }
      // It may have been away only for a moment, so what was in it is kept for one more reading.
      if (visit.isMissed && directory.isEntered && !gaps.covers(directory.relativePath)) {
        directory.isEntered = false;
        this.#askParent(directory);
        continue;
      }
      if (doubt === NOTHING && isReached) this.#checkWay(visit);
      else this.#replace(visit, gaps);
      const areRulesNew = !isSame(visit.ruleFiles, directory.ruleFiles);
      if (areRulesNew && doubt < ALL_AFRESH) addDoubt(this.doubts, directory, ALL_AFRESH);
      directory.ruleFiles = visit.ruleFiles;
      if (visit.settlesAt < Infinity) this.unsettled.set(directory, visit.settlesAt);
      this.touched.push(directory);
    }
  }

  /** For a directory that has gone, or that the glob does not enter after all. */
  #noteUnreached({ directory, parent }: Visit, gaps: Gaps): void {
    if (parent!.doubt === NOTHING) return this.#askParent(directory);
    const isKnown = directory.stamps.size + directory.children.size > 0;
    if (!isKnown || !gaps.covers(directory.relativePath)) this.#drop(directory);
  }

  /** Only a reading of its parent can tell what has become of a directory. */
  #askParent(directory: WatchedDirectory): void {
    addDoubt(this.doubts, directory.parent!, ITSELF);
    addDoubt(this.doubts, directory, ALL_AFRESH);
  }

  #checkWay({ directory, subdirectories, way }: Visit): void {
    for (const name of way!) {
      if (!subdirectories.has(name)) this.#askParent(directory.children.get(name)!);
    }
  }

  #replace(visit: Visit, gaps: Gaps): void {
    const { directory, stamps, changed } = visit;
    const before = directory.stamps;
    for (const [name, stamp] of before) {
      const now = stamps.get(name);
      if (now !== undefined && !differInType(stamp, now)) continue;
      const relativePath = directory.relativePathOf(name);
      // A link whose target cannot be stat-ed only seems to have changed its type.
      const isUnknown = (now === undefined || isOfLink(now)) && gaps.covers(relativePath);
      if (isUnknown) stamps.set(name, stamp);
      else if (now === undefined) this.#batch.note(relativePath, stamp, undefined);
    }
    this.#dropChildren(visit, gaps);
    this.#additions.push(() => {
      for (const entry of changed) {
        const name = entry.depth === 0 ? "" : entry.name;
        const stamp = stamps.get(name)!;
        const old = before.get(name);
        if (stamp !== old) this.#batch.note(entry.relativePath, old, { stamp, entry });
      }
    });
    directory.stamps = stamps;
    directory.targets = visit.targets;
    directory.isEntered = visit.isReached;
    if (!visit.isReached) {
      directory.watch?.close();
      directory.watch = undefined;
    }
  }

  #dropChildren({ directory, subdirectories }: Visit, gaps: Gaps): void {
    for (const [name, child] of directory.children) {
      if (!subdirectories.has(name) && !gaps.covers(child.relativePath)) this.#drop(child);
    }
  }

  #drop(top: WatchedDirectory): void {
    top.parent!.children.delete(top.name);
    for (const directory of top.subtree()) {
      directory.isDropped = true;
      this.touched.push(directory);
      directory.watch?.close();
      for (const [name, stamp] of directory.stamps) {
        this.#batch.note(directory.relativePathOf(name), stamp, undefined);
      }
    }
  }

  #noteFailures(walked: Walked): void {
    const met = new Map<Visit, Map<string, KnownFailure>>();
    for (const failure of walked.failures) {
      const { error: { code, syscall, path, relativePath }, gap } = failure;
      const visit = visitAt(walked, gap ?? relativePath!);
      const key = `${code} ${syscall} ${path}`;
      const own = met.get(visit) ?? new Map<string, KnownFailure>();
      if (own.has(key)) continue;
      const known = visit.directory.failures?.get(key);
      // On the way, other calls are made than a glob's. A reading of the directory must decide.
      if (visit.way && visit.isReached) {
        if (known === undefined) addDoubt(this.doubts, visit.directory, ITSELF);
        continue;
      }
      const meetings = (known?.meetings ?? 0) + 1;
      const needed = gap === undefined ? 1 : RACES[code] ?? 1;
      if (meetings < needed) addDoubt(this.doubts, visit.directory, ALL_AFRESH);
      else if (meetings === needed) this.news.push(failure);
      met.set(visit, own.set(key, { leavesGap: gap !== undefined, meetings }));
    }
    for (const visit of walked.visits.values()) {
      // A failure is known to be over only if all that it could have come from was read.
      const kept = visit.doubt >= ALL_BELOW ? undefined : visit.directory.failures;
      const own = met.get(visit);
      visit.directory.failures = kept && own ? new Map([...kept, ...own]) : kept ?? own;
    }
  }
}

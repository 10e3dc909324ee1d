// A round runs the glob, but only as far as some doubts call for. It changes nothing that is known,
// except to add and watch the directories that are new. outcome.ts does the rest.

import type { Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { prefixOf, withoutFinalSeparator } from "../core/path_syntax.ts";
import { orNothing, type Steps } from "../core/steps.ts";
import { isMissing } from "../core/vanished.ts";
import { Search, type Walk } from "../glob/search.ts";
import type { Guide } from "../walk/guide.ts";
import { forEachEntry } from "./feed.ts";
import type { Failure, FailureLog } from "./failure_log.ts";
import type { ChangedEntry } from "./options.ts";
import type { Request } from "./request.ts";
import { Stamper } from "./stamps.ts";
import { type Surroundings, Visit } from "./visit.ts";
import {
  ALL_AFRESH,
  ALL_BELOW,
  type Doubt,
  type Doubts,
  NOTHING,
  WatchedDirectory,
} from "./watched_directory.ts";
import type { Watches } from "./watches.ts";

/** What one walk of the glob has found. */
export interface Walked {
  readonly start: Visit;
  /** By their prefixes, each after its parent. */
  readonly visits: Map<string, Visit>;
  readonly failures: Failure[];
}

/** What a round has found. `top` has the names of all the starts, and the failures before any. */
export interface Found {
  readonly top: Walked;
  readonly walks: readonly Walked[];
}

function larger(a: Doubt, b: Doubt): Doubt {
  return a > b ? a : b;
}

export class Round implements Surroundings {
  readonly io: Io;
  readonly stamper: Stamper;
  readonly followsLinks: boolean;
  readonly listsWay: boolean;
  readonly #request: Request;
  readonly #watches: Watches;
  readonly #log: FailureLog;
  readonly #doubts: Doubts;
  readonly #ways = new Map<WatchedDirectory, Set<string>>();
  /** Those of the walk that is under way. */
  #visits = new Map<string, Visit>();

  constructor(request: Request, watches: Watches, log: FailureLog, doubts: Doubts) {
    const { io, settings, comparesCtime } = request;
    const doubted = [...doubts.keys()].filter(({ isDropped }) => !isDropped);
    this.io = io;
    this.stamper = new Stamper(io.backend, comparesCtime);
    this.followsLinks = settings.followSymlinks;
    this.listsWay = doubted.some(({ path }) => io.anchor.mayFail(io.anchor.resolve(path)));
    this.#request = request;
    this.#watches = watches;
    this.#log = log;
    this.#doubts = doubts;
    for (const directory of doubted) this.#addWayTo(directory);
  }

  #addWayTo(directory: WatchedDirectory): void {
    for (let step = directory; step.parent; step = step.parent) {
      const names = this.#ways.get(step.parent) ?? new Set();
      if (names.has(step.name)) return;
      this.#ways.set(step.parent, names.add(step.name));
    }
  }

  wayFrom(directory: WatchedDirectory): ReadonlySet<string> | undefined {
    return this.#ways.get(directory);
  }

  /** With `isFirst`, a start that cannot be reached throws as it would in a glob. */
  *run(top: WatchedDirectory, isFirst: boolean): Steps<Found> {
    const { query, settings } = this.#request;
    const start = new Visit(this, top, undefined, this.#doubts.get(top) ?? NOTHING);
    const all = yield* new Search(this.io, query, { ...settings, onGap: this.#log.onGap }).walks();
    const found = { start, visits: new Map([["", start]]), failures: this.#log.take() };
    const isConcerned = ({ prefix }: Walk): boolean =>
      this.#doubtOf(start, prefix) > NOTHING || this.#ways.get(top)?.has(prefix) === true;
    // Which of the walks that overlap yields a file depends on all that the earlier ones yield.
    const readsOverlaps = all.some((walk) => walk.overlaps && isConcerned(walk));
    const walks: Walked[] = [];
    for (const walk of all) {
      const least = walk.overlaps && readsOverlaps ? ALL_BELOW : NOTHING;
      start.subdirectories.add(walk.prefix);
      if (least === NOTHING && !isConcerned(walk)) continue;
      const doubt = larger(least, this.#doubtOf(start, walk.prefix));
      const directory = top.children.get(walk.prefix) ??
        new WatchedDirectory(top, walk.prefix, walk);
      walks.push(yield* this.#walk(walk, new Visit(this, directory, undefined, doubt), isFirst));
    }
    return { top: found, walks };
  }

  /** That of a subdirectory: its own, or what it inherits. One that is new must be watched. */
  #doubtOf(parent: Visit, name: string): Doubt {
    const directory = parent.directory.children.get(name);
    if (directory === undefined) return ALL_AFRESH;
    const own = this.#doubts.get(directory) ?? NOTHING;
    return parent.doubt >= ALL_BELOW ? larger(own, parent.doubt) : own;
  }

  *#walk(walk: Walk, start: Visit, isFirst: boolean): Steps<Walked> {
    const visits = this.#visits = new Map([[walk.prefix, start]]);
    const { followRoot } = this.#request.settings;
    const path = withoutFinalSeparator(walk.path, this.io.backend);
    start.addRuleFile(path, followRoot, yield* orNothing(this.io.stat(path, followRoot)));
    const around = (guide: Guide): Guide => {
      this.#watchIfNeeded(start, true, guide);
      return start.guideAround(guide);
    };
    const entries = walk.run(undefined, { around, onRuleFile: start.addRuleFile });
    try {
      yield* forEachEntry<ChangedEntry>(entries, (entry) => this.#take(start, entry));
    } catch (error) {
      const isOfStart = error instanceof DirError && error.relativePath === walk.relativePath;
      if (!isOfStart || start.isReached || (isFirst && walk.prefix === "")) throw error;
      if (!isMissing(error)) this.#log.add(error, walk.relativePath);
    }
    return { start, visits, failures: this.#log.take() };
  }

  #take(start: Visit, entry: ChangedEntry): Steps<void> | undefined {
    if (this.#request.filter) return this.#takeIfItPasses(start, entry);
    this.#add(start, entry);
    return undefined;
  }

  *#takeIfItPasses(start: Visit, entry: ChangedEntry): Steps<void> {
    if (yield* this.#request.passes(entry)) this.#add(start, entry);
  }

  #add(start: Visit, entry: ChangedEntry): void {
    const { name, relativePath, depth } = entry;
    if (depth === 0) start.addEntry("", entry);
    else this.#visits.get(relativePath.slice(0, -name.length))!.addEntry(name, entry);
  }

  enter(parent: Visit, name: string, guide: Guide): Visit | undefined {
    const above = parent.directory;
    const relativePath = above.prefix + name;
    const prefix = `${relativePath}/`;
    // The walker asks again for a link that makes a loop.
    if (parent.subdirectories.has(name)) return this.#visits.get(prefix);
    parent.subdirectories.add(name);
    const target = parent.targets?.get(name);
    const isOther = target?.identity !== above.targets?.get(name)?.identity;
    const doubt = isOther ? ALL_AFRESH : this.#doubtOf(parent, name);
    const known = above.children.get(name);
    if (doubt === NOTHING && !this.#ways.has(known!)) return undefined;
    const path = prefixOf(above.path, this.io.backend) + name;
    const directory = known ?? new WatchedDirectory(above, name, { path, relativePath, prefix });
    const visit = new Visit(this, directory, parent, doubt);
    this.#visits.set(prefix, visit);
    this.#watchIfNeeded(visit, target !== undefined, guide);
    return visit;
  }

  #watchIfNeeded({ directory, doubt }: Visit, isLinked: boolean, { lists }: Guide): void {
    const lacksWatch = directory.watch?.isAlive !== true && !directory.isOnServer;
    const isNeeded = doubt === ALL_AFRESH || (doubt > NOTHING && lacksWatch);
    if (isNeeded) this.#watches.place(directory, isLinked, lists);
  }
}

// A visit is what one round finds in one directory. Its guide lies around the glob's own, and keeps
// the walk to the directories that are in doubt, those that are new, and the way to them.

import type { RawStats } from "../core/backend.ts";
import type { Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { filterPage, type Page } from "../core/page.ts";
import { parentOf, prefixOf, withoutFinalSeparator } from "../core/path_syntax.ts";
import type { Steps } from "../core/steps.ts";
import { isMissing } from "../core/vanished.ts";
import { loosest } from "../glob/dialect.ts";
import type { Findings } from "../walk/findings.ts";
import type { Guide, NameTests, Reading, RuleFileListener } from "../walk/guide.ts";
import type { ChangedEntry } from "./options.ts";
import { isRacy, type Stamper } from "./stamps.ts";
import {
  type Dependency,
  type Doubt,
  NOTHING,
  type WatchedDirectory,
} from "./watched_directory.ts";

/** What a visit needs of its round. */
export interface Surroundings {
  readonly io: Io;
  readonly stamper: Stamper;
  readonly followsLinks: boolean;
  /** Whether the directories on the way are listed, since paths are too long to go by. */
  readonly listsWay: boolean;
  /** The names in a directory that lead to one that is in doubt. */
  wayFrom(directory: WatchedDirectory): ReadonlySet<string> | undefined;
  /** The visit to a subdirectory that the glob enters, unless this round has no business there. */
  enter(parent: Visit, name: string, guide: Guide): Visit | undefined;
}

export class Visit {
  readonly directory: WatchedDirectory;
  readonly parent: Visit | undefined;
  readonly doubt: Doubt;
  /** With no doubt, the directory is only on the way: then these are the names that it goes on by. */
  readonly way: ReadonlySet<string> | undefined;
  /** Whether the walk has come to it. It may have been gone, pruned, or a loop. */
  isReached = false;
  /** Whether it was not there when the walk came to open it. */
  isMissed = false;
  readonly stamps: Map<string, string> = new Map();
  /** The entries whose stamps are new. */
  readonly changed: ChangedEntry[] = [];
  /** The names of the subdirectories that the glob enters. */
  readonly subdirectories: Set<string> = new Set();
  ruleFiles: WatchedDirectory["ruleFiles"] = undefined;
  targets: WatchedDirectory["targets"] = undefined;
  /** Roughly how many names it has looked at. */
  names = 0;
  /** When the first of its stamps that are racy will have settled. */
  settlesAt = Infinity;
  readonly #round: Surroundings;

  constructor(
    round: Surroundings,
    directory: WatchedDirectory,
    parent: Visit | undefined,
    doubt: Doubt,
  ) {
    this.#round = round;
    this.directory = directory;
    this.parent = parent;
    this.doubt = doubt;
    this.way = doubt === NOTHING ? round.wayFrom(directory) : undefined;
  }

  guideAround(inner: Guide): Guide {
    return new VisitGuide(this.#round, this, inner);
  }

  reach({ names }: Page): void {
    this.isReached = true;
    this.names += names.length;
  }

  /** `name` is empty for the directory's own entry. */
  addEntry(name: string, entry: ChangedEntry): void {
    const stamp = this.#round.stamper.stampOf(entry.type, entry.stats);
    const old = this.directory.stamps.get(name);
    this.stamps.set(name, stamp);
    if (stamp !== old) this.changed.push(entry);
    this.#noteIfRacy(stamp, entry.stats);
  }

  #noteIfRacy(stamp: string, stats: RawStats | undefined): void {
    if (!isRacy(stamp)) return;
    this.settlesAt = Math.min(this.settlesAt, this.#round.stamper.settlesAt(stats!));
  }

  #dependency(path: string, follow: boolean, stats: RawStats | undefined): Dependency {
    const { stamper, io: { backend } } = this.#round;
    const identity = stamper.identityOf(stats);
    const isInside = stats?.type !== "directory" && path !== this.directory.path &&
      parentOf(path, backend) === withoutFinalSeparator(this.directory.path, backend);
    this.#noteIfRacy(identity, stats);
    return { path, follow, identity, isHinted: isInside && !follow };
  }

  readonly addRuleFile: RuleFileListener = (path, follow, stats) => {
    const dependency = this.#dependency(path, follow, stats);
    // Whether such a file is asked for depends on whether the directory was listed.
    if (dependency.isHinted && stats === undefined) return;
    (this.ruleFiles ??= new Map()).set(`${follow} ${path}`, dependency);
  };

  addTarget(name: string, stats: RawStats | undefined): void {
    const path = prefixOf(this.directory.path, this.#round.io.backend) + name;
    (this.targets ??= new Map()).set(name, this.#dependency(path, true, stats));
  }
}

class VisitGuide implements Guide {
  readonly isNamed: boolean;
  readonly lists: boolean;
  readonly readsFiles: boolean;
  readonly scope: NameTests;
  readonly #round: Surroundings;
  readonly #visit: Visit;
  readonly #inner: Guide;

  constructor(round: Surroundings, visit: Visit, inner: Guide) {
    const isOnWay = visit.way !== undefined;
    this.isNamed = inner.isNamed;
    this.lists = inner.lists && (!isOnWay || round.listsWay);
    this.readsFiles = inner.readsFiles;
    this.scope = isOnWay
      ? { passes: (name) => inner.scope.passes(name), matches: () => false }
      : inner.scope;
    this.#round = round;
    this.#visit = visit;
    this.#inner = inner;
  }

  /** The walker asks this of each page, or else calls `amend`. */
  needsToSee(page: Page): boolean {
    const isNeeded = this.#visit.way !== undefined || !this.lists ||
      page.types.includes("symlink") || this.#inner.needsToSee(page);
    if (!isNeeded) this.#visit.reach(page);
    return isNeeded;
  }

  *amend(reading: Reading, findings: Findings): Steps<Guide> {
    const visit = this.#visit;
    const { way } = visit;
    visit.reach(reading.page);
    reading.onRuleFile = visit.addRuleFile;
    if (way) this.#keepToWay(reading, way);
    const inner = yield* this.#inner.amend(reading, findings);
    if (reading.refusal) visit.isMissed = isMissing(reading.refusal);
    if (way) reading.page = filterPage(reading.page, (name) => way.has(name));
    yield* this.#noteTargets(reading, inner);
    return inner === this.#inner ? this : new VisitGuide(this.#round, visit, inner);
  }

  /** In place of a listing, the walker is given the names of the way, and then stats them. */
  #keepToWay(reading: Reading, way: ReadonlySet<string>): void {
    const names = [...way];
    const loose = new Set(names.map(loosest));
    reading.isWanted = (name) => loose.has(loosest(name));
    if (this.lists) return;
    reading.page = { names, types: names.map(() => "unknown") };
    reading.isWhole = false;
  }

  /** No hint tells that a link leads elsewhere. This comes before the walker's own look at them. */
  *#noteTargets(reading: Reading, { scope, lists }: Guide): Steps<void> {
    const { io, followsLinks } = this.#round;
    const visit = this.#visit;
    if (reading.page.types.includes("unknown")) {
      reading.page = yield* io.fillTypes(reading, reading.page);
    }
    // Nor does one tell that a base was replaced, if the directory above it has no watch.
    const isAboveWatches = !lists && visit.directory.watch === undefined;
    const { names, types } = reading.page;
    const wanted = names.filter((name, index) =>
      types[index] === "symlink"
        ? followsLinks || scope.passes(name)
        : types[index] === "directory" && (isAboveWatches || name === "..")
    );
    if (wanted.length === 0) return;
    const results = yield* io.statEach(reading, wanted, true);
    for (const [index, stats] of results.entries()) {
      visit.addTarget(wanted[index]!, stats instanceof DirError ? undefined : stats);
    }
  }

  below(prefix: string, name: string, isNamed: boolean): Guide | undefined {
    return this.#enter(name, this.#inner.below(prefix, name, isNamed));
  }

  pastLoop(name: string, isNamed: boolean): Guide | undefined {
    return this.#enter(name, this.#inner.pastLoop(name, isNamed));
  }

  #enter(name: string, inner: Guide | undefined): Guide | undefined {
    return inner && this.#round.enter(this.#visit, name, inner)?.guideAround(inner);
  }
}

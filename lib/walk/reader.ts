// Turns the batches of a directory into the entries of a walk: types, links, stats and order.

import type { Batch, RawStats } from "../core/backend.ts";
import { caught, type Io, type Opened, type TypedBatch } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { entriesOf, Entry, type Origin, originOf, type WalkEntry } from "../core/entry.ts";
import { byteLength, compareNames } from "../core/names.ts";
import { prefixOf } from "../core/path_syntax.ts";
import { entryStats } from "../core/stats.ts";
import { type Steps, wait } from "../core/twins.ts";
import { isMissing } from "../core/vanished.ts";
import type { Failures } from "./failures.ts";
import type { WalkOptions } from "./options.ts";
import { sortedRuns } from "./sort.ts";
import type { Visit } from "./visit.ts";

const NAME_MAX = 255;

function byName(a: WalkEntry, b: WalkEntry): number {
  return compareNames(a.name, b.name);
}

export class Reader {
  readonly #io: Io;
  readonly #options: WalkOptions;
  readonly #failures: Failures;
  readonly #separator: string;
  readonly #follows: boolean;
  /** Whether each directory is stat-ed before it is entered. */
  readonly #checksDirectories: boolean;

  constructor(io: Io, options: WalkOptions, failures: Failures) {
    this.#io = io;
    this.#options = options;
    this.#failures = failures;
    this.#separator = io.backend.separator ?? "/";
    this.#follows = options.followSymlinks === true;
    this.#checksDirectories = this.#follows || options.sameFileSystem === true;
  }

  private origin({ path, parent }: Visit, { ino }: Batch): Origin {
    // Only the root's path can end in a separator, and to look would flatten the string.
    const prefix = parent ? path + this.#separator : prefixOf(path, this.#io.backend);
    return originOf(this.#io.anchor, path, prefix, ino, this.#follows);
  }

  /** The entries of a directory's first batch, unless making them takes I/O. Most take none. */
  plainEntries(visit: Visit, batch: Batch): WalkEntry[] | undefined {
    const { route } = visit;
    const { types, names } = batch;
    if (this.#checksDirectories || this.#options.sort || types.includes("unknown")) {
      return undefined;
    }
    if (route) {
      return this.#options.stats || visit.lookedUp ? undefined : this.routedEntries(visit, batch);
    }
    const stats = this.#options.stats ? batch.stats ?? [] : undefined;
    if (stats && (stats.length < names.length || stats.some((it) => !("ino" in it)))) {
      return undefined;
    }
    const entries = entriesOf(batch, this.origin(visit, batch), visit.entry.depth + 1);
    for (let i = 0; stats && i < entries.length; i++) {
      entries[i]!.stats = entryStats(stats[i] as RawStats);
    }
    return entries;
  }

  private routedEntries(visit: Visit, batch: Batch): WalkEntry[] | undefined {
    const route = visit.route!;
    const { types, names } = batch;
    const passesLinks = route.spelled.length > 0 && types.includes("symlink");
    if (passesLinks || route.enter(visit.path, visit.reading ? undefined : names)) return undefined;
    const origin = this.origin(visit, batch);
    const depth = visit.entry.depth + 1;
    const entries: WalkEntry[] = [];
    for (let i = 0; i < names.length; i++) {
      const entry = route.entry(origin, i, names[i]!, types[i]!, depth);
      if (entry) entries.push(entry);
    }
    return entries;
  }

  /** Takes the first batch of a directory in any other case. Null if it has none. */
  *begin(visit: Visit, batch: Batch | null): Steps<void> {
    const { route, lookedUp } = visit;
    const names = route?.lists && !visit.reading ? batch?.names : undefined;
    const entering = (batch || lookedUp) && route?.enter(visit.path, names);
    if (entering) yield* entering;
    visit.lookedUp = undefined;
    visit.runs = batch ? [yield* this.#entries(visit, batch, route?.lookUps)] : [];
    if (lookedUp) {
      const found = yield* wait(lookedUp());
      for (const failure of found.failures!.values()) {
        if (!isMissing(failure)) this.#failures.report(failure);
      }
      if (found.failures!.size > 0) yield* this.#failures.checkRoot();
      visit.runs.push(yield* this.#entries(visit, { ...found, failures: new Map() }));
    }
    const { sort } = this.#options;
    if (!sort) return;
    yield* this.drain(visit);
    const entries = ([] as WalkEntry[]).concat(...visit.runs.reverse());
    visit.runs = yield* sortedRuns(entries, typeof sort === "function" ? sort : byName);
  }

  /** A batch of those names that exist, with the failures of the others. It reports nothing. */
  *lookUp(path: string, wanted: readonly string[]): Steps<TypedBatch> {
    const names: string[] = [];
    const stats: RawStats[] = [];
    const failures = new Map<number, DirError>();
    for (
      const [i, found] of (yield* this.#io.statEach({ path, handle: null }, wanted, false))
        .entries()
    ) {
      if (!(found instanceof DirError)) names.push(wanted[i]!), stats.push(found);
      else if (found.code !== "ENAMETOOLONG" || byteLength(wanted[i]!) <= NAME_MAX) {
        failures.set(i, found);
      }
    }
    return {
      names,
      types: stats.map(({ type }) => type),
      ino: (i) => stats[i]!.ino,
      stats,
      failures,
    };
  }

  #fail(visit: Visit, name: string, error: DirError): Steps<void> {
    const byPath = visit.handle === null || !visit.handle.openChild;
    return this.#failures.reportEntry(visit.path, name, error, byPath);
  }

  /** `skipped` are names that the batch must not give. */
  *#entries(visit: Visit, batch: TypedBatch, skipped?: readonly string[]): Steps<WalkEntry[]> {
    const { route } = visit;
    if (!batch.failures && batch.types.includes("unknown")) {
      batch = yield* this.#io.fillTypes(visit, batch);
    }
    const { names, types, failures } = batch;
    for (const [index, failure] of failures ?? []) yield* this.#fail(visit, names[index]!, failure);
    const targets = yield* this.#targets(visit, batch);
    const origin = this.origin(visit, batch);
    const depth = visit.entry.depth + 1;
    const skip = new Set(skipped);
    const entries: Entry[] = [];
    /** The entries that still need their stats, and the index of each in the batch. */
    const bare: Entry[] = [], indices: number[] = [];
    for (let i = 0; i < names.length; i++) {
      const name = names[i]!;
      if (skip.has(name) || (this.#options.stats && failures?.has(i))) continue;
      const stats = targets?.get(i);
      const isLink = types[i] === "symlink";
      const target = isLink && stats && !(stats instanceof DirError)
        ? {
          type: stats.type,
          origin: { ...origin, ino: () => stats.ino, followed: origin.prefix + name },
        }
        : undefined;
      const { type = types[i]!, origin: from = origin } = this.#follows && target ? target : {};
      const entry = route
        ? route.entry(from, i, name, type, depth, this.#follows ? undefined : target) as
          | Entry
          | undefined
        : new Entry(from, i, name, type, depth);
      if (!entry) continue;
      entries.push(entry);
      if (stats && (target?.type ?? type) === "directory") {
        (visit.findings ??= new Map()).set(entry, { stats, onlySpelled: isLink && !this.#follows });
      }
      if (!this.#options.stats || route?.matches(entry) === false) continue;
      if (target && !entry.isSymlink) entry.stats = entryStats(stats as RawStats);
      else bare.push(entry), indices.push(i);
    }
    if (bare.length === 0) return entries;
    const lost = new Set<Entry>();
    for (const [i, stats] of (yield* this.#io.lstatAll(visit, batch, indices)).entries()) {
      if (!(stats instanceof DirError)) bare[i]!.stats = entryStats(stats);
      else {
        lost.add(bare[i]!);
        yield* this.#fail(visit, bare[i]!.name, stats);
      }
    }
    return lost.size === 0 ? entries : entries.filter((entry) => !lost.has(entry));
  }

  /** By index: what each link that matters leads to, and each directory that has to be checked. */
  *#targets(
    visit: Visit,
    { names, types }: Batch,
  ): Steps<Map<number, RawStats | DirError> | undefined> {
    const { route } = visit;
    if (!this.#checksDirectories && !route?.spelled.length) return undefined;
    const checks = this.#checksDirectories &&
      visit.entry.depth + 1 < (this.#options.maxDepth ?? Infinity);
    const wanted = [...names.keys()].filter((i) =>
      types[i] === "symlink"
        ? this.#follows || route?.passes(names[i]!)
        : checks && types[i] === "directory"
    );
    const results = yield* this.#io.statEach(visit, wanted.map((i) => names[i]!), true);
    const targets = new Map<number, RawStats | DirError>();
    for (const [n, result] of results.entries()) {
      const i = wanted[n]!;
      if (types[i] !== "symlink" || !(result instanceof DirError)) targets.set(i, result);
      else if (result.code === "ELOOP") this.#failures.remark(result);
      else if (!isMissing(result)) this.#failures.report(result);
      // A link that leads nowhere looks like one whose whole tree has moved.
      else if (!visit.handle?.openChild) yield* this.#failures.checkRoot();
    }
    return targets;
  }

  /** The entries of the next batch. A failure is reported, and ends the directory. */
  *next(visit: Visit): Steps<WalkEntry[]> {
    const batch = yield* caught(this.#io.read(visit as Opened));
    visit.reading = !(batch instanceof DirError) && batch !== null && !batch.last;
    if (batch instanceof DirError) return this.#failures.report(batch), [];
    if (batch === null) return [];
    return yield* this.#entries(visit, batch, visit.route?.lookUps);
  }

  /** Reads the rest of a directory into memory. */
  *drain(visit: Visit): Steps<void> {
    const rest: WalkEntry[][] = [];
    while (visit.reading) {
      rest.push(yield* this.next(visit));
      yield [];
    }
    if (rest.length > 0) visit.runs = rest.reverse().concat(visit.runs ?? []);
  }
}

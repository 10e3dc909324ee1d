// Turns the batches of a directory into the entries of a walk: types, followed links, and order.

import type { Batch, RawStats } from "../core/backend.ts";
import type { Io, Opened, TypedBatch } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { entriesOf, Entry, type WalkEntry } from "../core/entry.ts";
import { compareNames } from "../core/names.ts";
import { prefixOf } from "../core/path.ts";
import type { Steps } from "../core/twins.ts";
import type { WalkOptions } from "./options.ts";
import { sortedRuns } from "./sort.ts";
import type { Visit } from "./visit.ts";

/** Whether a failure only says that an entry is gone, or is no longer what the listing said. */
export function isVanished({ code, syscall }: DirError): boolean {
  return syscall !== "readdir" && (code === "ENOENT" || code === "ENOTDIR");
}

function byName(a: WalkEntry, b: WalkEntry): number {
  return compareNames(a.name, b.name);
}

export class Reader {
  /** Whether `report` has thrown, which must end the walk. */
  hasThrown = false;
  readonly #io: Io;
  readonly #options: WalkOptions;
  readonly #needsStats: boolean;

  constructor(io: Io, options: WalkOptions) {
    this.#io = io;
    this.#options = options;
    this.#needsStats = Boolean(options.followSymlinks || options.sameFileSystem);
  }

  report(error: DirError): void {
    this.hasThrown = true;
    if (!this.#options.onError) throw error;
    this.#options.onError(error);
    this.hasThrown = false;
  }

  /** The entries of a batch, unless making them takes I/O. */
  plainEntries(visit: Visit, batch: TypedBatch): WalkEntry[] | undefined {
    return this.#needsStats || batch.types.includes("unknown")
      ? undefined
      : this.#entries(visit, batch);
  }

  #entries({ path, entry }: Visit, batch: Batch): WalkEntry[] {
    const { backend } = this.#io;
    // Only the root's path can end in a separator, and to look would flatten the string.
    const prefix = entry.depth === 0 ? prefixOf(path, backend) : path + (backend.separator ?? "/");
    return entriesOf(batch, backend, prefix, entry.depth + 1) as WalkEntry[];
  }

  *entries(visit: Visit, batch: TypedBatch): Steps<WalkEntry[]> {
    const dir = visit as Opened;
    if (!batch.failures && batch.types.includes("unknown")) {
      batch = yield* this.#io.fillTypes(dir, batch);
    }
    for (const failure of batch.failures ?? []) if (!isVanished(failure)) this.report(failure);
    const entries = this.#entries(visit, batch);
    if (this.#needsStats) yield* this.#addStats(visit, entries);
    return entries;
  }

  /** Follows links, and notes the identity of each directory that the walk may enter. */
  *#addStats(visit: Visit, entries: WalkEntry[]): Steps<void> {
    const { followSymlinks = false, maxDepth = Infinity } = this.#options;
    const wanted = [...entries.keys()].filter((index) => {
      const { isSymlink, isDirectory, depth } = entries[index]!;
      return isSymlink ? followSymlinks : isDirectory && depth < maxDepth;
    });
    const names = wanted.map((index) => entries[index]!.name);
    const results = yield* this.#io.statEach(visit as Opened, names, followSymlinks);
    for (const [i, result] of results.entries()) {
      let entry = entries[wanted[i]!]!;
      if (entry.isSymlink && result instanceof DirError) {
        if (result.code === "ELOOP") this.#options.onError?.(result);
        else if (!isVanished(result)) this.report(result);
      } else if (entry.isSymlink) {
        entry = entries[wanted[i]!] = followed(this.#io, entry, result as RawStats);
      }
      if (entry.isDirectory) (visit.found ??= new Map()).set(entry, result);
    }
  }

  /** The entries of the next batch. A failure is reported, and ends the directory. */
  *next(visit: Visit): Steps<WalkEntry[]> {
    let batch: TypedBatch | null = null;
    visit.reading = false;
    try {
      batch = yield* this.#io.read(visit as Opened);
    } catch (error) {
      this.report(error as DirError);
    }
    visit.reading = batch !== null && !batch.last;
    return batch ? yield* this.entries(visit, batch) : [];
  }

  /** Reads the rest of a directory into memory. */
  *drain(visit: Visit): Steps<void> {
    const rest: WalkEntry[][] = [];
    while (visit.reading) {
      rest.push(yield* this.next(visit));
      yield [];
    }
    if (rest.length > 0) visit.runs = rest.reverse().concat(visit.runs);
  }

  *sort(visit: Visit): Steps<void> {
    const { sort } = this.#options;
    yield* this.drain(visit);
    const entries = ([] as WalkEntry[]).concat(...visit.runs.reverse());
    visit.runs = yield* sortedRuns(entries, typeof sort === "function" ? sort : byName);
  }
}

/** The entry for a path whose links were followed to `target`. */
export function followed(
  { backend }: Io,
  { name, path, depth }: Pick<WalkEntry, "name" | "path" | "depth">,
  target: RawStats,
): WalkEntry {
  const origin = { backend, prefix: "", path, followed: true, ino: () => target.ino };
  return new Entry(origin, 0, name, target.type, depth) as WalkEntry;
}

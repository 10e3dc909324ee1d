// The one traversal behind walk, walkSync and glob, as a generator for a feed.
//
// `todo` is a stack of directories: those not yet opened, and those with more to yield. The opens
// of its top few are begun ahead of need, and taken in the order in which they began, so the order
// of the entries never depends on timing. A directory goes on the stack only once the caller has
// seen it. One with more batches goes under its subdirectories, which keeps memory level however
// wide it is. A sorted walk is the same loop with nothing begun ahead, and with runs of entries
// that each end at a subdirectory.

import type { Child, RawStats } from "../core/backend.ts";
import type { Io } from "../core/backend_calls.ts";
import { DirError, toDirError } from "../core/dir_error.ts";
import type { WalkEntry } from "../core/entry.ts";
import { baseName } from "../core/path.ts";
import { isSame } from "../core/stats.ts";
import type { Steps } from "../core/twins.ts";
import { Descriptors } from "./descriptors.ts";
import type { WalkOptions } from "./options.ts";
import { followed, isVanished, Reader } from "./reader.ts";
import { Visit } from "./visit.ts";

const DEFAULT_MAX_OPEN = 32;
/** The most opens that are begun ahead: enough to keep helpers busy through a collection. */
const AHEAD = 56;

export interface TraversalOptions extends WalkOptions {
  /** Runs before any entry of a directory is yielded. `names` is given if all are known. */
  enter?: ((directory: WalkEntry, names: readonly string[] | undefined) => Steps<void>) | undefined;
}

export function traverse(io: Io, root: string, options: TraversalOptions): Steps<void> {
  return new Traversal(io, { ...options }).run(root);
}

class Traversal {
  readonly #io: Io;
  readonly #options: TraversalOptions;
  readonly #reader: Reader;
  readonly #descriptors: Descriptors;
  readonly #todo: Visit[] = [];
  readonly #ahead: Visit[] = [];
  readonly #mostAhead: number;
  #device = 0n;

  constructor(io: Io, options: TraversalOptions) {
    const { followSymlinks = false, sort } = options;
    const maxOpen = options.maxOpen ?? io.backend.spareDescriptors?.() ?? DEFAULT_MAX_OPEN;
    this.#io = io;
    this.#options = options;
    this.#reader = new Reader(io, options);
    this.#descriptors = new Descriptors(io, maxOpen, followSymlinks, this.#reader);
    this.#mostAhead = sort || (io.sync && !io.backend.capabilities.relativeOpen)
      ? 1
      : Math.min(AHEAD, Math.ceil(maxOpen / 2));
  }

  *run(path: string): Steps<void> {
    const io = this.#io;
    const descriptors = this.#descriptors;
    const { postOrder } = this.#options;
    io.check(path, "stat");
    const stats = yield* io.stat(path, true);
    this.#device = stats.dev;
    const root = followed(io, { name: baseName(path, io.backend), path, depth: 0 }, stats);
    if (!postOrder) yield [root];
    if (root.isDirectory && this.#mayEnter(root, undefined, stats)) {
      this.#todo.push(new Visit(root, undefined, stats));
    } else if (postOrder) yield [root];

    try {
      while (true) {
        this.#startAhead();
        let visit = this.#ahead.shift();
        if (visit === undefined) {
          if ((visit = this.#todo.pop()) === undefined) break;
          if (!visit.started && !(yield* this.#startAlone(visit))) continue;
        }

        // What follows runs once per directory, so its common case calls no other generator.
        let entries: WalkEntry[] | undefined;
        if (!visit.started) {
          let child: Child;
          try {
            const taken = visit.pending!.take();
            child = taken instanceof Promise ? (yield taken) as Child : taken;
          } catch (error) {
            descriptors.arrive(visit, undefined);
            yield* this.#failed(visit, error);
            continue;
          }
          descriptors.arrive(visit, child);
          visit.started = true;
          visit.reading = child.batch !== null && !child.batch.last;
          const { parent } = visit;
          if (parent && --parent.unopened === 0 && descriptors.isSpare(parent)) {
            yield* descriptors.close(parent);
          }
          if (descriptors.isOver) yield* descriptors.trim(visit);
          const isPlain = child.batch && !this.#options.sort && !this.#options.enter;
          entries = isPlain ? this.#reader.plainEntries(visit, child.batch!) : undefined;
          if (!entries) yield* this.#begin(visit, child);
        }
        entries ??= visit.runs.pop() ?? (visit.reading ? yield* this.#reader.next(visit) : []);

        yield postOrder ? entries.filter((entry) => !entry.isDirectory) : entries;
        const { hasMore } = visit;
        if (hasMore) this.#todo.push(visit);
        const passed = this.#pushDirectories(visit, entries);
        if (passed) yield passed;
        if (descriptors.isSpare(visit)) yield* descriptors.close(visit);
        if (!hasMore && postOrder) yield finish(visit);
      }
    } finally {
      yield* descriptors.closeAll(this.#ahead);
    }
  }

  #startAhead(): void {
    const todo = this.#todo;
    while (this.#ahead.length < this.#mostAhead && todo.length > 0) {
      const visit = todo[todo.length - 1]!;
      if (visit.started || !this.#descriptors.canStart(visit)) return;
      this.#descriptors.start(visit);
      this.#ahead.push(todo.pop()!);
    }
  }

  /** Starts a directory for which others must be closed or opened again. False if that failed. */
  *#startAlone(visit: Visit): Steps<boolean> {
    try {
      yield* this.#descriptors.prepare(visit);
    } catch (error) {
      // Anything else is on its way to the caller, from `report` or a callback.
      if (!(error instanceof DirError) || this.#reader.hasThrown) throw error;
      yield* this.#failed(visit, error);
      return false;
    }
    this.#descriptors.start(visit);
    return true;
  }

  *#failed(visit: Visit, thrown: unknown): Steps<void> {
    if (this.#descriptors.backOff(visit, thrown)) return void this.#todo.push(visit);
    const { parent, path } = visit;
    const error = thrown instanceof DirError ? thrown : toDirError(thrown, "opendir", path);
    if (!parent && isVanished(error)) throw error;
    if (!isVanished(error)) this.#reader.report(error);
    if (parent && --parent.unopened === 0 && this.#descriptors.isSpare(parent)) {
      yield* this.#descriptors.close(parent);
    }
    yield this.#options.postOrder ? finish(visit) : [];
  }

  /** Takes the first batch of a directory where that needs more than making its entries. */
  *#begin(visit: Visit, { batch }: Child): Steps<void> {
    if (batch === null) return;
    const { enter, sort } = this.#options;
    if (enter) yield* enter(visit.entry, visit.reading ? undefined : batch.names);
    visit.runs = [yield* this.#reader.entries(visit, batch)];
    if (sort) yield* this.#reader.sort(visit);
  }

  /** Stacks the directories to enter, the first on top. In post-order, gives the others. */
  #pushDirectories(visit: Visit, entries: WalkEntry[]): WalkEntry[] | undefined {
    let passed: WalkEntry[] | undefined;
    for (let i = entries.length - 1; i >= 0; i--) {
      const entry = entries[i]!;
      if (!entry.isDirectory) continue;
      const stats = visit.found?.get(entry);
      visit.found?.delete(entry);
      if (this.#mayEnter(entry, visit, stats)) {
        this.#todo.push(new Visit(entry, visit, stats as RawStats | undefined));
        visit.unopened++;
        visit.unfinished++;
      } else if (this.#options.postOrder) (passed ??= []).push(entry);
    }
    return passed;
  }

  #mayEnter(
    entry: WalkEntry,
    parent: Visit | undefined,
    stats: RawStats | DirError | undefined,
  ): boolean {
    const { maxDepth = Infinity, prune, sameFileSystem, followSymlinks, onError } = this.#options;
    if (entry.depth >= maxDepth || prune?.(entry)) return false;
    if (stats === undefined) return true;
    if (stats instanceof DirError) {
      if (!isVanished(stats)) this.#reader.report(stats);
      return false;
    }
    if (sameFileSystem && stats.dev !== this.#device) return false;
    for (let up = followSymlinks ? parent : undefined; up; up = up.parent) {
      // An inode of 0 is a backend's way to say that it has none.
      if (!isSame(up.stats, stats) || stats.ino === 0n) continue;
      const detail = "it leads to a directory that holds it";
      onError?.(new DirError("ELOOP", { syscall: "opendir", path: entry.path, detail }));
      return false;
    }
    return true;
  }
}

/** Notes that a listing is over. Gives the directories that this completes, the deepest first. */
function finish(visit: Visit): WalkEntry[] {
  const completed: WalkEntry[] = [];
  for (let up: Visit | undefined = visit; up && --up.unfinished === 0; up = up.parent) {
    completed.push(up.entry);
  }
  return completed;
}

import type { Anchor } from "./anchor.ts";
import type { Batch, DirBackend, DirHandle, FileHandle, RawStats } from "./backend.ts";
import { codeOf, DirError, fault, leadsNowhere, toDirError } from "./dir_error.ts";
import type { Page } from "./page.ts";
import { checkPath } from "./path.ts";
import { prefixOf } from "./path_syntax.ts";
import { isStillSame } from "./stats.ts";
import { ignore, inParallel, run, runSync, type Steps, wait } from "./steps.ts";

/** How many stats of one batch run at once, on a backend without `statMany`. */
const STATS_AT_ONCE = 32;

/** A directory that is open, and the path that errors name. */
export interface Opened {
  readonly handle: DirHandle;
  readonly path: string;
}

/** A directory whose entries can be stat-ed: through its handle, or without one by path. */
export interface Parent {
  readonly handle: DirHandle | null;
  readonly path: string;
}

/** What a walk that is under way has to say about the calls that are made for it. */
export interface WalkHooks {
  /** Whether it has ended, so that no more reads and stats are of use. */
  readonly isOver: boolean;
  /** Closes directories for a call that lacks a descriptor. True if another try may work. */
  freeDescriptors(): Steps<boolean>;
}

function unsupported(what: string): never {
  throw fault("ENOTSUP", `the backend has no ${what}`);
}

/** The core's only way to a backend: picks the sync or async call, and makes each `DirError`. */
export class Io {
  readonly anchor: Anchor;
  readonly backend: DirBackend;
  readonly sync: boolean;
  readonly signal: AbortSignal | undefined;
  walk: WalkHooks | undefined;

  constructor(anchor: Anchor, sync: boolean, signal?: AbortSignal) {
    this.anchor = anchor;
    this.backend = anchor.backend;
    this.sync = sync;
    this.signal = signal;
  }

  *call<T>(syscall: string, path: string, sync: () => T, async: () => Promise<T>): Steps<T> {
    try {
      return this.sync ? sync() : (yield async()) as T;
    } catch (error) {
      throw toDirError(error, syscall, path);
    }
  }

  /** Calls a method of the backend that takes a path, or its Sync form. */
  *#onPath<T>(syscall: string, method: string, path: string, ...rest: unknown[]): Steps<T> {
    const backend = this.backend as unknown as Record<string, (...args: unknown[]) => unknown>;
    const name = this.sync ? `${method}Sync` : method;
    if (this.anchor.isInDoubt) yield* this.#checkBase();
    for (let given = this.anchor.resolve(path);; given = path) {
      try {
        if (!backend[name]) unsupported(backend[method] ? "sync calls" : method);
        if (this.sync) return backend[name](given, ...rest) as T;
        return (yield backend[name](given, ...rest, ...this.signal ? [this.signal] : [])) as T;
      } catch (error) {
        if (given === path || !(yield* this.#isBaseAtFault(error, given))) {
          throw toDirError(error, syscall, path);
        }
      }
    }
  }

  /** Stats a path as it is, with no regard to the anchor. */
  #look(path: string): Steps<RawStats | DirError> {
    const { backend } = this;
    return caught(
      this.call("stat", path, () => backend.statSync!(path, true), () => backend.stat(path, true)),
    );
  }

  /** Goes by the caller's own spelling where no path leads to the working directory. */
  *#checkBase(): Steps<void> {
    const { anchor, backend } = this;
    const ofBase = this.start(this.#look(anchor.base!));
    const here = yield* this.#look(".");
    const there = yield* wait(ofBase());
    anchor.isInDoubt = false;
    if (here instanceof DirError) return;
    const differs = there instanceof DirError
      ? leadsNowhere(there)
      : isStillSame(here, there, backend) === false;
    if (differs && anchor.isCurrent) anchor.base = undefined;
  }

  /**
   * A relative path can work where the absolute one is too long, or has a directory that may not be
   * searched (EACCES).
   */
  *#isBaseAtFault(error: unknown, given: string): Steps<boolean> {
    const { anchor } = this;
    const code = codeOf(error);
    if ((code !== "EACCES" && code !== "ENAMETOOLONG") || !anchor.isCurrent) return false;
    if (code === "ENAMETOOLONG") return given.length > 255;
    const isBlocked = (yield* this.#look(anchor.resolve(anchor.root))) instanceof DirError;
    anchor.isBlocked ||= isBlocked;
    return isBlocked;
  }

  /** Takes a caller's path: refuses one that must not reach the backend, and pins its meaning. */
  begin(path: string, syscall: string): void {
    try {
      checkPath(path, this.backend);
      this.anchor.pin(path);
    } catch (error) {
      throw toDirError(error, syscall, path);
    }
  }

  open(path: string, once: boolean): Steps<DirHandle> {
    return this.#onPath("opendir", "open", path, once);
  }

  /** The next batch as the backend gives it, or null at the end. */
  readBatch({ handle, path }: Opened, from?: bigint): Steps<Batch | null> {
    this.#throwIfOver();
    return this.call(
      "readdir",
      path,
      () => handle.readSync ? handle.readSync(from) : unsupported("sync calls"),
      () => handle.read(from, this.signal),
    );
  }

  /** The same with its types filled in. */
  *read(dir: Opened, from?: bigint): Steps<Page | null> {
    const batch = yield* this.readBatch(dir, from);
    return batch?.types.includes("unknown") ? yield* this.fillTypes(dir, batch) : batch;
  }

  /** Stops the work that a walk has left behind. Nobody sees what this throws. */
  #throwIfOver(): void {
    if (this.walk?.isOver) throw this.signal?.reason ?? new Error("The walk has ended");
  }

  *fillTypes(dir: Parent, batch: Batch): Steps<Page> {
    const types = [...batch.types];
    const failures = new Map<number, DirError>();
    const unknown = [...types.keys()].filter((index) => types[index] === "unknown");
    const found = yield* this.lstatAll(dir, batch, unknown);
    for (const [i, stats] of found.entries()) {
      if (stats instanceof DirError) failures.set(unknown[i]!, stats);
      else types[unknown[i]!] = stats.type;
    }
    // Where no entry had a type, `stats: true` need not ask again.
    const stats = unknown.length === types.length ? found : batch.stats;
    return { ...batch, names: batch.names, types, stats, failures };
  }

  close(
    { handle, path }: { handle: DirHandle | FileHandle; path: string },
    syscall = "closedir",
  ): Steps<void> {
    return this.call(
      syscall,
      path,
      () => handle.closeSync ? handle.closeSync() : unsupported("sync calls"),
      () => handle.close(),
    );
  }

  /** Closes where a failure would hide an earlier one, or there is no caller left to report it to. */
  *discard(opened: { handle: DirHandle | FileHandle; path: string }): Steps<void> {
    try {
      yield* this.close(opened);
    } catch { /* see above */ }
  }

  stat(path: string, follow: boolean): Steps<RawStats> {
    return this.#onPath(follow ? "stat" : "lstat", "stat", path, follow);
  }

  /** Describes a name in a directory, through its handle if the backend can. */
  statAt({ handle, path }: Parent, name: string, follow: boolean): Steps<RawStats> {
    this.#throwIfOver();
    const whole = prefixOf(path, this.backend) + name;
    if (!(this.sync ? handle?.statAtSync : handle?.statAt)) return this.stat(whole, follow);
    return this.call(
      follow ? "stat" : "lstat",
      whole,
      () => handle!.statAtSync!(name, follow),
      () => handle!.statAt!(name, follow, this.signal),
    );
  }

  /** `statAt` for many names, where one failure must not cost the others. */
  *statEach(
    dir: Parent,
    names: readonly string[],
    follow: boolean,
  ): Steps<(RawStats | DirError)[]> {
    const { handle } = dir;
    this.#throwIfOver();
    if (names.length > 0 && (this.sync ? handle?.statManySync : handle?.statMany)) {
      const found = yield* caught(this.call(
        follow ? "stat" : "lstat",
        dir.path,
        () => handle!.statManySync!(names, follow),
        () => handle!.statMany!(names, follow, this.signal),
      ));
      const failure = found instanceof DirError ? found : undefined;
      return names.map((name, i) =>
        this.#result(failure ?? (found as RawStats[])[i]!, dir, name, follow)
      );
    }
    const stat = (name: string): Steps<RawStats | DirError> =>
      caught(this.statAt(dir, name, follow));
    return yield* inParallel(names, this.sync ? 1 : STATS_AT_ONCE, stat);
  }

  #result(
    found: RawStats | Error,
    dir: Parent,
    name: string,
    follow: boolean,
  ): RawStats | DirError {
    if ("ino" in found) return found;
    return toDirError(found, follow ? "stat" : "lstat", prefixOf(dir.path, this.backend) + name);
  }

  /** lstat for the entries of a page at some indices, unless the page has the answer. */
  *lstatAll(dir: Parent, page: Page, indices: number[]): Steps<(RawStats | DirError)[]> {
    const { names, stats = [] } = page;
    const unknown = indices.filter((index) => !stats[index]);
    const found = yield* this.statEach(dir, unknown.map((index) => names[index]!), false);
    if (unknown.length === indices.length) return found;
    let next = 0;
    return indices.map((index) =>
      stats[index] ? this.#result(stats[index], dir, names[index]!, false) : found[next++]!
    );
  }

  readFile(path: string): Steps<Uint8Array> {
    return this.#onPath("read", "readFile", path);
  }

  openFile(path: string, follow: boolean): Steps<FileHandle> {
    return this.#onPath("open", "openFile", path, follow);
  }

  readLink(path: string): Steps<string> {
    return this.#onPath("readlink", "readLink", path);
  }

  /** Begins steps now if they can run beside the caller. The function gives their result. */
  start<T>(steps: Steps<T>): () => T | Promise<T> {
    if (this.sync) return () => runSync(steps);
    const promise = run(steps);
    promise.catch(ignore);
    return () => promise;
  }
}

/** It is no method of `Io`, so that a bundle with no streams can do without it. */
export function rewindHandle(io: Io, { handle, path }: Opened): Steps<void> {
  return io.call(
    "rewinddir",
    path,
    () => handle.rewindSync ? handle.rewindSync() : unsupported("sync calls"),
    () => handle.rewind(),
  );
}

/** The result of steps that call the backend, or their failure. */
export function* caught<T>(steps: Steps<T>): Steps<T | DirError> {
  try {
    return yield* steps;
  } catch (error) {
    if (error instanceof DirError) return error;
    throw error;
  }
}

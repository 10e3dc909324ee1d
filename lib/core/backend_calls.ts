import type { Batch, DirBackend, DirHandle, RawStats } from "./backend.ts";
import { type DirError, fault, toDirError } from "./dir_error.ts";
import { checkPath, prefixOf } from "./path.ts";
import { ignore, run, runSync, type Steps } from "./twins.ts";

/** How many stats of one batch run at once. */
const STATS_AT_ONCE = 32;

/** A directory that is open, and the path that errors name. */
export interface Opened {
  readonly handle: DirHandle;
  readonly path: string;
}

/** A batch whose types are filled in, with the failure for each that is still unknown. */
export interface TypedBatch extends Batch {
  readonly failures?: readonly DirError[];
}

function unsupported(what: string): never {
  throw fault("ENOTSUP", `the backend has no ${what}`);
}

/** The core's only way to a backend: picks the sync or async call, and makes each `DirError`. */
export class Io {
  readonly backend: DirBackend;
  readonly sync: boolean;

  constructor(backend: DirBackend, sync: boolean) {
    this.backend = backend;
    this.sync = sync;
  }

  *#call<T>(
    syscall: string,
    path: string,
    sync: () => T,
    async: () => Promise<T>,
  ): Steps<T> {
    try {
      return this.sync ? sync() : (yield async()) as T;
    } catch (error) {
      throw toDirError(error, syscall, path);
    }
  }

  /** Refuses a caller's path that must not reach the backend. */
  check(path: string, syscall: string): void {
    try {
      checkPath(path, this.backend);
    } catch (error) {
      throw toDirError(error, syscall, path);
    }
  }

  open(path: string, once: boolean): Steps<DirHandle> {
    const { backend } = this;
    return this.#call(
      "opendir",
      path,
      () => backend.openSync ? backend.openSync(path, once) : unsupported("sync calls"),
      () => backend.open(path, once),
    );
  }

  /** The next batch with its types filled in, or null at the end. */
  *read(dir: Opened, from?: bigint): Steps<TypedBatch | null> {
    const { handle } = dir;
    const batch = yield* this.#call(
      "readdir",
      dir.path,
      () => handle.readSync ? handle.readSync(from) : unsupported("sync calls"),
      () => handle.read(from),
    );
    return batch?.types.includes("unknown") ? yield* this.fillTypes(dir, batch) : batch;
  }

  *fillTypes(dir: Opened, batch: Batch): Steps<TypedBatch> {
    const types = [...batch.types];
    const failures: DirError[] = [];
    const unknown = [...types.keys()].filter((index) => types[index] === "unknown");
    const found = yield* this.statEach(dir, unknown.map((index) => batch.names[index]!), false);
    for (const [i, stats] of found.entries()) {
      if (stats instanceof Error) failures.push(stats);
      else types[unknown[i]!] = stats.type;
    }
    return { ...batch, types, failures };
  }

  rewind({ handle, path }: Opened): Steps<void> {
    return this.#call(
      "rewinddir",
      path,
      () => handle.rewindSync ? handle.rewindSync() : unsupported("sync calls"),
      () => handle.rewind(),
    );
  }

  close({ handle, path }: Opened): Steps<void> {
    return this.#call(
      "closedir",
      path,
      () => handle.closeSync ? handle.closeSync() : unsupported("sync calls"),
      () => handle.close(),
    );
  }

  /** Closes where a failure would hide an earlier one, or nobody is left to hear of it. */
  *discard(dir: Opened): Steps<void> {
    try {
      yield* this.close(dir);
    } catch { /* see above */ }
  }

  stat(path: string, follow: boolean): Steps<RawStats> {
    const { backend } = this;
    return this.#call(
      follow ? "stat" : "lstat",
      path,
      () => backend.statSync ? backend.statSync(path, follow) : unsupported("sync calls"),
      () => backend.stat(path, follow),
    );
  }

  /** Describes a name in an open directory, through its handle if the backend can. */
  statAt({ handle, path }: Opened, name: string, follow: boolean): Steps<RawStats> {
    const whole = prefixOf(path, this.backend) + name;
    if (!(this.sync ? handle.statAtSync : handle.statAt)) return this.stat(whole, follow);
    return this.#call(
      follow ? "stat" : "lstat",
      whole,
      () => handle.statAtSync!(name, follow),
      () => handle.statAt!(name, follow),
    );
  }

  /** `statAt` for many names, where one failure must not cost the others. */
  *statEach(dir: Opened, names: string[], follow: boolean): Steps<(RawStats | DirError)[]> {
    const results: (RawStats | DirError)[] = [];
    for (let at = 0; at < names.length; at += STATS_AT_ONCE) {
      const group = names.slice(at, at + STATS_AT_ONCE)
        .map((name) => caught(this.statAt(dir, name, follow)));
      const found = this.sync ? group.map(runSync) : yield Promise.all(group.map(run));
      results.push(...found as typeof results);
    }
    return results;
  }

  readFile(path: string): Steps<Uint8Array> {
    const { backend } = this;
    return this.#call(
      "read",
      path,
      () => backend.readFileSync ? backend.readFileSync(path) : unsupported("readFileSync"),
      () => backend.readFile ? backend.readFile(path) : unsupported("readFile"),
    );
  }

  /** Begins steps now if they can run beside the caller. The function gives their result. */
  start<T>(steps: Steps<T>): () => T | Promise<T> {
    if (this.sync) return () => runSync(steps);
    const promise = run(steps);
    promise.catch(ignore);
    return () => promise;
  }
}

function* caught<T>(steps: Steps<T>): Steps<T | DirError> {
  try {
    return yield* steps;
  } catch (error) {
    return error as DirError;
  }
}

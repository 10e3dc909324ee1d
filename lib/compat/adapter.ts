// A backend on the few calls of tinyglobby's `fs` option. It has no lstat, and a file system that
// only exists in a test may have nothing but `readdir`. So a type comes from the parent's listing.

import { nodeFs } from "../backends/host/environment.ts";
import type { Batch, DirBackend, DirHandle, EntryType, RawStats } from "../core/backend.ts";
import { fault, leadsNowhere } from "../core/dir_error.ts";
import { baseName, parentOf, type Syntax } from "../core/path_syntax.ts";
import { unknownStats } from "../core/stats.ts";
import { ignore, later, orNothing, run, runSync, type Steps } from "../core/steps.ts";
import type { FileSystemAdapter } from "./options.ts";

/** What an entry of a listing and the result of `stat` have in common. */
interface Typed {
  readonly name: string;
  isFile(): boolean;
  isDirectory(): boolean;
  isSymbolicLink?(): boolean;
}

function typeOf(entry: Typed): EntryType {
  if (entry.isFile()) return "file";
  if (entry.isDirectory()) return "directory";
  // No other kind is ever a result, so they need not be told apart.
  return entry.isSymbolicLink?.() ? "symlink" : "fifo";
}

function handleOver(batch: Batch): DirHandle {
  const nothing = (): Promise<void> => later(ignore);
  return {
    readSync: () => batch,
    read: () => Promise.resolve(batch),
    rewindSync: ignore,
    rewind: nothing,
    closeSync: ignore,
    close: nothing,
  };
}

/** `start` is where the search starts. That and all above it need not show in a listing. */
export function adapterBackend(fs: FileSystemAdapter, start: string, syntax: Syntax): DirBackend {
  /** The last listings, since one directory is often asked about many names. */
  const recent = new Map<string, Batch>();
  /** Whether the start exists, once that has been asked. */
  let hasStart: boolean | undefined;
  /** The listing that showed it, which serves the first opening of the start. */
  let firstListing: Batch | undefined;

  function withSlashes(path: string): string {
    return path.replaceAll(syntax.separator ?? "/", "/");
  }

  function leadsToStart(path: string): boolean {
    return `${start}/`.startsWith(`${withSlashes(path)}/`);
  }

  function* call<T>(method: string, sync: boolean, ...args: unknown[]): Steps<T> {
    const name = (sync ? `${method}Sync` : method) as keyof FileSystemAdapter;
    const own = fs[name] ?? (nodeFs() as FileSystemAdapter)[name]!;
    if (sync) return own.apply(fs, args) as T;
    return (yield new Promise((resolve, reject) => {
      own.call(fs, ...args, (error: unknown, value: T) => error ? reject(error) : resolve(value));
    })) as T;
  }

  function* list(path: string, sync: boolean): Steps<Batch> {
    const entries = yield* call<Typed[]>("readdir", sync, path, { withFileTypes: true });
    const batch = {
      names: entries.map(({ name }) => name),
      types: entries.map(typeOf),
      last: true,
    };
    if (recent.size === 64) recent.clear();
    recent.set(path, batch);
    return batch;
  }

  function* startExists(sync: boolean): Steps<boolean> {
    try {
      firstListing = yield* list(start.replaceAll("/", syntax.separator ?? "/"), sync);
      return true;
    } catch (error) {
      // One that cannot be read is there, and its opening will report the failure.
      return !leadsNowhere(error);
    }
  }

  function* open(path: string, sync: boolean): Steps<DirHandle> {
    const kept = withSlashes(path) === start ? firstListing : undefined;
    if (kept) firstListing = undefined;
    return handleOver(kept ?? (yield* list(path, sync)));
  }

  function* ownType(path: string, sync: boolean): Steps<EntryType> {
    if (baseName(path, syntax) === "..") return "directory";
    if (leadsToStart(path)) {
      hasStart ??= yield* startExists(sync);
      if (hasStart) return "directory";
    }
    const parent = parentOf(path, syntax);
    const { names, types } = recent.get(parent) ?? (yield* list(parent, sync));
    const type = types[names.indexOf(baseName(path, syntax))];
    if (type === undefined) throw fault("ENOENT");
    return type;
  }

  function* stat(path: string, follow: boolean, sync: boolean): Steps<RawStats> {
    let type = yield* ownType(path, sync);
    if (follow && type === "symlink") type = typeOf(yield* call<Typed>("stat", sync, path));
    // Loops are found by real paths.
    const real = follow && type === "directory"
      ? yield* orNothing(call<string>("realpath", sync, path))
      : undefined;
    return { ...unknownStats(type), identity: real };
  }

  return {
    name: "fs option",
    separator: syntax.separator ?? "/",
    capabilities: {
      sync: true,
      losslessNames: false,
      constantMemory: false,
      lazyRead: false,
      rewindAfterRename: false,
      descriptors: false,
      relativeOpen: false,
    },
    open: (path) => run(open(path, false)),
    openSync: (path) => runSync(open(path, true)),
    stat: (path, follow) => run(stat(path, follow, false)),
    statSync: (path, follow) => runSync(stat(path, follow, true)),
    readFile: (path) => run(call("readFile", false, path)),
    readFileSync: (path) => runSync(call("readFile", true, path)),
  };
}

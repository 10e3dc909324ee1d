import type { Io, TypedBatch } from "../core/backend_calls.ts";
import {
  type DirEntry,
  DOTS,
  entriesOf,
  type Entry,
  originOf,
  type WithStats,
} from "../core/entry.ts";
import { type PathLike, pathText } from "../core/path.ts";
import { prefixOf } from "../core/path_syntax.ts";
import { entryStats } from "../core/stats.ts";
import { ignore, type Steps, wait } from "../core/twins.ts";
import { AsyncFeed, type AsyncListing, Feed, type Listing } from "./listing.ts";
import { ioFor, type OpenOptions } from "./options.ts";
import { type StatBatch, StatReader } from "./stat_reader.ts";

/**
 * Lists a directory. It is opened by the first `next()`, and closes itself.
 *
 * ```ts
 * import { listDir } from "@dirstream/dirstream";
 *
 * for await (const entry of listDir(".")) console.log(entry.name, entry.type);
 * ```
 */
export function listDir(
  path: PathLike,
  options: OpenOptions & { stats: true },
): AsyncListing<DirEntry & WithStats>;
/** Lists a directory. It is opened by the first `next()`, and closes itself. */
export function listDir(path: PathLike, options?: OpenOptions): AsyncListing<DirEntry>;
export function listDir(path: PathLike, options: OpenOptions = {}): AsyncListing<DirEntry> {
  const io = ioFor(options, false);
  return new AsyncFeed(list(io, pathText(path, io.backend), options), { signal: io.signal });
}

/**
 * The synchronous twin of {@linkcode listDir}.
 *
 * ```ts
 * import { listDirSync } from "@dirstream/dirstream";
 *
 * const files = [...listDirSync(".")].filter((entry) => entry.isFile);
 * console.log(files.length);
 * ```
 */
export function listDirSync(
  path: PathLike,
  options: OpenOptions & { stats: true },
): Listing<DirEntry & WithStats>;
/** The synchronous twin of {@linkcode listDir}. */
export function listDirSync(path: PathLike, options?: OpenOptions): Listing<DirEntry>;
export function listDirSync(path: PathLike, options: OpenOptions = {}): Listing<DirEntry> {
  const io = ioFor(options, true);
  return new Feed(list(io, pathText(path, io.backend), options), { signal: io.signal });
}

function* list(io: Io, path: string, { dots, stats }: OpenOptions): Steps<void> {
  io.begin(path, "opendir");
  const prefix = prefixOf(path, io.backend);
  // Stats must find the directory again after a rename, which a handle for one pass need not.
  const dir = { path, handle: yield* io.open(path, !stats) };
  const reader = stats ? new StatReader(dir) : undefined;
  const read = (): Steps<TypedBatch | null> => reader ? reader.read(io) : io.read(dir);
  const entries = (batch: TypedBatch): Entry[] => {
    const made = entriesOf(batch, originOf(io.anchor, path, prefix, batch.ino));
    if (reader) {
      made.forEach((entry, i) => entry.stats = entryStats((batch as StatBatch).stats[i]!));
    }
    return made;
  };
  let ahead: (() => TypedBatch | null | Promise<TypedBatch | null>) | undefined;
  let failed = false;
  try {
    yield dots ? entries(reader ? yield* reader.dots(io) : DOTS) : [];
    ahead = io.start(read());
    while (ahead) {
      const batch: TypedBatch | null = yield* wait(ahead());
      // One batch is read while the caller goes through the one before, and no more.
      ahead = batch === null || batch.last ? undefined : io.start(read());
      if (batch) yield entries(batch);
    }
  } catch (error) {
    failed = true;
    throw error;
  } finally {
    if (ahead && !io.sync) yield Promise.resolve(ahead()).catch(ignore);
    yield* failed ? io.discard(dir) : io.close(dir);
  }
}

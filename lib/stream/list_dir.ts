import type { RawStats } from "../core/backend.ts";
import type { Io } from "../core/backend_calls.ts";
import {
  type DirEntry,
  DOTS,
  Entry,
  type Origin,
  originOf,
  type WithStats,
} from "../core/entry.ts";
import type { Page } from "../core/page.ts";
import { type PathLike, pathText } from "../core/path.ts";
import { prefixOf } from "../core/path_syntax.ts";
import { toStats } from "../core/stats.ts";
import { ignore, type Steps, wait } from "../core/steps.ts";
import { AsyncListingIterator, ListingIterator } from "./iterators.ts";
import type { AsyncListing, Listing } from "./listing.ts";
import { ioFor, type OpenOptions } from "./options.ts";
import { PAUSE, type Run } from "./source.ts";
import type { PathFormatter } from "./path_formatter.ts";
import { StatReader } from "./stat_reader.ts";

/** {@linkcode listDir} with `stats` on each entry. */
export function listDir(
  path: PathLike,
  options: OpenOptions & { stats: true },
): AsyncListing<DirEntry & WithStats>;
/**
 * Lists a directory. It is opened by the first `next()`, and closes itself.
 *
 * ```ts
 * import { listDir } from "@dirstream/dirstream";
 *
 * for await (const entry of listDir(".")) console.log(entry.name, entry.type);
 * ```
 */
export function listDir(path: PathLike, options?: OpenOptions): AsyncListing<DirEntry>;
export function listDir(path: PathLike, options: OpenOptions = {}): AsyncListing<DirEntry> {
  const io = ioFor(options, false);
  return new AsyncListingIterator(list(io, pathText(path, io.backend), options), io);
}

/** {@linkcode listDirSync} with `stats` on each entry. */
export function listDirSync(
  path: PathLike,
  options: OpenOptions & { stats: true },
): Listing<DirEntry & WithStats>;
/**
 * The synchronous form of {@linkcode listDir}.
 *
 * ```ts
 * import { listDirSync } from "@dirstream/dirstream";
 *
 * const files = [...listDirSync(".")].filter((entry) => entry.isFile);
 * console.log(files.length);
 * ```
 */
export function listDirSync(path: PathLike, options?: OpenOptions): Listing<DirEntry>;
export function listDirSync(path: PathLike, options: OpenOptions = {}): Listing<DirEntry> {
  const io = ioFor(options, true);
  return new ListingIterator(list(io, pathText(path, io.backend), options), io);
}

function* list(io: Io, path: string, { dots, stats }: OpenOptions): Steps<void> {
  io.begin(path, "opendir");
  const prefix = prefixOf(path, io.backend);
  // Stats must find the directory again after a rename, which a handle for one pass need not.
  const dir = { path, handle: yield* io.open(path, !stats) };
  const reader = stats ? new StatReader(dir) : undefined;
  const read = (): Steps<Page | null> => reader ? reader.read(io) : io.read(dir);
  const entries = (batch: Page): Run<DirEntry> =>
    new BatchRun(batch, originOf(io.anchor, path), prefix, reader !== undefined);
  let ahead: (() => Page | null | Promise<Page | null>) | undefined;
  let failed = false;
  try {
    yield dots ? entries(reader ? yield* reader.dots(io) : DOTS) : PAUSE;
    ahead = io.start(read());
    while (ahead) {
      const batch: Page | null = yield* wait(ahead());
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

class BatchRun implements Run<DirEntry> {
  readonly #batch: Page;
  readonly #origin: Origin;
  readonly #prefix: string;
  readonly #hasStats: boolean;
  #index = 0;

  constructor(batch: Page, origin: Origin, prefix: string, hasStats: boolean) {
    this.#batch = batch;
    this.#origin = origin;
    this.#prefix = prefix;
    this.#hasStats = hasStats;
  }

  take(formatter: PathFormatter | undefined): DirEntry | string | undefined {
    const batch = this.#batch;
    if (this.#index === batch.names.length) return undefined;
    const index = this.#index++;
    const name = batch.names[index]!;
    if (formatter !== undefined) return formatter.join(this.#prefix, "", name);
    const path = this.#prefix + name;
    const entry = new Entry(this.#origin, batch.ino, index, name, path, batch.types[index]!);
    if (this.#hasStats) entry.stats = toStats(batch.stats![index] as RawStats);
    return entry;
  }
}

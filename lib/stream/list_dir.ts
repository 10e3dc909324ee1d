import { Io, type TypedBatch } from "../core/backend_calls.ts";
import { type DirEntry, DOTS, entriesOf } from "../core/entry.ts";
import { type PathLike, pathText, prefixOf } from "../core/path.ts";
import { ignore, type Steps, wait } from "../core/twins.ts";
import { AsyncFeed, type AsyncListing, Feed, type Listing } from "./listing.ts";
import { backendOf, type OpenOptions } from "./options.ts";

/**
 * Lists a directory. It is opened by the first `next()`, and closes itself.
 *
 * ```ts
 * import { listDir } from "@dirstream/dirstream";
 *
 * for await (const entry of listDir(".")) console.log(entry.name, entry.type);
 * ```
 */
export function listDir(path: PathLike, options: OpenOptions = {}): AsyncListing<DirEntry> {
  const io = new Io(backendOf(options), false);
  return new AsyncFeed(list(io, pathText(path, io.backend), options), options);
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
export function listDirSync(path: PathLike, options: OpenOptions = {}): Listing<DirEntry> {
  const io = new Io(backendOf(options), true);
  return new Feed(list(io, pathText(path, io.backend), options), options);
}

function* list(io: Io, path: string, { dots }: OpenOptions): Steps<void> {
  io.check(path, "opendir");
  const prefix = prefixOf(path, io.backend);
  const dir = { path, handle: yield* io.open(path, true) };
  let ahead: (() => TypedBatch | null | Promise<TypedBatch | null>) | undefined;
  let failed = false;
  try {
    yield dots ? entriesOf(DOTS, io.backend, prefix) : [];
    ahead = io.start(io.read(dir));
    while (ahead) {
      const batch: TypedBatch | null = yield* wait(ahead());
      // One batch is read while the caller goes through the one before, and no more.
      ahead = batch === null || batch.last ? undefined : io.start(io.read(dir));
      if (batch) yield entriesOf(batch, io.backend, prefix);
    }
  } catch (error) {
    failed = true;
    throw error;
  } finally {
    if (ahead && !io.sync) yield Promise.resolve(ahead()).catch(ignore);
    yield* failed ? io.discard(dir) : io.close(dir);
  }
}

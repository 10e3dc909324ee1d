import type { Io } from "../core/backend_calls.ts";
import type { WalkEntry, WithStats } from "../core/entry.ts";
import { type PathLike, pathText } from "../core/path.ts";
import type { Steps } from "../core/twins.ts";
import {
  AsyncFeed,
  type AsyncListing,
  Feed,
  type FeedOptions,
  type Listing,
} from "../stream/listing.ts";
import { ioFor } from "../stream/options.ts";
import { acceptor, checkWalkOptions, type WalkOptions } from "./options.ts";
import { findRoot, Traversal } from "./traversal.ts";

/**
 * Yields `root` and everything below it, in constant memory unless sorted.
 *
 * ```ts
 * import { walk } from "@dirstream/dirstream";
 *
 * const sources = walk(".", {
 *   types: ["file"],
 *   prune: (entry) => entry.name === ".git",
 *   onError: (error) => console.error(error.message),
 * });
 * for await (const entry of sources) console.log(entry.depth, entry.path);
 * ```
 */
export function walk(
  root: PathLike,
  options: WalkOptions & { stats: true },
): AsyncListing<WalkEntry & WithStats>;
/** Yields `root` and everything below it, in constant memory unless sorted. */
export function walk(root: PathLike, options?: WalkOptions): AsyncListing<WalkEntry>;
export function walk(root: PathLike, options: WalkOptions = {}): AsyncListing<WalkEntry> {
  return new AsyncFeed(...plan(root, options, false));
}

/**
 * The synchronous twin of {@linkcode walk}.
 *
 * ```ts
 * import { walkSync } from "@dirstream/dirstream";
 *
 * for (const entry of walkSync(".", { sort: true, maxDepth: 2 })) console.log(entry.path);
 * ```
 */
export function walkSync(
  root: PathLike,
  options: WalkOptions & { stats: true },
): Listing<WalkEntry & WithStats>;
/** The synchronous twin of {@linkcode walk}. */
export function walkSync(root: PathLike, options?: WalkOptions): Listing<WalkEntry>;
export function walkSync(root: PathLike, options: WalkOptions = {}): Listing<WalkEntry> {
  return new Feed(...plan(root, options, true));
}

function plan(
  root: PathLike,
  options: WalkOptions,
  sync: boolean,
): [Steps<void>, FeedOptions<WalkEntry>] {
  const io = ioFor(options, sync);
  checkWalkOptions(options);
  const steps = traverse(io, pathText(root, io.backend), { ...options });
  return [steps, { signal: options.signal, accept: acceptor(options) }];
}

function* traverse(io: Io, path: string, options: WalkOptions): Steps<void> {
  yield* new Traversal(io, yield* findRoot(io, path, options), options).run();
}

import { caught, type Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import type { WalkEntry, WithStats } from "../core/entry.ts";
import { type PathLike, pathText } from "../core/path.ts";
import type { Steps } from "../core/steps.ts";
import { AsyncListingIterator, ListingIterator } from "../stream/iterators.ts";
import type { AsyncListing, Listing } from "../stream/listing.ts";
import { ioFor } from "../stream/options.ts";
import { handled } from "./error_handler.ts";
import { type Settings, settingsOf, WALK_KEYS, type WalkOptions } from "./options.ts";
import { locate } from "./relative_path.ts";
import { findRoot } from "./root.ts";
import { resumed } from "./start_after.ts";
import { Traversal } from "./traversal.ts";

/** {@linkcode walk} with `stats` on each entry. */
export function walk(
  root: PathLike,
  options: WalkOptions<WalkEntry & WithStats> & { stats: true },
): AsyncListing<WalkEntry & WithStats>;
/**
 * Yields `root` and everything below it. Memory is constant, except with `sort` or `breadthFirst`.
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
export function walk(root: PathLike, options?: WalkOptions): AsyncListing<WalkEntry>;
export function walk(root: PathLike, options: WalkOptions<never> = {}): AsyncListing<WalkEntry> {
  return new AsyncListingIterator(...plan(root, options, false));
}

/** {@linkcode walkSync} with `stats` on each entry. */
export function walkSync(
  root: PathLike,
  options: WalkOptions<WalkEntry & WithStats> & { stats: true },
): Listing<WalkEntry & WithStats>;
/**
 * The synchronous form of {@linkcode walk}.
 *
 * ```ts
 * import { walkSync } from "@dirstream/dirstream";
 *
 * for (const entry of walkSync(".", { sort: true, maxDepth: 2 })) console.log(entry.path);
 * ```
 */
export function walkSync(root: PathLike, options?: WalkOptions): Listing<WalkEntry>;
export function walkSync(root: PathLike, options: WalkOptions<never> = {}): Listing<WalkEntry> {
  return new ListingIterator(...plan(root, options, true));
}

function plan(
  root: PathLike,
  given: WalkOptions<never>,
  sync: boolean,
): [Steps<void>, Io, WalkOptions["filter"]] {
  const options = given as WalkOptions;
  const io = ioFor(options, sync, "walk", WALK_KEYS);
  const settings = settingsOf(options, io.backend, false);
  const steps = traverse(io, pathText(root, io.backend), settings);
  return [handled(steps, settings.errors, io), io, options.filter];
}

function* traverse(io: Io, path: string, settings: Settings): Steps<void> {
  const found = yield* caught(findRoot(io, path, settings));
  if (found instanceof DirError) throw locate(found, { path, relativePath: "." }, io.backend);
  const [root, guide] = resumed(settings.startAfter, found);
  yield* new Traversal(io, root, settings, guide).run();
}

/**
 * Finds paths by pattern, as a stream. A directory that cannot hold a match is never opened.
 *
 * ```ts
 * import { glob } from "@dirstream/dirstream/glob";
 *
 * for await (const entry of glob(["*.md", "src/**"], { gitignore: true })) {
 *   console.log(entry.relativePath);
 * }
 * ```
 *
 * @module
 */

import { separator } from "../backends/host/environment.ts";
import type { Io } from "../core/backend_calls.ts";
import type { WithStats } from "../core/entry.ts";
import type { Steps } from "../core/twins.ts";
import { AsyncFeed, Feed } from "../stream/feed.ts";
import type { AsyncListing, Listing } from "../stream/listing.ts";
import { type BackendOptions, ioFor } from "../stream/options.ts";
import { WALK_KEYS } from "../walk/options.ts";
import { type GitignoreOptions, GLOB_KEYS, type GlobEntry, type GlobOptions } from "./options.ts";
import { escapePath } from "./patterns.ts";
import { Search } from "./search.ts";

export type { GitignoreOptions, GlobEntry, GlobOptions };

/** {@linkcode glob} with `stats` on each entry. */
export function glob(
  patterns: string | readonly string[],
  options: GlobOptions<GlobEntry & WithStats> & { stats: true },
): AsyncListing<GlobEntry & WithStats>;
/**
 * Yields each entry, of any type, that matches a pattern, once. The syntax is bash's, with
 * globstar and extglob. A pattern that ends in `/` matches directories alone, and one that starts
 * with `!` joins `ignore`.
 */
export function glob(
  patterns: string | readonly string[],
  options?: GlobOptions,
): AsyncListing<GlobEntry>;
export function glob(
  patterns: string | readonly string[],
  options: GlobOptions<never> = {},
): AsyncListing<GlobEntry> {
  return new AsyncFeed(...plan(patterns, options, false));
}

/** {@linkcode globSync} with `stats` on each entry. */
export function globSync(
  patterns: string | readonly string[],
  options: GlobOptions<GlobEntry & WithStats> & { stats: true },
): Listing<GlobEntry & WithStats>;
/** The synchronous twin of {@linkcode glob}. */
export function globSync(
  patterns: string | readonly string[],
  options?: GlobOptions,
): Listing<GlobEntry>;
export function globSync(
  patterns: string | readonly string[],
  options: GlobOptions<never> = {},
): Listing<GlobEntry> {
  return new Feed(...plan(patterns, options, true));
}

function plan(
  patterns: string | readonly string[],
  given: GlobOptions<never>,
  sync: boolean,
): [Steps<void>, Io, GlobOptions["filter"]] {
  const options = given as GlobOptions;
  const io = ioFor(options, sync, "glob", [...WALK_KEYS, ...GLOB_KEYS]);
  return [new Search(io, patterns, options).run(), io, options.filter];
}

/**
 * A pattern that matches a path as it is spelled, for this system or else for a backend.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { escapeGlob } from "@dirstream/dirstream/glob";
 *
 * assert.equal(escapeGlob("app/[id]"), "app/\\[id\\]");
 * ```
 */
export function escapeGlob(path: string, options: BackendOptions = {}): string {
  if (typeof path !== "string") throw new TypeError("escapeGlob takes a string");
  return escapePath(path, options.backend ?? { separator: separator() });
}

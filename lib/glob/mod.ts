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
import type { Steps } from "../core/steps.ts";
import { AsyncListingIterator, ListingIterator } from "../stream/iterators.ts";
import type { AsyncListing, Listing } from "../stream/listing.ts";
import { type BackendOptions, ioFor } from "../stream/options.ts";
import { handled } from "../walk/error_handler.ts";
import { settingsOf, WALK_KEYS } from "../walk/options.ts";
import { Matcher } from "./matcher.ts";
import {
  type GlobEntry,
  type GlobMatcher,
  type GlobOptions,
  type MatcherOptions,
  PATTERN_KEYS,
} from "./options.ts";
import { escapePath } from "./patterns.ts";
import { Query } from "./query.ts";
import { Search } from "./search.ts";

export type {
  GitignoreOptions,
  GlobEntry,
  GlobMatcher,
  GlobOptions,
  IgnoreRule,
  MatcherOptions,
  PatternOptions,
} from "./options.ts";

/** {@linkcode glob} with `stats` on each entry. */
export function glob(
  patterns: string | readonly string[],
  options: GlobOptions<GlobEntry & WithStats> & { stats: true },
): AsyncListing<GlobEntry & WithStats>;
/**
 * Yields each entry, of any type, that matches a pattern, once. The syntax is bash's, with
 * globstar and extglob. A pattern that ends in `/` matches directories alone, and one that starts
 * with `!` leaves paths out, as `ignore` does.
 */
export function glob(
  patterns: string | readonly string[],
  options?: GlobOptions,
): AsyncListing<GlobEntry>;
export function glob(
  patterns: string | readonly string[],
  options: GlobOptions<never> = {},
): AsyncListing<GlobEntry> {
  return new AsyncListingIterator(...plan(patterns, options, false));
}

/** {@linkcode globSync} with `stats` on each entry. */
export function globSync(
  patterns: string | readonly string[],
  options: GlobOptions<GlobEntry & WithStats> & { stats: true },
): Listing<GlobEntry & WithStats>;
/** The synchronous form of {@linkcode glob}. */
export function globSync(
  patterns: string | readonly string[],
  options?: GlobOptions,
): Listing<GlobEntry>;
export function globSync(
  patterns: string | readonly string[],
  options: GlobOptions<never> = {},
): Listing<GlobEntry> {
  return new ListingIterator(...plan(patterns, options, true));
}

function plan(
  patterns: string | readonly string[],
  given: GlobOptions<never>,
  sync: boolean,
): [Steps<void>, Io, GlobOptions["filter"]] {
  const options = given as GlobOptions;
  const io = ioFor(options, sync, "glob", [...WALK_KEYS, ...PATTERN_KEYS]);
  const settings = settingsOf(options, io.backend, true);
  const query = new Query(patterns, options, io.backend, settings.errors?.call);
  query.checkStartAfter(settings.startAfter, io.backend);
  return [handled(new Search(io, query, settings).run(), settings.errors, io), io, options.filter];
}

/**
 * Makes a matcher, which tests single paths against the patterns and rules of a {@linkcode glob}, as
 * a tool must that gets paths from elsewhere. It reads only rule files, each once, when a path first needs them.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { globMatcher } from "@dirstream/dirstream/glob";
 *
 * const matcher = globMatcher("src/**", { ignoreRules: "*.log" });
 * assert.equal(await matcher.matches("src/a.ts"), true);
 * assert.equal(matcher.ignoredBySync("src/a.log")?.rule, "*.log");
 * ```
 */
export function globMatcher(
  patterns: string | readonly string[],
  options: MatcherOptions = {},
): GlobMatcher {
  const keys = [...PATTERN_KEYS, "types", "minDepth", "maxDepth"];
  return new Matcher(ioFor(options, true, "globMatcher", keys), patterns, options);
}

/**
 * Escapes a path so that, as a pattern, it matches only itself. Pass a backend to use its syntax.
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

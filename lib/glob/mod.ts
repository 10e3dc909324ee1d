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

import { Io } from "../core/backend_calls.ts";
import { AsyncFeed, type AsyncListing, Feed, type Listing } from "../stream/listing.ts";
import { backendOf } from "../stream/options.ts";
import type { GlobEntry, GlobOptions } from "./options.ts";
import { Search } from "./search.ts";

export type { GlobEntry, GlobOptions };

/**
 * Yields each entry, of any type, that matches a pattern, once. The syntax is picomatch's. A
 * pattern that ends in `/` matches directories alone, and one that starts with `!` joins `ignore`.
 */
export function glob(
  patterns: string | readonly string[],
  options: GlobOptions = {},
): AsyncListing<GlobEntry> {
  const search = new Search(new Io(backendOf(options), false), patterns, options);
  return new AsyncFeed<GlobEntry>(search.run(), { signal: options.signal, accept: search.accept });
}

/** The synchronous twin of {@linkcode glob}. */
export function globSync(
  patterns: string | readonly string[],
  options: GlobOptions = {},
): Listing<GlobEntry> {
  const search = new Search(new Io(backendOf(options), true), patterns, options);
  return new Feed<GlobEntry>(search.run(), { signal: options.signal, accept: search.accept });
}

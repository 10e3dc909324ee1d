/**
 * tinyglobby's API on dirstream's engine, so that a tool moves by changing one import. It adds the
 * options `gitignore`, `ignoreFiles`, `ignoreRules` and `onError`.
 *
 * ```ts
 * import { glob } from "@dirstream/dirstream/compat";
 *
 * console.log(await glob(["*.md", "src"], { ignore: "src/generated", gitignore: true }));
 * ```
 *
 * @module
 */

import { glob as find, globSync as findSync } from "../glob/mod.ts";
import type { GlobOptions } from "./options.ts";
import { type GlobInput, searchFor } from "./search.ts";

export type { FileSystemAdapter, FileSystemCall, GlobOptions } from "./options.ts";
export { convertPathToPattern, escapePath, isDynamicPattern } from "./syntax.ts";

/** Finds the paths that match some patterns. They come sorted, with slashes. */
export function glob(
  patterns: string | readonly string[],
  options?: Omit<GlobOptions, "patterns">,
): Promise<string[]>;
/** The same, with the patterns among the options. Without any, it finds every file. */
export function glob(options: GlobOptions): Promise<string[]>;
export async function glob(input: GlobInput, options?: GlobOptions): Promise<string[]> {
  const search = searchFor(input, options);
  if (search === undefined) return [];
  const listing = find(search.patterns, search.options);
  try {
    return search.spell(
      await (search.needsEntries ? listing.toArray() : listing.toPaths("relative")),
    );
  } catch (error) {
    return search.recover(error);
  }
}

/** The synchronous form of {@linkcode glob}. */
export function globSync(
  patterns: string | readonly string[],
  options?: Omit<GlobOptions, "patterns">,
): string[];
/** The same, with the patterns among the options. Without any, it finds every file. */
export function globSync(options: GlobOptions): string[];
export function globSync(input: GlobInput, options?: GlobOptions): string[] {
  const search = searchFor(input, options);
  if (search === undefined) return [];
  const listing = findSync(search.patterns, search.options);
  try {
    return search.spell(search.needsEntries ? listing.toArray() : listing.toPaths("relative"));
  } catch (error) {
    return search.recover(error);
  }
}

import { compareNames } from "./names.ts";

const SLASH = 47;

/** The name that begins at an index of a path. */
function nameAt(path: string, start: number): string {
  const end = path.indexOf("/", start);
  return path.slice(start, end < 0 ? undefined : end);
}

/**
 * Compares two relative paths in the order of a walk with `sort: true`: `"."` first, a directory
 * just before its contents, and names by their bytes.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { comparePaths } from "@dirstream/dirstream";
 *
 * assert.deepEqual(["a.txt", "a/b", "a", "."].sort(comparePaths), [".", "a", "a/b", "a.txt"]);
 * ```
 */
export function comparePaths(a: string, b: string): number {
  if (typeof a !== "string" || typeof b !== "string") {
    throw new TypeError("comparePaths takes two strings, such as each entry's relativePath");
  }
  if (a === "." || b === ".") return Number(a !== ".") - Number(b !== ".");
  const shared = Math.min(a.length, b.length);
  let start = 0;
  for (let at = 0; at < shared; at++) {
    const unit = a.charCodeAt(at);
    if (unit !== b.charCodeAt(at)) return compareNames(nameAt(a, start), nameAt(b, start));
    if (unit === SLASH) start = at + 1;
  }
  return compareNames(nameAt(a, start), nameAt(b, start)) || a.length - b.length;
}

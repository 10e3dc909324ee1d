import { compareNames } from "./names.ts";

const SLASH = 47;
/** Below this, UTF-16 and UTF-8 sort alike. */
const FIRST_SURROGATE = 0xd800;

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
  for (let at = 0; at < shared; at++) {
    const x = a.charCodeAt(at);
    const y = b.charCodeAt(at);
    if (x === y) continue;
    if (x === SLASH || y === SLASH) return x === SLASH ? -1 : 1;
    if (x < FIRST_SURROGATE && y < FIRST_SURROGATE) return x - y;
    const start = a.lastIndexOf("/", at) + 1;
    return compareNames(nameAt(a, start), nameAt(b, start));
  }
  return a.length - b.length;
}

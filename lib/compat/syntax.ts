// What is special in a pattern, as tinyglobby sees it.

import { separator } from "../backends/host/environment.ts";

/** Whether a character of a path would be read as syntax. */
function isSpecial(path: string, at: number, isWindows: boolean): boolean {
  const character = path[at]!;
  const next = path[at + 1];
  if (path[at - 1] === "\\") return false;
  if ("!+@".includes(character)) return next === "(" || (character === "!" && at === 0);
  if (character === "\\") return !isWindows && !(next && "()[]{}!*+?@|".includes(next));
  return (isWindows ? "()[]{}" : "()[]{}*?|").includes(character);
}

/**
 * Escapes the characters of a path that have a meaning in a pattern.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { escapePath } from "@dirstream/dirstream/compat";
 *
 * assert.equal(escapePath("app/[id]"), "app/\\[id\\]");
 * ```
 */
export function escapePath(path: string): string {
  const isWindows = separator() === "\\";
  return path.replace(
    /[^\w/]/g,
    (character, at) => isSpecial(path, at, isWindows) ? `\\${character}` : character,
  );
}

/** Like {@linkcode escapePath}, and on Windows it also turns separators into slashes. */
export function convertPathToPattern(path: string): string {
  const escaped = escapePath(path);
  return separator() === "\\"
    ? escaped.replace(
      /\\([^]?)/g,
      (pair, next) => /[()[\]{}!+@]/.test(next) ? pair : `/${next === "\\" ? "/" : next}`,
    )
    : escaped;
}

/** Whether a pattern has wildcards, alternatives or a negation, and so is more than one path. */
export function isDynamicPattern(
  pattern: string,
  options?: { caseSensitiveMatch?: boolean | undefined },
): boolean {
  if (options?.caseSensitiveMatch === false || pattern.startsWith("!")) return true;
  const unescaped = pattern.replace(/\\[^]?/g, "_");
  return /[*?(]|\[[^]*\]|\{[^}]*(?:,|\.\.)/.test(unescaped);
}

// Compiles patterns with picomatch: what matches, and which directories can hold a match.

import picomatch from "picomatch";

/** The longest pattern, in UTF-16 units. */
export const MAX_PATTERN_LENGTH = 8192;
/** Past so many segments, or alternatives with a slash, every directory may hold a match. */
const MOST_SEGMENTS = 64, MOST_ALTERNATIVES = 256;

type Test = (path: string) => boolean;

function anyOf(patterns: Iterable<string>, dot: boolean): Test {
  const literals = new Set(patterns);
  // With the s flag, a line break in a name is a character like any other.
  const options = { dot, flags: "s", windows: false, nonegate: true, posix: true };
  const expressions = [...literals].map((pattern) => picomatch.makeRe(pattern, options));
  return (path) => {
    for (const expression of expressions) if (expression.test(path)) return true;
    return literals.has(path);
  };
}

export function patternList(name: string, patterns: string | readonly string[]): string[] {
  const list: unknown[] = Array.isArray(patterns) ? patterns : [patterns];
  return list.map((pattern) => {
    if (typeof pattern !== "string" || pattern === "") {
      throw new TypeError(`${name} must be a string that is not empty, or an array of such`);
    }
    if (pattern.length > MAX_PATTERN_LENGTH) {
      throw new RangeError(
        `A pattern has ${pattern.length} characters, and the limit is ${MAX_PATTERN_LENGTH}`,
      );
    }
    return pattern.replace(/\/(?:\.?\/)+/g, "/").replace(/^(!?)\.\/(?=.)/, "$1");
  });
}

/** The directories at the start of a pattern that are spelled out, with a final slash. */
export function literalStart(pattern: string): string {
  return /^(?:[^/\\*?[{(]*\/)*(?=.)/s.exec(pattern)![0];
}

/** Tests paths. A pattern that ends in a slash matches directories alone. */
export function matcher(
  patterns: string[],
  dot: boolean,
): (path: string, isDirectory: boolean) => boolean {
  const any = anyOf(patterns.filter((pattern) => !pattern.endsWith("/")), dot);
  const directories = anyOf(
    patterns.filter((pattern) => /.\/$/s.test(pattern)).map((pattern) => pattern.slice(0, -1)),
    dot,
  );
  return (path, isDirectory) => any(path) || (isDirectory && directories(path));
}

/** Tests whether a directory can hold a match: whether it matches the start of some pattern. */
export function holder(patterns: string[], dot: boolean): Test {
  const starts = new Set<string>();
  const open = new Set<string>();
  for (const pattern of patterns.flatMap(alternatives)) {
    const segments = splitOutside(pattern.replace(/\/$/, ""), "/");
    let start = "";
    for (const [index, segment] of segments.entries()) {
      const spans = segment.includes("/") || (segment !== "**" && segment.includes("**"));
      if (spans || index === MOST_SEGMENTS) {
        open.add(`${start}**`);
        break;
      }
      if (index < segments.length - 1 || segment === "**") starts.add(start + segment);
      start += `${segment}/`;
    }
  }
  const isStart = anyOf([...starts].filter((start) => start !== ""), dot);
  const isOpen = anyOf(open, true);
  return (path) => isStart(path) || isOpen(path);
}

/** Splits at each `separator` that no bracket encloses and no backslash escapes. */
function splitOutside(text: string, separator: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/\\.|\[[^\]/]+\]|./gs)) {
    if (token === "{" || token === "(") depth++;
    else if (depth > 0 && (token === "}" || token === ")")) depth--;
    if (token === separator && depth === 0) parts.push("");
    else parts[parts.length - 1] += token;
  }
  return parts;
}

/** Writes out braces that hold a slash, as in `{src/a,lib}/*`, so that segments line up. */
function alternatives(pattern: string): string[] {
  const found = [pattern];
  for (let i = 0; i < found.length && found.length < MOST_ALTERNATIVES;) {
    const braces = /(?<!\\)\{([^{}]*)\}/g;
    const text = found[i]!;
    const match = /\{[^}]*\/|\/[^{]*\}/.test(text) &&
      [...text.matchAll(braces)].find(([, inside]) => splitOutside(inside!, ",").length > 1);
    if (!match) i++;
    else {
      const [before, after] = [
        text.slice(0, match.index),
        text.slice(match.index + match[0].length),
      ];
      found.splice(i, 1, ...splitOutside(match[1]!, ",").map((part) => before + part + after));
    }
  }
  return found;
}

// Turns tinyglobby's patterns into glob's. All of them come out relative to `cwd`, with `..` only at
// the start, which is also how tinyglobby spells its results.

import { isAbsolute, isWindows, type Syntax } from "../core/path_syntax.ts";
import type { GlobOptions } from "./options.ts";
import { asPicomatchReads } from "./picomatch_forms.ts";
import { escapePath, isDynamicPattern } from "./syntax.ts";

export interface Translation {
  /** They begin after `base`. */
  readonly patterns: string[];
  readonly ignore: string[];
  /**
   * The directories below `cwd` that every pattern goes through. tinyglobby starts its search in the
   * last, and so enters them even if they are links or are ignored.
   */
  readonly base: string[];
  /** The most `..` that a pattern starts with. */
  readonly climbs: number;
  /** The highest directory that a pattern or `ignore` climbs to. It is spelled without a final slash. */
  readonly top: string;
}

function unescaped(text: string): string {
  return text.replace(/\\([^])/g, "$1");
}

/** A path's names without `.`, and with each `..` that can be cancelled by its text. */
function collapsed(names: readonly string[]): string[] {
  const kept: string[] = [];
  for (const name of names) {
    if (name === ".." && kept.length > 0 && kept.at(-1) !== "..") kept.pop();
    else if (name !== "" && name !== ".") kept.push(name);
  }
  return kept;
}

function climbsOf(names: readonly string[]): number {
  return names.lastIndexOf("..") + 1;
}

function mostClimbsOf(patterns: readonly string[][]): number {
  return patterns.reduce((most, names) => Math.max(most, climbsOf(names)), 0);
}

/** The segments of a pattern from `cwd`, whose names are given. */
function segmentsOf(pattern: string, cwd: readonly string[], syntax: Syntax): string[] {
  let names = collapsed(pattern.split("/"));
  let climbs = Math.min(climbsOf(names), cwd.length);
  names = names.slice(climbsOf(names));
  if (isAbsolute(unescaped(pattern), syntax)) climbs = cwd.length;
  // A way that leads back towards cwd need not leave it.
  const leadsBack = (name: string | undefined): boolean => {
    const own = cwd[cwd.length - climbs]!;
    return name === own || name === escapePath(own);
  };
  for (; climbs > 0 && leadsBack(names[0]); climbs--) names.shift();
  return [...new Array<string>(climbs).fill(".."), ...names];
}

/**
 * A path from `cwd`, whose names are given, with as few `..` as can be. Undefined if it has only led
 * back to `cwd` or a directory above that, and no pattern names that.
 */
export function shortest(
  path: string,
  cwd: readonly string[],
  patterns: readonly string[],
): string | undefined {
  const names = path.split("/");
  const climbs = climbsOf(names);
  let back = 0;
  while (back < climbs && names[climbs + back] === cwd[cwd.length - climbs + back]) back++;
  const short = [...names.slice(back, climbs), ...names.slice(climbs + back)].join("/") || ".";
  const hasOnlyLedBack = back > 0 && climbs + back === names.length;
  if (!hasOnlyLedBack) return short;
  return patterns.includes(short) || patterns.includes(`${short}/**`) ? short : undefined;
}

/** `cwd` or a directory above it, as a search that has climbed past it meets it: by its name. */
function byOwnName(climbs: readonly string[], cwd: readonly string[]): string[] {
  return [...climbs, "..", escapePath(cwd.at(-1 - climbs.length)!)];
}

/** Escapes the syntax that the options turn off, and what glob would read in another way. */
function respelled(segment: string, options: GlobOptions, syntax: Syntax): string {
  if (segment === "**") return options.globstar === false ? "*" : segment;
  return segment.replace(/\\[^]|[{}]|[@+!*?]\(/g, (text) => {
    if (text === "{" || text === "}") return options.braceExpansion === false ? `\\${text}` : text;
    // On Windows, glob takes a backslash before these for a separator.
    if (text[0] === "\\") return isWindows(syntax) && /[@+!]/.test(text) ? `${text[1]}@()` : text;
    // An empty group parts the operator from its parentheses.
    return options.extglob === false ? `${text[0]}@()(` : text;
  });
}

/** In tinyglobby, `a/**` also matches a file `a`, while `a*` with `/**` after it needs more. */
function alternativesOf(given: readonly string[]): string[] {
  const segments = given.filter((it, i) => it !== "**" || given[i - 1] !== "**");
  const pattern = segments.join("/") || ".";
  const before = segments.at(-2);
  if (segments.at(-1) !== "**" || before === undefined || before === "..") return [pattern];
  if (/(?<!\\)\*$/.test(before)) return [`${pattern}/*`];
  return [pattern, pattern.slice(0, -3)];
}

/** Whether a segment is a name. One that opens a group or ends in an escape may hold its slash. */
function isName(segment: string): boolean {
  return !isDynamicPattern(segment) && !/[[{(\\]/.test(segment.replace(/\\[^]/g, ""));
}

function baseOf(all: readonly string[][]): string[] {
  const [first = []] = all;
  const isShared = (name: string, i: number): boolean =>
    isName(name) &&
    all.every((it) => it[i] === name && i < it.length - (it.at(-1) === "**" ? 2 : 1));
  const length = first.findIndex((name, i) => !isShared(name, i));
  return first.slice(0, length).map(unescaped);
}

/** `cwd` is given by its names. */
export function translate(
  patterns: readonly string[],
  options: GlobOptions,
  cwd: readonly string[],
  syntax: Syntax,
): Translation {
  const isNegated = (pattern: string): boolean => pattern[0] === "!" && pattern[1] !== "(";
  const isPlain = (pattern: string): boolean => Boolean(pattern) && !isNegated(pattern);
  const read = (pattern: string): string[] => asPicomatchReads(pattern, options, isWindows(syntax));
  function parsed(pattern: string): string[] {
    const bare = pattern.replace(/\/$/, "");
    // After `**`, to take all in the directories that `!(name)` matches would bring `name` back.
    const endsInNegation = options.extglob !== false && /(?:^|\/)\*\*\/!\([^()/]*\)$/.test(bare);
    const isExpanded = options.expandDirectories !== false && !bare.endsWith("*") &&
      !endsInNegation;
    return segmentsOf(isExpanded ? `${bare}/**` : bare, cwd, syntax);
  }
  // A name may start with `!`. To escape that would stop the name's brackets matching themselves.
  const spelled = (segments: string[]): string[] =>
    alternativesOf(segments.map((it) => respelled(it, options, syntax))).map((it) =>
      isNegated(it) ? `./${it}` : it
    );
  const negated = patterns.filter((it) => it && isNegated(it)).map((it) => it.slice(1));
  const wanted = patterns.filter(isPlain).flatMap(read).map(parsed);
  const unwanted = [options.ignore ?? [], negated].flat().filter(isPlain).flatMap(read).map(parsed);
  const climbs = mostClimbsOf(wanted);
  const height = Math.max(climbs, mostClimbsOf(unwanted));
  const onWayBack = unwanted.filter((it) => it.length < climbs && climbsOf(it) === it.length);
  const base = height > 0 ? [] : baseOf(wanted);
  return {
    patterns: wanted.flatMap((segments) => spelled(segments.slice(base.length))),
    ignore: [...unwanted, ...onWayBack.map((it) => byOwnName(it, cwd))].flatMap(spelled),
    base,
    climbs,
    top: "../".repeat(height).slice(0, -1),
  };
}

// Finds where the walks of a glob start: at cwd, and at each place outside it that a pattern names.

import { caught, type Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import {
  isWindows,
  namesOf,
  normalize,
  prefixOf,
  resolve,
  rootOf,
  type Syntax,
  withoutVerbatim,
} from "../core/path_syntax.ts";
import type { Steps } from "../core/steps.ts";
import { isMissing, namesIn } from "../core/vanished.ts";
import type { Dialect } from "./dialect.ts";
import { nameOf, type Pattern } from "./patterns.ts";

/** A directory as a pattern spells it. Both parts are empty for cwd. */
export interface Start {
  readonly root: string;
  readonly names: readonly string[];
}

/** What goes before a name in it, with slashes. */
export function spellingOf({ root, names }: Start): string {
  const top = root.startsWith("//") && !root.endsWith("/") ? `${root}/` : root;
  return names.length > 0 ? `${top}${names.join("/")}/` : top;
}

/** How many `..` a path begins with. Undefined stands for a segment that has a wildcard. */
export function leadingClimbs(names: readonly (string | undefined)[]): number {
  const firstName = names.findIndex((name) => name !== "..");
  return firstName < 0 ? names.length : firstName;
}

/** Whether a path has `..` after a name, and so climbs back out of a directory that it entered. */
export function doublesBack(root: string, names: readonly (string | undefined)[]): boolean {
  return names.includes("..", root === "" ? leadingClimbs(names) : 0);
}

export function pathOf(start: Start, cwd: string, syntax: Syntax): string {
  const spelled = spellingOf(start).slice(0, start.names.length > 0 ? -1 : undefined);
  if (spelled === "") return cwd;
  return resolve(cwd, isWindows(syntax) ? spelled.replaceAll("/", "\\") : spelled, syntax);
}

/** The root of a normalised path, and then its names. */
export function absoluteNames(path: string, syntax: Syntax): string[] {
  const whole = normalize(isWindows(syntax) ? withoutVerbatim(path) : path, syntax);
  const root = rootOf(whole, syntax).toUpperCase().replace(/\\$/, "");
  return [`${root}/`, ...namesOf(whole, syntax).filter((name) => name !== ".")];
}

/** What follows `top` in `names`, if they lead to it or below it. */
export function namesBelow(top: readonly string[], names: readonly string[]): string[] | undefined {
  const isBelow = top.every((name, i) => name === names[i]) && names[top.length] !== "..";
  return isBelow ? names.slice(top.length) : undefined;
}

/** For a pattern that is absolute or climbs, its last literal directory. */
export function startOf({ root, segments }: Pattern): Start {
  const names = segments.slice(0, -1).map(nameOf);
  if (root === "" && !names.includes("..")) return { root, names: [] };
  const wild = names.indexOf(undefined);
  return { root, names: (wild < 0 ? names : names.slice(0, wild)) as string[] };
}

/** The spellings of a start that exist, in any letter case. */
export function* inAnyCase(
  io: Io,
  start: Start,
  cwd: string,
  { ofName }: Dialect,
  report: (error: DirError) => void,
): Steps<Start[]> {
  let found: Start[] = [{ root: start.root, names: [] }];
  for (const wanted of start.names) {
    const below: Start[] = [];
    for (const each of found) {
      const path = pathOf(each, cwd, io.backend);
      io.begin(path, "opendir");
      let names = wanted === ".."
        ? [wanted]
        : yield* caught(namesIn(io, path, (name) => ofName!(name) === ofName!(wanted)));
      if (names instanceof DirError) {
        // The spelling that was typed needs no right to read.
        const isThere =
          !((yield* caught(io.stat(prefixOf(path, io.backend) + wanted, false))) instanceof
            DirError);
        if (!isMissing(names) && !(isThere && names.code === "EACCES")) report(names);
        names = isThere ? [wanted] : [];
      }
      for (const name of names) below.push({ root: each.root, names: [...each.names, name] });
    }
    found = below;
  }
  return found;
}

/**
 * Groups patterns by the start of their walk, and takes that start off them. A start below another
 * shares its walk, unless there is a limit on depth, which counts from each start.
 */
export function byStart(
  placed: readonly [Start, Pattern][],
  limits: { minDepth: number; maxDepth: number },
): [Start, Pattern[]][] {
  const isLimited = limits.minDepth > 0 || limits.maxDepth < Infinity;
  const all = new Set(placed.map(([start]) => spellingOf(start)));
  const groups = new Map<string, [Start, Pattern[]]>();
  for (const [{ root, names }, pattern] of placed) {
    let length = isLimited || all.size === 1 ? names.length : names.lastIndexOf("..") + 1;
    const spelling = (): string => spellingOf({ root, names: names.slice(0, length) });
    while (length < names.length && (spelling() === "" || !all.has(spelling()))) length++;
    const rest: Pattern = length === 0
      ? pattern
      : { ...pattern, segments: pattern.segments.slice(length) };
    const group = groups.get(spelling());
    if (group) group[1].push(rest);
    else groups.set(spelling(), [{ root, names: names.slice(0, length) }, [rest]]);
  }
  return [...groups.values()];
}

import { normalize, type Syntax } from "../core/path_syntax.ts";
import { GLOBSTAR, type Segment } from "./automaton.ts";
import { nameOf, type Pattern } from "./patterns.ts";
import type { Query } from "./query.ts";
import { absoluteNames, pathOf, type Start } from "./starts.ts";

/** The deepest directory that a pattern names literally and never leaves. */
function baseOf({ root, segments: joined }: Pattern, folds: boolean): Start {
  const segments = joined.flatMap<Segment>((segment) => nameOf(segment)?.split("/") ?? [segment]);
  const names: string[] = [];
  for (const name of segments.map(nameOf)) {
    const isLast = names.length === segments.length - 1;
    if (name === undefined || (isLast && name !== "..")) break;
    if (folds && name.toLowerCase() !== name.toUpperCase()) break;
    names.push(name);
  }
  let depth = 0;
  for (const segment of segments.slice(names.length)) {
    if (nameOf(segment) !== "..") depth += Number(segment !== GLOBSTAR);
    else if (depth > 0) depth--;
    else names.push("..");
  }
  return { root, names };
}

/** The fewest directories that hold every match. `absoluteCwd` tells which lie in others. */
export function basesOf(query: Query, absoluteCwd: string, syntax: Syntax): string[] {
  const bases = new Map<string, { names: string[]; start: Start }>();
  for (const pattern of query.patterns) {
    const start = baseOf(pattern, query.dialect.folds);
    const names = absoluteNames(pathOf(start, absoluteCwd, syntax), syntax);
    if (!bases.has(names.join("/"))) bases.set(names.join("/"), { names, start });
  }
  const isInOther = (names: string[]): boolean =>
    names.some((name, i) => name !== ".." && i > 0 && bases.has(names.slice(0, i).join("/")));
  return [...bases.values()].filter(({ names }) => !isInOther(names))
    .map(({ start }) => normalize(pathOf(start, query.cwd, syntax), syntax));
}

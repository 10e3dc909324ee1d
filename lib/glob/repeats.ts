// Keeps a path that two walks of one glob come to from being yielded twice. Paths are compared by
// their keys: the absolute path, with a slash after each name.

import { mayRead } from "../backends/host/environment.ts";
import type { Io } from "../core/backend_calls.ts";
import type { Entry } from "../core/entry.ts";
import { isWindows, namesOf, prefixOf, rootOf, type Syntax } from "../core/path_syntax.ts";
import { orNothing, type Steps } from "../core/steps.ts";
import { nameOf, type Pattern } from "./patterns.ts";
import { absoluteNames, doublesBack, leadingClimbs, pathOf, type Start } from "./starts.ts";

/** Stands in a key for a `..` after a link, which leads somewhere that the text does not tell. */
const OUT_OF_LINK = "\0";

/** The key of `cwd`, and of each directory that up to so many `..` lead to from there. */
function* keysAbove(io: Io, cwd: string, climbs: number): Steps<string[]> {
  const { backend } = io;
  const root = rootOf(cwd, backend);
  const [top] = absoluteNames(root || ".", backend);
  const way: { name: string; path: string }[] = [];
  let path = root || ".";

  function* isPlainDirectory(path: string): Steps<boolean> {
    // Windows itself works `..` out by text.
    if (isWindows(backend) || !mayRead(path)) return true;
    return (yield* orNothing(io.stat(path, false)))?.type !== "symlink";
  }

  function* step(name: string): Steps<string> {
    const last = way.at(-1);
    path = prefixOf(path, backend) + name;
    if (name !== "..") way.push({ name, path });
    else if (last && last.name !== OUT_OF_LINK && (yield* isPlainDirectory(last.path))) way.pop();
    else if (last || root === "") way.push({ name: OUT_OF_LINK, path });
    return [top, ...way.map((it) => it.name), ""].join("/");
  }

  let key = `${top}/`;
  for (const name of namesOf(cwd, backend)) if (name !== ".") key = yield* step(name);
  const keys = [key];
  while (keys.length <= climbs) keys.push(yield* step(".."));
  return keys;
}

/** The keys of the directories that hold a path, and its own. */
function* prefixesOf(key: string): Generator<string> {
  for (let end = key.indexOf("/"); end >= 0; end = key.indexOf("/", end + 1)) {
    yield key.slice(0, end + 1);
  }
}

export class Repeats {
  readonly #syntax: Syntax;
  readonly #cwd: string;
  /** By the number of `..`. */
  readonly #keysAbove: readonly string[];
  /** How many walks start at each key, and the keys that have a start below them. */
  readonly #starts = new Map<string, number>();
  readonly #aboveStarts = new Set<string>();
  /** Whether a pattern has `..` after a name, by which it may come to any path. */
  readonly #doublesBack: boolean;
  readonly #seen = new Set<string>();

  /** For a glob that has several starts. */
  static *of(io: Io, cwd: string, starts: Start[], patterns: readonly Pattern[]): Steps<Repeats> {
    let climbs = 0;
    let turnsBack = false;
    for (const { root, segments } of patterns) {
      const names = segments.map(nameOf);
      if (root === "") climbs = Math.max(climbs, leadingClimbs(names));
      turnsBack ||= doublesBack(root, names);
    }
    const absolute = io.anchor.resolve(cwd);
    const keys = yield* keysAbove(io, absolute, climbs);
    return new Repeats(io.backend, absolute, keys, starts, turnsBack);
  }

  private constructor(
    syntax: Syntax,
    cwd: string,
    keysAbove: readonly string[],
    starts: readonly Start[],
    doublesBack: boolean,
  ) {
    this.#syntax = syntax;
    this.#cwd = cwd;
    this.#keysAbove = keysAbove;
    this.#doublesBack = doublesBack;
    for (const start of starts) {
      const key = this.#keyOf(start);
      this.#starts.set(key, (this.#starts.get(key) ?? 0) + 1);
      for (const prefix of prefixesOf(key)) if (prefix !== key) this.#aboveStarts.add(prefix);
    }
  }

  /** `..` after a name stays, since that name may be a link. */
  #keyOf({ root, names }: Start): string {
    const syntax = this.#syntax;
    const climbs = root === "" ? Math.min(leadingClimbs(names), this.#keysAbove.length - 1) : 0;
    const top = root === ""
      ? this.#keysAbove[climbs]!
      : `${absoluteNames(pathOf({ root, names: [] }, this.#cwd, syntax), syntax).join("/")}/`;
    return top + [...names.slice(climbs), ""].join("/");
  }

  /** Whether a walk other than the one from `own` starts at a key or above it. */
  #liesInOther(key: string, own: string): boolean {
    for (const prefix of prefixesOf(key)) {
      if ((this.#starts.get(prefix) ?? 0) > Number(prefix === own)) return true;
    }
    return false;
  }

  /** A test for the entries of one walk, if another could come to any of them. */
  testFor(start: Start): ((entry: Entry) => boolean) | undefined {
    const own = this.#keyOf(start);
    const overlaps = this.#aboveStarts.has(own) || this.#liesInOther(own, own);
    if (!overlaps && !this.#doublesBack) return undefined;
    return ({ relativePath }) => {
      const root = rootOf(relativePath, this.#syntax);
      const names = namesOf(relativePath, this.#syntax).filter((name) => name !== ".");
      const key = this.#keyOf({ root, names });
      // Only what lies below another start is remembered.
      const isShared = key.includes("/../") || this.#liesInOther(key, own);
      return !isShared || this.#seen.size < this.#seen.add(key).size;
    };
  }
}

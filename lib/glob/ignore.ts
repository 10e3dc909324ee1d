// The option `ignore`. Its patterns are anchored at the root of the file system, so that they hold
// however they and the glob's own are spelled. A relative one starts at `cwd`.

import type { Syntax } from "../core/path_syntax.ts";
import { Allowance } from "./allowance.ts";
import { GLOBSTAR, Node, NONE } from "./automaton.ts";
import type { Dialect } from "./dialect.ts";
import { nameOf, type Pattern } from "./patterns.ts";
import type { Exclusion } from "./rule_set.ts";
import { absoluteNames, doublesBack, pathOf, type Start } from "./starts.ts";
import { State } from "./state.ts";

/** One pattern to leave out: as it was given, and as it was parsed. Its index is its rank. */
export interface Ignored extends Exclusion {
  readonly patterns: readonly Pattern[];
}

export interface Ignore {
  readonly ignored: readonly Ignored[];
  /** The state inside a directory, or the pattern that leaves it out. */
  at(start: Start): State | Exclusion;
}

/** A directory above `cwd`. A pattern that starts with `**` holds there, but not on the way down. */
class AboveCwd extends State {
  readonly #anchored: State;
  readonly #floating: State;
  /** The names that lead to `cwd`. */
  readonly #way: readonly string[];

  constructor(anchored: State, floating: State, way: readonly string[]) {
    super([...anchored.nodes, ...floating.nodes], anchored.dialect);
    this.#anchored = anchored;
    this.#floating = floating;
    this.#way = way;
  }

  override with(nodes: readonly Node[]): State {
    const others = nodes.filter((node) => !this.nodes.includes(node));
    return new AboveCwd(this.#anchored.with(others), this.#floating, this.#way);
  }

  override rank(name: string, isDirectory: boolean): number {
    return name === this.#way[0]
      ? this.#anchored.rank(name, isDirectory)
      : super.rank(name, isDirectory);
  }

  override step(name: string): State {
    if (name !== this.#way[0]) return new State(this.nodes, this.dialect).step(name);
    const anchored = this.#anchored.step(name);
    return this.#way.length === 1
      ? anchored
      : new AboveCwd(anchored, this.#floating, this.#way.slice(1));
  }
}

function sharedLength(a: readonly string[], b: readonly string[]): number {
  const first = a.findIndex((name, i) => name !== b[i]);
  return first < 0 ? a.length : first;
}

export class AnchoredIgnore implements Ignore {
  readonly ignored: readonly Ignored[];
  readonly #dialect: Dialect;
  readonly #syntax: Syntax;
  readonly #cwds: readonly string[];
  readonly #allowance = new Allowance("The patterns to ignore");
  readonly #anchored = new Node();
  /** The relative patterns, and those of them that start with `**`, once a start needs them. */
  #relative: State | undefined;
  #floating: State | undefined;

  /** `cwds` are the spellings of `cwd`, absolute if the backend can tell, the caller's first. */
  constructor(ignored: readonly Ignored[], dialect: Dialect, cwds: string[], syntax: Syntax) {
    this.ignored = ignored;
    this.#dialect = { ...dialect, dot: true };
    this.#syntax = syntax;
    this.#cwds = cwds;
    for (const [rank, { patterns }] of ignored.entries()) {
      for (const pattern of patterns) for (const cwd of cwds) this.#add(pattern, rank, cwd);
    }
  }

  #add({ root, segments, endsInSlash }: Pattern, rank: number, cwd: string): void {
    const names = segments.map(nameOf);
    const spelled = names.includes(undefined) ? names.indexOf(undefined) : names.length;
    const start = this.#namesTo({ root, names: names.slice(0, spelled) as string[] }, cwd);
    const top = this.#anchored.after(start.slice(0, 1), this.#dialect, this.#allowance);
    const rest = [...start.slice(1), ...segments.slice(spelled)];
    top.add(rest, endsInSlash, rank, this.#dialect, this.#allowance);
  }

  #namesTo(start: Start, cwd: string): string[] {
    return absoluteNames(pathOf(start, cwd, this.#syntax), this.#syntax);
  }

  #stateOf(isWanted: (pattern: Pattern) => boolean): State {
    return stateOf(
      this.ignored,
      (it) => it.root === "" && isWanted(it),
      this.#dialect,
      this.#allowance,
    );
  }

  at(start: Start): State | Exclusion {
    const names = this.#namesTo(start, this.#cwds[0]!);
    let state = new State([this.#anchored], this.#dialect);
    for (const name of names) {
      const rank = state.rank(name, true);
      if (rank !== NONE) return this.ignored[rank]!;
      state = state.step(name);
    }
    const along = (from: State, way: readonly string[]): readonly Node[] =>
      way.reduce((it, name) => it.step(name), from).nodes;
    // A path that climbs back out of a directory is also judged as it is spelled.
    if (start.root === "" && doublesBack(start.root, start.names)) {
      state = state.with(along(this.#relative ??= this.#stateOf(() => true), start.names));
    }
    const [cwd] = this.#cwds.map((it) => absoluteNames(it, this.#syntax)).sort((a, b) =>
      sharedLength(b, names) - sharedLength(a, names)
    );
    const shared = sharedLength(cwd!, names);
    if (shared === cwd!.length) return state;
    // Outside cwd, `**/name` means a name at any depth below where the two paths part.
    this.#floating ??= this.#stateOf(({ segments }) => segments[0] === GLOBSTAR);
    if (shared === names.length) return new AboveCwd(state, this.#floating, cwd!.slice(shared));
    return state.with(along(this.#floating, names.slice(shared)));
  }
}

/** The state in which some of the patterns start. */
export function stateOf(
  ignored: readonly Ignored[],
  isWanted: (pattern: Pattern) => boolean,
  dialect: Dialect,
  allowance: Allowance,
): State {
  const top = new Node();
  for (const [rank, { patterns }] of ignored.entries()) {
    for (const { segments, endsInSlash } of patterns.filter(isWanted)) {
      top.add(segments, endsInSlash, rank, dialect, allowance);
    }
  }
  return new State([top], dialect);
}

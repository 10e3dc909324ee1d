// The option `ignore`. It holds however it and the patterns are spelled: against a path as the
// pattern has it, and against the absolute path that it stands for.

import type { Syntax } from "../core/path_syntax.ts";
import { GLOBSTAR, Node, NONE, State } from "./automaton.ts";
import type { Dialect } from "./dialect.ts";
import { nameOf, type Pattern } from "./patterns.ts";
import type { Exclusion } from "./rule_set.ts";
import { absoluteNames, pathOf, type Start } from "./starts.ts";

/** One pattern to leave out: as it was given, and as it was parsed. Its index is its rank. */
export interface Ignored extends Exclusion {
  readonly patterns: readonly Pattern[];
}

export class Ignore {
  readonly ignored: readonly Ignored[];
  readonly #dialect: Dialect;
  readonly #syntax: Syntax;
  readonly #cwd: string;
  readonly #absolute = new Node();

  /** `cwds` are the spellings of `cwd`, absolute if the backend can tell, the caller's first. */
  constructor(ignored: readonly Ignored[], dialect: Dialect, cwds: string[], syntax: Syntax) {
    this.ignored = ignored;
    this.#dialect = { ...dialect, dot: true };
    this.#syntax = syntax;
    this.#cwd = cwds[0]!;
    for (const [rank, { patterns }] of ignored.entries()) {
      for (const pattern of patterns) for (const cwd of cwds) this.#add(pattern, rank, cwd);
    }
  }

  #add({ root, segments, onlyDirectories }: Pattern, rank: number, cwd: string): void {
    const names = segments.map(nameOf);
    const spelled = names.includes(undefined) ? names.indexOf(undefined) : names.length;
    const start = this.#namesTo({ root, names: names.slice(0, spelled) as string[] }, cwd);
    const whole = [...start.map((name) => ({ name })), ...segments.slice(spelled)];
    this.#absolute.add(whole, onlyDirectories, rank, this.#dialect);
  }

  #namesTo(start: Start, cwd: string): string[] {
    return absoluteNames(pathOf(start, cwd, this.#syntax), this.#syntax);
  }

  /** The state inside a directory, or the pattern that leaves it out. */
  at(start: Start): State | Exclusion {
    let absolute = new State([this.#absolute], this.#dialect);
    for (const name of this.#namesTo(start, this.#cwd)) {
      const rank = absolute.rank(name, true);
      if (rank !== NONE) return this.ignored[rank]!;
      absolute = absolute.step(name);
    }
    if (start.root === "" && !start.names.includes("..")) return absolute;
    // Outside cwd, `**/name` still means a name at any depth.
    const relative = new Node();
    for (const [rank, { patterns }] of this.ignored.entries()) {
      for (const { root, segments, onlyDirectories } of patterns) {
        const applies = root === "" && (start.root === "" || segments[0] === GLOBSTAR);
        if (applies) relative.add(segments, onlyDirectories, rank, this.#dialect);
      }
    }
    const spelled = start.names.reduce(
      (state, name) => state.step(name),
      new State([relative], this.#dialect),
    );
    return absolute.with(spelled.nodes);
  }
}

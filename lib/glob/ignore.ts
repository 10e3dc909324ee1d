// The option `ignore`. It holds however it and the patterns are spelled: against a path as the
// pattern has it, and against the absolute path that it stands for.

import {
  isWindows,
  namesOf,
  normalize,
  rootOf,
  type Syntax,
  withoutVerbatim,
} from "../core/path_syntax.ts";
import { GLOBSTAR, Node, NONE, State } from "./automaton.ts";
import { nameOf, type Pattern } from "./patterns.ts";
import { pathOf, type Start } from "./starts.ts";
import type { Dialect } from "./wildcard.ts";

export class Ignore {
  readonly #patterns: readonly Pattern[];
  readonly #dialect: Dialect;
  readonly #syntax: Syntax;
  readonly #cwd: string;
  readonly #absolute = new Node();

  /** `cwd` is absolute, if the backend can tell. */
  constructor(patterns: readonly Pattern[], folds: boolean, cwd: string, syntax: Syntax) {
    this.#patterns = patterns;
    this.#dialect = { dot: true, folds };
    this.#syntax = syntax;
    this.#cwd = cwd;
    for (const { root, segments, onlyDirectories } of patterns) {
      const names = segments.map(nameOf);
      const spelled = names.includes(undefined) ? names.indexOf(undefined) : names.length;
      const start = this.#namesTo({ root, names: names.slice(0, spelled) as string[] });
      const whole = [...start.map((name) => ({ name })), ...segments.slice(spelled)];
      this.#absolute.add(whole, onlyDirectories, 0, this.#dialect);
    }
  }

  /** The root of a normalised path, and then its names. */
  #namesTo(start: Start): string[] {
    const syntax = this.#syntax;
    const path = pathOf(start, this.#cwd, syntax);
    const whole = normalize(isWindows(syntax) ? withoutVerbatim(path) : path, syntax);
    const root = rootOf(whole, syntax).toUpperCase().replace(/\\$/, "");
    return [`${root}/`, ...namesOf(whole, syntax).filter((name) => name !== ".")];
  }

  /** The state inside a directory, or undefined if that is left out. */
  at(start: Start): State | undefined {
    let absolute = new State([this.#absolute], this.#dialect);
    for (const name of this.#namesTo(start)) {
      if (absolute.rank(name, true) !== NONE) return undefined;
      absolute = absolute.step(name);
    }
    if (start.root === "" && !start.names.includes("..")) return absolute;
    // Outside cwd, `**/name` still means a name at any depth.
    const relative = new Node();
    for (const { root, segments, onlyDirectories } of this.#patterns) {
      const applies = root === "" && (start.root === "" || segments[0] === GLOBSTAR);
      if (applies) relative.add(segments, onlyDirectories, 0, this.#dialect);
    }
    const spelled = start.names.reduce(
      (state, name) => state.step(name),
      new State([relative], this.#dialect),
    );
    return absolute.with(spelled.nodes);
  }
}

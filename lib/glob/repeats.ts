// Keeps a path that two walks of one glob come to from being yielded twice.

import type { Entry } from "../core/entry.ts";
import { namesOf, rootOf, type Syntax } from "../core/path_syntax.ts";
import { nameOf, type Pattern } from "./patterns.ts";
import { absoluteNames, doublesBack, leadingClimbs, pathOf, type Start } from "./starts.ts";

export class Repeats {
  readonly #cwd: string;
  readonly #syntax: Syntax;
  /** The starts of all walks, each as a key with a final slash. */
  readonly #starts: string[];
  /** Whether a pattern has `..` after a name, by which it may come to any path. */
  readonly #doublesBack: boolean;
  readonly #seen = new Set<string>();

  /** `cwd` is absolute, if the backend can tell. */
  constructor(starts: readonly Start[], patterns: readonly Pattern[], cwd: string, syntax: Syntax) {
    this.#cwd = cwd;
    this.#syntax = syntax;
    this.#starts = starts.length < 2 ? [] : starts.map((start) => this.#keyOfStart(start));
    this.#doublesBack = starts.length > 1 &&
      patterns.some(({ root, segments }) => doublesBack(root, segments.map(nameOf)));
  }

  /** An absolute path. `..` after a name stays, since that name may be a link. */
  #keyOfStart({ root, names }: Start): string {
    const climbs = root === "" ? leadingClimbs(names) : 0;
    const top = pathOf({ root, names: names.slice(0, climbs) }, this.#cwd, this.#syntax);
    return [...absoluteNames(top, this.#syntax), ...names.slice(climbs), ""].join("/");
  }

  #overlapping(own: string, index: number): string[] {
    return this.#starts.filter((other, i) =>
      i !== index && (other.startsWith(own) || own.startsWith(other))
    );
  }

  /** A test for the entries of one walk, if another could come to any of them. */
  testFor(index: number): ((entry: Entry) => boolean) | undefined {
    const own = this.#starts[index];
    const others = own === undefined ? [] : this.#overlapping(own, index);
    if (others.length === 0 && !this.#doublesBack) return undefined;
    return ({ relativePath }) => {
      const root = rootOf(relativePath, this.#syntax);
      const names = namesOf(relativePath, this.#syntax).filter((name) => name !== ".");
      const key = this.#keyOfStart({ root, names });
      // Only what lies below another start is remembered.
      const isShared = key.includes("/../") || others.some((start) => key.startsWith(start));
      return !isShared || this.#seen.size < this.#seen.add(key).size;
    };
  }
}

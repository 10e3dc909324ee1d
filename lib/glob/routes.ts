// Relates a path that a matcher is asked about to the starts of a glob's walks, by text alone.

import { isWindows, namesOf, resolve, rootOf, type Syntax } from "../core/path_syntax.ts";
import { type Dialect, fold } from "./dialect.ts";
import { absoluteNames, namesBelow, pathOf, type Start } from "./starts.ts";

/** A path from a start. That is spelled as in the path, if case is ignored. */
export interface Route {
  readonly start: Start;
  readonly names: readonly string[];
}

/** A path as it was given, and what it stands for. */
export interface Asked extends Start {
  readonly absolute: readonly string[];
}

export class Routes {
  readonly #cwd: string;
  readonly #dialect: Dialect;
  readonly #syntax: Syntax;
  readonly #absolute = new WeakMap<Start, string[]>();

  /** `cwd` is absolute, if the backend can tell. */
  constructor(cwd: string, dialect: Dialect, syntax: Syntax) {
    this.#cwd = cwd;
    this.#dialect = dialect;
    this.#syntax = syntax;
  }

  parse(path: string): Asked {
    const syntax = this.#syntax;
    return {
      root: rootOf(path, syntax).replaceAll("\\", "/"),
      names: namesOf(path, syntax).filter((name) => name !== "."),
      absolute: absoluteNames(resolve(this.#cwd, path, syntax), syntax),
    };
  }

  absoluteOf(start: Start): string[] {
    const known = this.#absolute.get(start);
    if (known) return known;
    const names = absoluteNames(pathOf(start, this.#cwd, this.#syntax), this.#syntax);
    this.#absolute.set(start, names);
    return names;
  }

  /** How many names a path shares with a start. The patterns' own may be in any case. */
  #shared(start: Start, { absolute }: Asked): number {
    const names = this.absoluteOf(start);
    const firstOwn = names.length - (start.names.length - 1 - start.names.lastIndexOf(".."));
    const ofCwd = isWindows(this.#syntax) ? fold : undefined;
    const differs = (name: string, i: number): boolean => {
      const reduce = i < firstOwn ? ofCwd : this.#dialect.ofName;
      if (name === absolute[i]) return false;
      return i >= absolute.length || !reduce || reduce(name) !== reduce(absolute[i]!);
    };
    const first = names.findIndex(differs);
    return first < 0 ? names.length : first;
  }

  /** The ways in which a walk from a start could come to a path. */
  from(start: Start, asked: Asked): Route[] {
    const routes: Route[] = [];
    // Only a path that has `..` where the pattern has it can follow the pattern there.
    const spelled = asked.root === start.root && asked.names.includes("..")
      ? asked.names.slice(start.names.length)
      : [];
    const isSpelled = spelled.includes("..") && start.names.every((it, i) => it === asked.names[i]);
    if (isSpelled) routes.push({ start, names: spelled });
    const { length } = this.absoluteOf(start);
    const { absolute } = asked;
    if (this.#shared(start, asked) < length || absolute[length] === "..") return routes;
    const climb = start.names.slice(0, start.names.lastIndexOf("..") + 1);
    const own = absolute.slice(length - (start.names.length - climb.length), length);
    routes.push({
      start: { root: start.root, names: [...climb, ...own] },
      names: absolute.slice(length),
    });
    return routes;
  }

  /** Whether a start lies below a path. */
  isAbove(start: Start, asked: Asked): boolean {
    const shared = this.#shared(start, asked);
    return shared === asked.absolute.length && shared < this.absoluteOf(start).length;
  }

  /** A path from `cwd`, with slashes, or else the absolute one. */
  relative(path: string): string {
    const cwd = absoluteNames(this.#cwd, this.#syntax);
    const names = absoluteNames(path, this.#syntax);
    for (let up = 0; up < cwd.length; up++) {
      const below = namesBelow(cwd.slice(0, cwd.length - up), names);
      if (below) return "../".repeat(up) + below.join("/");
    }
    return path;
  }
}
